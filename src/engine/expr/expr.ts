export type Arithmetic = "add" | "sub" | "mul" | "div" | "pow" | "neg";
export type Comparison = "lt" | "le" | "gt" | "ge" | "eq" | "ne";
export type Logic = "and" | "or" | "not" | "if";
export type MathFunction =
  | "abs"
  | "min"
  | "max"
  | "floor"
  | "exp"
  | "log"
  | "log10"
  | "sqrt"
  | "sin"
  | "cos"
  | "tan"
  | "asin"
  | "acos"
  | "atan"
  | "sinh"
  | "cosh"
  | "tanh"
  | "asinh"
  | "acosh"
  | "atanh"
  | "factorial"
  | "binomial";

/** No formula is written with these: a draw becomes a `quantile`, and `late` marks what an event reads as it fires. */
type Internal = "quantile" | "late";

/** What everything else reduces to. `add` and `mul` take two or more arguments. Truth is 1 or 0. */
export type Operator = Arithmetic | Comparison | Logic | MathFunction | Internal | "delay";

/**
 * What a resolved formula can read. `slot` and `param` belong to an instance of a transition family. A `variate` is the
 * chance in a draw, and `kept` a value from when an event was set off.
 */
export type Space = "place" | "constant" | "time" | "slot" | "param" | "switch" | "rate" | "variate" | "kept";

export interface Ref {
  readonly kind: "ref";
  readonly space: Space;
  readonly index: number;
}

export interface Operation {
  readonly kind: "op";
  readonly op: Operator;
  readonly args: readonly Expr[];
}

/**
 * A formula. The parser gives numbers, operations, names, calls and colour parts; `at` is an offset in the text.
 * Once resolved it has only numbers, operations and refs, and may share subexpressions.
 */
export type Expr =
  | { readonly kind: "number"; readonly value: number }
  | Operation
  | Ref
  | { readonly kind: "name"; readonly name: string; readonly at?: number }
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Expr[]; readonly at?: number }
  /** `P[x+1]`, or `[val(x)]` without a place. The unfolder reads `source`, which starts at `at`. */
  | { readonly kind: "colour"; readonly place?: string; readonly source: string; readonly at: number };

export const number = (value: number): Expr => ({ kind: "number", value });
export const named = (name: string): Expr => ({ kind: "name", name });
export const call = (name: string, ...args: Expr[]): Expr => ({ kind: "call", name, args });
export const ref = (space: Space, index = 0): Ref => ({ kind: "ref", space, index });
/** As written; `apply` in algebra.ts simplifies. */
export const operation = (op: Operator, ...args: Expr[]): Expr => ({ kind: "op", op, args });

export const ZERO = number(0);
export const ONE = number(1);
export const TIME = ref("time");

export function isNumber(expr: Expr, value: number): boolean {
  return expr.kind === "number" && expr.value === value;
}

export function childrenOf(expr: Expr): readonly Expr[] {
  return expr.kind === "op" || expr.kind === "call" ? expr.args : [];
}

/** Visits every distinct node once, parents first. */
export function visit(roots: Expr | readonly Expr[], visitor: (expr: Expr) => void): void {
  const seen = new Set<Expr>();
  const pending = "kind" in roots ? [roots] : roots.toReversed();
  for (let expr = pending.pop(); expr; expr = pending.pop()) {
    if (seen.has(expr)) continue;
    seen.add(expr);
    visitor(expr);
    const children = childrenOf(expr);
    for (let i = children.length - 1; i >= 0; i--) pending.push(children[i]);
  }
}

export function refsOf(roots: Expr | readonly Expr[]): Ref[] {
  const refs = new Map<string, Ref>();
  visit(roots, (expr) => {
    if (expr.kind === "ref") refs.set(`${expr.space}${expr.index}`, expr);
  });
  return [...refs.values()];
}

/** A recursive function over formulas that does shared subexpressions once. */
export function memoised<T>(step: (expr: Expr, recurse: (child: Expr) => T) => T): (expr: Expr) => T {
  const known = new Map<Expr, T>();
  const recurse = (expr: Expr): T => {
    if (known.has(expr)) return known.get(expr) as T;
    const result = step(expr, recurse);
    known.set(expr, result);
    return result;
  };
  return recurse;
}

/** Rebuilds a formula from its leaves up. `replace` sees each node after its children; undefined keeps it. */
export function rewrite(root: Expr, replace: (expr: Expr) => Expr | undefined): Expr {
  return memoised<Expr>((expr, recurse) => {
    const children = childrenOf(expr);
    const args = children.map(recurse);
    const rebuilt = args.some((arg, i) => arg !== children[i]) ? { ...expr, args } : expr;
    return replace(rebuilt) ?? rebuilt;
  })(root);
}

/** Joins operands whose grouping makes no difference: from the left up to `longestChain` of them, else by halves. */
export function joinAll(operands: readonly Expr[], join: (left: Expr, right: Expr) => Expr, longestChain = 2): Expr {
  if (operands.length <= longestChain) return operands.reduce((left, right) => join(left, right));
  const half = (operands.length + 1) >> 1;
  return join(joinAll(operands.slice(0, half), join, longestChain), joinAll(operands.slice(half), join, longestChain));
}
