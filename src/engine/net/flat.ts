import type { Expr } from "../expr/expr.ts";
import type { Subject } from "../problem.ts";
import type { ArcKind, EventOptions, PlaceKind, TransitionKind } from "./net.ts";

/**
 * A net without colours, with one rate set chosen and its formulas parsed. Instances are rows of typed arrays,
 * so that a million transitions stay cheap. Constants are still names: their numbers arrive at run time.
 */
export interface FlatNet {
  /** Places are numbered through these groups, in order. */
  readonly places: readonly PlaceGroup[];
  /** Transitions are numbered through these families, in order. */
  readonly transitions: readonly TransitionFamily[];
  /** Each as a family without effects, whose rate is held at 0. */
  readonly constraints?: readonly TransitionFamily[];
  readonly warnings?: readonly Omission[];
}

/** Something that the unfolding left out, probably against the modeller's wish. A run passes it on as an incident. */
export interface Omission {
  readonly kind: "left-out";
  readonly time: 0;
  readonly subject: Subject;
  readonly message: string;
}

/** A drawn place: one instance, or one per colour. */
export interface PlaceGroup {
  readonly name: string;
  readonly kind: PlaceKind;
  readonly fixed: boolean;
  readonly signed: boolean;
  readonly first: number;
  readonly count: number;
  /** Present if coloured; one row per instance. */
  readonly colours?: ColourTable;
  /** Terms that add up to the initial marking. */
  readonly marking: readonly MarkingTerm[];
}

/** Instance i is called `name_a_b`, where a is `columns[0].labels[cells[i * columns.length]]`, and so on. */
export interface ColourTable {
  /** For a place, the components of its colours; for a transition, its variables. An empty label is skipped. */
  readonly columns: readonly { readonly name: string; readonly labels: readonly string[] }[];
  readonly cells: Int32Array;
}

export interface MarkingTerm {
  readonly amount: Expr;
  /** Within the group, possibly repeated; every instance if absent. */
  readonly instances?: Int32Array;
}

export interface FamilyArc {
  readonly kind: ArcKind;
  readonly slot: number;
  readonly weight: Expr;
}

/**
 * Instances of one drawn transition that have the same arcs and formulas, and so share generated code.
 * A coloured transition may give several families, which are adjacent. In the formulas, `ref("slot", k)` is the
 * marking of the instance's k-th place, and `ref("param", k)` its k-th number. A place's name is its total.
 */
export interface TransitionFamily {
  readonly name: string;
  readonly kind: TransitionKind;
  readonly reversible: boolean;
  readonly first: number;
  readonly count: number;
  readonly bindings?: ColourTable;
  /** The place group of each slot. The slots of one instance are different places. */
  readonly slots: readonly number[];
  /** `count` rows of place numbers, one per slot. */
  readonly places: Int32Array;
  readonly paramCount: number;
  readonly params: Float64Array;
  /** At most one of each kind per slot. */
  readonly arcs: readonly FamilyArc[];
  /** The rate, weight or delay; or begin, period and end. Rate patterns are not expanded yet. */
  readonly rate: readonly Expr[];
  readonly condition?: Expr;
  /** Present exactly for events. */
  readonly event?: FlatEvent;
}

export interface FlatEvent extends Omit<EventOptions, "priority"> {
  readonly priority?: Expr;
}

interface Numbered {
  readonly first: number;
  readonly count: number;
}

export function instanceCount(groups: readonly Numbered[]): number {
  const last = groups.at(-1);
  return last ? last.first + last.count : 0;
}

export function sizeOf(flat: FlatNet): { places: number; transitions: number; arcs: number } {
  return {
    places: instanceCount(flat.places),
    transitions: instanceCount(flat.transitions),
    arcs: flat.transitions.reduce((sum, family) => sum + family.count * family.arcs.length, 0),
  };
}

/** The group or family that holds instance number `index`. */
export function groupOf<Group extends Numbered>(groups: readonly Group[], index: number): Group {
  let low = 0;
  for (let high = groups.length - 1; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if (groups[middle].first <= index) low = middle;
    else high = middle - 1;
  }
  return groups[low];
}

/** The components of an instance's colour, or the values of its binding. */
export function labelsOf(table: ColourTable | undefined, row: number): string[] {
  if (!table) return [];
  const width = table.columns.length;
  return table.columns.map((column, k) => column.labels[table.cells[row * width + k]]).filter((label) => label !== "");
}

function instanceName(name: string, table: ColourTable | undefined, row: number): string {
  return [name, ...labelsOf(table, row)].join("_");
}

export function placeName(flat: FlatNet, place: number): string {
  const group = groupOf(flat.places, place);
  return instanceName(group.name, group.colours, place - group.first);
}

export function transitionName(flat: FlatNet, transition: number): string {
  const family = groupOf(flat.transitions, transition);
  return instanceName(family.name, family.bindings, transition - family.first);
}
