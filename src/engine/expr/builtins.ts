import { InputError } from "../problem.ts";
import { counted } from "../wording.ts";
import { add, all, any, apply, applyTo, asTruth, choose, div, mul, neg, pow, sub } from "./algebra.ts";
import { type Expr, number, ONE, type Operator, ZERO } from "./expr.ts";

export interface Builtin {
  readonly least: number;
  readonly most: number;
  /** The call, in terms of operators. */
  readonly expand: (args: readonly Expr[]) => Expr;
}

const taking = (count: number, expand: (...args: Expr[]) => Expr): Builtin => ({
  least: count,
  most: count,
  expand: (args) => expand(...args),
});
const atLeast = (least: number, expand: Builtin["expand"]): Builtin => ({ least, most: Infinity, expand });
const direct = (op: Operator, count = 1): Builtin => taking(count, (...args) => applyTo(op, args));
const chained = (op: Operator): Builtin =>
  atLeast(2, (args) => all(args.slice(1).map((arg, i) => apply(op, args[i], arg))));
const folded = (op: Operator): Builtin => atLeast(1, (args) => args.reduce((a, b) => apply(op, a, b)));
const reciprocalOf = (op: Operator): Builtin => taking(1, (x) => div(ONE, apply(op, x)));
const ofReciprocal = (op: Operator): Builtin => taking(1, (x) => apply(op, div(ONE, x)));

const floor = (x: Expr): Expr => apply("floor", x);
const ceil = (x: Expr): Expr => neg(floor(neg(x)));
const negative = (x: Expr): Expr => apply("lt", x, ZERO);
const HALF = number(0.5);
const truncate = (x: Expr): Expr => choose(negative(x), ceil(x), floor(x));

const LONGEST_CHAIN = 16;

/** value, test, value, test, ..., otherwise. A long table is searched by halves, so that it does not nest deeply. */
function piecewise(args: readonly Expr[]): Expr {
  if (args.length < 2) return args[0] ?? number(Number.NaN);
  if (args.length <= 2 * LONGEST_CHAIN) return choose(args[1], args[0], piecewise(args.slice(2)));
  const half = 2 * (args.length >> 2);
  const first = pieces(args.slice(0, half));
  return choose(first.holds, first.value, piecewise(args.slice(half)));
}

/** Of values and tests in turn: whether any test holds, and the value if so. */
function pieces(args: readonly Expr[]): { holds: Expr; value: Expr } {
  if (args.length <= 2 * LONGEST_CHAIN)
    return { holds: any(args.filter((_, i) => i % 2 === 1)), value: piecewise(args.slice(0, -1)) };
  const half = 2 * (args.length >> 2);
  const [first, second] = [pieces(args.slice(0, half)), pieces(args.slice(half))];
  return { holds: any([first.holds, second.holds]), value: choose(first.holds, first.value, second.value) };
}

const PLAIN = "abs floor exp log10 sqrt sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh factorial not";

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map([
  ...PLAIN.split(" ").map((op): [string, Builtin] => [op, direct(op as Operator)]),
  ...Object.entries<Builtin>({
    log: direct("log"),
    ln: direct("log"),
    log2: taking(1, (x) => div(apply("log", x), number(Math.LN2))),
    pow: direct("pow", 2),
    sqr: taking(1, (x) => pow(x, number(2))),
    ceil: taking(1, ceil),
    trunc: taking(1, truncate),
    round: taking(1, (x) => choose(negative(x), ceil(sub(x, HALF)), floor(add(x, HALF)))),
    sign: taking(1, (x) => sub(apply("gt", x, ZERO), negative(x))),
    quotient: taking(2, (a, b) => truncate(div(a, b))),
    rem: taking(2, (a, b) => sub(a, mul(b, truncate(div(a, b))))),
    mod: taking(2, (a, b) => sub(a, mul(b, floor(div(a, b))))),
    min: folded("min"),
    max: folded("max"),
    binomial: direct("binomial", 2),
    BinomialCoefficient: direct("binomial", 2),
    LigandBindingPotential: taking(2, (n, a) => pow(add(ONE, a), n)),
    sec: reciprocalOf("cos"),
    csc: reciprocalOf("sin"),
    cot: reciprocalOf("tan"),
    sech: reciprocalOf("cosh"),
    csch: reciprocalOf("sinh"),
    coth: reciprocalOf("tanh"),
    asec: ofReciprocal("acos"),
    acsc: ofReciprocal("asin"),
    acot: ofReciprocal("atan"),
    asech: ofReciprocal("acosh"),
    acsch: ofReciprocal("asinh"),
    acoth: ofReciprocal("atanh"),
    gt: chained("gt"),
    lt: chained("lt"),
    geq: chained("ge"),
    leq: chained("le"),
    eq: chained("eq"),
    neq: direct("ne", 2),
    and: atLeast(0, all),
    or: atLeast(0, any),
    xor: atLeast(0, (args) => args.map(asTruth).reduce((a, b) => choose(a, apply("not", b), b), ZERO)),
    implies: taking(2, (a, b) => apply("or", apply("not", a), b)),
    onFiring: taking(1, (x) => x),
    if: direct("if", 3),
    delay: direct("delay", 2),
    piecewise: atLeast(1, piecewise),
    Read: taking(2, (weight, marking) => apply("ge", marking, weight)),
    Inhibit: taking(2, (weight, marking) => apply("lt", marking, weight)),
    Equal: taking(2, (weight, marking) => apply("eq", marking, weight)),
  }),
]);

export const BUILTIN_NUMBERS: ReadonlyMap<string, number> = new Map([
  ["pi", Math.PI],
  ["true", 1],
  ["false", 0],
  ["Infinity", Infinity],
  ["NaN", Number.NaN],
]);

export const TIME_NAMES: readonly string[] = ["time", "Time", "_SimTime"];
/** The ends of the output interval. */
export const INTERVAL_NAMES: readonly string[] = ["_SimStart", "_SimEnd"];

export function checkArgumentCount(name: string, given: number, least: number, most: number, at?: number): void {
  if (given >= least && given <= most) return;
  const wanted = `${least === most ? "" : "at least "}${counted(least, "argument")}`;
  throw new InputError(`${name} takes ${wanted}, but has ${given}`, { offset: at });
}
