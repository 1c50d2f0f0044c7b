import { Role } from "../../compile/roles.ts";
import { snapToWhole } from "../../expr/maths.ts";
import { endOfInstant } from "../../spec/instant.ts";
import type { Flow } from "../flow/flow.ts";
import { type Members, membersOf } from "../state/members.ts";
import type { Resumption, RunState } from "../state/state.ts";
import { Agenda } from "./agenda.ts";
import type { Ties } from "./ties.ts";

/** When deterministic and scheduled transitions fire. Each time is origin + count·period, so repeats do not drift. */
export class Timers {
  /** Called when a delay or a schedule has been read. */
  onRead?: (transition: number) => void;
  private readonly members: Members;
  private readonly agenda: Agenda;
  private readonly origins: Float64Array;
  private readonly periods: Float64Array;
  private readonly counts: Float64Array;
  private readonly lastTimes: Float64Array;
  /** Those taken off the agenda because their instant has come, and each one's position here or −1. */
  private readonly due: number[] = [];
  private readonly duePositions: Int32Array;

  constructor(
    private readonly state: RunState,
    private readonly flow: Flow,
    private readonly ties: Ties,
  ) {
    this.members = membersOf(state.machine, "timed", (j) => state.program.roles[j] >= Role.DETERMINISTIC);
    const { length } = this.members.transitions;
    this.agenda = new Agenda(length);
    this.origins = new Float64Array(length);
    this.periods = new Float64Array(length);
    this.counts = new Float64Array(length);
    this.lastTimes = new Float64Array(length);
    this.duePositions = new Int32Array(length);
  }

  /** The time of the next firing or attempt. */
  get next(): number {
    return this.due.length > 0 ? this.state.time : this.agenda.next;
  }

  /** When a timed transition is next due; infinite if it is not. */
  timeOf(transition: number): number {
    const index = this.members.indexOf[transition];
    return this.duePositions[index] >= 0 ? this.state.time : this.agenda.times[index];
  }

  begin(resumed?: Resumption): void {
    const { program, time } = this.state;
    this.agenda.clear();
    this.due.length = 0;
    this.duePositions.fill(-1);
    this.periods.fill(Number.NaN);
    for (const transition of this.members.transitions) {
      if (program.roles[transition] === Role.SCHEDULED)
        this.readSchedule(transition, time > 0 ? endOfInstant(time) : undefined);
      else {
        if (resumed) this.restore(transition, resumed.timerOf(transition));
        this.update(transition);
      }
    }
  }

  /** Call when constants have changed, before anything of this instant fires. A running timer keeps its time. */
  reassess(): void {
    for (const transition of this.members.transitions) {
      if (this.state.program.roles[transition] === Role.SCHEDULED) this.readSchedule(transition);
      else this.update(transition);
    }
  }

  /** A deterministic transition's timer: its origin, period and count. The count is 0 if it is not running. */
  save(transition: number): number[] {
    const index = this.members.indexOf[transition];
    return this.timeOf(transition) < Infinity
      ? [this.origins[index], this.periods[index], this.counts[index]]
      : [0, 0, 0];
  }

  /** Starts or discards a deterministic transition's timer, if its enabling has changed. */
  update(transition: number): void {
    if (!this.state.machine.code("enabled")(transition)) this.discard(transition);
    else if (this.timeOf(transition) === Infinity) this.startTimer(transition);
  }

  discard(transition: number): void {
    const index = this.members.indexOf[transition];
    if (this.duePositions[index] >= 0) this.removeDue(index);
    else if (this.agenda.times[index] < Infinity) this.agenda.set(index, Infinity);
  }

  /** One of the transitions that are due now, at random. A scheduled one may be disabled. */
  take(): number {
    const { agenda, due, state } = this;
    while (agenda.next <= endOfInstant(state.time)) {
      this.duePositions[agenda.first] = due.push(agenda.first) - 1;
      this.ties.count(this.members.transitions[agenda.first], 1);
      agenda.set(agenda.first, Infinity);
    }
    const index = due[due.length > 1 ? Math.floor(state.random.uniform() * due.length) : 0];
    const transition = this.members.transitions[index];
    this.ties.drew(transition);
    this.removeDue(index);
    if (state.program.roles[transition] === Role.SCHEDULED && this.periods[index] > 0)
      this.planAttempt(index, this.counts[index] + 1);
    return transition;
  }

  private removeDue(index: number): void {
    this.ties.count(this.members.transitions[index], -1);
    const last = this.due.pop() as number;
    if (last !== index) {
      this.due[this.duePositions[index]] = last;
      this.duePositions[last] = this.duePositions[index];
    }
    this.duePositions[index] = -1;
  }

  private startTimer(transition: number): void {
    const { state, origins, periods, counts } = this;
    const index = this.members.indexOf[transition];
    this.flow.sync(state.time);
    state.drawVariates(transition);
    const delay = state.machine.code("value")(transition);
    this.require(delay >= 0, transition, `its delay is ${Number.isNaN(delay) ? "not a number" : delay}`);
    if (delay !== periods[index] || state.time !== origins[index] + counts[index] * delay) {
      origins[index] = state.time;
      periods[index] = delay;
      counts[index] = 0;
    }
    this.agenda.set(index, origins[index] + ++counts[index] * delay);
    this.onRead?.(transition);
  }

  private restore(transition: number, saved?: Float64Array): void {
    if (!saved?.[2]) return;
    const index = this.members.indexOf[transition];
    [this.origins[index], this.periods[index], this.counts[index]] = saved;
    this.agenda.set(index, this.origins[index] + this.counts[index] * this.periods[index]);
  }

  /** Plans the first attempt from this instant on, or else the first after the time up to which they are `done`. */
  private readSchedule(transition: number, done = -Infinity): void {
    const { machine, time } = this.state;
    const index = this.members.indexOf[transition];
    machine.code("schedule")(transition);
    const [begin, period, end] = machine.memory.result;
    this.require(
      period >= 0 && !Number.isNaN(begin) && !Number.isNaN(end),
      transition,
      `its schedule is ${begin}, ${period}, ${end}`,
    );
    const repeats = period > 0 && period < Infinity;
    this.origins[index] = begin;
    this.periods[index] = repeats ? period : 0;
    this.lastTimes[index] = period > 0 ? end : begin;
    this.discard(transition);
    let count = repeats && begin < time ? Math.ceil(snapToWhole((time - begin) / period)) : 0;
    if (repeats && count > 0 && endOfInstant(begin + (count - 1) * period) >= time) count--;
    if (repeats && begin + count * period <= done) count++;
    if (repeats || (endOfInstant(begin) >= time && begin > done)) this.planAttempt(index, count);
    this.onRead?.(transition);
  }

  private planAttempt(index: number, count: number): void {
    const time = Math.max(0, this.origins[index] + count * this.periods[index]);
    this.counts[index] = count;
    if (time <= endOfInstant(this.lastTimes[index])) this.agenda.set(index, time);
  }

  private require(holds: boolean, transition: number, cause: string): void {
    if (!holds) throw this.state.badValue(transition, cause);
  }
}
