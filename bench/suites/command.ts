// The built command, as a whole process.
import { execFile, execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { bundleForNode } from "../../scripts/bundle.ts";
import { bestTime, inTurns, projectPath, type Row, rounded } from "../support.ts";

const FOLDER = projectPath("dist/bench");
const MAIN = `${FOLDER}/main.js`;

const node = (...args: string[]) =>
  execFileSync(process.execPath, args, {
    cwd: projectPath("tests/models"),
    encoding: "utf8",
    stdio: "pipe",
    maxBuffer: 2 ** 30,
  });
const time = (line: string, tries = 3) => bestTime(() => node(MAIN, ...line.split(" ")), tries);

function ratio(name: string, over: number, under: number, unit: string, target: Pick<Row, "atLeast" | "atMost">): Row {
  return { name, value: over / under, ...target, detail: `${rounded(over)} against ${rounded(under)} ${unit}` };
}

async function tenTimes(what: string, line: (factor: number) => string): Promise<Row> {
  return ratio(`10 times the ${what}: time`, await time(line(10)), await time(line(1)), "ms", { atMost: 12 });
}

const SWEEP = "sweep t7.andl --end 200 --vary c2=0.2:0.4:50 --runs 1000 --seed 1 --measure value(tem)";
const BUSY_LOOP = "let a = 1, b = 2, c = 3; for (let i = 0; i < 1e9; i++) { a ^= i; b = (b + a) | 0; c ^= b >> 3; }";

/** Two virtual cores may share one real one, so the second row says what any program can gain here. */
async function* threadRows(): AsyncIterable<Row> {
  const loop = () => promisify(execFile)(process.execPath, ["-e", BUSY_LOOP]);
  const timings = [
    () => time(`${SWEEP} --threads 1`, 1),
    () => time(`${SWEEP} --threads 2`, 1),
    () => bestTime(loop, 1),
    () => bestTime(() => Promise.all([loop(), loop()]), 1),
  ];
  const [one, two, alone, together] = await inTurns(timings, 2);
  yield ratio("a sweep of T7, 50 points of 1,000 runs: two threads against one", one, two, "ms", { atLeast: 1.8 });
  yield ratio("the machine's ceiling: two busy loops at once, against in turn", 2 * alone, together, "ms", {});
}

function peakMegabytes(runs: number): number {
  const program = `
    const { read, simulate } = await import(${JSON.stringify(pathToFileURL(`${FOLDER}/index.js`))});
    await simulate(read(fs.readFileSync("t7.andl")), { runs: ${runs}, end: 20, intervals: 1000, threads: 1 });
    console.log(process.resourceUsage().maxRSS / 1024);`;
  return Number(node("--input-type=module", "--eval", program));
}

export default async function* (): AsyncIterable<Row> {
  await bundleForNode(FOLDER);
  const bare = await bestTime(() => node("-e", "0"), 10);
  const whole = await time("run water-tank.andl", 10);
  const detail = `${rounded(whole)} against ${rounded(bare)} ms`;
  yield { name: "run on the water tank, over node -e 0", value: whole - bare, unit: "ms", atMost: 150, detail };

  yield* threadRows();

  yield await tenTimes("runs", (factor) => `run t7.andl --end 200 --seed 1 --threads 1 --runs ${500 * factor}`);
  yield await tenTimes("rows", (factor) => `run t7.andl --end 200 --seed 1 --intervals ${100_000 * factor}`);
  yield await tenTimes(
    "net",
    (factor) => `run diffusion.candl --columns p --set D=${Math.round(100 * Math.sqrt(factor))}`,
  );
  yield ratio("10 times the runs: peak memory", peakMegabytes(100_000), peakMegabytes(10_000), "MB", { atMost: 1.25 });
  rmSync(FOLDER, { recursive: true });
}
