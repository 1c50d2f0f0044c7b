import { call, type Expr, isNumber, ONE, type Operator, operation as op, visit, ZERO } from "../../engine/expr/expr.ts";

/** Starts the name of a call to something built in, as no SBML id can. */
export const BUILT_IN = "#";
export const RATE_OF = `${BUILT_IN}rateOf`;
export const DELAY = "delay";
export const ON_FIRING = "onFiring";

/** The net's function for each of the package distrib's. */
export const DRAWS: ReadonlyMap<string, string> = new Map([
  ..."normal uniform bernoulli cauchy chisquare exponential laplace lognormal poisson rayleigh"
    .split(" ")
    .map((name) => [name, name] as const),
  ["binomial", "binomialDraw"],
  ["gamma", "gammaDraw"],
]);

const DRAW_NAMES = new Set(DRAWS.values());
export const isDraw = (expr: Expr): boolean => expr.kind === "call" && DRAW_NAMES.has(expr.name);
/** In a formula over SBML ids. */
export const isWrittenDraw = (name: string): boolean =>
  name.startsWith(BUILT_IN) && DRAW_NAMES.has(name.slice(BUILT_IN.length));

export function hasCall(formulas: Expr | readonly Expr[], matches = (_name: string) => true): boolean {
  let found = false;
  visit(formulas, (part) => {
    found ||= part.kind === "call" && matches(part.name);
  });
  return found;
}

/** MathML's operators that are the engine's too, with their number of arguments. */
export const SHARED_OPERATORS: readonly (readonly [mathml: string, operator: Operator, arity: number])[] = [
  ["divide", "div", 2],
  ["power", "pow", 2],
  ["neq", "ne", 2],
  ["not", "not", 1],
  ["ln", "log", 1],
  ...(["abs", "exp", "floor", "factorial"] as const).map((name) => [name, name, 1] as const),
  ...(["sin", "cos", "tan", "sinh", "cosh", "tanh"] as const).flatMap((name) => [
    [name, name, 1] as const,
    [`arc${name}`, `a${name}` as const, 1] as const,
  ]),
];

export const MATH_CONSTANTS: ReadonlyMap<string, number> = new Map([
  ["true", 1],
  ["false", 0],
  ["pi", Math.PI],
  ["exponentiale", Math.E],
  ["infinity", Number.POSITIVE_INFINITY],
  ["notanumber", Number.NaN],
]);

interface MathOperator {
  readonly least: number;
  readonly most: number;
  readonly build: (args: readonly Expr[]) => Expr;
}

const builtIn = (name: string, least: number, most = least): MathOperator => ({
  least,
  most,
  build: (args) => call(BUILT_IN + name, ...args),
});
const variadic = (build: MathOperator["build"]): MathOperator => ({ least: 0, most: Infinity, build });
const arithmetic = (operator: Operator, empty: Expr) =>
  variadic((args) => (args.length > 1 ? op(operator, ...args) : (args[0] ?? empty)));
const logical = (operator: "and" | "or") =>
  variadic((args) =>
    args.length > 1 ? args.reduce((a, b) => op(operator, a, b)) : call(BUILT_IN + operator, ...args),
  );
const comparing = (comparison: Operator) =>
  variadic((args) => {
    const pairs = args.slice(1).map((right, i) => op(comparison, args[i], right));
    return pairs.length > 0 ? pairs.reduce((a, b) => op("and", a, b)) : ONE;
  });

function root(degree: Expr, x: Expr): Expr {
  if (isNumber(degree, 2)) return op("sqrt", x);
  const power = (base: Expr) => op("pow", base, op("div", ONE, degree));
  const odd = degree.kind === "number" && Math.abs(degree.value % 2) === 1;
  return odd ? op("if", op("lt", x, ZERO), op("neg", power(op("neg", x))), power(x)) : power(x);
}

function logarithm(base: Expr, x: Expr): Expr {
  return isNumber(base, 10) ? op("log10", x) : op("div", op("log", x), op("log", base));
}

/** All of SBML's MathML operators in the engine's terms. A degree or a base is the first argument. */
export const MATH_OPERATORS: ReadonlyMap<string, MathOperator> = new Map<string, MathOperator>([
  ...SHARED_OPERATORS.map(([name, operator, arity]): [string, MathOperator] => [
    name,
    { least: arity, most: arity, build: (args) => op(operator, ...args) },
  ]),
  ...["sec", "csc", "cot", "sech", "csch", "coth"].flatMap((name) => [
    [name, builtIn(name, 1)] as const,
    [`arc${name}`, builtIn(`a${name}`, 1)] as const,
  ]),
  ...["quotient", "rem", "implies"].map((name) => [name, builtIn(name, 2)] as const),
  ...["min", "max", "piecewise"].map((name) => [name, builtIn(name, 1, Infinity)] as const),
  ["ceiling", builtIn("ceil", 1)],
  ["xor", builtIn("xor", 0, Infinity)],
  ["plus", arithmetic("add", ZERO)],
  ["times", arithmetic("mul", ONE)],
  ["minus", { least: 1, most: 2, build: (args) => op(args.length === 1 ? "neg" : "sub", ...args) }],
  ["root", { least: 1, most: 2, build: ([a, b]) => (b ? root(a, b) : op("sqrt", a)) }],
  ["log", { least: 1, most: 2, build: ([a, b]) => (b ? logarithm(a, b) : op("log10", a)) }],
  ["eq", comparing("eq")],
  ["lt", comparing("lt")],
  ["gt", comparing("gt")],
  ["leq", comparing("le")],
  ["geq", comparing("ge")],
  ["and", logical("and")],
  ["or", logical("or")],
]);
