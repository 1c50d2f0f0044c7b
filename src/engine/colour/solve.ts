import { InputError } from "../problem.ts";
import { withCommas } from "../wording.ts";
import type { BasicSet } from "./basic-set.ts";
import type { Budget } from "./budget.ts";
import { type Choose, surelyExceeds } from "./estimate.ts";
import type { Interval } from "./intervals.ts";
import { compileNarrow, expectedCandidates } from "./narrow.ts";
import { clip, countOf, type Ranges } from "./ranges.ts";
import { Growing } from "./tables.ts";
import { and, type Binding, compile, conjunctsOf, evaluateClosed, type Term } from "./terms.ts";

export interface Unknown {
  readonly index: number;
  readonly set: BasicSet;
}

export interface Solutions {
  /** Infinity if the search was given up for finding too many. The first of them can still be loaded. */
  readonly count: number;
  /** Writes solution number `row` into `binding`. */
  load(row: number, binding: Binding): void;
}

const NO_SOLUTIONS: Solutions = { count: 0, load() {} };
const PULSE_STEPS = 2 ** 15;
/** The steps that each solution earns, so that only a fruitless search runs out of patience. */
const STEPS_PER_SOLUTION = 200;
/** A search that has found this many solutions checks whether it is heading past the limit. */
export const ESTIMATE_AFTER = 50_000;
/** With more variables than this, only one order of search is considered. */
const MAX_STARTS = 12;
const TIGHTENINGS = 8;
const MIN_TIGHTENED = 6;

export const emptyBinding = (unknowns: readonly Unknown[]): Binding =>
  new Float64Array(unknowns.reduce((length, { index }) => Math.max(length, index + 1), 0));

/** An unknown with the values that it may still take. */
interface Candidates {
  readonly index: number;
  readonly ranges: Ranges;
}

function openRanges(unknowns: readonly Candidates[]): Map<number, Interval> {
  return new Map(unknowns.map(({ index, ranges }) => [index, [ranges[0], ranges[ranges.length - 1]]]));
}

/** Cuts each variable's range down by the others' bounds, as in `x < y & y <= 14`. Empty if one has no value left. */
function tighten(guard: Term, unknowns: readonly Unknown[], tick: () => void): Candidates[] {
  const all = unknowns.map(({ index, set }) => ({ index, ranges: set.ranges }));
  const binding = emptyBinding(unknowns);
  for (let round = 0, changed = all.length > 1; changed && round < TIGHTENINGS; round++) {
    changed = false;
    for (const one of all.filter(({ ranges }) => countOf(ranges) >= MIN_TIGHTENED)) {
      const open = openRanges(all.filter((other) => other !== one));
      const kept = compileNarrow(guard, { sought: one.index, open, tick })(binding, one.ranges);
      if (kept.length === 0) return [];
      const ranges = clip(one.ranges, kept[0], kept[kept.length - 1]);
      changed ||= 2 * countOf(ranges) < countOf(one.ranges);
      one.ranges = ranges;
    }
  }
  return all;
}

/** Starting from `first`, always takes the variable with the fewest candidates next. */
function greedyOrder(guard: Term, unknowns: readonly Candidates[], first: Candidates) {
  const order: Candidates[] = [];
  const open = openRanges(unknowns);
  const widthOf = ({ index, ranges }: Candidates) => {
    const others = new Map(open);
    others.delete(index);
    return expectedCandidates(guard, { sought: index, open: others }, countOf(ranges));
  };
  let cost = 0;
  for (let nodes = 1; open.size > 0; cost += nodes) {
    const choices = order.length === 0 ? [first] : unknowns.filter(({ index }) => open.has(index));
    const widths = choices.map(widthOf);
    const least = Math.min(...widths);
    const next = choices[widths.indexOf(least)];
    order.push(next);
    open.delete(next.index);
    nodes *= least;
  }
  return { order, cost };
}

/** Binds one variable after another, each only to values that the guard leaves possible. */
function search(guard: Term, unknowns: readonly Unknown[], budget: Budget, most: number): Solutions {
  const rows = new Growing(Float64Array);
  let count = 0;
  const lastStep = budget.steps + budget.patience / (1 + Math.min(guard.size, 4000) / 40);
  const tick = () => {
    if (++budget.steps % PULSE_STEPS !== 0) return;
    budget.onPulse?.();
    if (budget.steps < lastStep + count * STEPS_PER_SOLUTION) return;
    const combinations = withCommas(unknowns.reduce((product, { set }) => product * set.size, 1));
    throw new InputError(
      `its condition cannot be solved for its variables, and ${combinations} combinations are too many to try. ` +
        "Write it with equalities such as y = x+1, use smaller colour sets, or raise the unfolding limit.",
    );
  };
  const tightened = tighten(guard, unknowns, tick);
  if (tightened.length === 0) return NO_SOLUTIONS;
  const { order } = tightened
    .slice(0, tightened.length > MAX_STARTS ? 1 : undefined)
    .map((first) => greedyOrder(guard, tightened, first))
    .reduce((best, other) => (other.cost < best.cost ? other : best));
  const narrows = order.map(({ index }, depth) =>
    compileNarrow(guard, { sought: index, open: openRanges(order.slice(depth + 1)), tick }),
  );
  const holds = compile(guard);
  const binding = emptyBinding(unknowns);
  const probe = (choose: Choose): number => {
    const path = emptyBinding(unknowns);
    let paths = 1;
    for (const [depth, { index, ranges }] of order.entries()) {
      const [value, branches] = choose(narrows[depth](path, ranges));
      if (branches === 0) return 0;
      path[index] = value;
      paths *= branches;
    }
    return holds(path) ? paths : 0;
  };
  const descend = (depth: number): void => {
    const { index, ranges } = order[depth];
    const candidates = narrows[depth](binding, ranges);
    for (let i = 0; i < candidates.length; i += 2) {
      for (let value = candidates[i]; value <= candidates[i + 1] && count <= most; value++) {
        tick();
        binding[index] = value;
        if (depth + 1 < order.length) descend(depth + 1);
        else if (holds(binding)) {
          for (let k = 0; k <= depth; k++) rows.push(binding[order[k].index]);
          if (++count === ESTIMATE_AFTER && surelyExceeds(most, probe)) count = Infinity;
        }
      }
    }
  };
  descend(0);
  const table = rows.finish();
  return {
    count: count > most ? Infinity : count,
    load(row, into) {
      for (let k = 0; k < order.length; k++) into[order[k].index] = table[row * order.length + k];
    },
  };
}

/** Splits the variables into groups that no part of the guard connects. */
function independentGroups(conjuncts: readonly Term[], unknowns: readonly Unknown[]): Unknown[][] {
  let groups = unknowns.map((unknown) => [unknown]);
  for (const { variables } of conjuncts) {
    const linked = groups.filter((group) => group.some(({ index }) => variables.includes(index)));
    if (linked.length < 2) continue;
    const merged = unknowns.filter((unknown) => linked.some((group) => group.includes(unknown)));
    groups = groups.flatMap((group) => (group === linked[0] ? [merged] : linked.includes(group) ? [] : [group]));
  }
  return groups;
}

/** The bindings that satisfy a guard, each once. Independent groups are solved apart and never multiplied out. */
export function solve(guard: Term, unknowns: readonly Unknown[], budget: Budget, most: number): Solutions {
  const conjuncts = conjunctsOf(guard);
  if (unknowns.some(({ set }) => set.size === 0)) return NO_SOLUTIONS;
  if (conjuncts.some((term) => term.variables.length === 0 && !evaluateClosed(term))) return NO_SOLUTIONS;
  const factors: Solutions[] = [];
  for (const group of independentGroups(conjuncts, unknowns)) {
    const own = conjuncts.filter(({ variables }) => group.some(({ index }) => variables.includes(index)));
    const [{ index, set }] = group;
    const load = (row: number, binding: Binding) => {
      binding[index] = set.valueAt(row);
    };
    const factor = own.length > 0 ? search(and(own), group, budget, most) : { count: set.size, load };
    if (factor.count === 0) return NO_SOLUTIONS;
    factors.push(factor);
  }
  return {
    count: factors.reduce((product, { count }) => product * count, 1),
    load(row, binding) {
      for (let k = factors.length - 1, rest = row; k >= 0; k--) {
        factors[k].load(rest % factors[k].count, binding);
        rest = Math.floor(rest / factors[k].count);
      }
    },
  };
}
