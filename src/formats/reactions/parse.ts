import { parseFormula } from "../../engine/expr/parse.ts";
import { NAME_PATTERN, quoted } from "../../engine/expr/spelling.ts";
import { nameProblem } from "../../engine/net/rules.ts";
import { InputError } from "../../engine/problem.ts";

/** Offsets in the text. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export interface Piece extends Span {
  readonly text: string;
}

export interface Fault extends Span {
  readonly message: string;
}

export interface Participant extends Span {
  readonly name: string;
  readonly fixed: boolean;
  readonly weight: Piece;
}

export interface Reaction extends Span {
  readonly type: "reaction";
  readonly name?: string;
  readonly arrow: string;
  readonly kind: "continuous" | "stochastic";
  readonly bothWays: boolean;
  readonly left: readonly Participant[];
  readonly right: readonly Participant[];
  readonly rates: readonly Piece[];
}

export interface Definition extends Span {
  /** A `value` is a constant's or a place's, as the rest of the text has it. */
  readonly type: "value" | "place" | "observer" | "function";
  readonly name: string;
  readonly fixed: boolean;
  readonly parameters: readonly string[];
  readonly formula: Piece;
}

export type Statement = Reaction | Definition;

export const ARROW = /<[-=~]+>|-{1,2}>|[=~]>|[→⟶↔⇌⇄]/;
export const NUMBER = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;
export const COMMENT = /(?:#|\/\/).*|\/\*[\s\S]*?(?:\*\/|$)/g;
export const NEEDS_RATE = "the reaction needs";
const PARTICIPANT = new RegExp(
  String.raw`^(?:(${NUMBER}|\(.*\)|${NAME_PATTERN}(?=[\s*]))\s*(?:\*\s*)?)?(\$?)(${NAME_PATTERN})$`,
  "u",
);
const DEFINITION = /^(species\s+)?(\$?)([^\s(:=']+)\s*(?:\(([^()]*)\)\s*)?(?:(:?=)|$)/;

class Refusal extends Error {
  constructor(readonly fault: Fault) {
    super(fault.message);
  }
}

function refuse({ from, to }: Span, message: string): never {
  throw new Refusal({ from, to, message });
}

/** A part of a piece, without the space around it. */
function part({ text, from }: Piece, start: number, end = text.length): Piece {
  const inner = text.slice(start, end);
  const [trimmed, at] = [inner.trim(), from + start + inner.length - inner.trimStart().length];
  return { text: trimmed, from: at, to: at + trimmed.length };
}

/** Splits at a sign, wherever that is outside brackets. */
function split(whole: Piece, sign: string): Piece[] {
  const pieces: Piece[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: found, index } of whole.text.matchAll(/(?<![\p{L}\d_])\d+(?:\.\d*)?[eE]\+\d|[()+,]/gu)) {
    if (found === "(" || found === ")") depth += found === "(" ? 1 : -1;
    if (found !== sign || depth > 0) continue;
    pieces.push(part(whole, start, index));
    start = index + 1;
  }
  return [...pieces, part(whole, start)];
}

function formula(piece: Piece): Piece {
  try {
    parseFormula(piece.text);
    return piece;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const from = piece.from + Math.max(0, Math.min(error.problem.offset ?? 0, piece.text.length - 1));
    return refuse({ from, to: piece.to }, error.message);
  }
}

function name(text: string, at: Span): string {
  const problem = nameProblem(text);
  return problem ? refuse(at, `${quoted(text)} is no name: ${problem}`) : text;
}

function side(whole: Piece): Participant[] {
  if (/^[0∅Ø]?$/.test(whole.text)) return [];
  return split(whole, "+").map((piece) => {
    const [, count, dollar, name] = PARTICIPANT.exec(piece.text) ?? [];
    if (!piece.text)
      refuse(whole, 'a "+" needs a species on each side; a name may hold only letters, digits and underscores');
    if (!name) refuse(piece, `expected a species, as in A or 2 A, but found ${quoted(piece.text)}`);
    const weight = count ? formula(part(piece, 0, count.length)) : { text: "1", from: piece.from, to: piece.from };
    return { name, fixed: dollar === "$", weight, from: piece.from, to: piece.to };
  });
}

function reaction(equation: Piece, { 0: arrow, index }: RegExpExecArray, law: Piece | undefined): Reaction {
  const colon = equation.text.slice(0, index).indexOf(":");
  const label = colon < 0 ? undefined : part(equation, 0, colon);
  const [before, after] = [part(equation, colon + 1, index), part(equation, index + arrow.length)];
  if (ARROW.test(after.text)) refuse(after, "a reaction has one arrow: give each step a line of its own");
  const [left, right] = [side(before), side(after)];
  const [kind, bothWays] = [arrow.includes("~") ? "stochastic" : "continuous", /^[<↔⇌⇄]/.test(arrow)] as const;
  if (!law?.text)
    refuse(equation, `${NEEDS_RATE} ${bothWays ? 'its rates, as in "; k1, k2"' : 'its rate, as in "; k1"'}`);
  const rates = split(law, ",");
  if (rates.length > (bothWays ? 2 : 1) || /^\d+,\d/.test(law.text))
    refuse(
      law,
      /\d,\d/.test(law.text)
        ? "write decimals with a point, and a space between two rates"
        : 'one way takes one rate, and "<->" two',
    );
  if (bothWays && rates.length === 1 && kind === "stochastic") refuse(law, "both ways need a rate, as in k1, k2");
  const span = { from: equation.from, to: law.to };
  return {
    type: "reaction",
    name: label && name(label.text, label),
    arrow,
    kind,
    bothWays,
    left,
    right,
    rates: rates.map(formula),
    ...span,
  };
}

function definition(piece: Piece): Definition {
  const [head = "", species, dollar, given, list, sign] = DEFINITION.exec(piece.text) ?? [];
  if (/^[^\s=]+'\s*=/.test(piece.text)) refuse(piece, 'write a rate of change as a reaction, as in "-> x; 2*y"');
  if (!sign && !species) refuse(piece, 'expected a reaction such as "A -> B; k", or a value such as "k = 0.5"');
  const type = species || dollar ? "place" : list !== undefined ? "function" : sign === ":=" ? "observer" : "value";
  if (type === "place" && (sign === ":=" || list !== undefined))
    refuse(piece, 'a species takes its first value, with "="');
  const value = sign ? part(piece, head.length) : { text: "0", from: piece.to, to: piece.to };
  if (!value.text) refuse(piece, `${given} needs a value`);
  const parameters = list?.trim() ? list.split(",").map((each) => name(each.trim(), piece)) : [];
  return {
    type,
    name: name(given, piece),
    fixed: dollar === "$",
    parameters,
    formula: formula(value),
    from: piece.from,
    to: piece.to,
  };
}

/** Reads every statement that can be read, and says what is wrong with each of the others. */
export function parseReactions(text: string): { statements: Statement[]; faults: Fault[] } {
  const [statements, faults]: [Statement[], Fault[]] = [[], []];
  const code = text.replace(COMMENT, (comment, from: number) => {
    if (comment.startsWith("/*") && !comment.slice(2).endsWith("*/"))
      faults.push({ from, to: from + 2, message: "this comment is never closed" });
    return comment.replace(/[^\n]/g, " ");
  });
  const whole = { text: code, from: 0, to: code.length };
  const pieces = [...code.matchAll(/([^;\n]*)(;|\n|$)/g)].map(({ 1: inner, 2: end, index }) => ({
    ...part(whole, index, index + inner.length),
    end,
  }));
  for (let i = 0; i < pieces.length; i++) {
    const piece = pieces[i];
    const arrow = ARROW.exec(piece.text);
    try {
      if (arrow) statements.push(reaction(piece, arrow, piece.end === ";" ? pieces[++i] : undefined));
      else if (piece.text) statements.push(definition(piece));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      faults.push(error.fault);
    }
  }
  return { statements, faults };
}
