import type { Command } from "commander";
import { cellsOf, type RunCell, type ViewCell } from "../cells/notebook.ts";
import { findCell, resolveSources } from "../cells/resolve.ts";
import type { SimulationSpec } from "../engine/experiment/spec.ts";
import { InputError, type Problem } from "../engine/problem.ts";
import type { Result } from "../engine/results/result.ts";
import { DEFAULT_VIEW, type ViewSpec } from "../engine/spec/view.ts";
import { resultCsv } from "../formats/csv/write.ts";
import { recordingOf } from "./support/columns.ts";
import { specOf, tellSeed, withFiringLog, withRunner } from "./support/compute.ts";
import { tellProblems } from "./support/messages.ts";
import { checkWritable, figureFormat, writeOutput } from "./support/output.ts";
import { addRunOptions, type RunFlags } from "./support/run-options.ts";
import { type Source, withSource } from "./support/source.ts";
import { sweepCell } from "./sweep.ts";

interface NamedResult {
  readonly name: string;
  readonly result: Result;
}

/** How to draw a simulation that is run by its own name: as its first plot does, unless columns are asked for. */
function viewFor({ notebook }: Source, cell: RunCell, flags: RunFlags): ViewSpec {
  if (flags.columns || flags.select !== undefined) return DEFAULT_VIEW;
  const plots = ({ sources, view }: ViewCell) =>
    sources.includes(cell.name) &&
    view.viewer !== "table" &&
    (view.selection.names?.length !== 0 || !!view.selection.pattern);
  return cellsOf(notebook, "view").find(plots)?.view ?? DEFAULT_VIEW;
}

function announce(source: Source, spec: SimulationSpec, result: Result): void {
  tellSeed(spec, result);
  const warnings = result.warnings.map(({ message, subject }): Problem => ({ severity: "warning", message, subject }));
  tellProblems(source.path, warnings.map(source.locate));
  if (!result.failure) return;
  const { message, subject, run } = result.failure;
  throw new InputError(spec.settings.runs > 1 && result.random ? `run ${run + 1}: ${message}` : message, { subject });
}

/** Several simulations side by side, each column under its simulation's name. */
function joined([first, ...others]: readonly NamedResult[]): Result {
  if (others.length === 0) return first.result;
  if (others.some(({ result }) => result.times.join() !== first.result.times.join())) {
    throw new InputError(
      "The view's simulations have different times, so they make no one table: run each by its name",
    );
  }
  const series = [first, ...others].flatMap(({ name, result }) =>
    result.series.map((column) => ({ ...column, name: `${name}.${column.name}` })),
  );
  return { ...first.result, series };
}

function simulateCells(source: Source, cells: readonly RunCell[], flags: RunFlags, stored?: ViewSpec) {
  const specs = cells.map((cell) => specOf(source, cell, flags));
  const divisible = specs.some(({ settings }) => settings.runs > 1);
  const several = cells.length > 1;
  return withRunner(flags, divisible, (runner) =>
    withFiringLog(runner, flags, several ? ["simulation"] : [], async (simulate) => {
      const outcomes = [];
      for (const [index, spec] of specs.entries()) {
        const { name } = cells[index];
        const { columns, keep, view } = await recordingOf(runner, spec, flags, stored);
        outcomes.push({ name, spec, view, result: await simulate({ ...spec, columns }, several ? [name] : [], keep) });
      }
      return outcomes;
    }),
  );
}

async function run(source: Source, flags: RunFlags): Promise<void> {
  const chosen = findCell(source.notebook, flags.cell, ["simulation", "sweep", "view"]);
  const cells = chosen.kind === "view" ? resolveSources(source.notebook, chosen) : [chosen];
  const format = figureFormat(flags.output);
  const view = chosen.kind === "view" ? chosen.view : format && viewFor(source, chosen, flags);
  if (cells.some(({ kind }) => kind === "sweep")) {
    if (cells.length > 1) throw new InputError("The view shows a sweep beside other cells: run each by its name");
    return sweepCell(source, cells[0], flags, chosen.kind === "view" ? view : undefined);
  }

  const outcomes = await simulateCells(source, cells, flags, view);
  for (const { spec, result } of outcomes) announce(source, spec, result);
  if (!format) return writeOutput(flags.output, resultCsv(joined(outcomes), flags));
  const { drawFigure } = await import("./figure.ts");
  await writeOutput(flags.output, [await drawFigure(format, outcomes, outcomes[0].view)]);
}

export function addRunCommand(program: Command): void {
  const command = program
    .command("run")
    .description("simulate, and write CSV: time, then the columns")
    .argument("<file>", "a notebook or a model");
  addRunOptions(command).action((path: string, flags: RunFlags) => {
    for (const output of [flags.output, flags.firings]) checkWritable(output, path);
    return withSource(path, (source) => run(source, flags));
  });
}
