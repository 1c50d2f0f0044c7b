import { anyMarked, type Links } from "../compile/links.ts";
import { Role } from "../compile/roles.ts";
import type { Flow } from "./flow.ts";
import type { Jumps } from "./jumps.ts";
import { type Members, membersOf } from "./members.ts";
import { createSelector, type Selector } from "./selector.ts";
import { readersAmong } from "./signals.ts";
import type { RunState } from "./state.ts";

/** Gillespie's direct method (1977), for the hazards that stand still between events. */
export class Direct implements Jumps {
  readonly members: Members;
  readonly selector: Selector;
  /** What is left of the unit exponential that the hazards use up. */
  left = 0;
  private drawn = 0;
  private readonly state: RunState;
  private readonly readers: Links;
  /** Every transition is a member. In a huge net, each table that is skipped saves a cache miss. */
  private readonly isAll: boolean;
  private readonly value: (transition: number) => number;

  constructor(state: RunState, flow: Flow) {
    const { machine, program } = state;
    const { moving } = flow.coupling;
    this.state = state;
    this.members = membersOf(
      machine,
      "steady",
      (j) => program.roles[j] === Role.JUMP && !anyMarked(program.reads, j, moving),
    );
    this.readers = readersAmong(machine, "steady", (j) => this.members.indexOf[j] >= 0);
    this.selector = createSelector(this.members.transitions.length);
    this.isAll = this.members.transitions.length === program.transitionCount;
    this.value = machine.code("value");
  }

  begin(): void {
    this.selector.clear();
    for (const transition of this.members.transitions) this.update(transition);
    this.draw();
  }

  changed(signal: number): void {
    const { starts, targets } = this.readers;
    for (let i = starts[signal]; i < starts[signal + 1]; i++) this.update(targets[i]);
  }

  beforeStep(): void {}

  afterStep(): void {}

  /** When the next firing comes, unless a hazard changes first. */
  dueTime(): number {
    const total = this.selector.total();
    return total > 0 ? this.state.time + this.left / total : Infinity;
  }

  next(horizon: number): number {
    const { state } = this;
    const due = this.dueTime();
    if (due > horizon) {
      this.left = Math.max(0, this.left - this.selector.total() * (horizon - state.time));
      state.time = horizon;
      return -1;
    }
    state.time = due;
    const transition = this.pick();
    this.draw();
    return transition;
  }

  pick(): number {
    const index = this.selector.pick(this.state.random);
    return this.isAll ? index : this.members.transitions[index];
  }

  progress(): { integral: number; target: number } {
    return { integral: this.drawn - this.left, target: this.drawn };
  }

  private draw(): void {
    this.drawn = this.state.random.exponential();
    this.left = this.drawn;
  }

  private update(transition: number): void {
    this.selector.set(
      this.isAll ? transition : this.members.indexOf[transition],
      this.state.usable(transition, this.value(transition)),
    );
  }
}
