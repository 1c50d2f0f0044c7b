import type { Table } from "../../../engine/results/table.ts";
import type { Sheet } from "../sheet.ts";
import type { SweepChoice } from "./choice.ts";
import { pointsOf } from "./point.ts";

/** One row per point. */
export function sweepSheet(sweep: Table, { outcomes }: SweepChoice): Sheet {
  const { keys, random } = sweep;
  const points = pointsOf(sweep);
  const measured = outcomes.flatMap(({ label, of }) => {
    const estimates = points.map(of);
    const means = { name: label, cells: estimates.map((estimate) => estimate?.mean) };
    return random ? [means, { name: "standard error", cells: estimates.map((estimate) => estimate?.error) }] : [means];
  });
  return [
    ...keys,
    ...measured,
    ...(points.some(({ failure }) => failure)
      ? [{ name: "failure", cells: points.map(({ failure }) => failure) }]
      : []),
  ];
}
