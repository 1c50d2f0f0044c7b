// Two large stiff BioModels against native CVODE. BIOMODELS names the folder that holds their SBML files.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { prepare } from "../../src/engine/experiment/prepare.ts";
import type { Net } from "../../src/engine/net/net.ts";
import { completeSettings, DEFAULT_SETTINGS } from "../../src/engine/spec/settings.ts";
import { readModel } from "../../src/formats/read.ts";
import { emitC } from "../stiff/emit-c.ts";
import { type Equations, reactionEquations } from "../stiff/equations.ts";
import { projectPath, type Row, rounded, runC } from "../support.ts";

const FOLDER = process.env.BIOMODELS ?? projectPath("../shared/data/models/biomodels");
// Model 255 is stimulated only at t = 1800.
const MODELS = [
  { id: "255", end: 9000 },
  { id: "205", end: 3600 },
];
const INTERVALS = 100;
const TRIES = 10;
/** Multiples of the default tolerances, loosest first. */
const LOOSENINGS = [100, 30, 10, 3, 1, 0.3];
const { rtol: RTOL, atol: ATOL } = DEFAULT_SETTINGS;

/** Rows after the first, one after another. */
type Table = ArrayLike<number>;

/** The worst error in any curve, as a fraction of that curve's peak. */
function errorOf(table: Table, reference: Table): number {
  const width = reference.length / INTERVALS;
  const peaks = new Float64Array(width).fill(ATOL / RTOL);
  for (let i = 0; i < reference.length; i++) peaks[i % width] = Math.max(peaks[i % width], Math.abs(reference[i]));
  let worst = 0;
  for (let i = 0; i < reference.length; i++)
    worst = Math.max(worst, Math.abs(table[i] - reference[i]) / peaks[i % width]);
  return worst;
}

function runCvode(equations: Equations, end: number) {
  const folder = mkdtempSync(join(tmpdir(), "petribook-stiff-"));
  try {
    const model = join(folder, "model.c");
    writeFileSync(model, emitC(equations));
    // The model is compiled just once, since it takes far longer than the driver.
    const object = join(folder, "model.o");
    execFileSync("cc", ["-O3", "-march=native", "-c", model, "-o", object]);
    const sources = [projectPath("bench/baselines/stiff-cvode.c"), object];
    const flags = ["-I/usr/include/suitesparse", "-lsundials_cvode", "-lsundials_sunlinsolklu"];
    const solve = (linear: string, loosening: number, runs: number) => {
      const output = join(folder, "rows");
      const args = [linear, RTOL * loosening, ATOL * loosening, end, INTERVALS, runs, output];
      const [time] = runC(sources, flags, args.map(String), 1);
      return { time: Number(time), table: readFileSync(output, "utf8").trim().split("\n").map(Number) };
    };
    return { reference: solve("klu", 1e-4, 1).table, dense: solve("dense", 1, 1), klu: solve("klu", 1, TRIES) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function ours(net: Net, columns: readonly string[], end: number, loosening: number) {
  const settings = completeSettings({ end, intervals: INTERVALS, rtol: RTOL * loosening, atol: ATOL * loosening });
  const simulation = prepare({ net, values: {}, settings, columns });
  const table = new Float64Array(INTERVALS * columns.length);
  const run = () =>
    simulation.run(1, 0, 1, ({ values, failure }) => {
      if (failure) throw new Error(failure.message);
      table.set(values.subarray(columns.length));
    });
  run();
  return { run, table, rtol: settings.rtol };
}

/** The fewest milliseconds of processor time in some tries, which is what the baseline measures. */
function processorTime(work: () => void): number {
  const times = Array.from({ length: TRIES }, () => {
    const before = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000;
  });
  return Math.min(...times);
}

function* compare(id: string, net: Net, end: number): Iterable<Row> {
  const equations = reactionEquations(net);
  const { reference, dense, klu } = runCvode(equations, end);
  const trials = LOOSENINGS.map((loosening) => ours(net, equations.names, end, loosening));
  const errors = trials.map(({ table }) => errorOf(table, reference));
  const against = (baseline: { time: number; table: Table }) => {
    const target = errorOf(baseline.table, reference);
    // Every tighter tolerance must be as accurate too, so that a lucky one is not chosen.
    const chosen = errors.findLastIndex((error) => !(error <= target)) + 1;
    if (chosen === trials.length) throw new Error(`BioModels ${id}: the errors ${errors} never reach ${target}`);
    const time = processorTime(trials[chosen].run);
    const error = (value: number) => `error ${value.toExponential(1)}`;
    const own = `${rounded(time)} ms at rtol ${rounded(trials[chosen].rtol)}, ${error(errors[chosen])}`;
    return { ratio: time / baseline.time, detail: `${own}; CVODE ${rounded(baseline.time)} ms, ${error(target)}` };
  };
  const first = against(dense);
  yield { name: `BioModels ${id}, speed over dense CVODE`, value: 1 / first.ratio, atLeast: 5, detail: first.detail };
  const second = against(klu);
  yield { name: `BioModels ${id}, time over CVODE with KLU`, value: second.ratio, atMost: 1.5, detail: second.detail };
  const time = processorTime(trials[LOOSENINGS.indexOf(1)].run);
  const detail = `${rounded(time)} ms, error ${errors[LOOSENINGS.indexOf(1)].toExponential(1)}`;
  yield { name: "  the same at equal tolerances", value: time / klu.time, detail };
}

export default function* (): Iterable<Row> {
  const files = existsSync(FOLDER) ? readdirSync(FOLDER) : [];
  for (const { id, end } of MODELS) {
    const file = files.find((name) => name.startsWith(`BIOMD${id.padStart(10, "0")}`));
    if (file) yield* compare(id, readModel(readFileSync(join(FOLDER, file))).net, end);
    else console.log(`  BioModels ${id} is skipped: set BIOMODELS to a folder with its SBML file`);
  }
}
