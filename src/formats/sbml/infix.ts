import { type Expr, named, number, type Operator, operation, TIME } from "../../engine/expr/expr.ts";
import { errorAt, type XmlElement } from "../xml.ts";
import { applyOperator } from "./mathml.ts";
import { MATH_CONSTANTS, MATH_OPERATORS } from "./operators.ts";

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|\w+|\S/g;

/** Loosest first. In Level 1 all associate to the left, and a sign binds more tightly than a power. */
const PRECEDENCE: readonly ReadonlyMap<string, Operator>[] = [
  new Map([
    ["+", "add"],
    ["-", "sub"],
  ]),
  new Map([
    ["*", "mul"],
    ["/", "div"],
  ]),
  new Map([["^", "pow"]]),
];

const MATHML_NAMES = new Map([
  ["acos", "arccos"],
  ["asin", "arcsin"],
  ["atan", "arctan"],
  ["ceil", "ceiling"],
  ["log", "ln"],
  ["log10", "log"],
  ["pow", "power"],
  ["sqrt", "root"],
  ["inf", "infinity"],
  ["nan", "notanumber"],
]);

/** A Level 1 formula. Names that the model does not declare may be constants, as other tools write them. */
export function readInfix(text: string, at: XmlElement, isDeclared: (name: string) => boolean): Expr {
  const tokens = text.match(TOKEN) ?? [];
  let next = 0;
  const unexpected = () => errorAt(at, `The formula "${text}" has an unexpected ${tokens[next] ?? "end"}`);

  function accept(token: string): boolean {
    if (tokens[next] !== token) return false;
    next++;
    return true;
  }

  function binary(level = 0): Expr {
    if (level === PRECEDENCE.length) return operand();
    let left = binary(level + 1);
    for (let op = PRECEDENCE[level].get(tokens[next]); op; op = PRECEDENCE[level].get(tokens[next])) {
      next++;
      left = operation(op, left, binary(level + 1));
    }
    return left;
  }

  function closed<T>(inner: T): T {
    if (!accept(")")) throw unexpected();
    return inner;
  }

  function operand(): Expr {
    if (accept("-")) return operation("neg", operand());
    if (accept("+")) return operand();
    if (accept("(")) return closed(binary());
    const token = tokens[next] ?? "";
    if (!/^\w|^\.\d/.test(token)) throw unexpected();
    next++;
    if (/^[\d.]/.test(token)) return number(Number(token));
    if (!accept("(")) return isDeclared(token) ? named(token) : builtInValue(token);
    const args: Expr[] = [];
    while (tokens[next] !== ")" && (args.length === 0 || accept(","))) args.push(binary());
    return builtInCall(token, closed(args), at);
  }

  const formula = binary();
  if (next < tokens.length) throw unexpected();
  return formula;
}

function builtInValue(name: string): Expr {
  const lower = name.toLowerCase();
  const constant = MATH_CONSTANTS.get(MATHML_NAMES.get(lower) ?? lower);
  if (constant !== undefined) return number(constant);
  return lower === "time" ? TIME : named(name);
}

function builtInCall(name: string, args: readonly Expr[], at: XmlElement): Expr {
  const lower = name.toLowerCase();
  if (lower === "sqr") return applyOperator("power", [...args, number(2)], at);
  const operator = lower === "log" && args.length === 2 ? lower : (MATHML_NAMES.get(lower) ?? lower);
  if (MATH_OPERATORS.has(operator)) return applyOperator(operator, args, at);
  throw errorAt(at, `The Level 1 function or predefined rate law ${name} is not supported: write out its formula`);
}
