import { type Expr, number, operation, ref } from "../expr/expr.ts";
import { typed } from "./expressions.ts";
import { asNumber, CALCULATIONS, RELATIONS } from "./operators.ts";
import type { Scope } from "./scope.ts";
import type { Syntax } from "./syntax.ts";
import { type Calculation, combine, constant, type Term } from "./terms.ts";

/** The numbers that differ between the instances of a node. Its formulas read them as `ref("param", k)`. */
export class Params {
  readonly terms: Term[] = [];

  add(term: Term): Expr {
    if (term.op === "const") return number(term.value);
    if (!this.terms.includes(term)) this.terms.push(term);
    return ref("param", this.terms.indexOf(term));
  }
}

/** A number of tokens: a term if the binding alone decides it, else a formula that keeps constants and places by name. */
export type Count = Term | Expr;

export const isTerm = (count: Count): count is Term => "variables" in count;

export interface Counting {
  readonly scope: Scope;
  readonly params: Params;
  /** On a discrete place, dividing whole numbers truncates. */
  readonly discrete: boolean;
  /** Use the numbers of constants instead of their names. */
  readonly numeric?: boolean;
}

interface Amount {
  readonly count: Count;
  readonly whole: boolean;
}

export const formulaOf = (count: Count, params: Params): Expr => (isTerm(count) ? params.add(count) : count);

function truncated(value: Expr): Expr {
  const down = (expr: Expr) => operation("floor", expr);
  return operation(
    "if",
    operation("lt", value, number(0)),
    operation("neg", down(operation("neg", value))),
    down(value),
  );
}

export function calculateCount(op: Calculation, a: Count, b: Count, params: Params): Count {
  if (isTerm(a) && isTerm(b)) return combine(op, a, b);
  const [left, right] = [formulaOf(a, params), formulaOf(b, params)];
  if (op !== "quot" && op !== "rem") return operation(op, left, right);
  const quotient = truncated(operation("div", left, right));
  return op === "quot" ? quotient : operation("sub", left, operation("mul", right, quotient));
}

function amount(syntax: Syntax, counting: Counting): Amount {
  const { scope, params } = counting;
  const { declarations } = scope;
  const inner = (part: Syntax) => amount(part, counting);
  const isVariable = (name: string) => scope.names.includes(name) || declarations.variables.has(name);
  /** Whether it reads something that only the simulator knows. */
  const isLive = (part: Syntax): boolean => {
    if (part.kind === "name") return !isVariable(part.name) && !declarations.words.has(part.name);
    if (part.kind === "call") return !declarations.functions.has(part.name) && part.name !== "val";
    return part.kind === "binary" && CALCULATIONS.has(part.sign) && (isLive(part.left) || isLive(part.right));
  };
  if (syntax.kind === "binary") {
    const [op, relation] = [CALCULATIONS.get(syntax.sign), RELATIONS.get(syntax.sign)];
    if (op) {
      const [a, b] = [inner(syntax.left), inner(syntax.right)];
      const whole = a.whole && b.whole && (op !== "div" || counting.discrete);
      return { count: calculateCount(op === "div" && whole ? "quot" : op, a.count, b.count, params), whole };
    }
    const sides = [syntax.left, syntax.right];
    const isPlace = (side: Syntax) => side.kind === "name" && declarations.places.has(side.name) && isLive(side);
    if (relation && !counting.numeric && sides.some(isPlace)) {
      return { count: operation(relation, ...sides.map((side) => formulaOf(inner(side).count, params))), whole: true };
    }
  }
  if (syntax.kind === "prefix" && syntax.sign === "-" && isLive(syntax.operand)) {
    const { count, whole } = inner(syntax.operand);
    return { count: calculateCount("sub", constant(0), count, params), whole };
  }
  if (syntax.kind === "name" && !counting.numeric && !isVariable(syntax.name)) {
    const { name, at } = syntax;
    const [declared, place] = [declarations.constants.get(name), declarations.places.get(name)];
    const whole = declared ? declared.type !== "double" : place?.kind === "discrete";
    if (declared || place || isLive(syntax)) return { count: { kind: "name", name, at }, whole };
  }
  if (syntax.kind === "call" && !counting.numeric && isLive(syntax)) {
    const args = syntax.args.map(inner);
    const isColourArithmetic = /^(abs|min|max|if)$/.test(syntax.name);
    if (!isColourArithmetic || !args.every(({ count }) => isTerm(count))) {
      const formula: Expr = { ...syntax, args: args.map(({ count }) => formulaOf(count, params)) };
      return { count: formula, whole: isColourArithmetic && args.every(({ whole }) => whole) };
    }
  }
  const value = typed(syntax, scope);
  const { kind, term } = value.kind === "bool" ? value : asNumber(value, syntax.at);
  return { count: term, whole: kind !== "real" };
}

export const readCount = (syntax: Syntax, counting: Counting): Count => amount(syntax, counting).count;
