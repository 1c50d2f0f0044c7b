import { linksFrom, markAll, reversed } from "../../compile/links.ts";
import { Role } from "../../compile/roles.ts";
import { snapToWhole } from "../../expr/maths.ts";
import { groupOf, instanceCount } from "../../net/flat.ts";
import type { RunState } from "../state/state.ts";
import type { Switches } from "../state/switches.ts";

const isFractional = (value: number): boolean => !Number.isInteger(snapToWhole(value));

/** For `dynamic`: the places that hold amounts rather than counts of tokens, and so are never made whole. */
export class Amounts {
  /** Per place. */
  readonly isAmount: Uint8Array;
  /** Per transition: 1 if it is continuous and changes an amount, and so always flows. */
  readonly pinned: Uint8Array;

  constructor(
    private readonly state: RunState,
    private readonly switches: Switches,
  ) {
    this.isAmount = new Uint8Array(state.program.placeCount);
    this.pinned = new Uint8Array(state.program.transitionCount);
  }

  begin(): void {
    this.isAmount.fill(0);
  }

  /** Adds what the present values show. `candidates` are the transitions that may jump or flow. */
  survey(candidates: Int32Array): void {
    const { isAmount, switches } = this;
    const { program, marking, machine } = this.state;
    for (let place = 0; place < isAmount.length; place++) isAmount[place] |= +isFractional(marking[place]);
    for (const j of candidates) {
      machine.code("eachChange")(j, (place, change) => {
        if (isFractional(change)) isAmount[place] = 1;
      });
    }
    for (const [j, role] of program.roles.entries()) if (role === Role.FLOW) markAll(program.changes, j, isAmount);
    for (const [surface, threshold] of switches.threshold.entries()) {
      if (switches.placeOf(surface) >= 0 && Number.isFinite(threshold) && isFractional(threshold))
        isAmount[switches.placeOf(surface)] = 1;
    }
    this.pinned.fill(0);
    this.pin();
  }

  /** Tells whether a firing on whole places has turned one into an amount. */
  noteFiring(transition: number): boolean {
    const { marking, program } = this.state;
    const fresh = linksFrom(program.changes, transition).filter(
      (place) => !this.isAmount[place] && isFractional(marking[place]),
    );
    for (const place of fresh) this.isAmount[place] = 1;
    if (fresh.length > 0) this.pin();
    return fresh.length > 0;
  }

  /** What else a pinned transition changes is an amount too. */
  private pin(): void {
    const { changes, flat } = this.state.program;
    const waiting = [...this.isAmount.keys()].filter((place) => this.isAmount[place]);
    if (waiting.length === 0) return;
    const changers = this.state.machine.once("changers", () => reversed(changes, this.isAmount.length));
    for (const place of waiting) {
      // One amount in a kept total does not make amounts of the other instances.
      if (place >= instanceCount(flat.places)) continue;
      for (const j of linksFrom(changers, place)) {
        if (this.pinned[j] || groupOf(flat.transitions, j).kind !== "continuous") continue;
        this.pinned[j] = 1;
        for (const other of linksFrom(changes, j)) if (!this.isAmount[other]) waiting.push(other);
        markAll(changes, j, this.isAmount);
      }
    }
  }
}
