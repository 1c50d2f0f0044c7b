import type { Expr } from "../../engine/expr/expr.ts";
import type { XmlElement } from "../xml.ts";

/** A formula over SBML ids, and the element that messages about it point to. */
export interface Formula {
  readonly expr: Expr;
  readonly at: XmlElement;
}

export interface Component {
  /** Empty for an event or a rule that has none. */
  readonly id: string;
  /** The name for people. */
  readonly title?: string;
  readonly at: XmlElement;
}

/** Whatever has a value that rules and events may set. */
export interface Quantity extends Component {
  readonly kind: "compartment" | "species" | "parameter" | "stoichiometry";
  readonly value?: number;
  /** Undefined if the file does not say. */
  readonly constant?: boolean;
  readonly species?: Species;
}

export interface Species {
  readonly compartment: string;
  /** Whether the quantity's `value` is a concentration. */
  readonly startsAsConcentration: boolean;
  /** Whether its id stands for an amount in formulas. */
  readonly countsAmount: boolean;
  /** Reactions do not change it. */
  readonly boundary: boolean;
  readonly conversionFactor?: string;
}

export interface Participant {
  readonly species: string;
  readonly stoichiometry: Expr;
  readonly at: XmlElement;
}

export interface Reaction extends Component {
  readonly reversible: boolean;
  readonly fast?: boolean;
  readonly reactants: readonly Participant[];
  readonly products: readonly Participant[];
  readonly modifiers: readonly string[];
  readonly law?: Formula;
  readonly localParameters: readonly Quantity[];
}

export interface SbmlEvent extends Component {
  readonly trigger: Formula;
  /** The trigger's value just before time 0. */
  readonly initialValue: boolean;
  readonly persistent: boolean;
  readonly valuesFromTriggerTime: boolean;
  readonly assignments: ReadonlyMap<string, Formula>;
  readonly delay?: Formula;
  readonly priority?: Formula;
}

export interface AlgebraicRule extends Component {
  readonly formula: Formula;
}

export interface FunctionDefinition extends Component {
  readonly parameters: readonly string[];
  /** Read on first use, so that a function nobody calls cannot get a model refused. */
  readonly body: () => Expr;
}

/** An SBML model with the differences between levels taken out. Rules are listed by the id that they set. */
export interface SbmlModel extends Component {
  readonly quantities: ReadonlyMap<string, Quantity>;
  readonly functions: ReadonlyMap<string, FunctionDefinition>;
  readonly reactions: readonly Reaction[];
  readonly events: readonly SbmlEvent[];
  readonly initialAssignments: ReadonlyMap<string, Formula>;
  readonly assignmentRules: ReadonlyMap<string, Formula>;
  readonly rateRules: ReadonlyMap<string, Formula>;
  readonly algebraicRules?: readonly AlgebraicRule[];
}
