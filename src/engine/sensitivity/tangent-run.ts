import type { Behaviour } from "../compile/behaviour.ts";
import { Role } from "../compile/roles.ts";
import { cellAt } from "../compile/rows.ts";
import { sub } from "../expr/algebra.ts";
import type { Expr } from "../expr/expr.ts";
import { type Plan, Run } from "../simulate/run.ts";
import type { Execution } from "../simulate/state/state.ts";
import type { Crossing } from "../simulate/state/switches.ts";
import { CHATTERING_GAP, MOST_PLAIN_CROSSINGS } from "../simulate/tolerances.ts";
import { asShift, Instant, type Shift } from "./instant.ts";
import { type Seeds, StepSlopes } from "./step-slopes.ts";
import { TangentIntegrator } from "./tangent-integrator.ts";
import { addShift, type Instance, instancesIn, LostDirections, Tangents } from "./tangents.ts";

/** A run without chance that carries tangents along: through the flow, and through every event. */
export class TangentRun extends Run {
  readonly integrator: TangentIntegrator;
  readonly tangents: Tangents;
  readonly transitions: readonly (Behaviour & Instance)[];
  private readonly surfaces: readonly (Instance & { readonly gap: Expr })[];
  /** The surfaces that read a place that flows. */
  private readonly movable: readonly number[];
  private readonly instant: Instant;
  private readonly steps: StepSlopes;
  /** Per timed transition, the shift of its next firing, given the time of that. */
  private readonly dueShifts = new Map<number, (time: number) => Shift>();
  /** Per execution of an event: the shift of its time, and the derivatives of what it keeps. */
  private readonly executions = new WeakMap<Execution, { shift: Shift; kept: Float64Array[] }>();
  private readonly arrivals = new Map<number, { time: number; repeats: number }>();

  constructor(plan: Plan, directions: number) {
    const odes = plan.machine.odes(plan.method.extras);
    super(
      plan,
      (state, system, options) => new TangentIntegrator(new Tangents(state, odes, directions), odes, system, options),
    );
    const { behaviours, surfaces } = plan.machine.program;
    this.integrator = this.flow.integrator as TangentIntegrator;
    this.tangents = this.integrator.tangents;
    this.transitions = plan.machine.once("transitions by id", () => instancesIn(behaviours));
    this.surfaces = plan.machine.once("gaps by id", () =>
      instancesIn(surfaces.map(({ rows, left, right }) => ({ rows, gap: sub(left, right) }))),
    );
    this.movable = [...this.surfaces.keys()].filter((surface) => !this.switches.onlyTime[surface]);
    this.instant = new Instant(this, this.integrator);
    this.steps = new StepSlopes(this.tangents, this.instant);
    this.integrator.onResume = () => {
      this.instant.settle();
      this.instant.forget();
    };
    this.timers.onRead = (transition) => this.readTimer(transition);
    this.queue.onSetOff = (execution) => this.setOff(execution);
    this.interventions.around = (assignment, make) => this.steps.across(assignment, make);
  }

  /** Call before each run. It, `begin` and `step` throw `LostDirections` where a derivative cannot be carried on. */
  sow(seeds: Seeds): void {
    this.tangents.begin(seeds.starts);
    this.tangents.scales.set(seeds.scales);
    this.integrator.forget();
    this.instant.forget();
    this.steps.begin(seeds);
    this.dueShifts.clear();
    this.arrivals.clear();
  }

  override step(): boolean {
    if (this.sliding.slides.length > 0) throw new LostDirections("the marking slides along a threshold");
    return super.step();
  }

  /** Brings the tangents to the time of a row. */
  syncTangents(time: number): void {
    this.instant.settle();
    this.integrator.sync(time);
  }

  override fire(transition: number): void {
    const { instant, tangents, state } = this;
    const behaviour = this.transitions[transition];
    const { role, changes, rows, row } = behaviour;
    this.flow.interrupt();
    if (role === Role.IMMEDIATE) instant.hold();
    else if (role === Role.EVENT) this.resume(this.queue.current);
    else instant.moveWith(this.dueShifts.get(transition)?.(state.time));
    const places = changes.map(({ slot }) => cellAt(rows.places, row, slot));
    const slopes = changes.map(({ after }, i) => instant.slopeOf(after, behaviour, places[i]));
    for (const [i, place] of places.entries()) tangents.line(place).set(slopes[i]);
    super.fire(transition);
  }

  override lookAhead(limit: number): void {
    if (this.state.time === 0 && !this.flow.begun) this.checkResting(this.surfaces.keys());
    super.lookAhead(limit);
  }

  override arrive(): void {
    const { time } = this.state;
    const ahead = this.control.crossings;
    const reached = ahead.some((crossing) => crossing.time <= time) ? ahead : [];
    if (time > this.flow.curve.start && this.movable.length > 0)
      this.checkResting(this.movable.filter((k) => this.switches.side[k] === 0 && !ahead.some((c) => c.surface === k)));
    if (reached.length > 0) this.locate(reached);
    super.arrive();
  }

  /** A gap g stays 0 at the moving time: ∇g + (dg/dt)·τ = 0. */
  private locate(crossings: readonly Crossing[]): void {
    const { instant, tangents, state } = this;
    this.flow.sync(state.time);
    instant.hold();
    instant.measureVelocity();
    const arrivals = crossings.filter(({ surface }) => this.switches.side[surface] !== 0);
    for (const { surface } of arrivals) this.countArrival(surface);
    // Departures wait for the next step if anything arrives.
    for (const { surface } of arrivals.length > 0 ? arrivals : crossings) {
      const slope = new Float64Array(tangents.count);
      const speed = tangents.addSlope(slope, this.surfaces[surface].gap, this.surfaces[surface]);
      const shift = slope.map((each) => each && -each / speed);
      tangents.requireFinite(shift, "the marking only touches a threshold");
      instant.moveWith(asShift(shift));
    }
  }

  /** Where crossings come ever closer, the run steps over them by rules that have no derivative. */
  private countArrival(surface: number): void {
    const { time } = this.state;
    const last = this.arrivals.get(surface);
    const repeats = last && time - last.time <= CHATTERING_GAP * time ? last.repeats + 1 : 0;
    if (repeats >= MOST_PLAIN_CROSSINGS) throw new LostDirections("events pile up");
    this.arrivals.set(surface, { time, repeats });
  }

  /** A direction that moves the marking off a surface on which it rests would change a test outright. */
  private checkResting(surfaces: Iterable<number>): void {
    const { tangents, switches, state } = this;
    for (const surface of surfaces) {
      if (switches.side[surface] !== 0) continue;
      this.flow.sync(state.time);
      this.integrator.sync(state.time);
      const slope = new Float64Array(tangents.count);
      tangents.addSlope(slope, this.surfaces[surface].gap, this.surfaces[surface]);
      switches.measure(surface);
      const tolerance = switches.toleranceOf(surface);
      tangents.loseWhere("a test is just at its threshold", (d) => Math.abs(slope[d]) * tangents.scales[d] > tolerance);
    }
  }

  private setOff(execution: Execution): void {
    const { instant } = this;
    const behaviour = this.transitions[execution.transition];
    this.flow.interrupt();
    instant.hold();
    const due = instant.slopeOf(behaviour.values[0], behaviour);
    addShift(due, instant.shift, 1);
    const kept = behaviour.kept.map((value) => instant.slopeOf(value, behaviour));
    this.executions.set(execution, { shift: asShift(due), kept });
  }

  private resume(execution?: Execution): void {
    const slopes = execution && this.executions.get(execution);
    if (!slopes) throw new LostDirections("an event still waits from the warm-up");
    this.instant.moveWith(slopes.shift);
    this.tangents.kept = slopes.kept;
  }

  private readTimer(transition: number): void {
    const { instant } = this;
    const behaviour = this.transitions[transition];
    const { role, values } = behaviour;
    instant.hold();
    if (role === Role.DETERMINISTIC) {
      const due = instant.slopeOf(values[0], behaviour);
      addShift(due, instant.shift, 1);
      const shift = asShift(due);
      this.dueShifts.set(transition, () => shift);
      return;
    }
    const [begin, period] = values.slice(0, 2).map(this.tangents.evaluation(behaviour));
    const [ofBegin, ofPeriod] = values.slice(0, 2).map((part) => instant.slopeOf(part, behaviour));
    this.dueShifts.set(transition, (time) => {
      const repeats = period > 0 ? Math.round((time - begin) / period) : 0;
      return asShift(ofBegin.map((slope, d) => slope + repeats * ofPeriod[d]));
    });
  }
}
