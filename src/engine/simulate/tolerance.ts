import type { Program } from "../compile/program.ts";
import { mayFlow } from "../compile/roles.ts";
import { cellAt, isPlace, placeAt } from "../compile/rows.ts";
import type { Start } from "../compile/start.ts";
import { evaluation } from "../expr/algebra.ts";
import type { SolverSettings } from "./settings.ts";

function medianSize(values: Float64Array): number | undefined {
  const sizes = values
    .map(Math.abs)
    .filter((size) => size > 0 && size < Infinity)
    .sort();
  return sizes[sizes.length >> 1];
}

/** Roughly what a transition of each family would bring to flowing places in the run, with its switches half on. */
function amountsToCome({ behaviours, componentOf }: Program, { marking, constants }: Start, end: number): number[] {
  return behaviours.flatMap(({ rows, role, flow, changes }) => {
    const evaluate = evaluation((leaf) => {
      if (isPlace(leaf)) return marking[placeAt(rows, 0, leaf)];
      if (leaf.space === "param") return cellAt(rows.params, 0, leaf.index);
      return leaf.space === "constant" ? constants[leaf.index] : leaf.space === "time" ? end / 2 : 0.5;
    });
    return changes
      .filter(({ slot }) => componentOf[cellAt(rows.places, 0, slot)] >= 0)
      .map(({ net }) => evaluate(net) * (mayFlow(role) ? evaluate(flow) * end : 1));
  });
}

/** Amounts in a tiny compartment can lie wholly below `atol`, which would leave them without error control. */
export function absoluteTolerance(program: Program, start: Start, { atol, end }: SolverSettings): number {
  if (program.flowing.length === 0) return atol;
  const typical =
    medianSize(Float64Array.from(program.flowing, (place) => start.marking[place])) ??
    // A rate may be in the far tail of a pulse, so this guess has a floor.
    Math.max(1e-30, medianSize(Float64Array.from(amountsToCome(program, start, end))) ?? 1);
  return atol * Math.min(1, 1e3 * typical);
}
