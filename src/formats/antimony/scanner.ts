import { NAME_PATTERN, quoted } from "../../engine/expr/spelling.ts";
import type { InputError } from "../../engine/problem.ts";
import { withCommas } from "../../engine/wording.ts";
import { type Position, positionsIn } from "../position.ts";
import { errorAt } from "../xml.ts";
import { KEYWORDS } from "./vocabulary.ts";

/** A module's words count each time that it is used. */
const MAX_WORDS = 2_000_000;

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;
const NAME = new RegExp(NAME_PATTERN, "uy");
const SIGN = /<->|->|=>|:=|&&|\|\||[<>=!]=|./suy;
const SPACE = /[^\S\n]+|\\[^\S\n]*\n/y;
const LINE_COMMENT = /(?:#|\/\/)[^\n]*/y;
/** What opens and closes a text or a comment that may span lines. */
const FENCES = [
  ["```", "```"],
  ['"', '"'],
  ["/*", "*/"],
];

export interface Token {
  readonly kind: "name" | "number" | "text" | "sign" | "end";
  readonly text: string;
  readonly offset: number;
  /** On the end of a line: the comment before it. */
  readonly comment?: string;
}

export class Scanner {
  /** The index of the next token. */
  next = 0;
  readonly positionOf: (offset: number) => Position;
  readonly #tokens: Token[] = [];
  #taken = 0;

  constructor(private readonly source: string) {
    this.positionOf = positionsIn(source);
    let comment: string | undefined;
    for (let offset = 0; offset < source.length; ) {
      const match = (pattern: RegExp) => {
        pattern.lastIndex = offset;
        return pattern.exec(source)?.[0] ?? "";
      };
      const fence = FENCES.find(([open]) => source.startsWith(open, offset));
      const remark = match(LINE_COMMENT);
      const skipped = remark || match(SPACE);
      if (remark) comment = remark.replace(/^[#/]+/, "").trim();
      if (skipped || fence) {
        offset = fence ? this.#fenced(offset, fence) : offset + skipped.length;
        continue;
      }
      const [name, digits] = [match(NAME), match(NUMBER)];
      const text = name || digits || match(SIGN);
      this.#tokens.push({ kind: name ? "name" : digits ? "number" : "sign", text, offset, comment });
      if (this.#tokens.length > MAX_WORDS) throw this.#tooLong(offset);
      comment = undefined;
      offset += text.length;
    }
    this.#tokens.push({ kind: "end", text: "", offset: source.length, comment });
  }

  #fenced(offset: number, [open, close]: string[]): number {
    const end = this.source.indexOf(close, offset + open.length);
    if (end < 0) throw this.error(`This ${open} is never closed`, offset);
    if (open !== "/*") this.#tokens.push({ kind: "text", text: this.source.slice(offset + open.length, end), offset });
    return end + close.length;
  }

  #tooLong(offset: number): InputError {
    return this.error(
      `With its modules written out, the model has over ${withCommas(MAX_WORDS)} words and signs`,
      offset,
    );
  }

  peek(ahead = 0): Token {
    return this.#tokens[Math.min(this.next + ahead, this.#tokens.length - 1)];
  }

  take(): Token {
    const token = this.peek();
    if (++this.#taken > MAX_WORDS) throw this.#tooLong(token.offset);
    if (token.kind !== "end") this.next++;
    return token;
  }

  /** Whether this word or sign comes next, or so far ahead. */
  sees(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && token.kind !== "text";
  }

  /** Takes whichever of these comes next, if any does. */
  accept(...texts: string[]): string | undefined {
    return texts.some((text) => this.sees(text)) ? this.take().text : undefined;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.expected(`"${text}"`);
  }

  seesName(ahead = 0): boolean {
    const { kind, text } = this.peek(ahead);
    return kind === "name" && !KEYWORDS.has(text);
  }

  /** With its dots, as in `A.B.x`. */
  name(): string {
    if (!this.seesName()) throw this.expected("a name");
    let { text } = this.take();
    while (this.sees(".") && this.peek(1).kind === "name") text += this.take().text + this.take().text;
    return text;
  }

  /** Whether a statement ends here, or so far ahead. */
  ends(ahead = 0): boolean {
    return this.peek(ahead).kind === "end" || [";", "\n", "end"].some((text) => this.sees(text, ahead));
  }

  skipLineEnds(): void {
    while (this.accept("\n"));
  }

  /** Items between commas, in round brackets. */
  bracketed<T>(item: () => T): T[] {
    this.expect("(");
    const items = this.sees(")") ? [] : [item()];
    while (this.accept(",")) items.push(item());
    this.expect(")");
    return items;
  }

  expected(what: string): InputError {
    const { kind, text } = this.peek();
    const ending = kind === "end" ? "the end of the text" : text === "\n" && "the end of the line";
    return this.error(`Expected ${what}, but found ${ending || quoted(text)}`);
  }

  error(message: string, offset = this.peek().offset): InputError {
    return errorAt(this.positionOf(offset), message);
  }
}
