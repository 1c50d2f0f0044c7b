import type { Command } from "commander";
import { describe } from "../cells/experiments/describe.ts";
import { orderOf } from "../cells/experiments/recording.ts";
import { findCell } from "../cells/resolve.ts";
import { checkPlan } from "../engine/experiment/design.ts";
import type { SimulationSpec } from "../engine/experiment/spec.ts";
import type { Net } from "../engine/net/net.ts";
import type { Problem } from "../engine/problem.ts";
import { type Factor, factorName, type SweepPlan, type SweepResult } from "../engine/results/sweep.ts";
import { tableOf } from "../engine/results/table.ts";
import { MAX_SWEEP_POINTS } from "../engine/spec/limits.ts";
import { DEFAULT_VIEW, type ViewSpec } from "../engine/spec/view.ts";
import { tableCsv } from "../formats/csv/write.ts";
import type { Runner } from "../workers/runner.ts";
import { isNumeric, repeated, type Variation, variation, whole } from "./support/arguments.ts";
import { type Showing, showingOf } from "./support/columns.ts";
import { withFiringLog, withRunner } from "./support/compute.ts";
import {
  addMeasureOptions,
  checkMeasureFlags,
  doseResponsesCsv,
  type MeasureFlags,
  withDataOption,
  writeSurvival,
} from "./support/measures.ts";
import { asUsage, showProgress, tellProblems, UsageError } from "./support/messages.ts";
import { figureFormat, withOutputs, writeOutput } from "./support/output.ts";
import { addRunOptions, type RunFlags } from "./support/run-options.ts";
import { type Source, withSource } from "./support/source.ts";
import { type RunCell, Study } from "./support/study.ts";

interface SweepFlags extends MeasureFlags {
  readonly vary?: Variation[];
  readonly hypercube?: number;
  readonly ec50?: string;
}

function factorOf(net: Net, given: Variation): Factor {
  if ("kind" in given) return given;
  const { name, items } = given;
  if (name === "rate-set") return { kind: "rateSet", sets: items };
  const isGroup = net.constants.some(({ group }) => group === name);
  const isValue = [...net.constants, ...net.places].some((element) => element.name === name);
  const word = items.find((item) => !isNumeric(item));
  if (isGroup && (word !== undefined || !isValue)) return { kind: "valueSet", group: name, sets: items };
  if (word === undefined) return { kind: "list", name, values: items.map(Number) };
  throw new UsageError(`--vary ${name}: "${word}" is not a number, and ${name} is not a group of constants`);
}

function planOf(net: Net, cell: RunCell, flags: SweepFlags): SweepPlan {
  const stored: SweepPlan = cell.kind === "sweep" ? cell.plan : { factors: [] };
  const wantsCurves =
    flags.columns !== undefined ||
    flags.select !== undefined ||
    (flags.formula && !flags.survival && flags.ec50 === undefined);
  checkMeasureFlags(flags, stored.measures);
  if (flags.survival && flags.ec50 !== undefined) throw new UsageError("Choose one of --survival and --ec50");
  const plan = {
    factors: flags.vary?.map((given) => factorOf(net, given)) ?? stored.factors,
    hypercube: flags.hypercube ?? (flags.vary ? undefined : stored.hypercube),
    measures: flags.measure ?? (wantsCurves ? undefined : stored.measures),
    dose: flags.ec50 ?? (flags.vary || wantsCurves ? undefined : stored.dose),
  };
  if (flags.vary) asUsage(() => checkPlan(plan));
  return plan;
}

function problemsOf({ plan, points }: SweepResult): Problem[] {
  return points.flatMap(({ at, failure, warnings = [] }) => {
    const where = () => plan.factors.map((factor, k) => `${factorName(factor)}=${at[k]}`).join(", ");
    const problem = (severity: Problem["severity"], text: string) => ({ severity, message: `at ${where()}: ${text}` });
    return failure === undefined ? warnings.map((warning) => problem("warning", warning)) : [problem("error", failure)];
  });
}

/** Points are computed out of order, so the log repeats them in order. The seed gives the same paths. */
async function logFirings(runner: Runner, swept: SimulationSpec, { plan, points, seed }: SweepResult, flags: RunFlags) {
  const script = () => ({ columns: [] });
  const { spec } = await orderOf({ spec: swept, wants: [{ ports: [], script }] }, undefined, seed);
  await withFiringLog(flags, plan.factors.map(factorName), async (logger) => {
    for (const { at, values, failure } of points) {
      if (failure === undefined)
        await runner.simulate({ ...spec, values }, { onFiring: logger(at), onProgress: showProgress });
    }
  });
}

/** Sweeps what a simulation or sweep cell runs. A failed point makes the exit code 1, but spoils no other. */
export async function sweepCell(source: Source, cell: RunCell, flags: SweepFlags, shownBy?: ViewSpec): Promise<void> {
  const plan = planOf(findCell(source.notebook, cell.model, ["model"]).net, cell, flags);
  const stored = shownBy ?? (cell.kind === "sweep" ? cell.view : undefined);
  const study = new Study(
    source,
    { ...cell, kind: "sweep", plan, view: DEFAULT_VIEW },
    flags,
    plan.factors.map(factorName),
  );
  const { sweep, view, spec } = await withRunner(flags, true, async (runner) => {
    const { output, script } = await study.evaluate<Showing>(runner, async (spec) =>
      plan.measures?.length ? { view: stored, formulas: flags.formula } : showingOf(runner, spec, flags, stored),
    );
    const sweep = output.sweep as SweepResult;
    if (flags.firings !== undefined) await logFirings(runner, output.spec as SimulationSpec, sweep, flags);
    return { sweep, view: script.view, spec: output.spec as SimulationSpec };
  });

  const doubts = [...(sweep.warnings ?? []), ...(sweep.doseResponses ?? []).flatMap(({ problem }) => problem ?? [])];
  const problems = [...doubts.map((message): Problem => ({ severity: "warning", message })), ...problemsOf(sweep)];
  const failures = problems.filter(({ severity }) => severity === "error");
  tellProblems(
    source.path,
    problems.filter(({ severity }) => severity === "warning"),
  );
  tellProblems(source.path, failures);
  if (failures.length > 0) process.exitCode = 1;
  if (failures.length === sweep.points.length) return;

  if (flags.survival) return writeSurvival(cell.name, tableOf(sweep), flags);
  if (flags.ec50 !== undefined && !sweep.doseResponses?.every(({ fit }) => fit)) process.exitCode = 1;
  const format = figureFormat(flags.output);
  if (!format && flags.ec50 !== undefined) return writeOutput(flags.output, doseResponsesCsv(sweep, flags));
  if (!format) return writeOutput(flags.output, tableCsv(tableOf(sweep), flags));
  const { drawFigure } = await import("./figure.ts");
  const sources = [{ name: cell.name, ...describe(tableOf(sweep), spec) }].concat(source.data ?? []);
  await writeOutput(flags.output, [await drawFigure(format, sources, view, undefined, flags.dpi)]);
}

function sweepFile(source: Source, flags: SweepFlags): Promise<void> {
  const kinds = flags.vary ? (["simulation", "sweep"] as const) : (["sweep", "simulation"] as const);
  const cell = findCell(source.notebook, flags.cell, [...kinds, "view"]);
  const swept = cell.kind === "view" ? findCell(source.notebook, cell.sources[0] ?? "", kinds) : cell;
  if (!flags.vary && swept.kind !== "sweep") throw new UsageError("Say what to vary, as in --vary k=1,2,4");
  return sweepCell(source, swept, flags, cell.kind === "view" ? cell.view : undefined);
}

export function addSweepCommand(program: Command): void {
  const command = program
    .command("sweep")
    .description("simulate at many values, and write CSV: the varied names, then time and the columns, or measures")
    .argument("<file>", "a notebook or a model")
    .optionsGroup("Sweep:")
    .option(
      "--vary <name=values>",
      "k=1,2,4 or k=FROM:TO:COUNT[:log] or GROUP=SET,SET or rate-set=SET,SET; several make a grid, the last varying fastest",
      repeated(variation),
    )
    .option("--hypercube <points>", "sample a Latin hypercube instead of the grid", whole(1, MAX_SWEEP_POINTS))
    .option("--ec50 <name>", "fit a Hill curve to each measure over this dose, and write EC50 and the slope");
  addMeasureOptions(addRunOptions(command)).action((path: string, flags: SweepFlags) => {
    return withOutputs([flags.output, flags.firings], path, () =>
      withSource(path, async (source) => sweepFile(await withDataOption(source, flags), flags)),
    );
  });
}
