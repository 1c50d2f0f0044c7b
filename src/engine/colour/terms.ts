import { InputError } from "../problem.ts";
import type { BasicSet } from "./basic-set.ts";
import type { Listing } from "./listing.ts";

export type Relation = "eq" | "ne" | "lt" | "le" | "gt" | "ge";
export type Calculation = "add" | "sub" | "mul" | "div" | "quot" | "rem" | "pow" | "abs" | "min" | "max";

type Head =
  | { readonly op: "const"; readonly value: number }
  | { readonly op: "var"; readonly index: number }
  | { readonly op: Relation | Calculation | "and" | "or" | "if" }
  | { readonly op: "member"; readonly set: BasicSet; readonly negated: boolean }
  | { readonly op: "listed"; readonly listing: Listing }
  | { readonly op: "step"; readonly set: BasicSet; readonly by: number }
  | { readonly op: "native"; readonly compute: (values: number[]) => number };

/**
 * A checked expression over numbers: tuples are split, functions inlined, constants known, and negations pushed down
 * to the comparisons. Truth is 1 or 0. NaN stands for no value, and makes every comparison false.
 */
export type Term = Head & {
  readonly args: readonly Term[];
  readonly variables: readonly number[];
  /** The number of nodes, shared ones counted each time. */
  readonly size: number;
};

/** The value of each variable, by index. */
export type Binding = Float64Array;
export type Evaluate = (binding: Binding) => number;

const MAX_SIZE = 2_000_000;
const NO_BINDING = new Float64Array(0);

export const constant = (value: number): Term => ({ op: "const", value, args: [], variables: [], size: 1 });
export const variable = (index: number): Term => ({ op: "var", index, args: [], variables: [index], size: 1 });
export const TRUE = constant(1);
export const FALSE = constant(0);

export const isConstant = (term: Term, value: number): boolean => term.op === "const" && term.value === value;

/** Whether two terms are written alike. */
export function isSame(a: Term, b: Term): boolean {
  const headOf = ({ args: _args, variables: _variables, ...head }: Term) => head;
  const other = new Map(Object.entries(headOf(b)));
  const sameHead = Object.entries(headOf(a)).every(([key, value]) => other.get(key) === value);
  return sameHead && a.args.length === b.args.length && a.args.every((arg, k) => isSame(arg, b.args[k]));
}

export function variablesOf(terms: readonly Term[]): number[] {
  const all: number[] = [];
  for (const { variables } of terms) for (const index of variables) if (!all.includes(index)) all.push(index);
  return all;
}

export function build(head: Head, args: readonly Term[]): Term {
  const size = args.reduce((sum, arg) => sum + arg.size, 1);
  if (size > MAX_SIZE) throw new InputError("this expression is too large once its functions are written out");
  const term: Term = Object.assign({}, head, { args, variables: variablesOf(args), size });
  // Native terms may list a whole set, which must wait until the net is unfolded.
  const folds = head.op !== "native" && args.every((arg) => arg.op === "const");
  return folds ? constant(compile(term)(NO_BINDING)) : term;
}

export const combine = (op: Relation | Calculation | "if", ...args: Term[]): Term => build({ op }, args);
export const native = (compute: (values: number[]) => number, args: readonly Term[]): Term =>
  build({ op: "native", compute }, args);

function connect(op: "and" | "or", terms: readonly Term[]): Term {
  const [neutral, decisive] = op === "and" ? [1, 0] : [0, 1];
  const args = terms.flatMap((term) => (term.op === op ? term.args : isConstant(term, neutral) ? [] : [term]));
  if (args.some((term) => isConstant(term, decisive))) return constant(decisive);
  return args.length === 1 ? args[0] : build({ op }, args);
}

export const and = (terms: readonly Term[]): Term => connect("and", terms);
export const or = (terms: readonly Term[]): Term => connect("or", terms);
export const conjunctsOf = (term: Term): readonly Term[] => (term.op === "and" ? term.args : [term]);

const OPPOSITE = { eq: "ne", ne: "eq", lt: "ge", ge: "lt", gt: "le", le: "gt" } as const;
export const isRelation = (op: string): op is Relation => Object.hasOwn(OPPOSITE, op);

export function not(term: Term): Term {
  if (term.op === "and") return or(term.args.map(not));
  if (term.op === "or") return and(term.args.map(not));
  if (term.op === "member") return { ...term, negated: !term.negated };
  return isRelation(term.op) ? build({ op: OPPOSITE[term.op] }, term.args) : combine("eq", term, FALSE);
}

export function substitute(term: Term, values: readonly Term[]): Term {
  if (term.op === "var") return values[term.index];
  if (term.variables.length === 0) return term;
  const args = term.args.map((arg) => substitute(arg, values));
  return term.op === "and" || term.op === "or" ? connect(term.op, args) : build(term, args);
}

/** Shorter disjunctions are quicker to try one by one. */
const MIN_INDEXED = 8;

function fixedValues(branch: Term): [index: number, value: number][] {
  return conjunctsOf(branch).flatMap(({ op, args }): [number, number][] => {
    if (op !== "eq") return [];
    const [left, right] = args[0].op === "const" ? args.toReversed() : args;
    return left.op === "var" && right.op === "const" ? [[left.index, right.value]] : [];
  });
}

/**
 * Sorts the branches of a long disjunction, such as `(x=1 & ...) | (x=2 & ...) | ...`, by the value that they
 * demand of one known variable, so that a network written out edge by edge is looked up instead of scanned.
 */
export function indexBranches(branches: readonly Term[], isKnown: (index: number) => boolean) {
  if (branches.length < MIN_INDEXED) return undefined;
  const fixed = branches.map((branch) => new Map(fixedValues(branch).filter(([index]) => isKnown(index))));
  const seen = new Map<number, Set<number>>();
  for (const [index, value] of fixed.flatMap((values) => [...values])) {
    seen.set(index, (seen.get(index) ?? new Set<number>()).add(value));
  }
  const [best] = [...seen].sort((a, b) => b[1].size - a[1].size);
  if (!best || best[1].size < MIN_INDEXED / 2) return undefined;
  const [index, values] = best;
  const cases = new Map([...values].map((value): [number, Term[]] => [value, []]));
  const others: Term[] = [];
  branches.forEach((branch, k) => {
    (cases.get(fixed[k].get(index) ?? Number.NaN) ?? others).push(branch);
  });
  return { index, cases: [...cases].map(([value, terms]) => [value, or(terms)] as const), otherwise: or(others) };
}

function compileOr(branches: readonly Term[]): Evaluate {
  const indexed = indexBranches(branches, () => true);
  if (indexed) {
    const cases = new Map(indexed.cases.map(([value, term]) => [value, compile(term)]));
    const otherwise = compile(indexed.otherwise);
    return (binding) => cases.get(binding[indexed.index])?.(binding) || otherwise(binding);
  }
  const tests = branches.map(compile);
  return (binding) => {
    for (let k = 0; k < tests.length; k++) if (tests[k](binding)) return 1;
    return 0;
  };
}

const finite = (value: number): number => (Number.isFinite(value) ? value : Number.NaN);

const OPERATIONS: Record<Relation | Calculation | "if", (a: Evaluate, b: Evaluate, c: Evaluate) => Evaluate> = {
  eq: (a, b) => (x) => (a(x) === b(x) ? 1 : 0),
  ne: (a, b) => (x) => (Math.abs(a(x) - b(x)) > 0 ? 1 : 0),
  lt: (a, b) => (x) => (a(x) < b(x) ? 1 : 0),
  le: (a, b) => (x) => (a(x) <= b(x) ? 1 : 0),
  gt: (a, b) => (x) => (a(x) > b(x) ? 1 : 0),
  ge: (a, b) => (x) => (a(x) >= b(x) ? 1 : 0),
  add: (a, b) => (x) => a(x) + b(x),
  sub: (a, b) => (x) => a(x) - b(x),
  mul: (a, b) => (x) => a(x) * b(x),
  div: (a, b) => (x) => finite(a(x) / b(x)),
  quot: (a, b) => (x) => finite(Math.trunc(a(x) / b(x))),
  rem: (a, b) => (x) => a(x) % b(x),
  pow: (a, b) => (x) => finite(a(x) ** b(x)),
  abs: (a) => (x) => Math.abs(a(x)),
  min: (a, b) => (x) => Math.min(a(x), b(x)),
  max: (a, b) => (x) => Math.max(a(x), b(x)),
  if: (a, b, c) => (x) => (a(x) ? b(x) : c(x)),
};

export function compile(term: Term): Evaluate {
  if (term.op === "or") return compileOr(term.args);
  const args = term.args.map(compile);
  const [first] = args;
  switch (term.op) {
    case "const": {
      const { value } = term;
      return () => value;
    }
    case "var": {
      const { index } = term;
      return (binding) => binding[index];
    }
    case "and":
      return (binding) => {
        for (let k = 0; k < args.length; k++) if (!args[k](binding)) return 0;
        return 1;
      };
    case "member": {
      const { set, negated } = term;
      return (binding) => (set.positionOf(first(binding)) < 0 === negated ? 1 : 0);
    }
    case "listed":
      return (binding) => (term.listing.has(args.map((arg) => arg(binding))) ? 1 : 0);
    case "step": {
      const { set, by } = term;
      return (binding) => set.step(first(binding), by);
    }
    case "native":
      return (binding) => term.compute(args.map((arg) => arg(binding)));
    default:
      return OPERATIONS[term.op](first, args[1], args[2]);
  }
}

export const evaluateClosed = (term: Term): number => compile(term)(NO_BINDING);
