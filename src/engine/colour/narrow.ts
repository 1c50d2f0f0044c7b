import { compileBound, type Interval } from "./intervals.ts";
import { append, clip, intersect, NOTHING, type Ranges, unite, uniteAll, without } from "./ranges.ts";
import { type Binding, build, combine, compile, indexBranches, isRelation, type Relation, type Term } from "./terms.ts";

/** Drops candidates for which a guard cannot hold. It may keep too many, and never drops a solution. */
export type Narrow = (binding: Binding, candidates: Ranges) => Ranges;

/** One level of the search. A variable that is neither sought nor open has its value. */
export interface Level {
  readonly sought: number;
  readonly open: ReadonlyMap<number, Interval>;
  /** Counts one step of work. */
  readonly tick: () => void;
}

type Unknowns = Pick<Level, "sought" | "open">;

const KEEP: Narrow = (_, candidates) => candidates;
const MIRROR = { eq: "eq", ne: "ne", lt: "gt", gt: "lt", le: "ge", ge: "le" } as const;
/** Fewer candidates than this are quicker to try than to bisect. */
const MIN_BISECTED = 4;

const hasValue = (index: number, { sought, open }: Unknowns): boolean => index !== sought && !open.has(index);
const isKnown = (term: Term, level: Unknowns): boolean => term.variables.every((index) => hasValue(index, level));

/** Whether sums with this term are free of round-off. */
function isWhole(term: Term): boolean {
  if (term.op === "const") return Number.isInteger(term.value);
  return term.op !== "div" && term.op !== "pow" && term.op !== "native" && term.args.every(isWhole);
}

/** Rewrites `left op right` as `sought op value`, where undoing sums and successors can do that. */
function isolate(op: Relation, left: Term, right: Term, level: Unknowns): { op: Relation; value: Term } | undefined {
  if (!isKnown(right, level)) return isKnown(left, level) ? isolate(MIRROR[op], right, left, level) : undefined;
  if (left.op === "var") return left.index === level.sought ? { op, value: right } : undefined;
  const [a, b] = left.args;
  if (left.op === "step" && op === "eq") return isolate(op, a, build({ ...left, by: -left.by }, [right]), level);
  if ((left.op !== "add" && left.op !== "sub") || !isWhole(left) || !isWhole(right)) return undefined;
  if (isKnown(b, level)) return isolate(op, a, combine(left.op === "add" ? "sub" : "add", right, b), level);
  if (!isKnown(a, level)) return undefined;
  if (left.op === "add") return isolate(op, b, combine("sub", right, a), level);
  return isolate(MIRROR[op], b, combine("sub", a, right), level);
}

const solved = ({ op, args }: Term, level: Unknowns) =>
  isRelation(op) ? isolate(op, args[0], args[1], level) : undefined;

const CUTS: Record<Relation, (candidates: Ranges, value: number) => Ranges> = {
  eq: (candidates, value) => clip(candidates, value, value),
  ne: (candidates) => candidates,
  lt: (candidates, value) => clip(candidates, -Infinity, Math.ceil(value) - 1),
  le: (candidates, value) => clip(candidates, -Infinity, value),
  gt: (candidates, value) => clip(candidates, Math.floor(value) + 1, Infinity),
  ge: (candidates, value) => clip(candidates, value, Infinity),
};

/** Whether a comparison is sure to hold or to fail between these bounds. */
function decide(op: Relation, a: Interval, b: Interval): boolean | undefined {
  if (op === "gt" || op === "ge") return decide(MIRROR[op], b, a);
  if (op === "lt") return a[1] < b[0] || (a[0] >= b[1] ? false : undefined);
  if (op === "le") return a[1] <= b[0] || (a[0] > b[1] ? false : undefined);
  return a[1] < b[0] || a[0] > b[1] ? false : undefined;
}

/** For comparisons that cannot be solved, such as `abs(x-a) + abs(y-b) <= 1`: halves the range until bounds decide. */
function bisecting(op: Relation, args: readonly Term[], { sought, open, tick }: Level): Narrow {
  const [left, right] = args.map((arg) => compileBound(arg, sought, open));
  const search = (binding: Binding, low: number, high: number, kept: number[]): void => {
    tick();
    const holds = decide(op, left(binding, low, high), right(binding, low, high));
    if (holds === false) return;
    if (holds || high - low < MIN_BISECTED) append(kept, low, high);
    else {
      const middle = low + Math.floor((high - low) / 2);
      search(binding, low, middle, kept);
      search(binding, middle + 1, high, kept);
    }
  };
  return (binding, candidates) => {
    const kept: number[] = [];
    for (let i = 0; i < candidates.length; i += 2) search(binding, candidates[i], candidates[i + 1], kept);
    return kept;
  };
}

/** While other variables are open, bounds seldom decide, so only the two ends of the range are trimmed. */
function trimming(op: Relation, args: readonly Term[], { sought, open, tick }: Level): Narrow {
  const [left, right] = args.map((arg) => compileBound(arg, sought, open));
  const outermost = (binding: Binding, low: number, high: number, lowest: boolean): number | undefined => {
    tick();
    const holds = decide(op, left(binding, low, high), right(binding, low, high));
    if (holds === false) return undefined;
    if (holds || high - low < MIN_BISECTED) return lowest ? low : high;
    const middle = low + Math.floor((high - low) / 2);
    return lowest
      ? (outermost(binding, low, middle, true) ?? outermost(binding, middle + 1, high, true))
      : (outermost(binding, middle + 1, high, false) ?? outermost(binding, low, middle, false));
  };
  return (binding, candidates) => {
    const last = candidates[candidates.length - 1];
    const low = candidates.length > 0 ? outermost(binding, candidates[0], last, true) : undefined;
    return low === undefined ? NOTHING : clip(candidates, low, outermost(binding, low, last, false) ?? -Infinity);
  };
}

function narrowAnd(conjuncts: readonly Term[], level: Level): Narrow {
  const share = (term: Term) => (isKnown(term, level) ? 0 : expectedCandidates(term, level, 2 ** 20));
  const steps = conjuncts
    .map((term) => ({ term, share: share(term) }))
    .sort((a, b) => a.share - b.share)
    .map(({ term }) => compileNarrow(term, level))
    .filter((step) => step !== KEEP);
  return (binding, candidates) => {
    let kept = candidates;
    for (let k = 0; k < steps.length && kept.length > 0; k++) kept = steps[k](binding, kept);
    return kept;
  };
}

function narrowOr(branches: readonly Term[], level: Level): Narrow {
  const indexed = indexBranches(branches, (index) => hasValue(index, level));
  if (indexed) {
    const cases = new Map(indexed.cases.map(([value, term]) => [value, compileNarrow(term, level)]));
    const otherwise = compileNarrow(indexed.otherwise, level);
    return (binding, candidates) =>
      unite(cases.get(binding[indexed.index])?.(binding, candidates) ?? NOTHING, otherwise(binding, candidates));
  }
  const steps = branches.map((term) => compileNarrow(term, level));
  if (steps.includes(KEEP)) return KEEP;
  if (steps.length > 16) return (binding, candidates) => uniteAll(steps.map((step) => step(binding, candidates)));
  return (binding, candidates) => {
    let kept = NOTHING;
    for (let k = 0; k < steps.length; k++) kept = unite(kept, steps[k](binding, candidates));
    return kept;
  };
}

/** Which leaf of a listed colour is the sought variable, if any, and which leaves have their values. */
function lookupOf({ args }: Term, level: Unknowns): { leaf: number; known: number[] } {
  return {
    leaf: args.findIndex((arg) => arg.op === "var" && arg.index === level.sought),
    known: [...args.keys()].filter((k) => isKnown(args[k], level)),
  };
}

function narrowListed(guard: Term & { op: "listed" }, level: Level): Narrow {
  const { leaf, known } = lookupOf(guard, level);
  if (leaf < 0) return KEEP;
  const index = guard.listing.index(leaf, known);
  const values = known.map((k) => compile(guard.args[k]));
  return (binding, candidates) =>
    intersect(candidates, index.get(values.map((value) => value(binding)).join()) ?? NOTHING);
}

export function compileNarrow(guard: Term, level: Level): Narrow {
  if (isKnown(guard, level)) {
    const holds = compile(guard);
    return (binding, candidates) => (holds(binding) ? candidates : NOTHING);
  }
  if (guard.op === "and") return narrowAnd(guard.args, level);
  if (guard.op === "or") return narrowOr(guard.args, level);
  if (!guard.variables.includes(level.sought) || guard.op === "ne") return KEEP;
  if (guard.op === "listed") return narrowListed(guard, level);
  if (guard.op === "member" && guard.args[0].op === "var") {
    const cut = guard.negated ? without : intersect;
    return (_, candidates) => cut(candidates, guard.set.ranges);
  }
  if (!isRelation(guard.op)) return KEEP;
  const solution = solved(guard, level);
  if (!solution)
    return (guard.variables.some((index) => level.open.has(index)) ? trimming : bisecting)(guard.op, guard.args, level);
  const [cut, value] = [CUTS[solution.op], compile(solution.value)];
  return (binding, candidates) => cut(candidates, value(binding));
}

/** A rough idea of how many of `size` candidates a guard leaves. It only steers the order of the search. */
export function expectedCandidates(guard: Term, level: Unknowns, size: number): number {
  if (!guard.variables.includes(level.sought)) return size;
  if (guard.op === "and" || guard.op === "or") {
    const parts = guard.args.map((arg) => expectedCandidates(arg, level, size));
    const whole = parts.reduce((a, b) => (guard.op === "and" ? Math.min(a, b) : a + b));
    return Math.min(whole, size);
  }
  if (guard.op === "listed") {
    const { leaf, known } = lookupOf(guard, level);
    return leaf < 0 ? size : Math.min(size, guard.listing.breadth(leaf, known));
  }
  if (guard.op !== "eq" || guard.variables.some((index) => level.open.has(index))) return size;
  return solved(guard, level) ? 1 : Math.sqrt(size);
}
