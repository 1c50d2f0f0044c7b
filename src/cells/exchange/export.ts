import { lossOf } from "../../engine/convert/losses.ts";
import { isCourse, type Time } from "../../engine/experiment/spec.ts";
import { InputError, type Problem, warning } from "../../engine/problem.ts";
import { formulasOf, needsInstances } from "../../engine/results/needs.ts";
import { awaitsPatterns, loadPatterns } from "../../engine/results/pattern.ts";
import { selectColumns } from "../../engine/results/select.ts";
import { DEFAULT_VIEW, type ViewSpec } from "../../engine/spec/view.ts";
import { archiveFiles } from "../../formats/combine/archive.ts";
import { type Plot, type Study, writeSedml } from "../../formats/sedml/write.ts";
import type { Run } from "../../formats/sedml/write-model.ts";
import { chosenFrom } from "../../views/plot/source.ts";
import type { Runner } from "../../workers/runner.ts";
import { layered } from "../experiments/setup.ts";
import { evaluateCell } from "../graph/evaluate.ts";
import { outputsOf } from "../graph/once.ts";
import { type Wire, wiringOf } from "../graph/wiring.ts";
import type { Job } from "../kind.ts";
import type { SimulationOutput } from "../kinds/simulation.ts";
import { cellsOf, type Notebook } from "../notebook.ts";
import type { Output } from "../output.ts";
import { writeNotebook } from "../write.ts";
import type { Computing } from "./assembly.ts";

export interface WrittenFiles {
  /** The text of each file, by its name. */
  readonly files: Readonly<Record<string, string>>;
  readonly losses: readonly Problem[];
}

type OutputOf = (cell: string) => Promise<Output | undefined>;

async function columnsOf(
  { spec: { net, values, settings } }: Pick<Run, "spec">,
  view: ViewSpec,
  runner: Runner,
): Promise<string[]> {
  const list = (unfolded: boolean) => runner.task("columns", { net, values, unfolded, limit: settings.unfoldLimit });
  if (awaitsPatterns(view)) await loadPatterns();
  const folded = await list(false);
  const available = needsInstances(view, folded) ? await list(true) : folded;
  const formulas = formulasOf([view], available).map(
    (name) => ({ name, formula: name, type: "observer", stepwise: false }) as const,
  );
  return selectColumns(view.selection, [...available, ...formulas]).map(({ name }) => name);
}

/** SED-ML's tools agree on neither a start at rest nor one at another run's end. So the state is worked out, and set. */
async function fromItsStart(run: Run, runner: Runner): Promise<Run> {
  const { net, values, settings, from, interventions = [] } = run.spec;
  if (!from && !settings.settle) return run;
  if (!from && run.plan) throw new InputError("each of its points first lets the net settle");
  const origin = from?.time ?? 0;
  const available = await runner.task("columns", { net, values, unfolded: true, limit: settings.unfoldLimit });
  const columns = available
    .filter(({ name, type, folded }) => (type === "place" && !folded) || from?.constants.includes(name))
    .map(({ name }) => name);
  const first = { ...settings, start: origin, times: [origin], runs: 1 };
  const { series, random, failure } = await runner.simulate({
    ...run.spec,
    interventions: interventions.filter(isCourse),
    settings: first,
    columns,
  });
  if (random || failure) throw new InputError(failure?.message ?? "the state that it begins in is a matter of chance");
  const overrides = series.map(({ name, mean }) => ({ name, value: mean[0] }));
  const shifted = (time: Time) => (origin === 0 ? time : `${origin} + (${time})`);
  const steps = interventions.map((step) =>
    isCourse(step)
      ? { ...step, times: step.times.map((time) => origin + time) }
      : { ...step, time: shifted(step.time), until: step.until === undefined ? undefined : shifted(step.until) },
  );
  return { ...run, origin, spec: { net, values: layered(values, { overrides }), settings, interventions: steps } };
}

async function runOf(notebook: Notebook, wire: Wire, outputOf: OutputOf, runner: Runner): Promise<Run> {
  const inputs = await Promise.all(wire.inputs.map(outputOf));
  const pending = inputs.findIndex((input) => input?.status !== "fresh");
  if (pending >= 0) throw new InputError(`${wire.inputs[pending]} has no final result`);
  const { spec } = (evaluateCell(notebook, wire, inputs as Output[]) as Job<SimulationOutput & Output>).give({});
  const cell = wire.cell as Computing;
  const { defaultColumns: names } = spec.net;
  const columns = await columnsOf(
    { spec },
    { ...DEFAULT_VIEW, selection: names ? { names } : { colours: "unfolded" } },
    runner,
  );
  return fromItsStart({ name: cell.name, spec, columns, plan: cell.kind === "sweep" ? cell.plan : undefined }, runner);
}

/** A notebook as SED-ML, with the models and data that this refers to. `outputOf` spares working out what is known already. */
export async function sedmlOf(
  notebook: Notebook,
  stem: string,
  runner: Runner,
  outputOf: OutputOf = outputsOf(notebook, [], { runner }),
): Promise<WrittenFiles> {
  const wiring = wiringOf(notebook);
  const losses: Problem[] = [];
  const [runs, data, plots]: [Run[], Study["data"][number][], Plot[]] = [[], [], []];
  async function attempt(name: string, work: () => Promise<unknown>): Promise<void> {
    await work().catch((error) => {
      if (!(error instanceof InputError)) throw error;
      losses.push(warning(`The SED-ML lacks ${name}: ${error.message.replace(/(?<![.?])$/, ".")}`));
    });
  }
  for (const { name } of cellsOf(notebook, "simulation", "sweep"))
    await attempt(name, async () => runs.push(await runOf(notebook, wiring.get(name) as Wire, outputOf, runner)));
  for (const { name } of cellsOf(notebook, "data")) {
    const table = (await outputOf(name))?.table;
    if (table) data.push({ name, table });
    else losses.push(warning(`The SED-ML lacks ${name}, whose table has a fault.`));
  }
  for (const cell of cellsOf(notebook, "view", "sweep")) {
    const { name, view } = cell;
    await attempt(name, async () => {
      if (view.viewer !== "xy" && view.viewer !== "table") throw new InputError(`SED-ML has no ${view.viewer} view`);
      const sources: Plot["sources"][number][] = [];
      for (const source of cell.kind === "view" ? cell.sources : [name]) {
        const [run, table] = [
          runs.find((each) => each.name === source),
          data.find((each) => each.name === source)?.table,
        ];
        const columns = run
          ? await columnsOf(run, view, runner)
          : table
            ? chosenFrom(view, table).map((each) => each.name)
            : [];
        sources.push({ name: source, columns });
      }
      plots.push({ name, view, sources });
    });
  }
  const models = cellsOf(notebook, "model").filter(
    ({ name }) => !cellsOf(notebook, "simulation", "sweep").some(({ model }) => model === name),
  );
  const written = writeSedml({ title: notebook.title, stem, models, runs, data, plots });
  const kinds: readonly string[] = ["model", "values", "solver", "simulation", "sweep", "data", "view"];
  const others = notebook.cells
    .filter((cell) => !kinds.includes(cell.kind))
    .map(({ name, kind }) => `${name} (${kind})`);
  const measured = cellsOf(notebook, "simulation", "sweep").filter(
    (cell) => (cell.kind === "sweep" ? cell.plan : cell).measures?.length,
  );
  return {
    files: written.files,
    losses: [
      ...losses,
      ...written.losses,
      ...lossOf(
        "The state that these begin in is written as numbers, without what led to it or running timers",
        runs.filter(({ origin }) => origin !== undefined),
      ),
      ...lossOf("The SED-ML has the curves, and not the measures, of", measured),
      ...lossOf("SED-ML has no place for these cells", others),
    ],
  };
}

/** The files of a COMBINE archive. Since it has the notebook too, its losses are only those of other tools. */
export async function archiveOf(notebook: Notebook, runner: Runner, outputOf?: OutputOf): Promise<WrittenFiles> {
  const { files, losses } = await sedmlOf(notebook, "experiment", runner, outputOf);
  const told = losses.map((loss) => ({ ...loss, message: `For other tools: ${loss.message}` }));
  return { files: archiveFiles(files, writeNotebook(notebook)), losses: told };
}
