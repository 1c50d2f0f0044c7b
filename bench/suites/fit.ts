import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { AMICI_TABLE, benchmarkProblems } from "../../conformance/support/petab-problems.ts";
import { type Fits, peerFits } from "../../peers/fitters.ts";
import { withSource } from "../../src/cli/support/source.ts";
import { runFit } from "../../src/workers/fit/run.ts";
import { evaluated, runner } from "../../tests/petab/support.ts";
import { projectPath, type Row, rounded } from "../support.ts";

/** The seconds of processor time that pyPESTO gets for each. */
const PROBLEMS = {
  Boehm_JProteomeRes2014: 80,
  Bruno_JExpBot2016: 30,
  Crauste_CellSystems2017: 200,
  Elowitz_Nature2000: 640,
};
const COPASI_SECONDS = 40;
const STARTS = 100;
/** A start succeeds if its log-likelihood is no further than this below that of the published values. */
const NEAR = 0.05;

/** Times are in seconds of the processor. A start that failed has no log-likelihood. */
interface Searched {
  readonly loading: number;
  readonly searching: number;
  readonly starts: number;
  readonly llhs: readonly number[];
}

/** From the files on, with the compiler cold, so it is called in a new process. */
export async function search(path: string): Promise<Searched> {
  const seconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
  const began = seconds();
  const { problem } = await withSource(path, evaluated);
  const loaded = seconds();
  const options = { seed: 1, starts: STARTS, fromPresent: false, intervals: false };
  const { starts } = await runFit(problem, options, { runner });
  const llhs = starts?.costs.map((cost) => -cost) ?? [];
  return { loading: loaded - began, searching: seconds() - loaded, starts: STARTS, llhs };
}

function inNewProcess(path: string): Searched {
  const [module, problem] = [fileURLToPath(import.meta.url), path].map((each) => JSON.stringify(each));
  const script = `console.log(JSON.stringify(await (await import(${module})).search(${problem})))`;
  const options = ["--import", "tsx", "--input-type=module", "--eval", script];
  return JSON.parse(execFileSync(process.execPath, options, { encoding: "utf8" }));
}

const searchedBy = ({ loading, starts }: Fits): Searched => ({
  loading,
  searching: starts.reduce((sum, { seconds }) => sum + seconds, 0),
  starts: starts.length,
  llhs: starts.flatMap(({ llh }) => llh ?? []),
});

/** The time that one success takes on average. With none, it is more than all that was spent. */
function summary({ loading, searching, starts, llhs }: Searched, published: number) {
  const successes = llhs.filter((llh) => llh >= published - NEAR).length;
  const seconds = loading + searching / Math.max(1, successes);
  const time = `${successes === 0 ? "over " : ""}${rounded(seconds)} s`;
  const detail = `${successes} of ${starts}, best ${Math.max(...llhs).toFixed(2)}, ${rounded(searching / starts)} s a start`;
  return {
    share: (100 * successes) / starts,
    seconds: successes > 0 ? seconds : Infinity,
    least: seconds,
    time,
    detail,
  };
}

export default function* (): Iterable<Row> {
  const paths = benchmarkProblems(process.env.PETRIBOOK_DATA ?? projectPath("../shared/data"));
  const amici = JSON.parse(readFileSync(AMICI_TABLE, "utf8"));
  for (const { name, path } of paths.filter(({ name }) => name in PROBLEMS)) {
    const fides = peerFits("pypesto", path, PROBLEMS[name as keyof typeof PROBLEMS]);
    const searches = [inNewProcess(path), searchedBy(fides), searchedBy(peerFits("copasi", path, COPASI_SECONDS))];
    const [ours, pypesto, copasi] = searches.map((each) => summary(each, amici[name].llh));
    const row = (what: string, rest: Omit<Row, "name">): Row => ({ name: `${name.split("_")[0]}: ${what}`, ...rest });
    const share = (who: string, { share, detail }: typeof ours, atLeast?: number) =>
      row(`starts of ${who} that succeed`, { value: share, unit: "%", atLeast, detail });
    const speed = (than: string, seconds: number, time: string, atLeast?: number) =>
      row(`as fast as ${than}`, { value: seconds / ours.seconds, atLeast, detail: `${ours.time} against ${time}` });
    yield share("Petribook", ours, Number(rounded(pypesto.share)));
    yield share("pyPESTO", pypesto);
    yield share("COPASI", copasi);
    yield speed(
      "pyPESTO, compiling",
      pypesto.least + fides.compiling,
      `${pypesto.time} + ${rounded(fides.compiling)} s`,
      10,
    );
    yield speed("pyPESTO, compiled", pypesto.least, pypesto.time, 1);
    yield speed("COPASI", copasi.least, copasi.time);
  }
}
