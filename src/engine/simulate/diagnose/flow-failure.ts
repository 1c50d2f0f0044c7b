import type { Odes } from "../../compile/ode-code.ts";
import { mayJump } from "../../compile/roles.ts";
import type { StepFailure } from "../../ode/integrator.ts";
import { type Culprit, type RunFailure, shortNumber } from "../state/incidents.ts";
import type { RunState } from "../state/state.ts";

/** How far ahead of the last good state to look for a bad rate, relative to the time. */
const PROBES = [0, 1e-14, 1e-11, 1e-8, 1e-5];
/** A place or a rate that has grown by this factor when the steps fail has blown up. */
const EXPLOSIVE_GROWTH = 1e6;
const OVERFLOWING = 1e100;
/** The last part of the time so far, in which a rate must have grown so. */
const POLE_LEAD = 1e-4;

interface BadRate {
  readonly transition: number;
  readonly value: number;
}

function slopesAt({ time }: RunState, odes: Odes, y: Float64Array): Float64Array {
  const slopes = new Float64Array(odes.size);
  odes.derivative(time, y, slopes);
  return slopes;
}

/** A transition whose rate or weight is not finite at the state, or just ahead of it. It overwrites the marking. */
function findBadRate(state: RunState, y: Float64Array, slopes: Float64Array): BadRate | undefined {
  const { program, machine, marking, time, settings } = state;
  for (const probe of PROBES) {
    const ahead = probe * (time || settings.end);
    for (const [component, place] of program.flowing.entries())
      marking[place] = y[component] + (ahead && ahead * slopes[component]);
    marking[program.placeCount] = time + ahead;
    for (const [transition, role] of program.roles.entries()) {
      let value = 0;
      if (machine.memory.active[transition]) {
        value = machine.code("flow")(transition);
        machine.code("eachChange")(transition, (_, change) => {
          if (!Number.isFinite(change)) value = change;
        });
      } else if (mayJump(role)) value = machine.code("value")(transition);
      if (!Number.isFinite(value)) return { transition, value };
    }
  }
  return undefined;
}

/** Steps may dwindle before a pole in time, such as that of tan(time), and never pass it. It overwrites the marking. */
function findDivergingRate(state: RunState, y: Float64Array): BadRate | undefined {
  const { program, machine, marking, time } = state;
  for (const [component, place] of program.flowing.entries()) marking[place] = y[component];
  const sizeAt = (transition: number, when: number): number => {
    marking[program.placeCount] = when;
    return Math.abs(machine.code("flow")(transition));
  };
  const transition = machine.memory.active.findIndex((isActive, j) => {
    const earlier = isActive ? sizeAt(j, time * (1 - POLE_LEAD)) : 0;
    return earlier > 0 && sizeAt(j, time) > EXPLOSIVE_GROWTH * earlier;
  });
  return transition < 0 ? undefined : { transition, value: Infinity };
}

function culpritOf({ program, machine }: RunState, odes: Odes, component: number): Culprit | undefined {
  if (component < program.flowing.length) return { place: program.flowing[component] };
  if (component !== odes.hazard) return { transition: odes.totalOf.indexOf(component) };
  const hazards = Array.from(program.roles, (role, transition) =>
    mayJump(role) ? machine.code("value")(transition) : 0,
  );
  return { transition: hazards.reduce((largest, hazard, j) => (hazard > hazards[largest] ? j : largest), 0) };
}

export function explainStepFailure(state: RunState, odes: Odes, y: Float64Array, failure: StepFailure): RunFailure {
  const { program, incidents, time, start } = state;
  const slopes = slopesAt(state, odes, y);
  const first = y.map((_, c) => (c < program.flowing.length ? start.marking[program.flowing[c]] : 0));
  const firstSlopes = new Float64Array(odes.size);
  odes.derivative(0, first, firstSlopes);
  const hasExploded = (c: number): boolean =>
    Math.abs(y[c]) > OVERFLOWING * Math.max(1, Math.abs(first[c])) ||
    (Math.abs(y[c] / (first[c] || firstSlopes[c] * time || 1)) > EXPLOSIVE_GROWTH &&
      !state.scales.wasEmptyAt(c, time * (1 - POLE_LEAD)) &&
      (slopes[c] / y[c]) * time > EXPLOSIVE_GROWTH);
  const growth = (c: number): number => Math.abs(y[c] / (first[c] || 1));
  const [grown] = [...program.flowing.keys()].filter(hasExploded).sort((a, b) => growth(b) - growth(a));
  if (grown !== undefined) {
    return incidents.failure(
      "blow-up",
      { place: program.flowing[grown] },
      time,
      `its marking grows without bound (${shortNumber(y[grown])})`,
    );
  }
  const culprit = culpritOf(state, odes, failure.component);
  const bad = failure.reason === "not-finite" ? findBadRate(state, y, slopes) : findDivergingRate(state, y);
  if (bad) {
    const { transition, value } = bad;
    const isNumber = !Number.isNaN(value);
    return incidents.failure(
      isNumber ? "blow-up" : "not-a-number",
      { transition },
      time,
      `its rate is ${isNumber ? "infinite" : "not a number"}`,
    );
  }
  if (failure.reason === "not-finite")
    return incidents.failure("not-a-number", culprit, time, "its rate of change is not a finite number");
  return incidents.failure(
    "step-collapsed",
    culprit,
    time,
    "the step size collapsed: no step is short enough to follow it",
  );
}

/** The steps are accepted, but so short that the run would never end. */
export function explainStall(state: RunState, odes: Odes, y: Float64Array, stepSize: number): RunFailure {
  const { rtol, solver } = state.settings;
  const speeds = slopesAt(state, odes, y).map(
    (slope, i) => Math.abs(slope) / (state.scales.tolerances[i] + rtol * Math.abs(y[i])),
  );
  const fastest = speeds.reduce((most, speed, i) => (speed > speeds[most] ? i : most), 0);
  const advice =
    solver === "rk" || solver === "adams" ? ". The net may be stiff: choose the solver auto, ark or bdf" : "";
  const cause = `the step size collapsed to ${shortNumber(stepSize)}, too short ever to reach the end${advice}`;
  return state.incidents.failure("step-collapsed", culpritOf(state, odes, fastest), state.time, cause);
}
