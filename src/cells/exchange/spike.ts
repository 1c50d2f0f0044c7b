import { defined } from "../../engine/net/define.ts";
import { namesOf } from "../../engine/net/net.ts";
import { InputError, type Problem, warning } from "../../engine/problem.ts";
import type { Series } from "../../engine/results/result.ts";
import { completeSettings, overrideSettings } from "../../engine/spec/settings.ts";
import type { Column } from "../../engine/spec/trace.ts";
import { DEFAULT_VIEW } from "../../engine/spec/view.ts";
import { didYouMean } from "../../engine/suggest.ts";
import { keyCell } from "../../formats/csv/write.ts";
import { grouped } from "../../formats/data/grouped.ts";
import type { Branch, Export } from "../../formats/spike/read.ts";
import { layered } from "../experiments/setup.ts";
import { Assembly } from "./assembly.ts";
import { type Imported, type Report, type ReportContext, tellWarnings } from "./imported.ts";

/** The column under each header, in Spike's order. */
function headersOf(
  { choices }: Export,
  available: readonly Column[],
  { observed }: Branch,
): [header: string, column: string][] {
  const headers = new Map<string, string>();
  for (const { type, names, folded } of choices) {
    const own = available.filter((column) => column.type === type && !column.name.startsWith("["));
    const isChosen = (column: Column) => (folded === undefined ? true : folded ? !column.instanceOf : !column.folded);
    const variables = type === "observer" ? [...observed] : [];
    for (const [name, column] of variables) if (names.length === 0 || names.includes(name)) headers.set(name, column);
    if (names.length === 0) for (const { name } of own.filter(isChosen)) headers.set(name, name);
    for (const name of names.filter((each) => !variables.some(([variable]) => variable === each))) {
      const instances = folded === false ? own.filter(({ instanceOf }) => instanceOf === name) : [];
      const found = instances.length > 0 ? instances : own.filter((column) => column.name === name);
      if (found.length === 0)
        throw new InputError(`there is no ${type} ${name} to export.${didYouMean(name, namesOf(own))}`);
      for (const column of found) headers.set(column.name, column.name);
    }
  }
  return [...headers].sort(([a], [b]) => (a < b ? -1 : 1));
}

async function* reportsOfBranch(branch: Branch, index: number, context: ReportContext): AsyncIterable<Report> {
  const { runner, signal, onProgress, tell } = context;
  const [net, values] = [defined(branch.net, branch.definitions), layered(branch.values, context.values)];
  const given = completeSettings(overrideSettings(branch.settings, context.settings));
  // Spike draws a seed for each branch that has none.
  const settings = {
    ...given,
    seed: given.algorithm === "continuous" ? given.seed : (given.seed ?? (context.seed() + index) % 2 ** 53),
  };
  const available = await runner.task(
    "columns",
    { net, values, unfolded: true, limit: settings.unfoldLimit },
    { signal },
  );
  const headers = branch.exports.map((each) => headersOf(each, available, branch));
  const columns = [...new Set(headers.flat().map(([, column]) => column))];
  const keep = { samples: branch.writesRuns ? settings.runs : 0 };
  const result = await runner.simulate(
    { net, values, settings, columns, interventions: branch.changes },
    { signal, onProgress, keep },
  );
  tellWarnings(result, branch.exports[0].file, context);
  if (result.failure) throw new InputError(result.failure.message);
  const series = new Map(result.series.map((each) => [each.name, each]));
  const kept = result.runs > 1 ? (result.series[0]?.samples?.length ?? 0) : 1;
  if (branch.writesRuns && kept < result.runs)
    tell(warning(`Only the first ${kept} of ${result.runs} single runs are written, to save memory.`));

  for (const [i, { file, separator }] of branch.exports.entries()) {
    function* rowsOf(cellsOf: (series: Series) => Float64Array) {
      const cells = headers[i].map(([, column]) => cellsOf(series.get(column) as Series));
      yield ["Time", ...headers[i].map(([header]) => header)];
      for (const row of result.times.keys())
        yield [keyCell({ cells: result.times, isTime: true }, row), ...cells.map((each) => each[row])];
    }
    const isAlone = result.runs === 1 && branch.writesRuns;
    if (branch.writesMean || isAlone) yield { path: file, separator, rows: rowsOf(({ mean }) => mean) };
    for (let run = 0; branch.writesRuns && !isAlone && run < kept; run++)
      yield {
        path: file.replace(/(\.[a-z]+)?$/i, `_run${run + 1}$&`),
        separator,
        rows: rowsOf(({ samples = [] }) => samples[run]),
      };
  }
}

async function* reportsOf(branches: readonly Branch[], context: ReportContext): AsyncIterable<Report> {
  for (const [index, branch] of branches.entries()) {
    try {
      if (branch.exports.length > 0) yield* reportsOfBranch(branch, index, context);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.tell({ severity: "error", message: `in ${branch.exports[0].file}: ${error.message}` });
    }
  }
}

/** Branches that differ in numbers become a sweep, and others get values cells of their own. */
export function notebookFromSpike(
  read: { branches: readonly Branch[]; losses: readonly Problem[] },
  title: string,
): Imported {
  const { branches } = read;
  const assembly = new Assembly();
  const losses = [...read.losses];
  const varies = (field: "name" | "modelLabel" | "type") =>
    branches.some((branch) => branch[field] !== branches[0][field]);
  const told = (["name", "modelLabel", "type"] as const).filter(varies);
  const nameOf = (branch: Branch) => told.map((field) => branch[field]).join("_") || "simulation";
  const modelOf = ({ net, modelLabel }: Branch) =>
    assembly.model(net, branches.every((other) => other.net === net) ? "model" : modelLabel || "model");
  modelOf(branches[0]);
  for (const [name, own] of grouped(branches, nameOf)) {
    const cause = assembly.attempt(() => {
      const runs = own.map((branch) => {
        const { values, definitions, changes, settings, type } = branch;
        return {
          name,
          model: modelOf(branch),
          values,
          steps: [...definitions, ...changes],
          settings,
          solverName: `${type}_solver`,
        };
      });
      const cells = assembly.runs(runs);
      const [{ exports, observed }] = own;
      const listed = exports
        .flatMap(({ choices }) => choices.flatMap(({ names }) => names))
        .map((each) => observed.get(each) ?? each);
      const view = listed.length > 0 ? { ...DEFAULT_VIEW, selection: { names: [...new Set(listed)] } } : DEFAULT_VIEW;
      const simulations = namesOf(cells.filter(({ kind }) => kind === "simulation"));
      for (const cell of cells) if (cell.kind === "sweep") assembly.view(`${name}_plot`, [cell.name], view);
      if (simulations.length > 0) assembly.view(told.length > 0 ? `${name}_plot` : "plot", simulations, view);
    });
    if (cause)
      losses.push(warning(`The notebook lacks ${name}, since ${cause}. petribook run --all follows the file.`));
  }
  const isExported = branches.some(({ exports }) => exports.length > 0);
  return {
    notebook: assembly.notebook(title, losses),
    losses,
    ...(isExported && { reports: (context) => reportsOf(branches, context) }),
  };
}
