import { NAME_PATTERN, quoted, SIGN_SPELLINGS, TYPESET_SIGNS } from "../expr/spelling.ts";
import { InputError } from "../problem.ts";

export interface Token {
  readonly kind: "number" | "string" | "name" | "sign" | "end";
  readonly text: string;
  readonly at: number;
}

const KINDS = ["number", "string", "name", "sign"] as const;
const SPACE = /\s+|\/\/.*|\/\*[\s\S]*?\*\//.source;
const NUMBER = /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][+-]?\d+)?/.source;
const SIGN = /\+\+|--|&&|\|\||[=!<>]=|<>|\.\.|[-+*/%^&|=<>!@:`,()[\]{}]/.source;
const TOKEN = new RegExp(`${SPACE}|(${NUMBER})|("[^"]*")|(${NAME_PATTERN})|(${SIGN}|[${TYPESET_SIGNS}])`, "uy");

export const faultAt = (at: number, message: string): InputError => new InputError(message, { offset: at });

/** The words and signs of a colour expression, read one by one. `start` is where the text lies in its field. */
export class Tokens {
  private readonly tokens: Token[] = [];
  private position = 0;

  constructor(text: string, start: number) {
    for (let at = 0; at < text.length; at = TOKEN.lastIndex) {
      TOKEN.lastIndex = at;
      const match = TOKEN.exec(text);
      if (!match) {
        if (text[at] === '"') throw faultAt(start + at, "this string has no closing quote");
        const hint = /['´‘’]/.test(text[at]) ? "; a count is followed by a backquote, as in 2`x" : "";
        throw faultAt(start + at, `${quoted(text[at])} has no meaning here${hint}`);
      }
      const kind = KINDS.find((_, k) => match[k + 1] !== undefined);
      if (kind) this.tokens.push({ kind, text: SIGN_SPELLINGS.get(match[0]) ?? match[0], at: start + at });
    }
    this.tokens.push({ kind: "end", text: "", at: start + text.length });
  }

  get next(): Token {
    return this.tokens[this.position];
  }

  take(): Token {
    return this.next.kind === "end" ? this.next : this.tokens[this.position++];
  }

  accept(text: string): boolean {
    const found = this.next.text === text;
    if (found) this.take();
    return found;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(text ? `"${text}"` : "an operator or the end");
  }

  unexpected(expected: string): InputError {
    const { kind, text, at } = this.next;
    return faultAt(at, `expected ${expected}, but ${kind === "end" ? "the text ends" : `found "${text}"`}`);
  }

  list<T>(item: () => T, separator = ","): T[] {
    const items = [item()];
    while (this.accept(separator)) items.push(item());
    return items;
  }
}
