import { linksFrom, reversed } from "../../compile/links.ts";
import type { Odes } from "../../compile/ode-code.ts";
import { diagonalOf } from "../../ode/linear/matrix.ts";
import type { RunState } from "../state/state.ts";
import { NOISE, RESCALING, ROUND_OFF_PROBE, ROUND_OFF_SHARE } from "../tolerances.ts";

/** A fourth difference, which leaves nothing of a smooth function over so short a way. */
const DIFFERENCE = [1, -4, 6, -4, 1];
/** Its weights add up to 16, so a wobble of this part of an error shows as half of it, and no loop builds it up. */
const WOBBLE = 1 / 32;
const GOLDEN_RATIO = 0.618034;
/** Parts of the run. Early on, a formula of time may not have moved enough to show its round-off. */
const SAMPLE_TIMES = [0.137, 0.379, 0.613, 0.857];

/** How much of each slope at a state is round-off, as in a − b where a = b. It is 0 where the slope is not finite. */
export function roundOffInSlopes(
  { scales, machine }: RunState,
  odes: Odes,
  time: number,
  y: Float64Array,
): Float64Array {
  const [point, slopes, base, sums] = Array.from({ length: 4 }, () => new Float64Array(odes.size));
  const { u } = machine.memory;
  const shares = u.slice();
  odes.derivative(time, y, base);
  for (const [k, weight] of DIFFERENCE.entries()) {
    const stretch = k * ROUND_OFF_PROBE;
    for (let i = 0; i < y.length; i++) {
      // Each place is off by a few last digits of its own, since equal errors would cancel where the places do.
      const lastDigits = (1 + 3 * ((i * GOLDEN_RATIO) % 1)) * Number.EPSILON * y[i];
      point[i] = y[i] + stretch * y[i] + Math.sign(weight) * (lastDigits + WOBBLE * scales.roundOff[i]);
    }
    // So are the shares of slides, which balance flows only to round-off.
    for (const [i, share] of shares.entries())
      if (!Number.isInteger(share)) u[i] = share * (1 + Math.sign(weight) * 4 * Number.EPSILON);
    odes.derivative(time + stretch * time, point, slopes);
    for (let i = 0; i < y.length; i++) sums[i] += weight * (slopes[i] - base[i]);
  }
  u.set(shares);
  return sums.map((sum) => (Number.isFinite(sum) ? Math.abs(sum) : 0));
}

/** Loosens the tolerances that round-off keeps a step of `h` from meeting. Tells whether there were any. */
export function allowForRoundOff(state: RunState, odes: Odes, time: number, y: Float64Array, h: number): boolean {
  const { scales, settings } = state;
  const inSlopes = roundOffInSlopes(state, odes, time, y);
  // A place that holds only round-off passes it on to others, however wide its own tolerance.
  const isHeldBack = (c: number, error: number): boolean =>
    error > Math.min(Math.abs(y[c]), ROUND_OFF_SHARE * (scales.tolerances[c] + settings.rtol * Math.abs(y[c])));
  const suspects = [...inSlopes.subarray(0, scales.count).keys()].filter((c) => isHeldBack(c, h * inSlopes[c]));
  if (suspects.length === 0) return false;
  let hasLoosened = false;
  const pattern = odes.pattern();
  const jacobian = new Float64Array(pattern.rows.length);
  odes.jacobian(time, y, jacobian);
  const diagonal = diagonalOf(pattern);
  for (const c of suspects) {
    // A place that decays fast forgets round-off within the step.
    const error = (h * inSlopes[c]) / (1 + h * Math.abs(jacobian[diagonal[c]]));
    if (!isHeldBack(c, error) || error <= scales.roundOff[c]) continue;
    hasLoosened ||= error > RESCALING * scales.roundOff[c];
    scales.allowRoundOff(c, y[c], error);
  }
  return hasLoosened;
}

/** How far round-off alone may have taken a component by `time`. */
export function driftOf(state: RunState, odes: Odes, component: number, time: number, y: Float64Array): number {
  const { program, machine } = state;
  const changers = machine.once("changers", () => reversed(program.changes, program.placeCount));
  const part = new Float64Array(odes.size);
  let traffic = 0;
  for (const j of linksFrom(changers, program.flowing[component])) {
    part[component] = 0;
    if (machine.memory.active[j]) odes.addFlow(j, time, y, part, 1);
    traffic += Math.abs(part[component]);
  }
  const times = [time, ...SAMPLE_TIMES.map((part) => part * state.settings.end)];
  const inSlope = Math.max(...times.map((at) => roundOffInSlopes(state, odes, at, y)[component]));
  return time * (NOISE.ofSize * traffic + inSlope);
}
