import { NAME_CHARACTERS, NAME_PATTERN, quoted, SIGN_SPELLINGS } from "../../engine/expr/spelling.ts";
import { InputError } from "../../engine/problem.ts";
import { type Position, positionsIn } from "../position.ts";

/** A piece of the source and its offset. */
export interface Span {
  readonly text: string;
  readonly at: number;
  /** Where the text was rewritten: how far from `at` an offset in it lies. */
  readonly offsetOf?: (offset: number) => number;
}

const IDENTIFIER = new RegExp(NAME_PATTERN, "uy");
const WORD = new RegExp(`[${NAME_CHARACTERS}.]+`, "uy");
const QUOTED = /"(?:[^"\\\n]|\\.){0,10000}"/y;
const SPACE = /\s*/y;
const CLOSERS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
]);
const INFIX_WORDS = new Set(["elemOf", "numOf"]);

/** Reads ANDL's words and punctuation, cuts out formulas as text, and collects the comments that it passes. */
export class Scanner {
  readonly positionOf: (offset: number) => Position;
  private readonly source: string;
  private at = 0;
  private comments: string[] = [];

  constructor(source: string) {
    this.source = source;
    this.positionOf = positionsIn(source);
  }

  /** Where the next token starts. */
  get offset(): number {
    do this.at += this.match(SPACE).length;
    while (this.skipComment());
    return this.at;
  }

  /** Where the last token or comment ended. */
  get reached(): number {
    return this.at;
  }

  get ended(): boolean {
    return this.offset >= this.source.length;
  }

  error(message: string, at = this.offset): InputError {
    return new InputError(message, this.positionOf(at));
  }

  expected(what: string, hint = ""): InputError {
    if (this.ended) return this.error(`Expected ${what}, but the file ends`);
    const found = this.match(WORD) || String.fromCodePoint(this.source.codePointAt(this.at) ?? 0);
    return this.error(`Expected ${what}, but found ${quoted(found)}${hint && `.${hint}`}`);
  }

  sees(token: string): boolean {
    return this.source.startsWith(token, this.offset);
  }

  accept(token: string): boolean {
    if (!this.sees(token)) return false;
    this.at += token.length;
    return true;
  }

  /** As `accept`, and also for the sign's other spellings. */
  acceptSign(sign: string): boolean {
    for (const [written, meant] of SIGN_SPELLINGS) if (meant === sign && this.accept(written)) return true;
    return this.accept(sign);
  }

  expect(token: string, where: string): void {
    if (!this.accept(token)) throw this.expected(`"${token}" ${where}`);
  }

  /** Runs `read`, and goes back to where it started if that gives nothing. */
  attempt<T>(read: () => T | undefined | false): T | undefined {
    const [at, commentCount] = [this.offset, this.comments.length];
    const result = read();
    if (result) return result;
    this.at = at;
    this.comments.length = commentCount;
    return undefined;
  }

  /** What `read` would give, without moving on. */
  peek<T>(read: () => T): T | undefined {
    let result: T | undefined;
    this.attempt(() => {
      result = read();
      return false;
    });
    return result;
  }

  word(): Span | undefined {
    const at = this.offset;
    const text = this.match(IDENTIFIER);
    this.at += text.length;
    return text ? { text, at } : undefined;
  }

  keyword<Word extends string>(...words: readonly Word[]): Word | undefined {
    return this.attempt(() => {
      const text = this.word()?.text;
      return words.find((word) => word === text);
    });
  }

  /** An identifier, or any text in double quotes. */
  optionalName(): Span | undefined {
    if (!this.sees('"')) return this.word();
    const at = this.at;
    const written = this.match(QUOTED);
    try {
      const text = JSON.parse(written) as string;
      this.at += written.length;
      return { text, at };
    } catch {
      throw this.error("This quoted name is not closed, or has a bad escape");
    }
  }

  name(what: string): Span {
    const name = this.optionalName();
    if (!name) throw this.expected(what);
    return name;
  }

  /** Quoted text, or else free text on this line up to one of the `stops`. */
  title(stops: string): string {
    if (this.sees('"')) return this.name("a name").text;
    const start = this.at;
    while (this.at < this.source.length && !`${stops}\n`.includes(this.source[this.at])) this.at++;
    return this.source.slice(start, this.at).trim();
  }

  /** The text up to one of the `stops` outside brackets. Comments become spaces, so that offsets still hold. */
  formula(stops: string): Span {
    const at = this.offset;
    const open: number[] = [];
    let text = "";
    // Where the last operand ended, and whether a line has ended since: two operands in a row betray a lost ";".
    let operandEnd = -1;
    let newLine = false;
    while (this.at < this.source.length) {
      const start = this.at;
      const character = this.source[start];
      if (this.skipComment()) {
        text += this.source.slice(start, this.at).replace(/[^\n]/g, " ");
        continue;
      }
      if (character === ";" || (open.length === 0 && stops.includes(character))) break;
      if (/\s/.test(character)) {
        newLine ||= character === "\n";
        text += character === "\n" || character === "\t" ? character : " ";
        this.at++;
        continue;
      }
      const word = this.match(WORD);
      const operand = word !== "" && !INFIX_WORDS.has(word);
      if (operand && newLine && operandEnd >= 0 && open.length === 0) {
        throw this.error(`Expected "${stops[0]}" at the end of this line`, operandEnd);
      }
      if (CLOSERS.has(character)) open.push(start);
      else if (")]}".includes(character)) {
        if (CLOSERS.get(this.source[open.at(-1) ?? -1]) !== character) break;
        open.pop();
      } else if ("$\\".includes(character)) throw this.error(`A formula cannot contain "${character}"`, start);
      const token = word || (character === '"' && this.match(QUOTED)) || character;
      text += token === "\u2212" ? "-" : token;
      this.at += token.length;
      operandEnd = operand || character === ")" ? this.at : -1;
      newLine = false;
    }
    const unclosed = open.at(-1);
    if (unclosed !== undefined) throw this.error(`This "${this.source[unclosed]}" is not closed`, unclosed);
    return { text: text.trimEnd(), at };
  }

  /** The comments passed since the last call. */
  takeComments(): string[] {
    return this.comments.splice(0);
  }

  /** As `takeComments`, with one that follows on the same line. */
  takeTrailingComments(): string[] {
    this.at += this.match(/[^\S\n]*/y).length;
    this.skipComment();
    return this.takeComments();
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    return pattern.exec(this.source)?.[0] ?? "";
  }

  private skipComment(): boolean {
    const { source, at } = this;
    if (source[at] !== "/" || (source[at + 1] !== "/" && source[at + 1] !== "*")) return false;
    const block = source[at + 1] === "*";
    const found = source.indexOf(block ? "*/" : "\n", at + 2);
    if (block && found < 0) throw this.error("This comment is not closed", at);
    const end = found < 0 ? source.length : found;
    const text = source.slice(at + 2, end);
    this.comments.push(block ? text.trim() : text.replace(/^ /, "").trimEnd());
    this.at = block ? end + 2 : end;
    return true;
  }
}

/** The property that holds these comments, to be spread into an element. */
export function commented(...lines: (readonly string[])[]): { comment?: string } {
  const comment = lines.flat().join("\n").trim();
  return comment ? { comment } : {};
}
