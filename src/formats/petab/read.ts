import { lossOf } from "../../engine/convert/losses.ts";
import { namesIn } from "../../engine/convert/symbolic.ts";
import { refsOf } from "../../engine/expr/expr.ts";
import type { Observable, Prior } from "../../engine/fit/problem.ts";
import type { Net } from "../../engine/net/net.ts";
import { InputError, type Problem } from "../../engine/problem.ts";
import { readReferred } from "../files.ts";
import { type Experiment, firstDesign, secondDesign, startOf } from "./experiments.ts";
import { readManifest, type TableKind } from "./manifest.ts";
import { readTemplates, type Variant, variantsOf } from "./observables.ts";
import { readParameters, type TableParameter } from "./parameters.ts";
import { type Protocol, protocolOf } from "./protocols.ts";
import type { Bundle } from "./recognise.ts";
import { type Row, readRows } from "./rows.ts";
import { Symbols } from "./symbols.ts";

export interface Unknown {
  readonly name: string;
  /** They may be infinite. */
  readonly min: number;
  readonly max: number;
  readonly log: boolean;
  readonly prior?: Prior;
  /** Absent if the net has it. */
  readonly value?: number;
}

export interface Point {
  /** The names of an observable and of a protocol. */
  readonly observable: string;
  readonly protocol: string;
  readonly time: number;
  readonly value: number;
  readonly error?: number;
}

/** A PEtab problem in the terms of a net. */
export interface PetabProblem {
  readonly title: string;
  /** With the nominal values. */
  readonly net: Net;
  readonly unknowns: readonly Unknown[];
  /** One for each way in which the placeholders of PEtab's observable `id` are filled in. */
  readonly observables: readonly (Observable & { readonly id: string; readonly title: string })[];
  readonly protocols: readonly Protocol[];
  /** In the order of the measurement tables. */
  readonly points: readonly Point[];
  readonly losses: readonly Problem[];
}

/** The columns of each table, by version. Those after the bar may be left out. */
const COLUMNS: Record<TableKind, readonly [string, string?]> = {
  parameter: [
    "parameterId parameterScale estimate | lowerBound upperBound nominalValue objectivePriorType objectivePriorParameters",
    "parameterId estimate | lowerBound upperBound nominalValue priorDistribution priorParameters",
  ],
  observable: [
    "observableId observableFormula noiseFormula | observableTransformation noiseDistribution observablePlaceholders noisePlaceholders",
  ],
  measurement: [
    "observableId simulationConditionId measurement time | preequilibrationConditionId observableParameters noiseParameters",
    "observableId measurement time | experimentId observableParameters noiseParameters",
  ],
  condition: ["conditionId | conditionName", "conditionId targetId targetValue"],
  experiment: ["experimentId time conditionId"],
  mapping: ["petabEntityId modelEntityId"],
};

function pointOf(row: Row, { name, noise, reads, rows }: Variant, experiment: Experiment, symbols: Symbols): Point {
  const [time, value, start] = [row.number("time", Infinity), row.number("measurement"), startOf(experiment)];
  if (time < start) throw row.fault("time", `${time} is before the experiment begins, at ${start}`);
  if (noise.startsWith("log") && value <= 0)
    throw row.fault("measurement", `${value} has no logarithm, and the noise is ${noise}`);
  for (const id of symbols.unset) {
    const isSet = experiment.periods.some((each) => each.time <= time && each.settings.some((s) => s.target === id));
    if (reads.has(id) && !isSet) throw row.fault("observableId", `it reads ${id}, which no condition has set by then`);
  }
  return { observable: name, protocol: experiment.name, time, value, error: rows.get(row) };
}

function unknownOf({ id, nominal, search }: TableParameter, symbols: Symbols): Unknown[] {
  if (!search) return [];
  const { min, max, log } = search;
  const middle = log ? Math.sqrt(min) * Math.sqrt(max) : min / 2 + max / 2;
  const guess = Number.isFinite(middle) && !(log && middle === 0) ? middle : Math.min(max, Math.max(min, 1));
  return [{ name: symbols.nameOf(id), ...search, value: symbols.isOwn(id) ? (nominal ?? guess) : undefined }];
}

function readsTime({ translator: { draft } }: Symbols): boolean {
  const formulas = [...draft.transitions.values()].flatMap(({ rate, condition }) =>
    [rate ?? [], condition ?? []].flat(),
  );
  const names = namesIn(formulas);
  for (const name of names) {
    const formula = draft.observers.get(name)?.formula;
    if (!formula) continue;
    formulas.push(formula);
    for (const inner of namesIn(formula)) names.add(inner);
  }
  return refsOf(formulas).length > 0;
}

/** Reads versions 1 and 2. What is wrong is named with its file and line, and what we cannot represent is refused. */
export function readPetab({ text, path, files }: Bundle): PetabProblem {
  const { version, id, model, tables, losses } = readManifest(text);
  const contents = readReferred(files, [model.location, ...Object.values(tables).flat()], path);
  const bytesOf = (file: string) => contents.get(file) as Uint8Array;
  const rowsOf = (kind: TableKind) => {
    const [needed, optional = []] = (COLUMNS[kind][version - 1] ?? COLUMNS[kind][0])
      .split(" | ")
      .map((names) => names.split(" "));
    return tables[kind].flatMap((file) => readRows(file, bytesOf(file), needed, optional));
  };

  const measurements = rowsOf("measurement");
  if (measurements.length === 0) throw new InputError(`There are no measurements in ${tables.measurement.join(", ")}`);
  for (const row of version === 2 ? measurements : [])
    if (row.text("modelId")) row.oneOf("modelId", [model.id ?? row.text("modelId")]);
  const parameters = readParameters(rowsOf("parameter"), version);
  const templates = readTemplates(rowsOf("observable"), version);
  const design =
    version === 1
      ? firstDesign(rowsOf("condition"), measurements)
      : secondDesign(rowsOf("condition"), rowsOf("experiment"));
  const read = new Set([
    ...namesIn([...templates.values()].flatMap(({ formula, sigma }) => [formula, sigma])),
    ...measurements.flatMap((row) => [...row.list("observableParameters"), ...row.list("noiseParameters")]),
  ]);
  const outputs = design.settings.map(({ target }) => target).filter((target) => read.has(target));
  const symbols = new Symbols(model.location, bytesOf(model.location), {
    parameters,
    mappings: rowsOf("mapping"),
    outputs,
  });

  const variants = variantsOf(measurements, templates, symbols);
  const variantOf = new Map(variants.flatMap((variant) => [...variant.rows.keys()].map((row) => [row, variant])));
  const points = measurements.map((row) =>
    pointOf(row, variantOf.get(row) as Variant, design.experimentOf(row), symbols),
  );
  const experiments = [...new Set(measurements.map(design.experimentOf))];
  const protocols = experiments.map((experiment) => protocolOf(experiment, version, symbols));
  const having = (test: (parameter: TableParameter) => unknown) => parameters.filter(test).map(({ id }) => id);
  return {
    title: id || symbols.net.name || path.replace(/^.*\/|\.\w+$/g, "") || "PEtab problem",
    net: { ...symbols.net, name: symbols.net.name || "net" },
    unknowns: parameters.flatMap((parameter) => unknownOf(parameter, symbols)),
    observables: variants.map(({ template: { id, row }, reads: _, rows: __, ...observable }) => ({
      ...observable,
      id,
      title: row.text("observableName") || id,
    })),
    protocols,
    points,
    losses: [
      ...lossOf(
        "The model reads the time, which is held at 0 while it comes to rest. Other tools let it run, and may differ in",
        readsTime(symbols) ? protocols.filter(({ settle }) => settle) : [],
      ),
      ...lossOf(
        "These have no nominal value, so they begin with the model's, or else midway between their bounds",
        having(({ nominal }) => nominal === undefined),
      ),
      ...lossOf(
        "Starts are drawn evenly between the bounds, and not from the initialisation priors of",
        having(({ search, row }) => search && row.text("initializationPriorParameters")),
      ),
      ...losses,
      ...symbols.losses,
    ],
  };
}
