import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { exploreStates } from "../../src/engine/analysis/reachability.ts";
import { unfold } from "../../src/engine/colour/unfold.ts";
import { prepare } from "../../src/engine/experiment/prepare.ts";
import { sizeOf } from "../../src/engine/net/flat.ts";
import { InputError } from "../../src/engine/problem.ts";
import { completeSettings } from "../../src/engine/spec/settings.ts";
import { readModel } from "../../src/formats/read.ts";
import { bestTime, modelText, type Row } from "../support.ts";

const diffusion = () => readModel(modelText("diffusion.candl")).net;
const sized = (side: number) => ({ overrides: [{ name: "D", value: side }] });
const seconds = async (work: () => unknown, tries?: number) => (await bestTime(work, tries)) / 1000;

const RING = `colspn [ring] { colorsets: K = {1..8}; variables: K : x; places: K P = 20\`1;
  transitions: t : : [P - {x}] & [P + {+x}] : 1; }`;

export interface Unfolding {
  readonly seconds: number;
  readonly megabytes: number;
  readonly transitions: number;
}

/** Measures the whole process, so it is called in a new one. */
export async function measureUnfolding(side: number): Promise<Unfolding> {
  let transitions = 0;
  const time = await seconds(() => {
    transitions = sizeOf(unfold(diffusion(), sized(side))).transitions;
  }, 1);
  return { seconds: time, megabytes: process.resourceUsage().maxRSS / 1024, transitions };
}

function inNewProcess(side: number): Unfolding {
  const file = JSON.stringify(fileURLToPath(import.meta.url));
  const script = `console.log(JSON.stringify(await (await import(${file})).measureUnfolding(${side})))`;
  const options = ["--import", "tsx", "--input-type=module", "--eval", script];
  return JSON.parse(execFileSync(process.execPath, options, { encoding: "utf8" }));
}

function simulate(): void {
  const simulation = prepare({ net: diffusion(), values: {}, settings: completeSettings({ end: 100 }) });
  simulation.run(1, 0, 1, ({ failure }) => {
    if (failure) throw new Error(failure.message);
  });
}

function refuse(side: number): void {
  try {
    unfold(diffusion(), sized(side));
  } catch (error) {
    if (error instanceof InputError) return;
    throw error;
  }
  throw new Error(`D = ${side} was not refused`);
}

export default async function* (): AsyncIterable<Row> {
  const [small, large] = [100, 500].map(inNewProcess);
  const detail = ({ transitions }: Unfolding) => `${transitions} transitions, in a new process`;
  yield { name: "unfold diffusion, D = 100", value: small.seconds, unit: "s", atMost: 1, detail: detail(small) };
  yield { name: "unfold diffusion, D = 500", value: large.seconds, unit: "s", atMost: 10, detail: detail(large) };
  yield { name: "peak memory, D = 500", value: large.megabytes, unit: "MB", atMost: 1000 };
  const simulated = await seconds(simulate, 1);
  yield {
    name: "simulate D = 100 to t = 100",
    value: simulated,
    unit: "s",
    atMost: 2,
    detail: "with unfolding and compiling",
  };
  yield {
    name: "refuse D = 3000",
    value: await seconds(() => refuse(3000), 1),
    unit: "s",
    atMost: 1,
    detail: "72 million arcs",
  };
  const { net } = readModel(RING);
  yield { name: "reachability, 888,030 states", value: await seconds(() => exploreStates(net), 1), unit: "s" };
}
