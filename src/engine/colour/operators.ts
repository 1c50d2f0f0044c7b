import type { Palette } from "./basic-set.ts";
import type { Domain } from "./domain.ts";
import { and, build, type Calculation, combine, constant, native, not, type Relation, type Term } from "./terms.ts";
import { faultAt } from "./tokens.ts";
import { colourOf, describe, fit, isNumeric, type Scalar, type Typed, termsOf, tryFit } from "./typed.ts";

export const truth = (term: Term): Scalar => ({ kind: "bool", term });

export const RELATIONS: ReadonlyMap<string, Relation> = new Map([
  ["=", "eq"],
  ["!=", "ne"],
  ["<", "lt"],
  ["<=", "le"],
  [">", "gt"],
  [">=", "ge"],
]);

export const CALCULATIONS: ReadonlyMap<string, Calculation> = new Map([
  ["+", "add"],
  ["-", "sub"],
  ["*", "mul"],
  ["/", "div"],
  ["%", "rem"],
  ["^", "pow"],
]);

export function asTruth(value: Typed, at: number): Term {
  if (value.kind === "bool") return value.term;
  throw faultAt(at, `expected a condition, but this is ${describe(value)}`);
}

export function asNumber(value: Typed, at: number): Scalar {
  if (isNumeric(value)) return value;
  throw faultAt(at, `expected a number, but this is ${describe(value)}`);
}

/** The leaves of two values, brought to one type. */
function align(a: Typed, b: Typed, at: number): [Term[], Term[]] {
  if (a.kind === "tuple" && b.kind === "tuple" && a.parts.length === b.parts.length) {
    const pairs = a.parts.map((part, k) => align(part, b.parts[k], at));
    return [pairs.flatMap(([left]) => left), pairs.flatMap(([, right]) => right)];
  }
  const right = a.domain && tryFit(b, a.domain);
  if (right) return [termsOf(a), right];
  const left = b.domain && tryFit(a, b.domain);
  if (left) return [left, termsOf(b)];
  const alike = a.kind === b.kind && a.kind !== "tuple" && b.kind !== "tuple" && a.index === b.index;
  if ((isNumeric(a) && isNumeric(b)) || (alike && !a.domain && !b.domain)) return [termsOf(a), termsOf(b)];
  if (a.domain && b.kind === "enum" && !b.domain) fit(b, a.domain, at);
  throw faultAt(at, `cannot compare ${describe(a)} with ${describe(b)}`);
}

/** A colour's position in its set, from 0. */
function rank(domain: Domain, terms: readonly Term[]): Term {
  const { leaves, isFull } = domain;
  if (isFull && !domain.members && leaves.length === 1 && leaves[0].runs.length === 2) {
    return combine("sub", terms[0], constant(leaves[0].runs[0]));
  }
  return native((colour) => {
    const position = domain.positionOf(colour);
    return position < 0 ? Number.NaN : position;
  }, terms);
}

export function compare(op: Relation, a: Typed, b: Typed, at: number): Term {
  const [left, right] = align(a, b, at);
  if (op === "eq" || op === "ne") {
    const equal = and(left.map((term, k) => combine("eq", term, right[k])));
    return op === "eq" ? equal : not(equal);
  }
  const byValue = (value: Typed) => isNumeric(value) || value.kind === "index" || value.kind === "bool";
  if (byValue(a) && byValue(b)) return combine(op, left[0], right[0]);
  const domain = a.domain ?? b.domain;
  if (!domain) throw faultAt(at, `${describe(a)} has no order unless it is compared with a variable`);
  return combine(op, rank(domain, left), rank(domain, right));
}

export function calculate(op: Calculation, a: Typed, b: Typed, at: number, palette: Palette): Scalar {
  if (op === "add" && a.kind === "string" && b.kind === "string") {
    const join = (colours: number[]) => palette.numberOf(colours.map((one) => palette.textOf(one, "string")).join(""));
    return { kind: "string", term: native(join, [a.term, b.term]) };
  }
  if (a.kind === "index" && (op === "add" || op === "sub")) {
    return { kind: "index", index: a.index, term: combine(op, a.term, asNumber(b, at).term) };
  }
  const [left, right] = [asNumber(a, at), asNumber(b, at)];
  const kind = left.kind === "int" && right.kind === "int" ? "int" : "real";
  return { kind, term: combine(op === "div" && kind === "int" ? "quot" : op, left.term, right.term) };
}

/** Prefix `+` and `-`: the next or the previous colour, with wrap-around; on a plain number, its sign. */
export function step(value: Typed, by: number, at: number): Typed {
  const { domain } = value;
  const terms = termsOf(value);
  if (!domain) {
    if (isNumeric(value) && value.term.variables.length === 0) {
      return { kind: value.kind, term: combine("mul", constant(by), value.term) };
    }
    throw faultAt(at, "a leading + or - steps through a variable's colour set; to negate a number, write 0-(...)");
  }
  if (domain.isFull && !domain.parts)
    return colourOf(domain, [build({ op: "step", set: domain.leaves[0], by }, terms)]);
  const next = new Float64Array(terms.length);
  const leaf = (k: number) => (colour: number[]) => {
    const position = domain.positionOf(colour);
    if (position < 0) return Number.NaN;
    domain.colourAt((position + by + domain.size) % domain.size, next);
    return next[k];
  };
  const stepped = terms.map((_, k) => native(leaf(k), terms));
  return colourOf(domain, stepped);
}

/** `yes` where the condition holds, else `no`; without `no`, no value. */
export function choose(condition: Term, yes: Typed, no: Typed | undefined, at: number): Typed {
  const [ifTrue, ifFalse] = no ? align(yes, no, at) : [termsOf(yes), []];
  const terms = ifTrue.map((term, k) => combine("if", condition, term, ifFalse[k] ?? constant(Number.NaN)));
  if (no?.kind === "mixed" && no.domain) return colourOf(no.domain, terms);
  const rebuild = (shape: Typed): Typed => {
    if (shape.kind === "tuple") return { kind: "tuple", parts: shape.parts.map(rebuild) };
    const [term] = terms.splice(0, 1);
    const domain = shape.kind === "mixed" ? shape.domain : undefined;
    return { kind: no?.kind === "real" ? "real" : shape.kind, index: shape.index, domain, term };
  };
  return rebuild(yes);
}

/** The number that `[val(x)]` gives: an integer itself, an index colour's number, or else the position from 0. */
export function numberOf(value: Typed, at: number, palette: Palette): Scalar {
  if (isNumeric(value)) return value;
  if (value.kind === "bool") return { kind: "int", term: value.term };
  if (value.kind === "index" && value.index !== undefined) {
    return { kind: "int", term: combine("sub", value.term, constant(palette.indexBase(value.index))) };
  }
  if (!value.domain) throw faultAt(at, `${describe(value)} has no number`);
  return { kind: "int", term: rank(value.domain, termsOf(value)) };
}
