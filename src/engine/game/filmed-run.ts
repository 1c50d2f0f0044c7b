import { transitionsWith } from "../compile/program.ts";
import { mayJump, Role } from "../compile/roles.ts";
import { instanceCount } from "../net/flat.ts";
import { type Plan, Run } from "../simulate/run.ts";
import { endOfInstant } from "../spec/instant.ts";
import { type Cause, type Frame, type GameEvent, type Happening, Mode, type Timer } from "./playthrough.ts";

/** A run that keeps a frame at each output time and on both sides of each event. It only reads the state. */
export class FilmedRun extends Run {
  readonly frames: Frame[] = [];
  readonly events: GameEvent[] = [];
  steps = 0;
  private readonly timed: Int32Array;
  private readonly triggered: Int32Array;
  /** The state between the last two steps. A step has drawn its next target and taken its timer before it fires. */
  private settled: Pick<Frame, "time" | "timers" | "pending" | "spent" | "hazard"> = {
    time: 0,
    timers: [],
    pending: [],
    spent: [],
  };
  private hasFired = false;

  constructor(plan: Plan) {
    super(plan);
    this.timed = transitionsWith(plan.machine.program, (role) => role >= Role.DETERMINISTIC);
    this.triggered = transitionsWith(plan.machine.program, (role) => role === Role.EVENT);
    this.recorder.onRow = (time) => this.film(time);
  }

  override begin(seed: number, run: number): void {
    super.begin(seed, run);
    this.settle();
    this.frames.push(this.frameAt(0));
  }

  override step(): boolean {
    if (this.interventions.next > endOfInstant(this.state.time) && this.reviewTriggers()) return true;
    const executed = this.queue.current;
    const switches = this.state.machine.memory.s.slice();
    const slides = this.sliding.slides.length;
    const { timers } = this.settled;
    this.hasFired = false;
    const goesOn = super.step();
    if (this.hasFired) return goesOn;
    this.steps++;
    this.settle();
    const missed = timers.find(
      ({ transition, due }) =>
        this.state.program.roles[transition] === Role.SCHEDULED &&
        this.timers.timeOf(transition) > endOfInstant(due) &&
        due <= endOfInstant(this.state.time),
    );
    const crossed = this.state.machine.memory.s.findIndex((value, k) => value !== switches[k]);
    const { current } = this.queue;
    if (current && current !== executed) this.log({ ...current, kind: "starved" });
    else if (missed) this.log({ kind: "miss", transition: missed.transition });
    else if (crossed >= 0) this.logCrossing(this.placeOf(crossed >> 1), this.steersFlow(crossed >> 1));
    else if (this.sliding.slides.length !== slides) this.logCrossing(this.heldPlaces()[0] ?? -1, true);
    return goesOn;
  }

  override fire(transition: number, kind: Cause = "firing"): void {
    const { firings } = this.state.work;
    this.frames.push(this.frameAt(this.now));
    super.fire(transition);
    this.hasFired = true;
    this.steps++;
    this.settle();
    if (this.state.work.firings > firings) this.log({ kind, transition });
  }

  /** An event fires only once it has been set off, so never thus. */
  fireIfEnabled(transition: number, cause: Cause): boolean {
    const { program, machine, time } = this.state;
    this.reviewTriggers();
    this.flow.sync(time);
    if (program.roles[transition] === Role.EVENT || !machine.code("enabled")(transition)) return false;
    this.fire(transition, cause);
    return true;
  }

  /** Does early what the next step would begin with. It counts as a step if there is something to tell. */
  private reviewTriggers(): boolean {
    if (!this.queue.isStale) return false;
    const before = new Set(this.settled.pending);
    this.queue.review();
    this.settle();
    const after = new Set(this.settled.pending);
    const happenings = [
      ...[...before].filter((each) => !after.has(each)).map((each) => ({ ...each, kind: "cancelled" as const })),
      ...[...after]
        .filter((each) => !before.has(each) && each.due > each.since)
        .map((each) => ({ ...each, kind: "set off" as const })),
    ];
    if (happenings.length > 0) this.steps++;
    for (const happening of happenings) this.log(happening);
    return happenings.length > 0;
  }

  private get now(): number {
    return Math.min(this.state.time, this.state.settings.end);
  }

  private film(time: number): void {
    if (time > this.frames[this.frames.length - 1].time) this.frames.push(this.frameAt(time));
  }

  private log(happening: Happening, frame = this.frameAt(this.now)): void {
    this.events.push({ ...happening, frame: this.frames.push(frame) - 1 });
  }

  private steersFlow(surface: number): boolean {
    return Boolean(this.flow.coupling.steersFlow[this.state.program.placeCount + 1 + surface]);
  }

  /** The engine takes a marking onto a threshold and then past it. That is one event here, or none if nothing follows. */
  private logCrossing(found: number, steersFlow: boolean): void {
    const frame = this.frameAt(this.now);
    const { modes } = this.frames[this.frames.length - 1];
    const place = found < 0 ? undefined : found;
    const last = this.events.at(-1);
    const continues = last?.kind === "crossing" && last.place === place && last.frame === this.frames.length - 1;
    if (continues && this.now <= endOfInstant(this.frames[last.frame].time)) this.frames[last.frame] = frame;
    else if (steersFlow || frame.modes.some((mode, j) => mode !== modes[j]))
      this.log({ kind: "crossing", place }, frame);
  }

  private settle(): void {
    const { time } = this.state;
    const earlier = new Map(this.settled.timers.map((timer) => [timer.transition, timer]));
    const timers = [...this.timed].flatMap((transition): Timer[] => {
      const due = this.timers.timeOf(transition);
      const before = earlier.get(transition);
      if (due === Infinity) return [];
      return [
        before && Math.abs(due - before.due) <= endOfInstant(due) - due ? before : { transition, since: time, due },
      ];
    });
    const spent = [...this.triggered].filter((transition) => this.queue.isTriggered(transition));
    this.settled = { time, timers, pending: this.queue.pending(), spent, hazard: this.jumps.progress?.() };
  }

  private hazardAt(time: number, totalRate: number): Frame["hazard"] {
    const { hazard, time: since } = this.settled;
    if (!hazard || time <= since) return hazard;
    const { curve, odes } = this.flow;
    const gain =
      odes.hazard < 0 ? totalRate * (time - since) : curve.at(odes.hazard, time) - curve.at(odes.hazard, since);
    return { integral: Math.min(hazard.target, hazard.integral + gain), target: hazard.target };
  }

  /** The place that a surface tests, or −1. The places that hold delayed values are not on the board. */
  private placeOf(surface: number): number {
    const place = this.switches.placeOf(surface);
    return place < instanceCount(this.state.program.flat.places) ? place : -1;
  }

  private heldPlaces(): number[] {
    return this.sliding.slides.map(({ surfaces }) => this.placeOf(surfaces[0]));
  }

  private edges(): Frame["edges"] {
    const { switches, state, sliding } = this;
    return [...switches.side].flatMap((side, surface) => {
      const place = this.placeOf(surface);
      const isAtEdge = side !== 0 && state.marking[place] === switches.threshold[surface];
      return place >= 0 && (isAtEdge || sliding.slideOf(surface)) ? [{ place, side }] : [];
    });
  }

  private frameAt(time: number): Frame {
    const { state, flow, sliding } = this;
    const { machine, program } = state;
    flow.sync(time);
    if (sliding.slides.length > 0) {
      flow.load();
      sliding.peek(time, flow.y);
    }
    const [enabled, flowOf] = [machine.code("enabled"), machine.code("flow")];
    const modes = Array.from(machine.memory.active, (flows, j) => (flows ? Mode.FLOW : +enabled(j)));
    const values = modes.map((mode, j) => (mode === Mode.FLOW ? flowOf(j) : Math.max(0, state.valueWithoutNoise(j))));
    const totalRate = values.reduce((sum, rate, j) => (mayJump(program.roles[j]) ? sum + rate : sum), 0);
    return {
      time,
      steps: this.steps,
      marking: Array.from(state.marking.subarray(0, instanceCount(program.flat.places))),
      modes,
      values,
      timers: this.settled.timers,
      pending: this.settled.pending,
      spent: this.settled.spent,
      hazard: this.hazardAt(time, totalRate),
      edges: this.edges(),
    };
  }
}
