import type { ArcGraphic, NodeGraphic, Note, Subnet } from "./graphics.ts";

/** Text as the user typed it. It may not parse: a half-finished net is still a net. */
export type Formula = string;

/** One entry per value set or rate set, by position. A missing or empty entry falls back to the first. */
export type BySet = readonly Formula[];

export const MAIN_SET = "Main";
export const PLACE_KINDS = ["discrete", "continuous"] as const;
export const TRANSITION_KINDS = [
  "stochastic",
  "continuous",
  "immediate",
  "deterministic",
  "scheduled",
  "event",
] as const;
/** `input` and `output` are the two directions of the standard arc. All but `output` and `assign` run from place to transition. */
export const ARC_KINDS = ["input", "output", "read", "inhibitor", "equal", "reset", "modifier", "assign"] as const;

export type PlaceKind = (typeof PLACE_KINDS)[number];
export type TransitionKind = (typeof TRANSITION_KINDS)[number];
export type ArcKind = (typeof ARC_KINDS)[number];

/** What a file says of an element beside its behaviour. It is no part of a net's meaning. */
export interface Description {
  /** A name for display, which need not be an identifier. */
  readonly label?: string;
  /** As it is shown, such as `nmol/l`. The net's own is that of its time. */
  readonly unit?: string;
  /** XHTML, as it was read. */
  readonly notes?: string;
  /** XML, as it was read. */
  readonly annotation?: string;
  readonly metaid?: string;
  readonly sbo?: string;
  /** XML: what else its SBML element holds, such as the annotation of a kinetic law, without any values. */
  readonly sbml?: string;
}

interface Named {
  readonly name: string;
  readonly comment?: string;
  readonly description?: Description;
}

export interface Place extends Named {
  readonly kind: PlaceKind;
  /** A formula over constants and other places' initial markings; in a coloured net, a multiset. */
  readonly marking: Formula;
  /** Firing never changes the marking. */
  readonly fixed?: boolean;
  /** A continuous place that may be negative. */
  readonly signed?: boolean;
  /** The constraints determine this continuous place, and its marking is their first guess. */
  readonly solved?: boolean;
  /** Coloured nets only; `Dot` if absent. */
  readonly colourSet?: string;
  /** More than one makes a logical node; none asks for automatic layout. */
  readonly graphics?: readonly NodeGraphic[];
}

/** An event is set off when its condition turns true, and fires after its delay. */
export interface EventOptions {
  /** Of the events that are due together, the one with the highest goes first. */
  readonly priority?: Formula;
  /** It is dropped if the condition turns false before it has fired. */
  readonly cancellable?: boolean;
  /** A condition that is true from the start sets it off. */
  readonly firesAtStart?: boolean;
  /** Its weights are evaluated when it fires, not when it is set off. */
  readonly evaluatesOnFiring?: boolean;
}

export interface Transition extends Named {
  readonly kind: TransitionKind;
  /**
   * The rate, weight or delay, or `begin, period, end`, per rate set.
   * In a coloured net each may be several rows: `[x > 2] 0.1 ++ [true] 0.5`.
   */
  readonly rates: BySet;
  /** A Boolean formula over marking and time that must hold for the transition to be enabled. */
  readonly condition?: Formula;
  /** Coloured nets only: which bindings exist. */
  readonly guard?: Formula;
  /** The rate of this continuous transition is a net rate, and may be negative. */
  readonly reversible?: boolean;
  /** This continuous transition is always at equilibrium. */
  readonly fast?: boolean;
  readonly event?: EventOptions;
  readonly graphics?: readonly NodeGraphic[];
}

/** Kind, place and transition identify an arc. */
export interface Arc {
  readonly kind: ArcKind;
  readonly place: string;
  readonly transition: string;
  /** A formula, unused on reset and modifier arcs; in a coloured net, a multiset on every kind of arc. */
  readonly weight: Formula;
  readonly comment?: string;
  readonly graphic?: ArcGraphic;
}

export interface Constant extends Named {
  readonly type: "int" | "double" | "bool";
  readonly group: string;
  /** Formulas over other constants, per value set. */
  readonly values: BySet;
}

export interface NetFunction extends Named {
  readonly parameters: readonly string[];
  readonly body: Formula;
}

/** A named formula over places, constants, other observers, time, and transitions (their rates). */
export interface Observer extends Named {
  readonly formula: Formula;
  /** A second column name that need not be an identifier, such as SBML's `[S]`. */
  readonly alias?: string;
}

/** A formula that is held at 0 by the `solved` places. */
export interface Constraint extends Named {
  readonly formula: Formula;
}

export interface ColourSet extends Named {
  /** As in CANDL: `{1..N}`, `{a,b}`, `PROD(A,B)`, `A + B`, `Grid[x<y]`, or another set's name. */
  readonly definition: string;
  /** How to read a definition in braces when its items do not show it. An index set is `cell[1..4]`. */
  readonly type?: "enum" | "string" | "index";
}

export interface Variable extends Named {
  readonly colourSet: string;
}

export interface ColourFunction extends Named {
  /** `bool`, `int` or a colour set. */
  readonly returns: string;
  readonly parameters: readonly Variable[];
  readonly body: Formula;
}

export interface ColourDeclarations {
  readonly sets: readonly ColourSet[];
  readonly variables: readonly Variable[];
  readonly functions: readonly ColourFunction[];
}

/** What a marking of 1 stands for, where a file says so. */
export interface AmountUnit {
  readonly name: string;
  /** Absent if it is no count of molecules, or the places differ. */
  readonly molecules?: number;
}

/** Plain, immutable data. Places, transitions, constants, functions and observers share one name space. */
export interface Net extends Named {
  readonly places: readonly Place[];
  readonly transitions: readonly Transition[];
  readonly arcs: readonly Arc[];
  readonly constants: readonly Constant[];
  /** The first is `Main`. */
  readonly valueSets: readonly string[];
  readonly rateSets: readonly string[];
  readonly functions: readonly NetFunction[];
  readonly observers: readonly Observer[];
  readonly constraints?: readonly Constraint[];
  /** Present exactly in coloured nets, whose inscriptions are in CANDL's spelling. */
  readonly colours?: ColourDeclarations;
  /** Columns to show when none are asked for; every place if absent. */
  readonly defaultColumns?: readonly string[];
  readonly amountUnit?: AmountUnit;
  readonly subnets?: readonly Subnet[];
  readonly notes?: readonly Note[];
}

export function createNet(parts: Partial<Net> = {}): Net {
  return {
    name: "net",
    places: [],
    transitions: [],
    arcs: [],
    constants: [],
    valueSets: [MAIN_SET],
    rateSets: [MAIN_SET],
    functions: [],
    observers: [],
    ...parts,
  };
}

export const namesOf = (items: readonly Named[] = []): string[] => items.map(({ name }) => name);

export function inSet(entries: BySet, set: number): Formula {
  return entries[set]?.trim() ? entries[set] : (entries[0] ?? "");
}

export function arcsByTransition(net: Net): Map<string, Arc[]> {
  const arcs = new Map<string, Arc[]>(net.transitions.map(({ name }) => [name, []]));
  for (const arc of net.arcs) arcs.get(arc.transition)?.push(arc);
  return arcs;
}
