import { type BasicKind, BasicSet, type Palette } from "./basic-set.ts";
import type { Domain, DomainShape } from "./domain.ts";
import { append, type Ranges, unite, uniteAll, without } from "./ranges.ts";
import { native, type Term, TRUE } from "./terms.ts";
import { faultAt } from "./tokens.ts";

export interface Scalar {
  readonly kind: BasicKind | "real";
  readonly term: Term;
  /** The set that it is declared with, which gives it an order. Arithmetic has none. */
  readonly domain?: Domain;
  /** The name before the bracket of an index colour. */
  readonly index?: string;
  /** A constant's name may also be a colour's; what it is compared with decides. */
  readonly homonym?: Scalar;
}

/** A checked expression with its type. */
export type Typed = Scalar | { readonly kind: "tuple"; readonly parts: readonly Typed[]; readonly domain?: Domain };

const leavesOf = (value: Typed): Scalar[] => (value.kind === "tuple" ? value.parts.flatMap(leavesOf) : [value]);
export const termsOf = (value: Typed): Term[] => leavesOf(value).map(({ term }) => term);
export const isNumeric = (value: Typed): value is Scalar & { kind: "int" | "real" } =>
  value.kind === "int" || value.kind === "real";

/** A colour of `domain` with the given leaves. */
export function colourOf(domain: Domain, terms: readonly Term[]): Typed {
  const [{ kind, index }] = domain.leaves;
  if (!domain.parts) return { kind, term: terms[0], domain, index };
  const rest = [...terms];
  return {
    kind: "tuple",
    parts: domain.parts.map((part) => colourOf(part, rest.splice(0, part.leaves.length))),
    domain,
  };
}

const KIND_NAMES = {
  int: "a whole number",
  real: "a number",
  bool: "a truth value",
  dot: "dot",
  enum: "a named colour",
  string: "a string",
  index: "an index colour",
  mixed: "a colour of a union",
};

export function describe(value: Typed): string {
  if (value.domain) return `a colour of ${value.domain.name}`;
  return value.kind === "tuple" ? `a tuple of ${value.parts.length}` : KIND_NAMES[value.kind];
}

const needsPacking = (domain: Domain): boolean => domain.parts !== undefined || domain.leaves[0].kind === "bool";

/** In a union, a tuple or a truth value is one colour, named after its leaves. */
function pack(colour: ArrayLike<number>, leaves: readonly BasicSet[], palette: Palette): number {
  return palette.numberOf(leaves.map(({ kind }, k) => palette.textOf(colour[k], kind)).join(","));
}

function runsOf(member: Domain, palette: Palette, checkSize: (member: Domain) => void): Ranges[] {
  const { leaves } = member;
  const runs: number[] = [];
  if (member.isFull && !needsPacking(member)) for (const bound of leaves[0].runs) runs.push(bound);
  else {
    checkSize(member);
    const colour = new Float64Array(leaves.length);
    for (let position = 0; position < member.size; position++) {
      member.colourAt(position, colour);
      const value = needsPacking(member) ? pack(colour, leaves, palette) : colour[0];
      if (value - 1 === runs.at(-1)) append(runs, value, value);
      else runs.push(value, value);
    }
  }
  return Array.from({ length: runs.length / 2 }, (_, run) => runs.slice(2 * run, 2 * run + 2));
}

/** The members' colours in order; one that several hold counts once. */
export function unionShape(members: readonly Domain[], checkSize: (member: Domain) => void): DomainShape {
  const [{ palette, kind }] = members[0].leaves;
  const alike = kind !== "index" && members.every((member) => !needsPacking(member) && member.leaves[0].kind === kind);
  const findRuns = () => {
    let seen: Ranges = [];
    return members.flatMap((member) => {
      const runs = runsOf(member, palette, checkSize);
      const fresh = seen.length === 0 ? runs.flat() : runs.flatMap((run) => without(run, seen));
      seen = unite(seen, uniteAll(runs));
      return fresh;
    });
  };
  return { leaves: [new BasicSet(alike ? kind : "mixed", palette, findRuns)], members, constraint: TRUE };
}

/** The value's leaves if it has the type of `domain`. It may still lie outside the set. */
export function tryFit(value: Typed, domain: Domain): Term[] | undefined {
  const { parts, members } = domain;
  if (parts) {
    if (value.kind !== "tuple" || value.parts.length !== parts.length) return undefined;
    const fitted = value.parts.map((part, k) => tryFit(part, parts[k]));
    return fitted.every((terms) => terms !== undefined) ? fitted.flat() : undefined;
  }
  const [leaf] = domain.leaves;
  if (value.kind === "mixed") return needsPacking(domain) ? undefined : [value.term];
  for (const member of members ?? []) {
    const terms = tryFit(value, member);
    if (!terms) continue;
    return needsPacking(member) ? [native((colour) => pack(colour, member.leaves, leaf.palette), terms)] : terms;
  }
  if (members || value.kind === "tuple") return undefined;
  if (value.homonym && value.homonym.kind === leaf.kind) return tryFit(value.homonym, domain);
  if (leaf.kind !== (value.kind === "real" ? "int" : value.kind) || leaf.index !== value.index) return undefined;
  return leaf.kind === "enum" && !canBeIn(value, leaf) ? undefined : [value.term];
}

function canBeIn({ term, domain }: Scalar, set: BasicSet): boolean {
  if (!domain) return term.op !== "const" || set.positionOf(term.value) >= 0;
  if (domain.members) return true;
  const [own] = domain.leaves;
  return own === set || own.ranges.join() !== without(own.ranges, set.ranges).join();
}

export function fit(value: Typed, domain: Domain, at: number): Term[] {
  const terms = tryFit(value, domain);
  if (terms) return terms;
  if (value.kind === "tuple" && value.parts.length === domain.parts?.length) {
    for (const [k, part] of domain.parts.entries()) fit(value.parts[k], part, at);
  }
  const [leaf] = domain.leaves;
  if (value.kind === "enum" && value.term.op === "const" && !value.domain) {
    throw faultAt(at, `${leaf.palette.textOf(value.term.value, "enum")} is not a colour of ${domain.name}`);
  }
  const shape = domain.parts ? `, a tuple (${domain.parts.map(({ name }) => name).join(", ")}),` : ",";
  const hint = isNumeric(value) && !value.domain ? "; for a number of tokens write a count, as in 2`all" : "";
  throw faultAt(at, `expected a colour of ${domain.name}${shape} but this is ${describe(value)}${hint}`);
}
