import { writable } from "../../engine/convert/written-size.ts";
import { apply, choose, div, mul, sub } from "../../engine/expr/algebra.ts";
import { type Expr, number, ONE, type Operator, rewrite, ZERO } from "../../engine/expr/expr.ts";
import { type Tag, tag } from "../xml-writer.ts";
import { SYMBOLS } from "./mathml.ts";
import { BUILT_IN, DELAY, DRAWS, ON_FIRING, SHARED_OPERATORS } from "./operators.ts";

const MATHML = "http://www.w3.org/1998/Math/MathML";
const LONGEST_PRODUCT = 1000;
/** A weight that is a formula gets a product for each of these values. */
const USUAL_WEIGHTS = [0, 1, 2, 3, 4, 5, 6];

/** An operator that is not listed has the same name in MathML. Without a qualifier, `log` and `root` are 10 and 2. */
const MATHML_NAMES = new Map<Operator, string>([
  ...SHARED_OPERATORS.map(([name, operator]) => [operator, name] as const),
  ["add", "plus"],
  ["sub", "minus"],
  ["neg", "minus"],
  ["mul", "times"],
  ["le", "leq"],
  ["ge", "geq"],
  ["sqrt", "root"],
  ["log10", "log"],
]);

const CALLED_SYMBOLS = new Map([
  [BUILT_IN + DELAY, DELAY],
  ...[...DRAWS].map(([symbol, name]) => [BUILT_IN + name, `distrib/${symbol}`] as const),
]);

const csymbol = (path: string) =>
  tag("csymbol", { encoding: "text", definitionURL: SYMBOLS + path }, path.replace(/^.*\//, ""));

/** Nothing if the list is empty. */
export const listOf = (what: string, items: readonly Tag[]) => items.length > 0 && tag(`listOf${what}`, {}, items);

/** A `math` element for a formula over SBML ids and the time. */
export const writeMathml = (formula: Expr): Tag => tag("math", { xmlns: MATHML }, writePart(inMathml(formula)));

export function writeLambda(parameters: readonly string[], body: Expr): Tag {
  const variables = parameters.map((parameter) => tag("bvar", {}, tag("ci", {}, parameter)));
  return tag("math", { xmlns: MATHML }, tag("lambda", {}, variables, writePart(inMathml(body))));
}

/** MathML has no binomial coefficient, and no way to share a part. */
const inMathml = (formula: Expr): Expr =>
  writable(
    rewrite(formula, (part) =>
      part.kind === "op" && part.op === "binomial" ? binomial(part.args[0], part.args[1]) : undefined,
    ),
  );

function writePart(expr: Expr): Tag {
  if (expr.kind === "number") return writeNumber(expr.value);
  if (expr.kind === "name") return tag("ci", {}, expr.name);
  if (expr.kind === "call") {
    if (expr.name === BUILT_IN + ON_FIRING) return writePart(expr.args[0]);
    const symbol = CALLED_SYMBOLS.get(expr.name);
    return tag("apply", {}, symbol ? csymbol(symbol) : tag("ci", {}, expr.name), expr.args.map(writePart));
  }
  if (expr.kind !== "op") return csymbol("time");
  const { op, args } = expr;
  if (op !== "if") return tag("apply", {}, tag(MATHML_NAMES.get(op) ?? op), args.map(writePart));
  const [test, then, otherwise] = args.map(writePart);
  return tag("piecewise", {}, tag("piece", {}, then, test), tag("otherwise", {}, otherwise));
}

function writeNumber(value: number): Tag {
  if (Number.isNaN(value)) return tag("notanumber");
  if (!Number.isFinite(value)) return value > 0 ? tag("infinity") : tag("apply", {}, tag("minus"), tag("infinity"));
  const [mantissa, exponent] = String(value).split("e");
  if (exponent === undefined) return tag("cn", {}, mantissa);
  return tag("cn", { type: "e-notation" }, mantissa, tag("sep"), String(Number(exponent)));
}

export function writeDouble(value: number): string {
  return String(value).replace("Infinity", "INF");
}

/** A product where it can be, since the factorial of a marking soon overflows. */
function binomial(n: Expr, k: Expr): Expr {
  const factorial = (x: Expr) => apply("factorial", x);
  const product = (count: number) =>
    mul(...Array.from({ length: count }, (_, i) => div(sub(n, number(i)), number(i + 1))));
  const known = k.kind === "number" && Number.isInteger(k.value) && k.value <= LONGEST_PRODUCT;
  const ways = (known ? [k.value] : USUAL_WEIGHTS).reduceRight(
    (otherwise, count) => choose(apply("eq", k, number(count)), product(count), otherwise),
    div(factorial(n), mul(factorial(k), factorial(sub(n, k)))),
  );
  return choose(apply("gt", n, sub(k, ONE)), ways, ZERO);
}
