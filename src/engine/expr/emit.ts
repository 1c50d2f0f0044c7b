import { reading } from "./algebra.ts";
import { type Expr, memoised, type Operation, type Operator, type Ref } from "./expr.ts";
import { refuseDelay } from "./maths.ts";

/** Gives the code that reads a ref. Generated code holds indices and numbers only, never a user's text. */
export type Reader = (ref: Ref) => string;

const INFIX: Partial<Record<Operator, string>> = { add: "+", sub: "-", mul: "*", div: "/" };
const TESTS: Partial<Record<Operator, string>> = { lt: "<", le: "<=", gt: ">", ge: ">=", eq: "===", ne: "!==" };

export const literal = (value: number): string => (value < 0 ? `(${value})` : String(value));

/** JavaScript for an operator, given names or literals. `factorial`, `binomial` and `quantile` must be in scope. */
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
    case "delay":
      return refuseDelay();
    case "factorial":
    case "binomial":
    case "quantile":
      return `${op}(${args})`;
    default:
      return `Math.${op}(${args})`;
  }
}

/** From this depth on, a tree of choices is written as branches. */
const SEARCH_DEPTH = 4;

const choosesBySwitch = (expr: Expr): expr is Operation =>
  expr.kind === "op" && expr.op === "if" && expr.args[0].kind === "ref" && expr.args[0].space === "switch";

/** Whether it is a tree of choices by switches, such as a timetable gives. */
export function isSearch(expr: Expr, depth = SEARCH_DEPTH): boolean {
  return depth === 0 || (choosesBySwitch(expr) && expr.args.slice(1).some((arg) => isSearch(arg, depth - 1)));
}

/** With more terms, a sum that is the same for every instance is worked out before the loop over them. */
const MOST_REPEATED_TERMS = 128;

const isOfInstance = ({ space }: Ref): boolean => space === "slot" || space === "param" || space === "switch";

/** Code in which each distinct value is computed once. It is straight but for searches. */
export class Block {
  readonly lines: string[] = [];
  private readonly names = new Map<string, string>();
  /** The keys of `names`, in the order in which they were bound. */
  private readonly bound: string[] = [];
  private searches = 0;

  /** If this is the body of a loop over instances, `outer` is the code before the loop. */
  constructor(private readonly outer?: Block) {}

  /** A name for the value of `code`, which must not change within the block. */
  bind(code: string): string {
    let name = this.names.get(code);
    if (name === undefined) {
      name = `${this.outer ? "w" : "v"}${this.names.size}`;
      this.names.set(code, name);
      this.bound.push(code);
      this.lines.push(`const ${name} = ${code};`);
    }
    return name;
  }

  add(line: string): void {
    this.lines.push(line);
  }

  /** Adds code that works out only the leaf that the switches lead to. Gives names for the `width` values of `leaf`. */
  search(root: Expr, width: number, read: Reader, leaf: (expr: Expr) => readonly string[]): string[] {
    const results = Array.from({ length: width }, (_, i) => `found${this.searches}_${i}`);
    this.searches++;
    const branch = (expr: Expr): void => {
      const outer = this.bound.length;
      if (choosesBySwitch(expr)) {
        this.add(`if (${read(expr.args[0] as Ref)} !== 0) {`);
        branch(expr.args[1]);
        this.add("} else {");
        branch(expr.args[2]);
        this.add("}");
      } else for (const [i, value] of leaf(expr).entries()) this.add(`${results[i]} = ${value};`);
      for (const code of this.bound.splice(outer)) this.names.delete(code);
    };
    this.add(`let ${results.map((name) => `${name} = 0`)}; {`);
    branch(root);
    this.add("}");
    return results;
  }

  /** A function that adds the code for a resolved formula, and gives a name or literal for its value. */
  emitter(read: Reader): (expr: Expr) => string {
    return memoised((expr, recurse) => {
      if (expr.kind === "number") return literal(expr.value);
      if (expr.kind === "ref") return this.bind(read(expr));
      if (expr.kind !== "op") throw new Error(`A ${expr.kind} was not resolved`);
      if (this.outer && expr.args.length > MOST_REPEATED_TERMS && !reading(isOfInstance)(expr))
        return this.outer.emitter(read)(expr);
      if (isSearch(expr)) return this.search(expr, 1, read, (leaf) => [this.emitter(read)(leaf)])[0];
      return this.bind(operationCode(expr.op, expr.args.map(recurse)));
    });
  }
}
