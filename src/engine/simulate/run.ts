import { BadMarking, type Machine } from "../compile/machine.ts";
import { Role } from "../compile/roles.ts";
import type { Start } from "../compile/start.ts";
import type { Override } from "../net/values.ts";
import { fixedVector } from "../ode/stepper.ts";
import { endOfInstant } from "../spec/instant.ts";
import type { SolverSettings } from "../spec/settings.ts";
import type { Incident } from "../spec/trace.ts";
import { EventLocator } from "./checks/event-locator.ts";
import { Floors } from "./checks/floors.ts";
import { Overshoots } from "./checks/overshoots.ts";
import { Poles } from "./checks/poles.ts";
import { Probe } from "./checks/probe.ts";
import { Pulses } from "./checks/pulses.ts";
import { StepControl } from "./checks/step-control.ts";
import type { Source } from "./columns.ts";
import { ZenoDetector } from "./diagnose/zeno.ts";
import { Crossings } from "./events/crossings.ts";
import { EventQueue } from "./events/event-queue.ts";
import { Immediates } from "./events/immediates.ts";
import { type Assignment, Interventions } from "./events/interventions.ts";
import { Signals } from "./events/signals.ts";
import { Ties } from "./events/ties.ts";
import { Timers } from "./events/timers.ts";
import { Flow, type IntegratorMaker } from "./flow/flow.ts";
import { leadPastOrigin } from "./flow/origin.ts";
import type { Implied } from "./implied/implied.ts";
import { Dynamic } from "./jumps/dynamic.ts";
import { Hrssa } from "./jumps/hrssa.ts";
import type { Jumps } from "./jumps/jumps.ts";
import type { Method } from "./method.ts";
import { Recorder } from "./recorder.ts";
import { Sliding } from "./sliding/sliding.ts";
import { type Resumption, RunState } from "./state/state.ts";
import { Switches } from "./state/switches.ts";
import { LONGEST_SLIDING_STEP } from "./tolerances.ts";

/** Everything that a run needs but its seed. */
export interface Plan {
  readonly machine: Machine;
  /** Draws stand at their medians here. */
  readonly start: Start;
  /** Present if constants or markings are drawn: the start of one run, in which some constants may be `given`. */
  readonly drawStart?: (seed: number, run: number, given?: readonly Override[]) => Start;
  readonly settings: SolverSettings;
  readonly method: Method;
  readonly sources: readonly Source[];
  readonly assignments: readonly Assignment[];
  /** What holds of every run, before it has begun. */
  readonly warnings: readonly Incident[];
}

/** What few nets need, and the first plot does not wait for. experiment/prepare.ts fills it in. */
export const LOADED = {} as { Implied: typeof Implied };

/** One run, an event at a time: the treatment of events and timers that all algorithms share. */
export class Run {
  onFiring?: (transition: number) => void;
  /** No step goes past this time. It leaves the integrator's steps alone, so the path up to there is the same. */
  pauseAt = Infinity;
  readonly state: RunState;
  readonly switches: Switches;
  readonly sliding: Sliding;
  readonly flow: Flow;
  readonly jumps: Jumps;
  readonly timers: Timers;
  readonly queue: EventQueue;
  readonly ties: Ties;
  readonly interventions: Interventions;
  readonly crossings: Crossings;
  readonly recorder: Recorder;
  readonly dynamic?: Dynamic;
  readonly signals: Signals;
  readonly zeno: ZenoDetector;
  readonly control: StepControl;
  private readonly implied?: Implied;
  private readonly immediates: Immediates;
  private readonly locator: EventLocator;
  private readonly fireCode: (transition: number) => void;
  /** The markings of a firing's places before it. */
  readonly before: Float64Array;
  /** An event within round-off of the end belongs to the last row, so the run looks that far. */
  private readonly lastTime: number;

  constructor({ machine, start, settings, method, sources, assignments }: Plan, makeIntegrator?: IntegratorMaker) {
    const odes = machine.odes(method.extras);
    const state = new RunState(machine, start, settings, odes, method.algorithm === "dynamic");
    state.begin(0, 0);
    const switches = new Switches(state);
    const implied = machine.program.implied && new LOADED.Implied(state, switches, machine.program.implied, odes);
    const sliding = new Sliding(state, switches, implied?.odes ?? odes);
    const flow = new Flow(
      state,
      implied?.odes ?? odes,
      sliding.system,
      implied?.integratorFor(sliding) ?? makeIntegrator,
    );
    flow.listener = this.implied = implied;
    const jumps = new method.Jumps(state, flow);
    this.state = state;
    this.switches = switches;
    this.sliding = sliding;
    this.flow = flow;
    this.jumps = jumps;
    this.ties = new Ties(machine);
    this.timers = new Timers(state, flow, this.ties);
    this.queue = new EventQueue(state, flow, this.ties);
    this.interventions = new Interventions(state);
    this.interventions.assignments = assignments;
    this.immediates = new Immediates(state, flow, this.ties);
    this.zeno = new ZenoDetector(state, () => this.locator.nextKnownTime(this.nextDueTime()));
    const probe = new Probe(state, flow, switches, sliding);
    const { immediates, queue, timers, zeno } = this;
    const signals = new Signals(state, { switches, sliding, jumps, immediates, queue, timers, zeno, implied });
    this.signals = signals;
    this.locator = new EventLocator(state, flow, switches, sliding, probe);
    this.crossings = new Crossings({ state, flow, switches, sliding, probe, signals, zeno: this.zeno });
    this.recorder = new Recorder(state, flow, sliding, sources);
    if (method.algorithm === "dynamic" && jumps instanceof Hrssa)
      this.dynamic = new Dynamic({ state, flow, jumps, switches, signals });
    queue.confirm = (transition) => this.dynamic?.prepareFor(transition) ?? true;
    const pulses = new Pulses(state, flow);
    const checks = [
      odes.size > 0 && new Overshoots(state, flow, probe),
      odes.divisorOwners.length > 0 && new Poles(state, flow, probe),
      pulses.driven.length > 0 && pulses,
      machine.program.surfaceCount > 0 && this.locator,
      implied,
      this.dynamic && new Floors(flow, machine.program.flowing, this.dynamic.floors),
    ];
    this.control = new StepControl(
      flow,
      checks.filter((check) => !!check),
    );
    this.fireCode = machine.code("fire");
    this.before = fixedVector(
      machine.program.behaviours.reduce((most, { changes }) => Math.max(most, changes.length), 0),
    );
    this.lastTime = machine.program.surfaceCount > 0 ? endOfInstant(settings.end) : settings.end;
  }

  /** Like `step`, it throws `RunFailure` if the run cannot go on. */
  begin(seed: number, run: number, resumed?: Resumption): void {
    this.state.begin(seed, run, resumed);
    this.recorder.begin();
    this.interventions.begin();
    if (this.implied) this.implied.begin(!!resumed, () => this.interventions.makeDue());
    else this.interventions.makeDue();
    this.flow.begin();
    this.zeno.begin();
    this.ties.begin();
    this.signals.begin();
    this.readMarking(resumed);
    this.dynamic?.begin();
    // Only now is it known what flows, which a slide depends on.
    if (this.dynamic && resumed) this.readMarking(resumed);
  }

  private readMarking(resumed?: Resumption): void {
    this.sliding.begin();
    this.crossings.begin(resumed?.sides);
    this.jumps.begin();
    this.immediates.begin();
    this.timers.begin(resumed);
    this.queue.begin(resumed?.events);
  }

  /** Does the next thing: one firing, one stage of a crossing, or one stretch of time. False once the run has ended. */
  step(): boolean {
    const { state, immediates, queue } = this;
    if (this.interventions.next <= endOfInstant(state.time)) this.intervene();
    if (queue.isStale) queue.review();
    const immediate = immediates.enabledCount > 0 ? immediates.draw() : -1;
    if (immediate >= 0) this.trigger(immediate);
    else if (queue.next <= endOfInstant(state.time)) this.execute(queue.take());
    else if (this.timers.next <= endOfInstant(state.time)) this.trigger(this.timers.take());
    else if (this.crossings.pending) this.proceed();
    else if (state.time < this.lastTime) this.advance();
    else {
      this.recorder.recordThrough(state.time);
      return false;
    }
    return true;
  }

  /** Up to when only stochastic firings and crossings can happen; 0 if something else is pending. */
  quietUntil(): number {
    const isBusy = this.immediates.enabledCount > 0 || this.crossings.pending || this.sliding.slides.length > 0;
    const next = Math.min(this.timers.next, this.queue.next, this.interventions.next);
    return isBusy || this.queue.isStale || this.state.time === 0 || next <= endOfInstant(this.state.time)
      ? 0
      : Math.min(next, this.lastTime);
  }

  /** Fires an enabled transition now, whatever its rate or timer says. */
  fire(transition: number): void {
    const { state, flow, signals, before, crossings, dynamic } = this;
    const { marking, program } = state;
    if (dynamic && program.roles[transition] !== Role.EVENT && !dynamic.prepareFor(transition)) return;
    if (flow.coupling.interrupts[transition]) flow.interrupt();
    const { starts, targets } = program.changes;
    const first = starts[transition];
    const count = starts[transition + 1] - first;
    const isDeterministic = program.roles[transition] === Role.DETERMINISTIC;
    for (let i = 0; i < count; i++) before[i] = marking[targets[first + i]];
    state.drawVariates(transition);
    this.changeMarking(transition);
    state.counts[transition]++;
    state.work.firings++;
    for (let i = 0; i < count; i++) {
      const place = targets[first + i];
      if (marking[place] !== before[i] || (crossings.pending && crossings.wasPulledBack(place, transition, before)))
        signals.changed(place);
    }
    if (isDeterministic) this.timers.discard(transition);
    this.onFiring?.(transition);
    signals.spread();
    if (isDeterministic) this.timers.update(transition);
    dynamic?.fired(transition);
  }

  changeMarking(transition: number): void {
    try {
      this.fireCode(transition);
    } catch (error) {
      if (!(error instanceof BadMarking)) throw error;
      const { incidents, time } = this.state;
      const { value, place } = error;
      const isFraction = value > 0 && value < 2 ** 53;
      const kind = isFraction ? "fractional-marking" : value > 0 ? "blow-up" : "bad-value";
      const rule = isFraction
        ? ", but a discrete place holds whole numbers. Round the weight with floor or ceil"
        : ", which it cannot hold";
      const left = value >= 2 ** 53 && value < Infinity ? "more than 2^53 tokens" : value;
      const cause = `firing would leave ${left} in ${incidents.nameOf({ place })}${rule}`;
      throw Number.isNaN(value)
        ? this.state.badValue(transition, cause)
        : incidents.failure(kind, { transition }, time, cause);
    }
  }

  /** The integrator restarts warm, as after a firing. */
  private intervene(): void {
    this.flow.interrupt();
    this.dynamic?.makeWhole();
    this.crossings.across(() => this.interventions.makeDue());
    this.implied?.doubt();
    if (this.implied) this.signals.spread();
    this.jumps.begin();
    this.immediates.begin();
    this.timers.reassess();
    this.queue.reassess();
    this.dynamic?.reassess();
  }

  private trigger(transition: number): void {
    const { machine, program } = this.state;
    this.zeno.triggered(transition);
    if (program.roles[transition] !== Role.SCHEDULED || machine.code("enabled")(transition)) this.fire(transition);
  }

  private execute(transition: number): void {
    const { machine, incidents, time } = this.state;
    this.zeno.triggered(transition);
    this.dynamic?.prepareFor(transition, true);
    if (machine.code("supplied")(transition)) this.fire(transition);
    else incidents.warn("left-out", { transition }, time, "it is due, but the tokens that it takes are gone");
  }

  private proceed(): void {
    if (this.crossings.willDepart) this.leaveRow();
    this.crossings.proceed();
  }

  /** What happens from now on comes just after the row at this time. */
  private leaveRow(): void {
    this.recorder.recordThrough(this.state.time);
    this.queue.justAfter = this.state.time;
  }

  /** When a timed transition, an event, an intervention or the end is next due. */
  private nextDueTime(): number {
    return Math.min(this.timers.next, this.queue.next, this.interventions.next, this.lastTime);
  }

  /** Moves on to the next stochastic firing, crossing, timer or end of a step. */
  private advance(): void {
    const { state, flow, recorder } = this;
    if (state.time === 0) this.leaveOrigin();
    const limit = this.nextDueTime();
    if (state.time >= flow.reach) this.lookAhead(limit);
    const transition = state.time < flow.reach ? this.jumps.next(Math.min(limit, flow.reach, this.pauseAt)) : -1;
    if (state.time > recorder.dueAfter) recorder.recordBefore(state.time);
    if (transition >= 0) {
      this.zeno.jumped(transition);
      this.fire(transition);
    }
    if (state.time >= flow.reach && !flow.interrupted) this.arrive();
  }

  private leaveOrigin(): void {
    const { state, flow } = this;
    const lead = leadPastOrigin(state);
    if (lead === 0) return;
    this.recorder.recordThrough(0);
    flow.interrupt();
    state.time = lead;
    flow.interrupt();
  }

  /** Takes a step of the flow, and finds how much of it can be trusted. */
  lookAhead(limit: number): void {
    const { flow, locator, state } = this;
    let stop = flow.coupling.watched.length > 0 ? locator.nextKnownTime(limit) : limit;
    if (this.sliding.slides.length > 0) {
      if (state.time > 0) stop = Math.min(stop, state.time + LONGEST_SLIDING_STEP * state.time);
      if (flow.interrupted) {
        flow.load();
        this.sliding.resume(state.time, flow.y);
      }
    }
    this.jumps.beforeStep();
    flow.step(stop);
    this.checkStep();
  }

  checkStep(): void {
    this.control.review();
    this.jumps.afterStep();
  }

  /** The time has reached the end of the trusted part of the step. */
  arrive(): void {
    const { state, flow } = this;
    const ahead = this.control.crossings;
    if (ahead.length > 0 && ahead.some(({ time }) => time <= state.time)) {
      if (this.interventions.next > endOfInstant(state.time) && this.crossings.areDepartures(ahead)) this.leaveRow();
      this.crossings.start(ahead);
    } else if (flow.reach < flow.curve.end) flow.interrupt();
    if (this.implied?.isDue) {
      flow.interrupt();
      this.implied.pass(() => this.signals.spread());
    }
    this.dynamic?.review();
  }
}
