import { anyMarked } from "../../compile/links.ts";
import { Role } from "../../compile/roles.ts";
import type { Flow } from "../flow/flow.ts";
import { type Members, membersOf } from "../state/members.ts";
import type { RunState } from "../state/state.ts";
import type { Jumps } from "./jumps.ts";
import type { Selector } from "./selector.ts";
import { type SteadyHazards, steadyHazardsOf } from "./steady-hazards.ts";

/** Gillespie's direct method (1977), for the hazards that stand still between events. */
export class Direct implements Jumps {
  readonly members: Members;
  readonly hazards: SteadyHazards;
  readonly selector: Selector;
  /** What is left of the unit exponential that the hazards use up. */
  left = 0;
  private drawn = 0;

  constructor(
    private readonly state: RunState,
    flow: Flow,
  ) {
    const { machine, program } = state;
    const { moving } = flow.coupling;
    this.members = membersOf(
      machine,
      "steady",
      (j) => program.roles[j] === Role.JUMP && !anyMarked(program.reads, j, moving),
    );
    this.hazards = steadyHazardsOf(state, this.members);
    this.selector = this.hazards.selector;
  }

  begin(): void {
    this.hazards.begin();
    this.draw();
  }

  changed(signal: number): void {
    this.hazards.changed(signal);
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
    return this.hazards.pick();
  }

  progress(): { integral: number; target: number } {
    return { integral: this.drawn - this.left, target: this.drawn };
  }

  private draw(): void {
    this.drawn = this.state.random.exponential();
    this.left = this.drawn;
  }
}
