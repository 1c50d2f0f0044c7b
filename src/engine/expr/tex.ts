import type { Expr, Operation, Operator } from "./expr.ts";
import { ATOM, negated, PREFIX, PRODUCT, precedenceOf, SUM } from "./precedence.ts";
import { defaultRefName, type RefNamer } from "./print.ts";

const INFIX: Partial<Record<Operator, string>> = {
  or: "\\lor",
  and: "\\land",
  eq: "=",
  ne: "\\neq",
  lt: "<",
  le: "\\leq",
  gt: ">",
  ge: "\\geq",
  sub: "-",
  mul: "\\cdot",
};
const ESCAPES = new Map([
  ["\\", "\\textbackslash{}"],
  ["^", "\\textasciicircum{}"],
  ["~", "\\textasciitilde{}"],
  ["<", "\\textless{}"],
  [">", "\\textgreater{}"],
  ["|", "\\textbar{}"],
]);

/** For TeX's text mode. */
export function escapeTex(text: string): string {
  return text.replace(/[\\^~<>|#$%&_{}]/g, (character) => ESCAPES.get(character) ?? `\\${character}`);
}

/** A user's name, for maths mode. */
export const texName = (name: string): string => `\\textit{${escapeTex(name)}}`;

export const derivativeOf = (tex: string): string => `\\frac{\\mathrm{d}\\,${tex}}{\\mathrm{d}t}`;

function texNumber(value: number): string {
  if (Number.isNaN(value)) return "\\text{NaN}";
  if (!Number.isFinite(value)) return value > 0 ? "\\infty" : "-\\infty";
  return String(value).replace(/e\+?(.*)/, " \\times 10^{$1}");
}

/** Mathematics for KaTeX and for LaTeX with amsmath. `nameOf` gives plain names, which are escaped here. */
export function printTex(root: Expr, nameOf: RefNamer = defaultRefName): string {
  const bracketed = (tex: string): string => `\\left(${tex}\\right)`;
  const levelOf = (expr: Expr): number =>
    expr.kind === "number" && /e/.test(String(expr.value)) ? PRODUCT : precedenceOf(expr);
  const within = (expr: Expr, least: number): string => (levelOf(expr) < least ? bracketed(print(expr)) : print(expr));
  const applied = (name: string, args: readonly Expr[]): string =>
    `\\text{${escapeTex(name)}}${bracketed(args.map(print).join(", "))}`;
  const term = (expr: Expr): string => {
    const subtracted = negated(expr);
    return subtracted ? ` - ${within(subtracted, PRODUCT)}` : ` + ${within(expr, PRODUCT)}`;
  };
  const cases = (expr: Expr): string =>
    expr.kind === "op" && expr.op === "if"
      ? `${print(expr.args[1])} & \\text{if } ${print(expr.args[0])} \\\\ ${cases(expr.args[2])}`
      : `${print(expr)} & \\text{otherwise}`;

  function printOperation(expr: Operation): string {
    const { op, args } = expr;
    const [a, b] = args;
    switch (op) {
      case "add":
        return within(a, SUM) + args.slice(1).map(term).join("");
      case "neg":
        return `-${within(a, negated(a) ? ATOM : PRODUCT)}`;
      case "not":
        return `\\lnot ${within(a, PREFIX)}`;
      case "div":
        return `\\frac{${print(a)}}{${print(b)}}`;
      case "pow":
        return `{${within(a, ATOM)}}^{${print(b)}}`;
      case "sqrt":
        return `\\sqrt{${print(a)}}`;
      case "abs":
        return `\\left|${print(a)}\\right|`;
      case "floor":
        return `\\left\\lfloor ${print(a)}\\right\\rfloor`;
      case "factorial":
        return `${within(a, ATOM)}!`;
      case "binomial":
        return `\\binom{${print(a)}}{${print(b)}}`;
      case "if":
        return `\\begin{cases}${cases(expr)}\\end{cases}`;
    }
    const symbol = INFIX[op];
    if (!symbol) return applied(op === "log" ? "ln" : op, args);
    const level = precedenceOf(expr);
    const least = (arg: Expr, i: number): number => {
      if (i > 0 && level >= SUM && negated(arg)) return ATOM;
      return op === "mul" || (i === 0 && op === "sub") ? level : level + 1;
    };
    return args.map((arg, i) => within(arg, least(arg, i))).join(` ${symbol} `);
  }

  function print(expr: Expr): string {
    if (expr.kind === "number") return texNumber(expr.value);
    if (expr.kind === "name") return texName(expr.name);
    if (expr.kind === "ref") return texName(nameOf(expr));
    if (expr.kind === "colour") return texName(`${expr.place ?? ""}[${expr.source}]`);
    return expr.kind === "call" ? applied(expr.name, expr.args) : printOperation(expr);
  }
  return print(root);
}
