import type { Command } from "commander";
import { describe } from "../cells/experiments/describe.ts";
import type { SimulationCell } from "../cells/kinds/simulation.ts";
import type { ViewCell } from "../cells/kinds/view.ts";
import { cellsOf } from "../cells/notebook.ts";
import { findCell } from "../cells/resolve.ts";
import type { SimulationSpec } from "../engine/experiment/spec.ts";
import { InputError, type Problem } from "../engine/problem.ts";
import type { Result } from "../engine/results/result.ts";
import { type Table, tableOf, timesOf } from "../engine/results/table.ts";
import { DEFAULT_VIEW, type ViewSpec } from "../engine/spec/view.ts";
import { tableCsv } from "../formats/csv/write.ts";
import { SIZES } from "../views/figure/spec.ts";
import { whole } from "./support/arguments.ts";
import { showingOf } from "./support/columns.ts";
import { withFiringLog, withRunner } from "./support/compute.ts";
import {
  addMeasureOptions,
  checkMeasureFlags,
  type MeasureFlags,
  measuresCsv,
  withDataOption,
  writeSurvival,
} from "./support/measures.ts";
import { tellProblems, UsageError } from "./support/messages.ts";
import { otherCell } from "./support/other-cell.ts";
import { figureFormat, withOutputs, writeOutput } from "./support/output.ts";
import { addRunOptions } from "./support/run-options.ts";
import { type Source, withSource } from "./support/source.ts";
import { type RunCell, Study } from "./support/study.ts";
import { sweepCell } from "./sweep.ts";

/** How to draw a simulation that is run by its own name: as its first plot does, unless columns are asked for. */
function viewFor({ notebook }: Source, cell: RunCell, flags: MeasureFlags): ViewSpec {
  if (flags.columns || flags.select !== undefined) return DEFAULT_VIEW;
  const plots = ({ sources, view }: ViewCell) =>
    sources.includes(cell.name) &&
    view.viewer !== "table" &&
    (view.selection.names?.length !== 0 || !!view.selection.pattern);
  return cellsOf(notebook, "view").find(plots)?.view ?? DEFAULT_VIEW;
}

function announce(source: Source, result: Result, runs: number): void {
  const warnings = result.warnings.map(({ message, subject }): Problem => ({ severity: "warning", message, subject }));
  const gaps = (result.measures ?? result.series).flatMap(({ warning: message }): Problem[] =>
    message ? [{ severity: "warning", message }] : [],
  );
  tellProblems(source.path, [...warnings, ...gaps].map(source.locate));
  if (!result.failure) return;
  const { message, subject, run } = result.failure;
  throw new InputError(runs > 1 && result.random ? `run ${run + 1}: ${message}` : message, { subject });
}

/** Several simulations side by side, each column under its simulation's name. */
function joined([first, ...others]: readonly { readonly name: string; readonly table: Table }[]): Table {
  if (others.length === 0) return first.table;
  if (others.some(({ table }) => timesOf(table).join() !== timesOf(first.table).join())) {
    throw new InputError(
      "The view's simulations have different times, so they make no one table: run each by its name",
    );
  }
  const series = [first, ...others].flatMap(({ name, table }) =>
    table.series.map((column) => ({ ...column, name: `${name}.${column.name}` })),
  );
  return { ...first.table, series };
}

function simulateAll(studies: readonly Study<SimulationCell>[], flags: MeasureFlags, stored?: ViewSpec) {
  const divisible = studies.some(({ settings }) => settings.runs > 1);
  const several = studies.length > 1;
  return withRunner(flags, divisible, (runner) =>
    withFiringLog(flags, several ? ["simulation"] : [], async (logger) => {
      const outcomes = [];
      for (const study of studies) {
        const onFiring = logger(several ? [study.cell.name] : []);
        const { output, script } = await study.evaluate(runner, async (spec) => ({
          ...(study.cell.measures
            ? { columns: [], formulas: flags.formula, view: stored }
            : await showingOf(runner, spec, flags, stored)),
          onFiring,
        }));
        outcomes.push({ result: output.result as Result, spec: output.spec as SimulationSpec, view: script.view });
      }
      return outcomes;
    }),
  );
}

async function run(source: Source, flags: MeasureFlags): Promise<void> {
  const other = otherCell(source.notebook, flags.cell);
  if (other) return (await import("./all.ts")).runCell(source, other, flags);
  const chosen = findCell(source.notebook, flags.cell, ["simulation", "sweep", "view"]);
  const names = chosen.kind !== "view" ? [chosen.name] : chosen.sources.length > 0 ? chosen.sources : [""];
  const cells = names.map((name) => findCell(source.notebook, name, ["simulation", "sweep"]));
  const format = figureFormat(flags.output);
  const view = chosen.kind === "view" ? chosen.view : format && viewFor(source, chosen, flags);
  if (!cells.every((cell) => cell.kind === "simulation")) {
    return sweepCell(source, cells[0], flags, chosen.kind === "view" ? view : undefined);
  }

  const isMeasured = flags.measure !== undefined || flags.survival;
  checkMeasureFlags(flags, cells[0].measures);
  if (isMeasured && cells.length > 1) throw new UsageError("Measures are of one simulation: name it with --cell");
  if (flags.measure && format && !flags.survival) throw new UsageError("One row of measures makes no picture");
  const studies = cells.map(
    (cell) =>
      new Study<SimulationCell>(
        source,
        { ...cell, measures: isMeasured ? (flags.measure ?? cell.measures) : undefined },
        flags,
      ),
  );
  const outcomes = await simulateAll(studies, flags, view);
  for (const [i, { result }] of outcomes.entries()) announce(source, result, studies[i].settings.runs);
  const tables = outcomes.map(({ result }, i) => ({ name: names[i], table: tableOf(result) }));
  if (flags.survival) return writeSurvival(names[0], tables[0].table, flags);
  if (isMeasured) return writeOutput(flags.output, measuresCsv(outcomes[0].result, flags));
  if (!format) return writeOutput(flags.output, tableCsv(joined(tables), flags));
  const { drawFigure } = await import("./figure.ts");
  const sources = tables.map(({ name, table }, i) => ({ name, ...describe(table, outcomes[i].spec) }));
  const picture = await drawFigure(format, sources.concat(source.data ?? []), outcomes[0].view, undefined, flags.dpi);
  await writeOutput(flags.output, [picture]);
}

export function addRunCommand(program: Command): void {
  const command = program
    .command("run")
    .description("simulate, and write CSV: time, then the columns; or one row of measures")
    .argument("<file>", "a notebook, a model or an experiment");
  addMeasureOptions(
    addRunOptions(command)
      .option("--dpi <n>", "the resolution of a PNG [a figure's own, or 192]", whole(SIZES.dpi.min, SIZES.dpi.max))
      .option(
        "--all",
        "write every view, table and figure, or the files that an experiment names, into the folder of -o",
      ),
  );
  command.action(async (path: string, flags: MeasureFlags & { readonly all?: boolean }) => {
    if (flags.all) return (await import("./all.ts")).runAll(path, flags);
    return withOutputs([flags.output, flags.firings], path, () =>
      withSource(path, async (source) => run(await withDataOption(source, flags), flags)),
    );
  });
}
