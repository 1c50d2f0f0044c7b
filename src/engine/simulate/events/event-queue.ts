import type { Behaviour } from "../../compile/behaviour.ts";
import { Role } from "../../compile/roles.ts";
import { changesInRun } from "../../compile/rows.ts";
import { takeDrawFault } from "../../expr/distributions.ts";
import { refsOf } from "../../expr/expr.ts";
import { snapToDecimal } from "../../expr/maths.ts";
import { endOfInstant } from "../../spec/instant.ts";
import { withCommas } from "../../wording.ts";
import type { Flow } from "../flow/flow.ts";
import { type Members, membersOf } from "../state/members.ts";
import type { Execution, RunState, SavedEvents } from "../state/state.ts";
import { Agenda } from "./agenda.ts";
import type { Ties } from "./ties.ts";

const MOST_PENDING = 2 ** 21;

/** A time that is clearly later than the instant, and no more. */
const afterRow = (time: number): number => endOfInstant(endOfInstant(time));

interface Rules {
  readonly cancellable?: boolean;
  readonly firesAtStart?: boolean;
  readonly keptCount: number;
  readonly hasPriority: boolean;
  /** Its priority may change within an instant. */
  readonly varies: boolean;
}

function rulesOf({ event, values: [, priority], kept }: Behaviour): Rules {
  const varies = !!priority && refsOf(priority).some(changesInRun);
  return { ...event, keptCount: kept.length, hasPriority: !!priority, varies };
}

/** Notices when triggers turn true, and serves the executions that they set off. Events are known by their index here. */
export class EventQueue {
  /** Some triggers may have changed. Call `review` before anything else fires. */
  isStale = false;
  /** The last time that a test such as `time > 3` has left behind. The run is then just after the row there. */
  justAfter = Number.NaN;
  /** The execution that was taken last. */
  current?: Execution;
  /** Called while the marking is that on which the execution was set off. */
  onSetOff?: (execution: Execution) => void;
  /** Asked before an event is set off. It may change the marking, and tells whether the trigger still holds. */
  confirm?: (transition: number) => boolean;
  private readonly members: Members;
  private readonly rules: readonly Rules[];
  private readonly triggered: Uint8Array;
  private readonly stale = new Set<number>();
  /** Per event: its executions, the earliest first. */
  private queues: Execution[][] = [];
  private pendingCount = 0;
  /** An event with executions is in one of these: by time, until it is due; then with its priority, or else by index. */
  private readonly agenda: Agenda;
  private readonly ranked = new Map<number, number | undefined>();
  private readonly unranked: Agenda;

  constructor(
    private readonly state: RunState,
    private readonly flow: Flow,
    private readonly ties: Ties,
  ) {
    const { machine, program } = state;
    this.members = membersOf(machine, "event", (j) => program.roles[j] === Role.EVENT);
    const { transitions, indexOf } = this.members;
    this.rules = machine.once("rules of events", () => {
      const all = new Array<Rules>(transitions.length);
      for (const behaviour of program.behaviours.filter(({ event }) => event)) {
        const rules = rulesOf(behaviour);
        for (const id of behaviour.rows.ids) all[indexOf[id]] = rules;
      }
      return all;
    });
    this.triggered = new Uint8Array(transitions.length);
    this.agenda = new Agenda(transitions.length);
    this.unranked = new Agenda(transitions.length);
  }

  /** The time of the next execution. */
  get next(): number {
    return this.ranked.size > 0 || this.unranked.next < Infinity ? this.state.time : this.agenda.next;
  }

  /** All executions that wait, event by event. */
  pending(): Execution[] {
    return this.queues.flat();
  }

  /** The trigger's value at the last review. */
  isTriggered(transition: number): boolean {
    return this.triggered[this.members.indexOf[transition]] === 1;
  }

  begin(saved?: SavedEvents): void {
    const { transitions, indexOf } = this.members;
    if (transitions.length === 0) return;
    this.agenda.clear();
    this.unranked.clear();
    this.ranked.clear();
    this.stale.clear();
    this.queues = this.rules.map(() => []);
    this.pendingCount = 0;
    this.justAfter = Number.NaN;
    for (const [index, { firesAtStart }] of this.rules.entries())
      this.triggered[index] = +(saved?.triggers.get(transitions[index]) ?? !firesAtStart);
    for (const execution of saved?.pending ?? []) this.enqueue(indexOf[execution.transition], execution);
    this.reassess();
  }

  /** Call when constants or markings have been set. */
  reassess(): void {
    for (const transition of this.members.transitions) this.update(transition);
  }

  /** Call when something that the trigger reads has changed. */
  update(transition: number): void {
    this.stale.add(this.members.indexOf[transition]);
    this.isStale = true;
  }

  /** Sets off the events whose triggers have turned true, and cancels those that need theirs to stay so. */
  review(): void {
    const { stale, triggered, state } = this;
    const holds = state.machine.code("enabled");
    this.flow.sync(state.time);
    for (const index of stale) {
      stale.delete(index);
      const transition = this.members.transitions[index];
      if (holds(transition) === triggered[index]) continue;
      if (!triggered[index] && this.confirm?.(transition) === false) continue;
      triggered[index] ^= 1;
      if (triggered[index]) this.setOff(index, transition);
      else if (this.rules[index].cancellable) this.remove(index, Infinity);
    }
    this.isStale = false;
  }

  /** The event to fire next, of those that are due. It leaves the execution's weights in the memory. */
  take(): number {
    const { agenda, state } = this;
    const horizon = endOfInstant(state.time === this.justAfter ? afterRow(state.time) : state.time);
    while (agenda.next <= horizon) {
      const index = agenda.first;
      agenda.set(index, Infinity);
      if (this.rules[index].hasPriority) this.ranked.set(index, undefined);
      else this.unranked.set(index, index);
    }
    this.flow.sync(state.time);
    const index = this.ranked.size > 0 ? this.highest() : this.unranked.first;
    [this.current] = this.queues[index];
    this.remove(index, 1);
    state.machine.memory.kept.set(this.current.kept);
    return this.current.transition;
  }

  private highest(): number {
    const { ranked, state } = this;
    const { transitions } = this.members;
    let highest = -Infinity;
    const tied: number[] = [];
    for (let [index, priority] of ranked) {
      const transition = transitions[index];
      if (priority === undefined) {
        state.drawVariates(transition);
        priority = state.machine.code("priority")(transition);
        if (Number.isNaN(priority)) throw state.badValue(transition, "its priority is not a number");
        if (!this.rules[index].varies) ranked.set(index, priority);
      }
      if (priority > highest) tied.length = 0;
      if (priority >= highest) tied.push(transition);
      highest = Math.max(highest, priority);
    }
    const chosen = tied[tied.length > 1 ? Math.floor(state.random.uniform() * tied.length) : 0];
    this.ties.chose(chosen, tied);
    return this.members.indexOf[chosen];
  }

  private setOff(index: number, transition: number): void {
    const { state } = this;
    const { machine, time } = state;
    state.drawVariates(transition);
    const delay = machine.code("setOff")(transition);
    if (!(delay >= 0)) throw state.badValue(transition, `its delay is ${Number.isNaN(delay) ? "not a number" : delay}`);
    if (delay === Infinity) return;
    if (this.pendingCount >= MOST_PENDING)
      throw state.incidents.failure("blow-up", { transition }, time, `over ${withCommas(MOST_PENDING)} events wait`);
    // As decimals, 0.1 after 0.2 is the very time at which `time >= 0.3` turns true, and chains do not drift.
    const exact = snapToDecimal(time + delay, time + delay);
    const due = delay === 0 ? time : time === this.justAfter ? afterRow(exact) : exact;
    const kept = Array.from(machine.memory.kept.subarray(0, this.rules[index].keptCount));
    const fault = kept.some(Number.isNaN) && takeDrawFault();
    if (fault) throw state.badValue(transition, fault);
    const execution = { transition, since: time, due, kept };
    this.enqueue(index, execution);
    this.onSetOff?.(execution);
  }

  private enqueue(index: number, execution: Execution): void {
    const queue = this.queues[index];
    const at = queue.findLastIndex(({ due }) => due <= endOfInstant(execution.due)) + 1;
    queue.splice(at, 0, execution);
    this.pendingCount++;
    if (at === 0) this.file(index);
  }

  /** Takes an event's first executions away. */
  private remove(index: number, count: number): void {
    this.pendingCount -= this.queues[index].splice(0, count).length;
    this.file(index);
  }

  private file(index: number): void {
    this.ranked.delete(index);
    this.unranked.set(index, Infinity);
    this.agenda.set(index, this.queues[index][0]?.due ?? Infinity);
  }
}
