import { type Expr, refsOf } from "../expr/expr.ts";
import { type Owner, pairOff } from "./constraints.ts";
import { NO_SWITCHES, type Rows } from "./rows.ts";

/** How some *implied* places follow from the others at each moment. Its formula has no slots or params. */
export interface Rule {
  /**
   * A `definition` gives its place the formula's value, and a `constraint` holds the formula at 0. A `delay` gives its
   * place the value that `source` had earlier, by as long as the formula says. The formula of a `fast` transition is its rate.
   */
  readonly kind: "definition" | "constraint" | "delay" | "fast";
  readonly owner: Owner;
  readonly places: readonly number[];
  readonly formula: Expr;
  /** For its switches. */
  readonly rows: Rows;
  /** A place for a delay, and the transition for a fast one. */
  readonly source: number;
}

export function ruleOf(kind: Rule["kind"], owner: Owner, places: number[], formula: Expr, source = -1): Rule {
  const params = { width: 0, cells: new Float64Array(0) };
  const rows = { ids: Int32Array.of(0), places: NO_SWITCHES, params, switches: NO_SWITCHES };
  return { kind, owner, places, formula, rows, source };
}

export const placesIn = (formula: Expr): number[] =>
  refsOf(formula).flatMap(({ space, index }) => (space === "place" ? index : []));

/** Groups of rules that depend on each other, each after those that it reads (Tarjan's strong components). */
export function inSolvingOrder(rules: readonly Rule[]): Rule[][] {
  const makers = new Map<number, Rule[]>();
  for (const rule of rules) for (const place of rule.places) makers.set(place, [...(makers.get(place) ?? []), rule]);
  const groups: Rule[][] = [];
  const open: Rule[] = [];
  /** The position in `open`; infinite once it is in a group. */
  const depths = new Map<Rule, number>();
  const path: { depth: number; least: number; needs: Rule[] }[] = [];
  const enter = (rule: Rule): void => {
    const depth = open.push(rule) - 1;
    depths.set(rule, depth);
    const needs = [...placesIn(rule.formula), ...rule.places].flatMap((place) => makers.get(place) ?? []);
    path.push({ depth, least: depth, needs });
  };
  for (const root of rules) {
    if (!depths.has(root)) enter(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const needed = top.needs.pop();
      if (needed) {
        if (depths.has(needed)) top.least = Math.min(top.least, depths.get(needed) as number);
        else enter(needed);
        continue;
      }
      path.pop();
      if (top.least < top.depth) path[path.length - 1].least = Math.min(path[path.length - 1].least, top.least);
      else {
        groups.push(open.splice(top.depth));
        for (const rule of groups[groups.length - 1]) depths.set(rule, Infinity);
      }
    }
  }
  return groups;
}

/** The constraints, each with the solved place that it determines. */
export function paired(constraints: readonly Rule[], solved: ReadonlyMap<number, Owner>): Rule[] {
  const places = pairOff(
    constraints.map(({ owner, formula }) => ({ owner, reads: placesIn(formula) })),
    solved,
  );
  return constraints.map((rule, i) => ({ ...rule, places: [places[i]] }));
}
