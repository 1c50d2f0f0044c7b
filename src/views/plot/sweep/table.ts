import { factorName, type SweepResult } from "../../../engine/results/sweep.ts";
import type { Table } from "../sheet.ts";
import type { SweepChoice } from "./choice.ts";

/** One row per point. */
export function sweepTable({ plan, points, random }: SweepResult, { outcomes }: SweepChoice): Table {
  const measured = outcomes.flatMap(({ label, of }) => {
    const estimates = points.map(of);
    const means = { name: label, cells: estimates.map((estimate) => estimate?.mean) };
    return random ? [means, { name: "standard error", cells: estimates.map((estimate) => estimate?.error) }] : [means];
  });
  return [
    ...plan.factors.map((factor, k) => ({ name: factorName(factor), cells: points.map(({ at }) => at[k]) })),
    ...measured,
    ...(points.some(({ failure }) => failure)
      ? [{ name: "failure", cells: points.map(({ failure }) => failure) }]
      : []),
  ];
}
