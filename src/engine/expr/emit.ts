import { type Expr, memoised, type Operator, type Ref } from "./expr.ts";

/** Gives the code that reads a ref. Generated code holds indices and numbers only, never a user's text. */
export type Reader = (ref: Ref) => string;

const INFIX: Partial<Record<Operator, string>> = { add: "+", sub: "-", mul: "*", div: "/" };
const TESTS: Partial<Record<Operator, string>> = { lt: "<", le: "<=", gt: ">", ge: ">=", eq: "===", ne: "!==" };

export const literal = (value: number): string => (value < 0 ? `(${value})` : String(value));

/** JavaScript for an operator, given names or literals. `factorial` and `binomial` must be in scope. */
export function operationCode(op: Operator, args: readonly string[]): string {
  const [a, b, c] = args;
  if (INFIX[op]) return args.join(` ${INFIX[op]} `);
  if (TESTS[op]) return `${a} ${TESTS[op]} ${b} ? 1 : 0`;
  switch (op) {
    case "neg":
      return `-${a}`;
    case "and":
      return `${a} !== 0 && ${b} !== 0 ? 1 : 0`;
    case "or":
      return `${a} !== 0 || ${b} !== 0 ? 1 : 0`;
    case "not":
      return `${a} === 0 ? 1 : 0`;
    case "if":
      return `${a} !== 0 ? ${b} : ${c}`;
    case "pow":
      return ["2", "3", "4"].includes(b) ? Array(Number(b)).fill(a).join(" * ") : `${a} ** ${b}`;
    case "factorial":
    case "binomial":
      return `${op}(${args})`;
    default:
      return `Math.${op}(${args})`;
  }
}

/** Straight-line code in which each distinct value is computed once. */
export class Block {
  readonly lines: string[] = [];
  private readonly names = new Map<string, string>();

  /** A name for the value of `code`, which must not change within the block. */
  bind(code: string): string {
    let name = this.names.get(code);
    if (name === undefined) {
      name = `v${this.names.size}`;
      this.names.set(code, name);
      this.lines.push(`const ${name} = ${code};`);
    }
    return name;
  }

  add(line: string): void {
    this.lines.push(line);
  }

  /** A function that adds the code for a resolved formula, and gives a name or literal for its value. */
  emitter(read: Reader): (expr: Expr) => string {
    return memoised((expr, recurse) => {
      if (expr.kind === "number") return literal(expr.value);
      if (expr.kind === "ref") return this.bind(read(expr));
      if (expr.kind !== "op") throw new Error(`A ${expr.kind} was not resolved`);
      return this.bind(operationCode(expr.op, expr.args.map(recurse)));
    });
  }
}
