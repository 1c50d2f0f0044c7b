import { div } from "../expr/algebra.ts";
import { type Expr, number, rewrite } from "../expr/expr.ts";
import { snapToWhole } from "../expr/maths.ts";
import { parseFormula } from "../expr/parse.ts";
import { InputError } from "../problem.ts";
import { chosenValues } from "./meaning.ts";
import type { Constant, Net } from "./net.ts";
import { Scope } from "./scope.ts";
import type { Values } from "./values.ts";

const numberIn = (expr: Expr): number => (expr.kind === "number" ? expr.value : Number.NaN);

/** A function that gives the value of the net's i-th constant. */
export function constantEvaluator(
  net: Net,
  values: Values,
  onTruncated?: (constant: Constant, exact: number) => void,
): (index: number) => number {
  const formulaOf = chosenValues(net, values);
  const overrides = new Map(values.overrides?.map(({ name, value }) => [name, value]));
  const scope: Scope = new Scope(net, { constant: resolved });

  function wholeQuotient(expr: Expr): Expr | undefined {
    if (expr.kind !== "op" || expr.op !== "div") return undefined;
    const [a, b] = expr.args.map((arg) => scope.resolve(arg));
    const quotient = div(a, b);
    return Number.isInteger(numberIn(a)) && Number.isInteger(numberIn(b))
      ? number(Math.trunc(numberIn(quotient)))
      : quotient;
  }

  function evaluate(constant: Constant): number {
    const override = overrides.get(constant.name);
    const formula = override === undefined ? parseFormula(formulaOf(constant)) : number(override);
    const value = numberIn(scope.resolve(constant.type === "int" ? rewrite(formula, wholeQuotient) : formula));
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
    return scope.define({ type: "constant", name: constant.name }, "values", () => number(evaluate(constant)));
  }
  return (index) => numberIn(resolved(index));
}

/** In the net's order. In an int constant, a division of whole numbers drops the remainder. */
export function evaluateConstants(net: Net, values: Values = {}): Map<string, number> {
  const valueAt = constantEvaluator(net, values);
  return new Map(net.constants.map(({ name }, index) => [name, valueAt(index)]));
}
