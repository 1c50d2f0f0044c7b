import type { Scanner } from "./scanner.ts";
import { OPERATORS, SYMBOL_FUNCTIONS, VALUES } from "./vocabulary.ts";

const MAX_NESTING = 200;

const COMPARISONS = new Map(
  Object.entries({ "<": "lt", "<=": "leq", ">": "gt", ">=": "geq", "==": "eq", "!=": "neq" }),
);

/** A formula. A sign is a call of the function that does the same, and `at` is an offset in the text. */
export type Term = { readonly at: number } & (
  | { readonly kind: "number"; readonly value: number; readonly unit?: string }
  | { readonly kind: "name" | "builtIn"; readonly name: string }
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Term[] }
);

const applied = (name: string, ...args: Term[]): Term => ({ kind: "call", name, args, at: args[0].at });
const joined = (name: string, args: Term[]): Term =>
  args.length === 1 ? args[0] : { kind: "call", name, args, at: args[0].at };

export const isBuiltInFunction = (name: string): boolean => OPERATORS.has(name) || SYMBOL_FUNCTIONS.has(name);

export function partsOf(term: Term): Term[] {
  return term.kind === "call" ? [term, ...term.args.flatMap(partsOf)] : [term];
}

/** `&&` and `||` bind alike, from the left, and comparisons make a chain. `resolve` gives the whole of a name. */
export function readFormula(scanner: Scanner, resolve: (name: string, at: number) => string): Term {
  let depth = 0;

  function descend(): void {
    if (++depth > MAX_NESTING) throw scanner.error(`The formula is nested more than ${MAX_NESTING} deep`);
  }

  /** Operands between signs of one level. A run of the same `variadic` sign is one call. */
  function level(signs: Readonly<Record<string, string>>, variadic: readonly string[], operand: () => Term): Term {
    const outer = depth;
    let [name, args] = ["", [operand()]];
    for (let sign = scanner.accept(...Object.keys(signs)); sign; sign = scanner.accept(...Object.keys(signs))) {
      if (signs[sign] !== name || !variadic.includes(sign)) {
        descend();
        [name, args] = [signs[sign], [joined(name, args)]];
      }
      args.push(operand());
    }
    depth = outer;
    return joined(name, args);
  }

  const logical = (): Term => level({ "&&": "and", "||": "or" }, ["&&", "||"], comparison);
  const product = () => level({ "*": "times", "/": "divide", "%": "rem" }, ["*"], unary);

  function comparison(): Term {
    const tests: Term[] = [];
    let left = sum();
    for (let sign = scanner.accept(...COMPARISONS.keys()); sign; sign = scanner.accept(...COMPARISONS.keys())) {
      // The middle operand is written twice, so chains within chains would double at each level.
      if (tests.length > 0 && partsOf(left).some((part) => part.kind === "call" && part.name === "and"))
        throw scanner.error("A chain of comparisons cannot hold another in its middle. Join them with &&");
      const right = sum();
      tests.push(applied(COMPARISONS.get(sign) ?? "", left, right));
      left = right;
    }
    return tests.length > 0 ? joined("and", tests) : left;
  }

  function sum(): Term {
    const terms = [product()];
    for (let sign = scanner.accept("+", "-"); sign; sign = scanner.accept("+", "-"))
      terms.push(sign === "+" ? product() : applied("minus", product()));
    return joined("plus", terms);
  }

  function unary(): Term {
    descend();
    const sign = scanner.accept("-", "+", "!");
    let term = sign ? unary() : operand();
    if (sign === "-") term = term.kind === "number" ? { ...term, value: -term.value } : applied("minus", term);
    else if (sign === "!") term = applied("not", term);
    else if (!sign && scanner.accept("^")) term = applied("power", term, unary());
    depth--;
    return term;
  }

  function operand(): Term {
    const { kind, text, offset: at } = scanner.peek();
    if (scanner.accept("(")) {
      const inner = logical();
      scanner.expect(")");
      return inner;
    }
    if (kind === "number") {
      scanner.take();
      return { kind, value: Number(text), at, unit: scanner.seesName() ? scanner.name() : undefined };
    }
    if (!scanner.seesName()) throw scanner.expected("a number or a name");
    const name = scanner.name();
    if (scanner.sees("(")) return { kind: "call", name, args: scanner.bracketed(logical), at };
    const builtIn = VALUES.get(name);
    return builtIn ? { kind: "builtIn", name: builtIn, at } : { kind: "name", name: resolve(name, at), at };
  }

  return logical();
}
