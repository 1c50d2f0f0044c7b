import { drawnConstants, evaluateConstants } from "../net/constants.ts";
import type { Net } from "../net/net.ts";
import type { Values } from "../net/values.ts";
import { InputError, within } from "../problem.ts";
import { DEFAULT_SETTINGS } from "../spec/settings.ts";
import { didYouMean } from "../suggest.ts";
import { Budget } from "./budget.ts";
import type { Declarations } from "./declarations.ts";
import { NetDeclarations } from "./net-declarations.ts";
import type { FreeVariable } from "./scope.ts";
import { ESTIMATE_AFTER, emptyBinding, solve } from "./solve.ts";
import { type Binding, compile } from "./terms.ts";
import { readTransition } from "./transitions.ts";
import type { Typed } from "./typed.ts";

export interface BindingList {
  readonly variables: readonly string[];
  /** The first bindings: one colour per variable. */
  readonly rows: readonly (readonly string[])[];
  /** How many there are in all; Infinity if there are too many to count quickly. */
  readonly count: number;
}

const MOST_COUNTED = 1_000_000;

/** A function that gives the value of a constant that colours depend on. Without `constants`, each is 1. */
export function shapingValues(constants: ReadonlyMap<string, number> | undefined, drawn: ReadonlySet<string>) {
  return (name: string): number => {
    if (!drawn.has(name)) return constants?.get(name) ?? 1;
    throw new InputError(`${name} is drawn at random in each run, so it cannot decide what the net unfolds to`);
  };
}

export function declarationsOf(net: Net, values: Values, budget: Budget): Declarations {
  return new NetDeclarations(net, shapingValues(evaluateConstants(net, values), drawnConstants(net, values)), budget);
}

function describeBinding(variables: readonly FreeVariable[], binding: Binding): string[] {
  return variables.map(({ value, domain }) => {
    const text = (part: Typed): string =>
      part.kind === "tuple"
        ? `(${part.parts.map(text).join(",")})`
        : domain.leaves[0].palette.textOf(compile(part.term)(binding), part.kind);
    return text(value);
  });
}

/** The end of a sentence, such as ` when x = 5`. */
export function whenBound(variables: readonly FreeVariable[], binding: Binding): string {
  const values = describeBinding(variables, binding).map((text, k) => `${variables[k].name} = ${text}`);
  return values.length > 0 ? ` when ${values.join(", ")}` : "";
}

/** The bindings that satisfy a transition's guard, found without unfolding the rest of the net. */
export function listBindings(net: Net, values: Values, name: string, most = 1000): BindingList {
  const transition = net.transitions.find((candidate) => candidate.name === name);
  if (!transition) {
    const names = net.transitions.map((other) => other.name);
    throw new InputError(`There is no transition ${name}.${didYouMean(name, names)}`);
  }
  const budget = new Budget(DEFAULT_SETTINGS.unfoldLimit);
  const arcs = net.arcs.filter((arc) => arc.transition === name);
  const { variables, guard } = readTransition(transition, arcs, [], declarationsOf(net, values, budget));
  const unknowns = variables.flatMap((variable) => variable.unknowns);
  const { count, load } = within({ type: "transition", name }, "guard", () =>
    solve(guard, unknowns, budget, MOST_COUNTED),
  );
  const binding = emptyBinding(unknowns);
  const rows = Array.from({ length: Math.min(count, most, ESTIMATE_AFTER) }, (_, row) => {
    load(row, binding);
    return describeBinding(variables, binding);
  });
  return { variables: variables.map((variable) => variable.name), rows, count };
}
