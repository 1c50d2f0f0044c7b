// The built command, as a whole process.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { bundleForNode } from "../../scripts/bundle.ts";
import { bestTime, projectPath, type Row, rounded } from "../support.ts";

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

  const sweep = "sweep t7.andl --end 200 --vary c2=0.2:0.4:20 --runs 600 --seed 1 --measure value(tem) --threads";
  yield ratio(
    "a sweep of T7, two threads against one",
    await time(`${sweep} 1`, 2),
    await time(`${sweep} 2`, 2),
    "ms",
    { atLeast: 1.8 },
  );

  yield await tenTimes("runs", (factor) => `run t7.andl --end 200 --seed 1 --threads 1 --runs ${500 * factor}`);
  yield await tenTimes("rows", (factor) => `run t7.andl --end 200 --seed 1 --intervals ${100_000 * factor}`);
  yield await tenTimes(
    "net",
    (factor) => `run diffusion.candl --columns p --set D=${Math.round(100 * Math.sqrt(factor))}`,
  );
  yield ratio("10 times the runs: peak memory", peakMegabytes(100_000), peakMegabytes(10_000), "MB", { atMost: 1.25 });
  rmSync(FOLDER, { recursive: true });
}
