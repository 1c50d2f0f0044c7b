import { type Expr, isNumber, joinAll, memoised, number, ONE, type Operator, type Ref, visit, ZERO } from "./expr.ts";
import { calculate } from "./maths.ts";

const COMPARISONS: ReadonlySet<Operator> = new Set(["lt", "le", "gt", "ge", "eq", "ne"]);

export const isComparison = (op: Operator): boolean => COMPARISONS.has(op);
export const isSum = (op: Operator): boolean => op === "add" || op === "sub" || op === "neg";

/** Its value is 1 or 0. */
export function isTruth(expr: Expr): boolean {
  if (expr.kind !== "op") return isNumber(expr, 0) || isNumber(expr, 1);
  return isComparison(expr.op) || expr.op === "and" || expr.op === "or" || expr.op === "not";
}

export const asTruth = (expr: Expr): Expr => (isTruth(expr) ? expr : apply("ne", expr, ZERO));

function withoutIdentity(op: "add" | "mul", args: readonly Expr[]): Expr {
  const identity = op === "add" ? 0 : 1;
  const kept = args.filter((arg) => !isNumber(arg, identity));
  return kept.length > 1 ? { kind: "op", op, args: kept } : (kept[0] ?? number(identity));
}

function shortcut(op: Operator, args: readonly Expr[]): Expr | undefined {
  const [a, b, c] = args;
  switch (op) {
    case "add":
      return withoutIdentity(op, args);
    case "mul":
      return args.some((arg) => isNumber(arg, 0)) ? ZERO : withoutIdentity(op, args);
    case "sub":
      return isNumber(b, 0) ? a : isNumber(a, 0) ? neg(b) : undefined;
    case "div":
      return isNumber(b, 1) || isNumber(a, 0) ? a : undefined;
    case "pow":
    case "binomial":
      return isNumber(b, 1) ? a : isNumber(b, 0) ? ONE : undefined;
    case "neg":
      return a.kind === "op" && a.op === "neg" ? a.args[0] : undefined;
    case "if":
      if (a.kind === "number") return a.value !== 0 ? b : c;
      return b === c || (b.kind === "number" && isNumber(c, b.value)) ? b : undefined;
    case "and":
    case "or": {
      const [known, other] = a.kind === "number" ? [a, b] : [b, a];
      if (known.kind !== "number") return undefined;
      return (known.value !== 0) === (op === "and") ? asTruth(other) : number(+(op === "or"));
    }
    default:
      return undefined;
  }
}

/** An operation, with numbers folded and identities dropped. It never reorders, so rounding stays as written. */
export function applyTo(op: Operator, args: readonly Expr[]): Expr {
  if (op === "delay" && args[0].kind === "number") return args[0];
  if (args.length > 0 && args.every((arg) => arg.kind === "number")) {
    return number(
      calculate(
        op,
        args.map((arg) => arg.value),
      ),
    );
  }
  return shortcut(op, args) ?? { kind: "op", op, args };
}

export const apply = (op: Operator, ...args: Expr[]): Expr => applyTo(op, args);
export const sum = (terms: readonly Expr[]): Expr => applyTo("add", terms);
export const add = (...terms: Expr[]): Expr => sum(terms);
export const mul = (...factors: Expr[]): Expr => applyTo("mul", factors);
export const sub = (a: Expr, b: Expr): Expr => apply("sub", a, b);
export const div = (a: Expr, b: Expr): Expr => apply("div", a, b);
export const pow = (a: Expr, b: Expr): Expr => apply("pow", a, b);
export const neg = (a: Expr): Expr => apply("neg", a);
export const choose = (test: Expr, then: Expr, otherwise: Expr): Expr => apply("if", test, then, otherwise);
export const all = (tests: readonly Expr[]): Expr => joinTests("and", tests, ONE);
export const any = (tests: readonly Expr[]): Expr => joinTests("or", tests, ZERO);

function joinTests(op: Operator, tests: readonly Expr[], empty: Expr): Expr {
  return tests.length === 0 ? empty : joinAll(tests.map(asTruth), (left, right) => apply(op, left, right));
}

/** A function that replaces refs in resolved formulas and simplifies, keeping what they share. */
export function substitution(replace: (ref: Ref) => Expr | undefined): (expr: Expr) => Expr {
  return replacement((expr) => (expr.kind === "ref" ? replace(expr) : undefined));
}

/** The same for any part of a formula. The outermost part that `replace` answers for is replaced whole. */
export function replacement(replace: (part: Expr) => Expr | undefined): (expr: Expr) => Expr {
  return memoised((expr, recurse) => {
    const replaced = replace(expr);
    if (replaced) return replaced;
    if (expr.kind !== "op") return expr;
    const args = expr.args.map(recurse);
    return args.every((arg, i) => arg === expr.args[i]) ? expr : applyTo(expr.op, args);
  });
}

/** A function that gives resolved formulas' values. For what is computed once; loops use generated code. */
export function evaluation(read: (ref: Ref) => number): (expr: Expr) => number {
  return memoised((expr, recurse) => {
    if (expr.kind === "op") return calculate(expr.op, expr.args.map(recurse));
    if (expr.kind === "ref") return read(expr);
    if (expr.kind === "number") return expr.value;
    throw new Error(`A ${expr.kind} was not resolved`);
  });
}

/** A function that tells whether a formula reads any ref of the kind. */
export function reading(matches: (ref: Ref) => boolean): (expr: Expr) => boolean {
  return memoised((expr, recurse) =>
    expr.kind === "ref" ? matches(expr) : expr.kind === "op" && expr.args.some(recurse),
  );
}

const LIMITED: ReadonlySet<Operator> = new Set(["sqrt", "log", "log10", "asin", "acos", "acosh", "atanh", "pow"]);

/** Whether some formula has a root, logarithm or the like, which is not a number over a whole range of arguments. */
export function hasLimitedDomain(roots: readonly Expr[]): boolean {
  let found = false;
  visit(roots, (expr) => {
    if (expr.kind !== "op") return;
    const exponent = expr.op === "pow" ? expr.args[1] : undefined;
    found ||= LIMITED.has(expr.op) && !(exponent?.kind === "number" && Number.isInteger(exponent.value));
  });
  return found;
}

/** A function that gives equal numbers to resolved formulas that are written alike. */
export function identification(): (expr: Expr) => number {
  const numbers = new Map<string, number>();
  return memoised((expr, recurse) => {
    let key: string = expr.kind;
    if (expr.kind === "op") key = `${expr.op}(${expr.args.map(recurse)})`;
    else if (expr.kind === "ref") key = `${expr.space}${expr.index}`;
    else if (expr.kind === "number") key = String(expr.value);
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key) as number;
  });
}
