import { lossOf } from "../../engine/convert/losses.ts";
import { named } from "../../engine/expr/expr.ts";
import type { Net } from "../../engine/net/net.ts";
import { InputError, type Problem, warning } from "../../engine/problem.ts";
import type { Table } from "../../engine/results/table.ts";
import { DEFAULT_VIEW } from "../../engine/spec/view.ts";
import { isSbmlId, Names } from "../sbml/names.ts";
import { writeSbml } from "../sbml/write.ts";
import { listOf, writeMathml } from "../sbml/write-elements.ts";
import { type Tag, tag, writeXml } from "../xml-writer.ts";
import { kisao } from "./simulations.ts";
import { type Run, type WrittenModel, writeModel } from "./write-model.ts";
import { Outputs, type Plot } from "./write-outputs.ts";

export type { Plot };

export interface Study {
  readonly title: string;
  /** Begins the name of each file. */
  readonly stem: string;
  /** Those that nothing runs. */
  readonly models: readonly { readonly name: string; readonly net: Net }[];
  readonly runs: readonly Run[];
  readonly data: readonly { readonly name: string; readonly table: Table }[];
  readonly plots: readonly Plot[];
}

const NAMESPACES = {
  xmlns: "http://sed-ml.org/sed-ml/level1/version3",
  "xmlns:sbml": "http://www.sbml.org/sbml/level3/version2/core",
};
const [CVODE, DIRECT, HYBRID] = [19, 29, 352];

function writeSimulation(
  id: string,
  { name, spec: { net, settings }, origin = 0 }: Run,
  lose: (message: string) => void,
): Tag {
  const { algorithm, start, end, intervals, times, rtol, atol, seed, runs, moleculesPerUnit = 1, semantics } = settings;
  const has = (kind: string) => net.transitions.some((each) => each.kind === kind);
  const jumps =
    algorithm === "stochastic" || algorithm === "dynamic" || (algorithm !== "continuous" && has("stochastic"));
  const term = !jumps
    ? CVODE
    : algorithm === "stochastic" || (algorithm !== "dynamic" && !has("continuous"))
      ? DIRECT
      : HYBRID;
  const given: [number, number | undefined][] = [
    [209, term === DIRECT ? undefined : rtol],
    [211, term === DIRECT ? undefined : atol],
    [488, jumps ? seed : undefined],
    [498, jumps && runs > 1 ? runs : undefined],
  ];
  const parameters = given.flatMap(([each, value]) =>
    value === undefined ? [] : tag("algorithmParameter", { kisaoID: kisao(each), value }),
  );
  if (times) lose(`${name} gets evenly spaced rows, since SED-ML has no list of times.`);
  if (term === HYBRID) lose(`${name} asks for a hybrid method, but SED-ML cannot say which transitions jump.`);
  if (jumps && moleculesPerUnit !== 1) lose(`${name} loses its molecules per unit, so a jump moves a whole unit.`);
  if (semantics === "adaptive") lose(`${name} loses its adaptive semantics, so an empty place does not stop a flow.`);
  const rows = times
    ? {
        outputStartTime: times.length > 1 ? times[0] : start,
        outputEndTime: times.at(-1) || end,
        numberOfPoints: times.length - 1 || 1,
      }
    : { outputStartTime: start, outputEndTime: end, numberOfPoints: intervals };
  return tag(
    "uniformTimeCourse",
    { id, initialTime: origin, ...rows },
    tag("algorithm", { kisaoID: kisao(term) }, listOf("AlgorithmParameters", parameters)),
  );
}

/** A loop for each factor, each around the one before. Gives the id of the outermost task. */
function writeTasks(
  name: string,
  model: string,
  simulation: string,
  { factors }: WrittenModel,
  ids: Names,
  tasks: Tag[],
): string {
  const first = ids.fresh(`${name}_task`);
  tasks.push(tag("task", { id: first, name, modelReference: model, simulationReference: simulation }));
  return factors.reduceRight((inner, { target, values }) => {
    const [id, range] = [ids.fresh(`${name}_loop`), ids.fresh(`${name}_range`)];
    const ranges = listOf("Ranges", [
      tag(
        "vectorRange",
        { id: range },
        values.map((value) => tag("value", {}, String(value))),
      ),
    ]);
    const changes = listOf("Changes", [
      tag("setValue", { modelReference: model, target, range }, writeMathml(named(range))),
    ]);
    tasks.push(
      tag(
        "repeatedTask",
        { id, range, resetModel: true },
        ranges,
        changes,
        listOf("SubTasks", [tag("subTask", { task: inner, order: 1 })]),
      ),
    );
    return id;
  }, first);
}

/** SED-ML Level 1 Version 3, which most tools run, with its SBML and CSV files. An output has the name of its cell as its id. */
export function writeSedml(study: Study): { files: Record<string, string>; losses: Problem[] } {
  const { stem, runs, plots } = study;
  const ids = new Names([...new Set([...runs, ...plots].map(({ name }) => name))], isSbmlId);
  const [files, losses] = [new Map<string, string>(), new Map<string, Problem>()];
  const [models, simulations, tasks]: Tag[][] = [[], [], []];
  const [outputs, modelIds] = [new Outputs(ids), new Map<string, string>()];
  const lose = (...problems: readonly Problem[]) => problems.forEach((each) => void losses.set(each.message, each));
  function attempt(name: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      lose(warning(`The SED-ML lacks ${name}: ${error.message.replace(/(?<![.?])$/, ".")}`));
    }
  }
  function addModel(
    name: string,
    { text, losses, changes = [] }: Pick<WrittenModel, "text" | "losses"> & Partial<WrittenModel>,
  ): string {
    const sbml = [...files].filter(([file]) => file.endsWith(".xml"));
    const [source] = sbml.find(([, each]) => each === text) ?? [
      `${stem}-model${sbml.length > 0 ? `-${sbml.length + 1}` : ""}.xml`,
    ];
    // COPASI reads the simulations of one model only.
    const key = JSON.stringify([source, changes]);
    if (modelIds.has(key)) return modelIds.get(key) as string;
    const id = ids.fresh(`${name}_model`);
    modelIds.set(key, id);
    const list = listOf(
      "Changes",
      changes.map(({ target, value }) => tag("changeAttribute", { target, newValue: value })),
    );
    files.set(source, text);
    models.push(tag("model", { id, language: "urn:sedml:language:sbml", source: encodeURIComponent(source) }, list));
    lose(...losses);
    return id;
  }
  const shownOf = ({ name, columns }: Run) => [
    ...columns,
    ...plots.flatMap(({ view, sources }) =>
      sources.flatMap((each) => (each.name === name ? [...each.columns, ...(view.xColumn ? [view.xColumn] : [])] : [])),
    ),
  ];

  for (const run of runs) {
    const { name, spec } = run;
    // Runs of one net ask for the same columns, so that they can share a file.
    const columns = [...new Set(runs.filter((other) => other.spec.net === spec.net).flatMap(shownOf))].filter(
      (column) => column !== "time",
    );
    attempt(name, () => {
      const written = writeModel(run, columns);
      const [model, simulation] = [addModel(name, written), ids.fresh(`${name}_course`)];
      simulations.push(writeSimulation(simulation, run, (message) => lose(warning(message))));
      const taskReference = writeTasks(name, model, simulation, written, ids, tasks);
      outputs.sources.set(name, (column) => {
        if (column === undefined || column === "time") return { symbol: "urn:sedml:symbol:time", taskReference };
        const target = written.targetOf(column);
        return target ? { target, taskReference } : undefined;
      });
      const id = run.plan ? ids.fresh(`${name}_report`) : ids.of(name);
      outputs.add(id, { name, view: { ...DEFAULT_VIEW, viewer: "table" }, sources: [{ name, columns: run.columns }] });
    });
    if (!outputs.sources.has(name)) attempt(`the model of ${name}`, () => addModel(name, writeSbml(spec.net)));
  }
  for (const { name, net } of study.models) attempt(name, () => addModel(name, writeSbml(net)));
  for (const [index, { name, table }] of study.data.entries()) {
    const source = `${stem}-data${index > 0 ? `-${index + 1}` : ""}.csv`;
    files.set(source, outputs.addData(name, table, encodeURIComponent(source)));
  }
  for (const plot of plots)
    lose(...lossOf(`In the SED-ML, ${plot.name} lacks the curves of`, outputs.add(ids.of(plot.name), plot)));
  lose(
    ...lossOf(
      "The SED-ML has no colours, line styles or axis labels for",
      plots.filter(({ view }) => view.curves?.length || view.x?.label || view.y?.label),
    ),
  );
  lose(
    ...lossOf(
      "The CSV files have the means, and not the errors, of",
      study.data.filter(({ table }) => table.series.some(({ errors }) => errors)),
    ),
  );

  const root = tag(
    "sedML",
    { ...NAMESPACES, level: 1, version: 3 },
    tag("notes", {}, tag("p", { xmlns: "http://www.w3.org/1999/xhtml" }, study.title)),
    listOf("DataDescriptions", outputs.descriptions),
    listOf("Models", models),
    listOf("Simulations", simulations),
    listOf("Tasks", tasks),
    listOf("DataGenerators", outputs.generators),
    listOf("Outputs", outputs.outputs),
  );
  return { files: { [`${stem}.sedml`]: writeXml(root), ...Object.fromEntries(files) }, losses: [...losses.values()] };
}
