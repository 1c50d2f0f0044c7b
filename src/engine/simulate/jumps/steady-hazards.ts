import { buildLinks, type Links, linksFrom } from "../../compile/links.ts";
import type { Machine } from "../../compile/machine.ts";
import { twinsAmong } from "../../compile/twins.ts";
import { Unit } from "../../compile/unit.ts";
import type { Members } from "../state/members.ts";
import { readersAmong } from "../state/members.ts";
import type { RunState } from "../state/state.ts";
import { GroupSelector } from "./group-selector.ts";
import { ListSelector, MOST_SEARCHED_IN_ORDER, type Selector } from "./selector.ts";

/** The hazards that stand still between events, kept up to date, and the draw among their transitions. */
export interface SteadyHazards {
  readonly selector: Selector;
  begin(): void;
  changed(signal: number): void;
  pick(): number;
}

/** An item of the selector for each transition. */
class ListedHazards implements SteadyHazards {
  readonly selector: ListSelector;
  private readonly readers: Links;
  private readonly value: (transition: number) => number;

  constructor(
    private readonly state: RunState,
    private readonly members: Members,
  ) {
    this.readers = readersAmong(state.machine, "steady", (j) => members.indexOf[j] >= 0);
    this.selector = new ListSelector(members.transitions.length);
    this.value = state.machine.code("value");
  }

  begin(): void {
    this.selector.clear();
    for (const transition of this.members.transitions) this.update(transition);
  }

  changed(signal: number): void {
    const { starts, targets } = this.readers;
    for (let i = starts[signal]; i < starts[signal + 1]; i++) this.update(targets[i]);
  }

  pick(): number {
    return this.members.transitions[this.selector.pick(this.state.random)];
  }

  private update(transition: number): void {
    this.selector.set(this.members.indexOf[transition], this.state.usable(transition, this.value(transition)));
  }
}

interface TwinTables {
  /** From a set of twins to its transitions. */
  readonly sets: Links;
  /** From a signal to the sets that read it. */
  readonly readers: Links;
  /** The hazard of each of a set's transitions. */
  hazard(set: number): number;
}

function twinTables({ program, memory }: Machine, { indexOf }: Members): TwinTables {
  const { sets, families } = twinsAmong(program, (j) => indexOf[j] >= 0);
  const { starts, targets } = program.reads;
  const count = sets.starts.length - 1;
  const readers = buildLinks(program.readers.starts.length - 1, (link) => {
    for (let set = 0; set < count; set++) {
      const first = sets.targets[sets.starts[set]];
      for (let i = starts[first]; i < starts[first + 1]; i++) link(targets[i], set);
    }
  });
  const hazard: TwinTables["hazard"] = new Unit(program, memory).dispatch(families, count, "", (site, family) =>
    site.block.add(`return ${site.value(family.hazard)};`),
  );
  return { sets, readers, hazard };
}

/** An item for each set of twins. On a grid that is a quarter of the updates, and of the memory that a firing waits for. */
export class TwinnedHazards implements SteadyHazards {
  readonly selector: GroupSelector;
  readonly tables: TwinTables;

  constructor(
    private readonly state: RunState,
    members: Members,
  ) {
    this.tables = state.machine.once("twins", () => twinTables(state.machine, members));
    this.selector = new GroupSelector(this.tables.sets.starts.length - 1);
  }

  begin(): void {
    this.selector.clear();
    for (let set = 0; set + 1 < this.tables.sets.starts.length; set++) this.update(set);
  }

  changed(signal: number): void {
    const { starts, targets } = this.tables.readers;
    for (let i = starts[signal]; i < starts[signal + 1]; i++) this.update(targets[i]);
  }

  pick(): number {
    const { starts, targets } = this.tables.sets;
    const { random } = this.state;
    const set = this.selector.pick(random);
    const size = starts[set + 1] - starts[set];
    return targets[starts[set] + (size > 1 ? Math.floor(random.uniform() * size) : 0)];
  }

  update(set: number): void {
    const { sets, hazard } = this.tables;
    const size = sets.starts[set + 1] - sets.starts[set];
    const each = hazard(set);
    const sum = size * each;
    this.selector.set(set, sum >= 0 && sum < Infinity ? sum : this.usableSum(set, each));
  }

  private usableSum(set: number, each: number): number {
    const twins = linksFrom(this.tables.sets, set);
    const sum = twins.reduce((sum, transition) => sum + this.state.usable(transition, each), 0);
    return this.state.usable(twins[0], sum);
  }
}

export function steadyHazardsOf(state: RunState, members: Members): SteadyHazards {
  const isSmall = members.transitions.length <= MOST_SEARCHED_IN_ORDER;
  return isSmall ? new ListedHazards(state, members) : new TwinnedHazards(state, members);
}
