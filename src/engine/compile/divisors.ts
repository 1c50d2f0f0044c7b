import { apply } from "../expr/algebra.ts";
import { type Expr, memoised, visit } from "../expr/expr.ts";

const wholeExponent = (expr: Expr): number => (expr.kind === "number" && Number.isInteger(expr.value) ? expr.value : 0);

/** The moving factors at whose zeros some formula may have a pole. Each changes its sign there, unlike its square. */
export function divisorsOf(roots: readonly Expr[], moves: (expr: Expr) => boolean): Expr[] {
  const found: Expr[] = [];
  const addFactors = memoised<void>((expr, recurse) => {
    if (!moves(expr)) return;
    if (expr.kind === "op" && (expr.op === "mul" || expr.op === "neg")) for (const arg of expr.args) recurse(arg);
    else if (expr.kind === "op" && expr.op === "pow" && wholeExponent(expr.args[1]) > 0) recurse(expr.args[0]);
    else found.push(expr);
  });
  visit(roots, (expr) => {
    if (expr.kind !== "op") return;
    if (expr.op === "div") addFactors(expr.args[1]);
    else if (expr.op === "tan") addFactors(apply("cos", expr.args[0]));
    else if (expr.op === "pow" && wholeExponent(expr.args[1]) < 0) addFactors(expr.args[0]);
  });
  return found;
}
