import type { Expr, Operator, Ref } from "./expr.ts";
import { ATOM, negated, PREFIX, PRODUCT, precedenceOf, SUM } from "./precedence.ts";

const INFIX: Partial<Record<Operator, string>> = {
  or: " | ",
  and: " & ",
  eq: " = ",
  ne: " != ",
  lt: " < ",
  le: " <= ",
  gt: " > ",
  ge: " >= ",
  sub: " - ",
  mul: "*",
  div: "/",
};

export type RefNamer = (ref: Ref) => string;
export const defaultRefName: RefNamer = ({ space, index }) => (space === "time" ? "time" : `${space}${index}`);

/** Text that parses to the same formula. */
export function printFormula(root: Expr, nameOf: RefNamer = defaultRefName): string {
  const within = (expr: Expr, least: number): string => (precedenceOf(expr) < least ? `(${print(expr)})` : print(expr));
  const term = (expr: Expr): string => {
    const subtracted = negated(expr);
    return subtracted ? ` - ${within(subtracted, PRODUCT)}` : ` + ${within(expr, PRODUCT)}`;
  };

  function print(expr: Expr): string {
    if (expr.kind === "number") return String(expr.value);
    if (expr.kind === "name") return expr.name;
    if (expr.kind === "ref") return nameOf(expr);
    if (expr.kind === "colour") return `${expr.place ?? ""}[${expr.source}]`;
    if (expr.kind === "call") return `${expr.name}(${expr.args.map(print).join(", ")})`;
    const { op, args } = expr;
    if (op === "add") return within(args[0], SUM) + args.slice(1).map(term).join("");
    if (op === "neg" || op === "not") return (op === "neg" ? "-" : "!") + within(args[0], PREFIX + 1);
    if (op === "pow") return `${within(args[0], ATOM)}^${within(args[1], ATOM)}`;
    const symbol = INFIX[op];
    if (!symbol) return `${op}(${args.map(print).join(", ")})`;
    const level = precedenceOf(expr);
    const chains = level >= SUM || op === "and" || op === "or";
    return args.map((arg, i) => within(arg, i === 0 && chains ? level : level + 1)).join(symbol);
  }
  return print(root);
}
