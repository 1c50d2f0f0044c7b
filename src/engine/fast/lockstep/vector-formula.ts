import { identification, isTruth } from "../../expr/algebra.ts";
import { type Expr, isNumber, type Operation, type Operator, visit, ZERO } from "../../expr/expr.ts";
import { type Code, type Loop, type VectorOperator, vector } from "./wasm.ts";

/** Each gives the same bits as the JavaScript that `operationCode` writes. */
const INSTRUCTIONS: Partial<Record<Operator, VectorOperator>> = {
  add: "f64x2.add",
  sub: "f64x2.sub",
  mul: "f64x2.mul",
  div: "f64x2.div",
  neg: "f64x2.neg",
  abs: "f64x2.abs",
  sqrt: "f64x2.sqrt",
  floor: "f64x2.floor",
  min: "f64x2.min",
  max: "f64x2.max",
  lt: "f64x2.lt",
  le: "f64x2.le",
  gt: "f64x2.gt",
  ge: "f64x2.ge",
  eq: "f64x2.eq",
  ne: "f64x2.ne",
  and: "v128.and",
  or: "v128.or",
  not: "v128.not",
  if: "v128.bitselect",
};

const smallPower = ({ op, args }: Operation): number =>
  op === "pow" ? ([2, 3, 4].find((n) => isNumber(args[1], n)) ?? 0) : 0;

export function canVectorise(formulas: readonly Expr[]): boolean {
  let can = true;
  visit(formulas, (expr) => {
    if (expr.kind === "op") can &&= expr.op in INSTRUCTIONS || smallPower(expr) > 0;
  });
  return can;
}

/** A function that adds the code for a formula on two lanes. `leaf` reads a number or a ref. */
export function vectorEmitter(loop: Loop, leaf: (expr: Expr) => Code): (expr: Expr) => Code {
  const identify = identification();
  const known = new Map<number, Code>();
  const one = (): Code => leaf({ kind: "number", value: 1 });
  const isMask = (expr: Expr): boolean => expr.kind === "op" && isTruth(expr);
  const value = (expr: Expr): Code => (isMask(expr) ? vector("v128.and", shared(expr), one()) : shared(expr));
  const mask = (expr: Expr): Code => (isMask(expr) ? shared(expr) : vector("f64x2.ne", shared(expr), leaf(ZERO)));

  function operation(expr: Operation): Code {
    const { op, args } = expr;
    if (op === "pow") return operation({ ...expr, op: "mul", args: Array(smallPower(expr)).fill(args[0]) });
    if (op === "if" && isNumber(args[2], 0)) return vector("v128.and", value(args[1]), mask(args[0]));
    if (op === "if") return vector("v128.bitselect", value(args[1]), value(args[2]), mask(args[0]));
    const instruction = INSTRUCTIONS[op] as VectorOperator;
    const operands = args.map(op === "and" || op === "or" || op === "not" ? mask : value);
    return operands.length === 1
      ? vector(instruction, operands[0])
      : operands.reduce((a, b) => vector(instruction, a, b));
  }

  function shared(expr: Expr): Code {
    if (expr.kind !== "op") return leaf(expr);
    const code = known.get(identify(expr)) ?? loop.keep(operation(expr));
    known.set(identify(expr), code);
    return code;
  }
  return value;
}
