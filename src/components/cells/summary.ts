import { type Cell, kindOf, type OutputOf } from "../../cells/kinds/index.ts";
import { LIVE_VALUE } from "../../cells/live.ts";
import type { Output } from "../../cells/output.ts";
import type { Result } from "../../engine/results/result.ts";
import { factorName } from "../../engine/results/sweep.ts";
import { type SolverSettings, withDefaults } from "../../engine/spec/settings.ts";
import { counted, sizeText } from "../../engine/wording.ts";
import { CHOICES } from "./solver-options.ts";

const joined = (parts: readonly unknown[]) => parts.filter(Boolean).join(" · ");

export function describeRuns({ algorithm, solver, runs, random, seed }: Result): string {
  const method = [CHOICES.algorithm.options[algorithm][0], solver && CHOICES.solver.options[solver][0]];
  return joined([...method, ...(random ? [counted(runs, "run"), `seed ${seed}`] : ["no randomness"])]);
}

export function describeSettings({ algorithm, start, end, runs, seed }: SolverSettings): string {
  const span = `time ${start} to ${end}`;
  return joined([
    CHOICES.algorithm.options[algorithm][0],
    span,
    counted(runs, "run"),
    seed !== undefined && `seed ${seed}`,
  ]);
}

/** A line of Markdown without its marks. */
export const plainText = (line: string): string =>
  line
    .replace(LIVE_VALUE, "…")
    .replace(/\[([^\][]*)\]\([^()]*\)/g, "$1")
    .replace(/^[\s#>]+|[*`$]/g, "")
    .trim();

function particulars(cell: Cell, output: Output): string | undefined {
  switch (cell.kind) {
    case "text":
      return plainText(cell.text.trim().split("\n", 1)[0].slice(0, 300));
    case "model": {
      const { places, transitions, arcs } = cell.net;
      return sizeText({ places: places.length, transitions: transitions.length, arcs: arcs.length });
    }
    case "values": {
      const { overrides = [], valueSets = [], rateSet, rates = [] } = cell.values;
      const changes = joined([
        ...overrides.map(({ name, value }) => `${name} = ${value}`),
        ...valueSets.map(({ group, set }) => `${group}: ${set}`),
        rateSet && `rates: ${rateSet}`,
        rates.length > 0 && counted(rates.length, "replaced rate"),
        cell.settle && "settles first",
        cell.steps?.length && counted(cell.steps.length, "step"),
      ]);
      return changes || "Nothing is changed";
    }
    case "solver":
      return describeSettings(withDefaults(cell.settings));
    case "simulation": {
      const { result, status } = output as OutputOf<typeof cell>;
      const measures = cell.measures?.length && counted(cell.measures.length, "measure");
      return joined([measures, result && status !== "failed" && describeRuns(result)]);
    }
    case "view":
      return cell.view.title || cell.view.selection.names?.join(", ");
    case "sweep":
      return cell.plan.factors.length > 0 ? `Varies ${cell.plan.factors.map(factorName).join(", ")}` : undefined;
    case "data":
      return `${counted(cell.rows.length, "row")} of ${cell.columns.map(({ header }) => header).join(", ")}`;
    case "formula":
      return joined(cell.text.split("\n"));
    case "fit":
      return cell.estimates.length > 0 ? `Estimates ${cell.estimates.map(({ name }) => name).join(", ")}` : undefined;
    case "figure":
      return cell.panels.map((panel) => panel.cell).join(", ") || undefined;
    default:
      return undefined;
  }
}

/** What a cell is about, in a line. It quotes no result, for which a line has no room to say how far it holds. */
export const summaryOf = (cell: Cell, output: Output): string => particulars(cell, output) ?? kindOf(cell).hint;
