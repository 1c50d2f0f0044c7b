import { InputError } from "../problem.ts";
import { type Expr, joinAll, number, type Operator, operation } from "./expr.ts";
import { DECIMAL_POINT_ADVICE, NAME_PATTERN, quoted, SIGN_SPELLINGS, TYPESET_SIGNS } from "./spelling.ts";

const MAX_NESTING = 400;
/** Longer chains of `-`, `&` or `|` are regrouped, so that their length does not count as nesting. */
const LONGEST_CHAIN = 50;

const SPACE = /\s*/y;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;
const NAME = new RegExp(NAME_PATTERN, "uy");
const SYMBOL = new RegExp(String.raw`\+\+|\*\*|&&|\|\||[<>=!]=|<>|[-+*/%^<>=&|!${TYPESET_SIGNS}]`, "y");

const EQUALITIES = new Map<string, Operator>([
  ["=", "eq"],
  ["!=", "ne"],
]);
const ORDERINGS = new Map<string, Operator>([
  ["<", "lt"],
  ["<=", "le"],
  [">", "gt"],
  [">=", "ge"],
]);

/** One row of a rate: the bindings it is for, and the rate, weight or delay, or the three parts of a schedule. */
export interface RateRow {
  readonly predicate?: { readonly source: string; readonly at: number };
  readonly parts: Expr[];
}

class Parser {
  private at = 0;
  private depth = 0;
  private readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  formula(): Expr {
    return this.joined("|", "or", () =>
      this.joined("&", "and", () => this.compared(EQUALITIES, () => this.compared(ORDERINGS, () => this.sum()))),
    );
  }

  rows(): RateRow[] {
    const rows = [this.row()];
    while (this.takeSymbol("++")) rows.push(this.row());
    return rows;
  }

  finish<T>(result: T): T {
    const next = this.next();
    if (next === "") return result;
    if (next === "," && /\d,\d/.test(this.text.slice(this.at - 1, this.at + 2))) {
      this.fail(`a comma cannot stand here; ${DECIMAL_POINT_ADVICE}`);
    }
    const startsOperand = next === "(" || this.peek(NAME) || this.peek(NUMBER);
    return this.fail(
      startsOperand ? `an operator is missing before ${this.found()}` : `${this.found()} cannot stand here`,
    );
  }

  private row(): RateRow {
    if (this.next() !== "[") return { parts: this.list() };
    const start = this.at;
    const predicate = this.bracketed();
    const after = this.next();
    if (/^\s*val\s*\(/.test(predicate.source) && !(after === "(" || this.peek(NAME) || this.peek(NUMBER))) {
      this.at = start;
      return { parts: this.list() };
    }
    if (after !== "") return { predicate, parts: this.list() };
    // A schedule as Snoopy shows it: [begin, period, end].
    this.at = start + 1;
    const parts = this.list();
    this.expect("]");
    return { parts };
  }

  private list(): Expr[] {
    const items = [this.formula()];
    while (this.take(",")) items.push(this.formula());
    return items;
  }

  private joined(symbol: string, op: Operator, operand: () => Expr): Expr {
    const operands = [operand()];
    while (this.takeSymbol(symbol)) operands.push(operand());
    return joinAll(operands, (left, right) => operation(op, left, right), LONGEST_CHAIN);
  }

  private compared(operators: ReadonlyMap<string, Operator>, operand: () => Expr): Expr {
    const left = operand();
    const symbol = this.takeSymbol(...operators.keys());
    const op = operators.get(symbol);
    if (!op) return left;
    const result = operation(op, left, operand());
    if (this.takeSymbol(...operators.keys())) this.fail("comparisons cannot be chained; write a < b & b < c");
    return result;
  }

  private sum(): Expr {
    let terms = [this.product()];
    for (let length = 0, symbol = this.takeSymbol("+", "-"); symbol; symbol = this.takeSymbol("+", "-")) {
      const term = this.product();
      if (symbol === "+") terms.push(term);
      else if (++length > LONGEST_CHAIN) terms.push(operation("neg", term));
      else terms = [operation("sub", gathered("add", terms), term)];
    }
    return gathered("add", terms);
  }

  private product(): Expr {
    const depth = this.depth;
    let factors = [this.unary()];
    for (let symbol = this.takeSymbol("*", "/", "%"); symbol; symbol = this.takeSymbol("*", "/", "%")) {
      const factor = this.unary();
      if (symbol === "*") factors.push(factor);
      else {
        this.descend();
        const args = [gathered("mul", factors), factor];
        factors = [symbol === "/" ? operation("div", ...args) : { kind: "call", name: "rem", args }];
      }
    }
    this.depth = depth;
    return gathered("mul", factors);
  }

  private unary(): Expr {
    this.descend();
    const symbol = this.takeSymbol("-", "+", "!");
    let result = symbol ? this.unary() : this.operand();
    if (symbol === "-") result = result.kind === "number" ? number(-result.value) : operation("neg", result);
    else if (symbol === "!") result = operation("not", result);
    else if (!symbol && this.takeSymbol("^")) result = operation("pow", result, this.unary());
    this.depth--;
    return result;
  }

  private operand(): Expr {
    if (this.take("(")) {
      const inner = this.formula();
      this.expect(")");
      return inner;
    }
    if (this.next() === "[") return { kind: "colour", ...this.bracketed() };
    const at = this.at;
    const digits = this.peek(NUMBER);
    const name = this.peek(NAME);
    this.at += (digits || name).length;
    if (digits) return number(Number(digits));
    if (!name)
      this.fail(this.text.trim() ? `expected a number or a name, but found ${this.found()}` : "the formula is empty");
    if (this.next() === "[") return { kind: "colour", place: name, ...this.bracketed() };
    if (!this.take("(")) return { kind: "name", name, at };
    const args = this.next() === ")" ? [] : this.list();
    this.expect(")");
    return { kind: "call", name, args, at };
  }

  private bracketed(): { source: string; at: number } {
    const at = this.at + 1;
    for (let open = 0, end = this.at; end < this.text.length; end++) {
      if (this.text[end] === "[") open++;
      else if (this.text[end] === "]" && --open === 0) {
        this.at = end + 1;
        return { source: this.text.slice(at, end), at };
      }
    }
    return this.fail('this "[" is never closed');
  }

  private descend(): void {
    if (++this.depth > MAX_NESTING) this.fail(`the formula is nested more than ${MAX_NESTING} deep`);
  }

  private peek(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text)?.[0] ?? "";
  }

  /** Skips space, and gives the next character. */
  private next(): string {
    if (!(this.text[this.at] > " " && this.text[this.at] <= "~")) this.at += this.peek(SPACE).length;
    return this.text.charAt(this.at);
  }

  private take(character: string): boolean {
    if (this.next() !== character) return false;
    this.at++;
    return true;
  }

  private takeSymbol(...wanted: string[]): string {
    if (this.next() === "") return "";
    const written = this.peek(SYMBOL);
    const symbol = SIGN_SPELLINGS.get(written) ?? written;
    if (!wanted.includes(symbol)) return "";
    this.at += written.length;
    return symbol;
  }

  private expect(character: string): void {
    if (!this.take(character)) this.fail(`expected "${character}", but found ${this.found()}`);
  }

  private found(): string {
    if (this.next() === "") return "the end of the formula";
    return quoted(this.peek(NAME) || this.peek(NUMBER) || this.peek(SYMBOL) || this.next());
  }

  private fail(message: string): never {
    throw new InputError(message, { offset: this.at });
  }
}

function gathered(op: "add" | "mul", args: Expr[]): Expr {
  return args.length === 1 ? args[0] : { kind: "op", op, args };
}

export function parseFormula(text: string): Expr {
  const parser = new Parser(text);
  return parser.finish(parser.formula());
}

/** Rows are joined by `++`, and the parts of a row by commas. */
export function parseRate(text: string): RateRow[] {
  const parser = new Parser(text);
  return parser.finish(parser.rows());
}
