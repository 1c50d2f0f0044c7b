import { movingIn } from "../../compile/behaviour.ts";
import { driveOf, isCurved, mayHaveBand } from "../../compile/drives.ts";
import { anyMarked, markAll } from "../../compile/links.ts";
import { isFast } from "../../compile/ode-code.ts";
import type { Program } from "../../compile/program.ts";
import { mayFlow, Role } from "../../compile/roles.ts";
import { gatedValue } from "../../compile/transition-code.ts";
import { reading } from "../../expr/algebra.ts";
import { searchStep } from "../flow/bisection.ts";
import type { Flow } from "../flow/flow.ts";
import type { RunState } from "../state/state.ts";
import { BAND_PROMINENCE, MOST_ENCLOSURES, PROMINENCE } from "../tolerances.ts";
import { ACCEPT, rejectUntil, type StepCheck, type StepVerdict } from "./check.ts";

/** Per signal: 1 for time, and for the flowing places whose speed is constant between events. */
function clocksOf({ placeCount, surfaceCount, flowing, roles, flowReads, changes }: Program): Uint8Array {
  const moving = new Uint8Array(placeCount + 1 + surfaceCount);
  for (const signal of [...flowing, placeCount]) moving[signal] = 1;
  const uneven = new Uint8Array(moving.length);
  for (const [j, role] of roles.entries())
    if (mayFlow(role) && anyMarked(flowReads, j, moving)) markAll(changes, j, uneven);
  return moving.map((moves, signal) => moves & ~uneven[signal]);
}

/** A transition whose rate is in the ODEs, and may rise and fall as some signals move. */
interface Driven {
  readonly transition: number;
  /** Any moving place counts, and not only clocks. */
  readonly byAll: boolean;
}

function drivenBy(clocks: Uint8Array, program: Program, withHazards: boolean): Driven[] {
  const uneven = new Uint8Array(clocks.length);
  for (const place of program.flowing) uneven[place] = 1 - clocks[place];
  return program.behaviours.flatMap((behaviour) => {
    const { role, rows } = behaviour;
    if (isFast(program, rows)) return [];
    if (!mayFlow(role) && !(withHazards && role === Role.JUMP)) return [];
    const moves = reading(movingIn(rows, program.traits));
    const drive = driveOf(behaviour, gatedValue(behaviour), moves);
    if (!isCurved(drive, moves)) return [];
    const readers = (signals: Uint8Array, byAll: boolean): Driven[] =>
      [...rows.ids]
        .filter((j) => anyMarked(mayFlow(role) ? program.flowReads : program.reads, j, signals))
        .map((transition) => ({ transition, byAll }));
    return [...readers(clocks, false), ...(mayHaveBand(drive, moves) ? readers(uneven, true) : [])];
  });
}

/** Error control cannot see a pulse that falls between the stages of a step. Bounds on the rate can. */
export class Pulses implements StepCheck {
  readonly driven: readonly Driven[];
  private readonly clocks: Uint8Array;
  private readonly low: Float64Array;
  private readonly high: Float64Array;

  constructor(
    private readonly state: RunState,
    private readonly flow: Flow,
  ) {
    const { machine, program, marking } = state;
    const withHazards = flow.odes.hazard >= 0;
    this.clocks = machine.once("clocks", () => clocksOf(program));
    this.driven = machine.once(`driven ${withHazards}`, () => drivenBy(this.clocks, program, withHazards));
    this.low = new Float64Array(this.driven.length > 0 ? marking.length : 0);
    this.high = this.low.slice();
  }

  /** Rejects a step that passes over a pulse, until a time within it. */
  check(): StepVerdict {
    const { program, machine } = this.state;
    const { start, end } = this.flow.curve;
    for (const driven of this.driven) {
      const prominence = driven.byAll ? BAND_PROMINENCE : PROMINENCE;
      if (program.roles[driven.transition] === Role.EITHER && !machine.memory.active[driven.transition]) continue;
      const whole = this.enclose(driven, start, end);
      const excess = whole[1] - whole[0] - prominence * Math.max(0, whole[0], -whole[1]);
      if (excess <= 0) continue;
      const unseen = this.negligibleAmount(driven.transition) / (end - start);
      if (excess <= unseen) continue;
      const first = this.enclose(driven, start, start)[0];
      const last = this.enclose(driven, end, end)[0];
      const margin = prominence * Math.max(Math.abs(first), Math.abs(last)) + unseen;
      if (!(margin < Infinity)) continue;
      const time = this.timeOutside(driven, Math.min(first, last) - margin, Math.max(first, last) + margin);
      if (time < Infinity) return rejectUntil(time);
    }
    return ACCEPT;
  }

  /** So much flow moves no place by more than its tolerance. For a hazard it is a probability. */
  private negligibleAmount(transition: number): number {
    const { state } = this;
    if (!state.machine.memory.active[transition]) return state.settings.atol;
    let amount = Infinity;
    state.machine.code("eachChange")(transition, (place, change) => {
      // A weight that varies is a part of the bounds already.
      const tolerance = state.toleranceOf(place) / Math.max(1, Math.abs(change));
      if (tolerance < amount) amount = tolerance;
    });
    return amount < Infinity ? amount : state.settings.atol;
  }

  /** A time at which the rate is not between `least` and `most`; infinite if none is found. */
  private timeOutside(driven: Driven, least: number, most: number): number {
    const { start, end } = this.flow.curve;
    return searchStep(start, end, MOST_ENCLOSURES.pulse, (from, to, _, mayEnclose) => {
      const middle = (from + to) / 2;
      if (!mayEnclose || middle <= from || middle >= to) return Infinity;
      const bounds = this.enclose(driven, from, to);
      if (bounds[0] >= least && bounds[1] <= most) return Infinity;
      const rate = this.enclose(driven, middle, middle)[0];
      if (!(rate < least || rate > most)) return undefined;
      return Number.isFinite(rate) ? middle : Infinity;
    });
  }

  /** Bounds on the rate between two times. Places that do not count rest at their values in mid-step. */
  private enclose({ transition, byAll }: Driven, from: number, to: number): Float64Array {
    const { low, high } = this;
    const { program, machine, marking } = this.state;
    const { curve, coupling } = this.flow;
    const { placeCount, componentOf } = program;
    low[placeCount] = from;
    high[placeCount] = to;
    const { starts, targets } = mayFlow(program.roles[transition]) ? program.flowReads : program.reads;
    for (let i = starts[transition]; i < starts[transition + 1] && targets[i] < placeCount; i++) {
      const place = targets[i];
      if (!coupling.moving[place]) low[place] = high[place] = marking[place];
      else if (byAll || this.clocks[place]) {
        curve.enclose(componentOf[place], from, to);
        low[place] = curve.low;
        high[place] = curve.high;
      } else low[place] = high[place] = curve.at(componentOf[place], (curve.start + curve.end) / 2);
    }
    machine.code("rateBounds")(transition, low, high);
    return machine.memory.result;
  }
}
