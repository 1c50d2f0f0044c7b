import { div } from "../expr/algebra.ts";
import { drawn, drawsOf } from "../expr/draws.ts";
import { type Expr, number, rewrite } from "../expr/expr.ts";
import { snapToWhole } from "../expr/maths.ts";
import { parseFormula } from "../expr/parse.ts";
import { InputError } from "../problem.ts";
import { chosenValues } from "./meaning.ts";
import type { Constant, Net } from "./net.ts";
import { Scope } from "./scope.ts";
import type { Values } from "./values.ts";

const numberIn = (expr: Expr): number => (expr.kind === "number" ? expr.value : Number.NaN);

/** Gives the next variate for the draws of a constant or an initial marking. */
export type Chance = (name: string) => number;

/** Makes each draw its median, which stands for it outside a run. */
export const NO_CHANCE: Chance = () => 0.5;

type OnTruncated = (constant: Constant, exact: number) => void;

function evaluator(net: Net, values: Values, chance: Chance, onTruncated?: OnTruncated) {
  /** The constant that is being worked out, and those that have drawn or have read one that has. */
  let current = "";
  const varying = new Set<string>();
  const draws = drawsOf(() => {
    varying.add(current);
    return number(chance(current));
  });
  const formulaOf = chosenValues(net, values);
  const overrides = new Map(values.overrides?.map(({ name, value }) => [name, value]));
  const scope: Scope = new Scope(net, { constant: resolved });

  function wholeQuotient(expr: Expr): Expr | undefined {
    if (expr.kind !== "op" || expr.op !== "div") return undefined;
    const [a, b] = expr.args.map((arg) => scope.resolve(arg, draws));
    const quotient = div(a, b);
    return Number.isInteger(numberIn(a)) && Number.isInteger(numberIn(b))
      ? number(Math.trunc(numberIn(quotient)))
      : quotient;
  }

  function evaluate(constant: Constant): number {
    const override = overrides.get(constant.name);
    const formula = override === undefined ? parseFormula(formulaOf(constant)) : number(override);
    const written = constant.type === "int" ? rewrite(formula, wholeQuotient) : formula;
    const value = drawn(numberIn(scope.resolve(written, draws)));
    if (constant.type !== "int") return constant.type === "bool" ? +(value !== 0) : value;
    const snapped = snapToWhole(value);
    if (Number.isInteger(snapped)) return snapped;
    if (override !== undefined || !Number.isFinite(value))
      throw new InputError(`it is an int, so it cannot be ${value}`);
    onTruncated?.(constant, value);
    return Math.trunc(value);
  }

  function resolved(index: number): Expr {
    const constant = net.constants[index];
    const reader = current;
    current = constant.name;
    const value = scope.define({ type: "constant", name: constant.name }, "values", () => number(evaluate(constant)));
    current = reader;
    if (varying.has(constant.name)) varying.add(reader);
    return value;
  }

  function valueAt(index: number): number {
    current = net.constants[index].name;
    return numberIn(resolved(index));
  }
  return { valueAt, varying };
}

/** A function that gives the value of the net's i-th constant. */
export function constantEvaluator(net: Net, values: Values, onTruncated?: OnTruncated): (index: number) => number {
  return evaluator(net, values, NO_CHANCE, onTruncated).valueAt;
}

/** The constants that differ from run to run: those with a draw, and those that follow from them. */
export function drawnConstants(net: Net, values: Values = {}): Set<string> {
  const { valueAt, varying } = evaluator(net, values, NO_CHANCE);
  for (const index of net.constants.keys()) {
    try {
      valueAt(index);
    } catch (error) {
      // Whoever needs its value reports the fault.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return varying;
}

/** In the net's order. In an int constant, a division of whole numbers drops the remainder. */
export function evaluateConstants(net: Net, values: Values = {}, chance = NO_CHANCE): Map<string, number> {
  const { valueAt } = evaluator(net, values, chance);
  return new Map(net.constants.map(({ name }, index) => [name, valueAt(index)]));
}
