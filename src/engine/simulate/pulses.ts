import { movingIn } from "../compile/behaviour.ts";
import { anyMarked, markAll } from "../compile/links.ts";
import type { Program } from "../compile/program.ts";
import { mayFlow, Role } from "../compile/roles.ts";
import { gatedValue } from "../compile/transition-code.ts";
import { reading } from "../expr/algebra.ts";
import { memoised, type Operator } from "../expr/expr.ts";
import type { Flow } from "./flow.ts";
import type { RunState } from "./state.ts";

/** A rate has a pulse where it lies this far, relatively, beyond its values at both ends of a step. */
const PROMINENCE = 0.05;
const MOST_ENCLOSURES = 400;
const GREATEST_DEPTH = 40;
/** Formulas of these alone are polynomials between events, which error control sees whole. */
const POLYNOMIAL: ReadonlySet<Operator> = new Set(["add", "sub", "mul", "neg", "if"]);

/** Per signal: 1 for time, and for the flowing places whose speed is constant between events. */
function clocksOf({ placeCount, surfaceCount, flowing, roles, flowReads, changes }: Program): Uint8Array {
  const moving = new Uint8Array(placeCount + 1 + surfaceCount);
  for (const signal of [...flowing, placeCount]) moving[signal] = 1;
  const uneven = new Uint8Array(moving.length);
  for (const [j, role] of roles.entries())
    if (mayFlow(role) && anyMarked(flowReads, j, moving)) markAll(changes, j, uneven);
  return moving.map((moves, signal) => moves & ~uneven[signal]);
}

/** The transitions whose rates are in the ODEs, and may rise and fall with a clock. */
function drivenBy(clocks: Uint8Array, program: Program, withHazards: boolean): number[] {
  return program.behaviours.flatMap((behaviour) => {
    const { role, rows, flow } = behaviour;
    if (!mayFlow(role) && !(withHazards && role === Role.JUMP)) return [];
    const moves = reading(movingIn(rows, program.traits));
    const isCurved = memoised<boolean>(
      (expr, recurse) => expr.kind === "op" && moves(expr) && (!POLYNOMIAL.has(expr.op) || expr.args.some(recurse)),
    );
    if (!isCurved(mayFlow(role) ? flow : gatedValue(behaviour))) return [];
    return [...rows.ids.filter((j) => anyMarked(mayFlow(role) ? program.flowReads : program.reads, j, clocks))];
  });
}

/** Error control cannot see a pulse that falls between the stages of a step. Bounds on the rate can. */
export class Pulses {
  readonly driven: readonly number[];
  private readonly state: RunState;
  private readonly flow: Flow;
  private readonly clocks: Uint8Array;
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private enclosuresLeft = 0;

  constructor(state: RunState, flow: Flow) {
    const { machine, program, marking } = state;
    const withHazards = flow.odes.hazard >= 0;
    this.state = state;
    this.flow = flow;
    this.clocks = machine.once("clocks", () => clocksOf(program));
    this.driven = machine.once(`driven ${withHazards}`, () => drivenBy(this.clocks, program, withHazards));
    this.low = new Float64Array(this.driven.length > 0 ? marking.length : 0);
    this.high = this.low.slice();
  }

  /** Takes the last step again, and ends it on a pulse, until it passes over none. */
  retakeStep(): void {
    const { flow } = this;
    if (flow.interrupted) return;
    for (let time = this.firstFound(); time < Infinity; time = this.firstFound()) {
      flow.interrupt();
      flow.step(time);
    }
  }

  private firstFound(): number {
    const { program, machine, atol } = this.state;
    const { start, end } = this.flow.curve;
    for (const j of this.driven) {
      if (program.roles[j] === Role.EITHER && !machine.memory.active[j]) continue;
      const whole = this.enclose(j, start, end);
      if (whole[1] - whole[0] <= PROMINENCE * Math.max(0, whole[0], -whole[1]) + atol / (end - start)) continue;
      const first = this.enclose(j, start, start)[0];
      const last = this.enclose(j, end, end)[0];
      const margin = PROMINENCE * Math.max(Math.abs(first), Math.abs(last)) + atol / (end - start);
      if (!(margin < Infinity)) continue;
      this.enclosuresLeft = MOST_ENCLOSURES;
      const time = this.search(j, Math.min(first, last) - margin, Math.max(first, last) + margin, start, end, 0);
      if (time < Infinity) return time;
    }
    return Infinity;
  }

  /** A time at which the rate is not between `least` and `most`; infinite if none is found. */
  private search(transition: number, least: number, most: number, from: number, to: number, depth: number): number {
    const middle = (from + to) / 2;
    if (this.enclosuresLeft-- <= 0 || depth > GREATEST_DEPTH || middle <= from || middle >= to) return Infinity;
    const bounds = this.enclose(transition, from, to);
    if (bounds[0] >= least && bounds[1] <= most) return Infinity;
    const rate = this.enclose(transition, middle, middle)[0];
    if (rate < least || rate > most) return Number.isFinite(rate) ? middle : Infinity;
    const early = this.search(transition, least, most, from, middle, depth + 1);
    return early < Infinity ? early : this.search(transition, least, most, middle, to, depth + 1);
  }

  /** Bounds on the rate as the clocks run between two times, while other places rest at their values in mid-step. */
  private enclose(transition: number, from: number, to: number): Float64Array {
    const { low, high } = this;
    const { program, machine, marking } = this.state;
    const { curve, coupling } = this.flow;
    const { placeCount, componentOf } = program;
    low[placeCount] = from;
    high[placeCount] = to;
    const { starts, targets } = mayFlow(program.roles[transition]) ? program.flowReads : program.reads;
    for (let i = starts[transition]; i < starts[transition + 1] && targets[i] < placeCount; i++) {
      const place = targets[i];
      const isClock = this.clocks[place] === 1;
      const first = coupling.moving[place]
        ? curve.at(componentOf[place], isClock ? from : (curve.start + curve.end) / 2)
        : marking[place];
      const last = coupling.moving[place] && isClock ? curve.at(componentOf[place], to) : first;
      low[place] = Math.min(first, last);
      high[place] = Math.max(first, last);
    }
    machine.code("rateBounds")(transition, low, high);
    return machine.memory.result;
  }
}
