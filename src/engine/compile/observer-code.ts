import { type Expr, ref } from "../expr/expr.ts";
import { readingUnits } from "./molecules.ts";
import { markingScope } from "./names.ts";
import { NO_SWITCHES, type Rows } from "./rows.ts";
import type { Unit } from "./unit.ts";

/** Writes the observers' values to `out`. A transition's name stands for its column, which `rateOf` gives. */
export type Observe = (out: Float64Array, rateOf: (transition: number) => number) => void;

const ALONE: Rows = {
  ids: Int32Array.of(0),
  places: NO_SWITCHES,
  params: { width: 0, cells: new Float64Array(0) },
  switches: NO_SWITCHES,
};

export function resolveObservers(
  { net, flat, traits, implied }: Unit["program"],
  observers: readonly number[],
): Expr[] {
  const scope = markingScope(net, flat, (transition) => ref("rate", transition));
  const inUnits = readingUnits(net, traits);
  return observers.map((index) => implied?.observers.get(index) ?? inUnits(scope.observer(index)));
}

export function compileObservers(unit: Unit, formulas: readonly Expr[]): Observe {
  const families = formulas.map((formula, position) => ({ rows: ALONE, formula, position }));
  return unit.sweep(families, "out, rateOf", "", (site, { formula, position }) => {
    const read = site.onMarking();
    const value = site.value(formula, (leaf) => (leaf.space === "rate" ? `rateOf(${leaf.index})` : read(leaf)));
    site.block.add(`out[${position}] = ${value};`);
  });
}
