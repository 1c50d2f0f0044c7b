import type { Operator } from "../../engine/expr/expr.ts";
import { DECIMAL_POINT_ADVICE, NAME_CHARACTERS, NAME_PATTERN, quoted } from "../../engine/expr/spelling.ts";
import { type Position, positionsIn } from "../position.ts";
import { errorAt } from "../xml.ts";

export type Term = { readonly at: Position } & (
  | { readonly kind: "number" | "text" | "reference"; readonly text: string }
  | { readonly kind: "op"; readonly op: Operator | "join"; readonly args: readonly Term[] }
);

export interface Block {
  readonly kind: "block";
  readonly items: readonly Item[];
}

export type Value =
  | Term
  | Block
  | { readonly kind: "list"; readonly terms: readonly Term[] }
  | { readonly kind: "branches"; readonly choices: readonly Pick<Entry, "labels" | "value">[] };

/** `key: label: value`. A label is a choice, as in `solver: direct: {…}`, or qualifies the key, as in `places:c: […]`. */
export interface Entry {
  readonly kind: "entry";
  readonly key: string;
  readonly labels: readonly string[];
  readonly value: Value;
  readonly at: Position;
}

export type Item =
  | Entry
  | { readonly kind: "assignment"; readonly key: string; readonly value: Term; readonly at: Position }
  | {
      readonly kind: "if";
      readonly cases: readonly { readonly test?: Term; readonly body: Block }[];
      readonly at: Position;
    };

const TOKEN = new RegExp(
  String.raw`\/\/.*|\/\*[^]*?(?:\*\/|$)|"[^"\n]*"?|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|${NAME_PATTERN}(?:\.[${NAME_CHARACTERS}]+)*|<<|[<>=!]=|&&|\|\||\S`,
  "gu",
);
const NAME = new RegExp(`^${NAME_PATTERN}`, "u");
/** Loosest first. */
const LEVELS: readonly Readonly<Record<string, Operator | "join">>[] = [
  { "<<": "join" },
  { "||": "or" },
  { "&&": "and" },
  { "==": "eq", "!=": "ne" },
  { "<": "lt", "<=": "le", ">": "gt", ">=": "ge" },
  { "+": "add", "-": "sub" },
  { "*": "mul", "/": "div" },
];
const MOST_NESTED = 60;
const MOST_OPERANDS = 300;

export function parseConfiguration(source: string): Block {
  const positionOf = positionsIn(source);
  const tokens = [...source.matchAll(TOKEN)].filter(({ 0: text, index }) => {
    if (text.startsWith("/*") && !text.slice(2).endsWith("*/"))
      throw errorAt(positionOf(index), "This comment is never closed");
    if (text[0] === '"' && !text.slice(1).endsWith('"')) throw errorAt(positionOf(index), "This text is never closed");
    return !/^\/[/*]/.test(text);
  });
  let [next, depth, operands] = [0, 0, 0];
  const peek = (ahead = 0) => tokens[next + ahead]?.[0] ?? "";
  const here = () => positionOf(tokens[next]?.index ?? source.length);
  function expected(what: string) {
    const advice = peek() === "," && /^\d/.test(peek(1)) ? `; ${DECIMAL_POINT_ADVICE}` : "";
    return errorAt(here(), `Expected ${what}, but found ${peek() ? quoted(peek()) : "the end of the file"}${advice}`);
  }
  const accept = (text: string) => peek() === text && ++next > 0;
  function expect(text: string): void {
    if (!accept(text)) throw expected(`"${text}"`);
  }
  function nested<T>(work: () => T): T {
    if (++depth > MOST_NESTED) throw errorAt(here(), `This is nested more than ${MOST_NESTED} levels deep`);
    const result = work();
    depth--;
    return result;
  }

  function operand(): Term {
    const [at, text] = [here(), peek()];
    if (++operands > MOST_OPERANDS) throw errorAt(at, `An expression can have at most ${MOST_OPERANDS} parts`);
    if (accept("-") || accept("!"))
      return { kind: "op", op: text === "-" ? "neg" : "not", args: [nested(operand)], at };
    if (accept("+")) return nested(operand);
    if (accept("(")) {
      const inner = nested(() => binary(0));
      expect(")");
      return inner;
    }
    if (text === "<") throw errorAt(at, "Ranges are not supported: list the values, as in [[1, 2, 3]]");
    const kind = text[0] === '"' ? "text" : /^\.?\d/.test(text) ? "number" : NAME.test(text) ? "reference" : undefined;
    if (!kind) throw expected("a value");
    next++;
    return { kind, text: kind === "text" ? text.slice(1, -1) : text, at };
  }

  function binary(level: number): Term {
    if (level === LEVELS.length) return operand();
    let left = binary(level + 1);
    while (Object.hasOwn(LEVELS[level], peek()))
      left = { kind: "op", at: here(), op: LEVELS[level][tokens[next++][0]], args: [left, binary(level + 1)] };
    return left;
  }

  function term(): Term {
    operands = 0;
    return binary(0);
  }

  function separated<T>(read: () => T): T[] {
    const items: T[] = [];
    while (peek() !== "]" && (items.length === 0 || accept(",")) && peek() !== "]") items.push(read());
    expect("]");
    return items;
  }

  function labelled(keys: readonly string[]): Pick<Entry, "labels" | "value"> {
    const labels: string[] = [];
    for (; keys.at(-1) !== "interval" && NAME.test(peek()) && peek(1) === ":"; next += 2) labels.push(peek());
    return { labels, value: nested(() => value(keys)) };
  }

  function value(keys: readonly string[]): Value {
    if (peek() === "{") return block(keys);
    const at = here();
    if (!accept("[")) {
      const terms = [term()];
      while (accept(":")) terms.push(term());
      return terms.length > 1 ? { kind: "list", terms } : terms[0];
    }
    const isDouble = accept("[");
    // Before version 1.6 the brackets of a branching were single.
    if (!isDouble && !keys.includes("model") && peek(1) !== ":") return { kind: "list", terms: separated(term) };
    const choices = separated(() => labelled(keys));
    if (isDouble) expect("]");
    if (choices.length === 0) throw errorAt(at, "This branching has no values");
    return { kind: "branches", choices };
  }

  function item(keys: readonly string[]): Item {
    const [at, key] = [here(), peek()];
    if (key === "if" && peek(1) === "(") {
      const cases: { test?: Term; body: Block }[] = [];
      do cases.push({ test: accept("if") ? term() : undefined, body: nested(() => block(keys)) });
      while (cases[cases.length - 1].test && accept("else"));
      return { kind: "if", cases, at };
    }
    if (!NAME.test(key)) throw expected("a name");
    next++;
    const isAssigned = accept("=");
    if (!isAssigned) expect(":");
    const made: Item = isAssigned
      ? { kind: "assignment", key, value: term(), at }
      : { kind: "entry", key, ...labelled([...keys, key]), at };
    if (!"}]".includes(peek(-1)) && peek() !== "}") expect(";");
    return made;
  }

  function items(keys: readonly string[], end: string): Block {
    const found: Item[] = [];
    while (!accept(end)) {
      if (peek() === "") throw expected(`"${end}"`);
      if (!accept(";")) found.push(item(keys));
    }
    return { kind: "block", items: found };
  }

  function block(keys: readonly string[]): Block {
    expect("{");
    return items(keys, "}");
  }

  return items([], "");
}
