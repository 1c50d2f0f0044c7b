import { join } from "node:path";
import { outputsOf } from "../cells/graph/once.ts";
import type { Ref } from "../cells/kind.ts";
import type { FormulaCell } from "../cells/kinds/formula.ts";
import type { Cell, OutputOf } from "../cells/kinds/index.ts";
import type { Output } from "../cells/output.ts";
import { InputError, type Problem } from "../engine/problem.ts";
import { DEFAULT_VIEW, type Selection } from "../engine/spec/view.ts";
import { failureNotes } from "../views/plot/sweep/points.ts";
import { makeFolder, writeReports } from "./reports.ts";
import { withRunner } from "./support/compute.ts";
import { refuseOthers, withOptionsEverywhere } from "./support/everywhere.ts";
import { piecesOf } from "./support/exhibits.ts";
import { reportError, showProgress, tellProblems, UsageError } from "./support/messages.ts";
import { filesOf } from "./support/notebook-files.ts";
import { type Chunk, checkWritable, figureFormat, writeOutput } from "./support/output.ts";
import type { RunFlags } from "./support/run-options.ts";
import { type Source, withSource } from "./support/source.ts";

function tellOf({ path }: Source, cell: string, severity: Problem["severity"], messages: readonly string[]): void {
  tellProblems(
    path,
    messages.map((message) => ({ severity, message: `in ${cell}: ${message}` })),
  );
  if (severity === "error" && messages.length > 0) process.exitCode = 1;
}

/** Works out cells as the page does. Each one's warnings and faults are told once, and a fault makes the exit code 1. */
function withCells<T>(
  source: Source,
  flags: RunFlags,
  asked: readonly Ref[],
  work: (outputOf: (name: string) => Promise<Output>) => Promise<T>,
): Promise<T> {
  const announce = ({ name }: Cell, output: Output) => {
    const { warnings, error, table, sheet } = output as OutputOf<FormulaCell>;
    // A bad line of a formula cell spoils no other line, so it counts only where the whole cell is written.
    const lines = name === (flags.cell ?? name) ? (sheet?.lines ?? []) : [];
    const errors = [
      ...(error === undefined ? [] : [error]),
      ...(table?.rows ? failureNotes(table) : []),
      ...lines.flatMap(({ name, line, error }) => (error ? `${name ?? `line ${line}`}: ${error}` : [])),
    ];
    const own = warnings.filter(({ cell, message }) => cell === name && !errors.includes(message));
    tellOf(
      source,
      name,
      "warning",
      own.map(({ message }) => message),
    );
    tellOf(source, name, "error", errors);
  };
  tellProblems(source.path, source.losses.map(source.locate));
  const notebook = withOptionsEverywhere(source.notebook, flags);
  return withRunner(flags, true, (runner) =>
    work(outputsOf(notebook, asked, { runner, onProgress: showProgress }, announce)),
  );
}

async function writeAll(source: Source, flags: RunFlags, folder: string): Promise<void> {
  const { asked, writeWith } = filesOf(source.notebook);
  makeFolder(folder);

  async function write(cell: Cell, file: string, content: () => Promise<Iterable<Chunk>>): Promise<boolean> {
    const path = join(folder, file);
    try {
      checkWritable(path, source.path);
      await writeOutput(path, await content());
      return true;
    } catch (error) {
      if (error instanceof InputError) tellOf(source, cell.name, "error", [error.message]);
      else process.exitCode = Math.min(1, reportError(error));
      return false;
    }
  }

  await withCells(source, flags, asked, (outputOf) => writeWith(write, outputOf, flags));
}

/** Writes all that a notebook shows, or a file names, into a folder. A cell that fails costs no other its files. */
export function runAll(path: string, flags: RunFlags): Promise<void> {
  const { output } = flags;
  if (output === undefined || output === "-") throw new UsageError("--all needs a folder to write into: add -o DIR");
  refuseOthers(flags, ["all"], "--all");
  return withSource(path, (source) =>
    source.reports ? writeReports(source, source.reports, flags, output) : writeAll(source, flags, output),
  );
}

function selectionOf({ columns, select }: RunFlags): Selection | undefined {
  return columns ? { names: columns } : select === undefined ? undefined : { pattern: select, nodes: "all" };
}

/** Writes what any cell shows, as the page exports it. Nothing is written of a cell that has failed or is stale. */
export async function runCell(source: Source, cell: Cell, flags: RunFlags): Promise<void> {
  const isFigure = cell.kind === "figure";
  refuseOthers(flags, isFigure ? ["cell"] : ["cell", "columns", "select"], `the ${cell.kind} cell ${cell.name}`);
  const format = figureFormat(flags.output);
  if (isFigure && !format)
    throw new UsageError(`${cell.name} is a figure: write it with -o to a .pdf, .svg or .png file`);
  const selection = selectionOf(flags);
  const view = { ...(cell.kind === "view" ? cell.view : DEFAULT_VIEW), ...(selection && { selection }) };
  const givers = cell.kind === "view" ? cell.sources : isFigure ? [] : [cell.name];
  const asked = givers.map((name): Ref => ({ cell: name, ports: ["table"], view }));
  const output = await withCells(source, flags, asked, (outputOf) => outputOf(cell.name));
  if (output.status !== "fresh") return;
  const unknown = flags.columns?.find(
    (name) => !(output.columns ?? output.table?.series)?.some((each) => each.name === name),
  );
  if (unknown) throw new InputError(`${cell.name} has no column ${unknown}`);
  const pieces = piecesOf(cell, output, source.notebook, selection);
  if (pieces.length === 0) throw new InputError(`${cell.name} has nothing to write`);
  if (!format) return writeOutput(flags.output, (await pieces[0].csv?.(flags)) ?? []);
  const { picture } = pieces.find(({ isFigure }) => isFigure) ?? pieces[0];
  if (!picture) throw new InputError(`${cell.name} has no columns to draw`);
  await writeOutput(flags.output, [await picture(format, flags.dpi)]);
}
