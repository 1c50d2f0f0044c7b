import { prepare } from "../../src/engine/experiment/prepare.ts";
import type { Net } from "../../src/engine/net/net.ts";
import type { Values } from "../../src/engine/net/values.ts";
import { completeSettings, type SolverSettings } from "../../src/engine/spec/settings.ts";
import { readModel } from "../../src/formats/read.ts";
import { baselineTime, bestTime, inTurns, modelText, type Row, rounded, type Timing } from "../support.ts";

const netOf = (text: string): Net => readModel(text).net;

/** Milliseconds and firings per run. */
async function measure(
  net: Net,
  given: Partial<SolverSettings>,
  values: Values = {},
  columns?: string[],
): Promise<{ time: number; firings: number }> {
  const settings = completeSettings(given);
  const simulation = prepare({ net, values, settings, columns });
  let firings = 0;
  const time = await bestTime(() => {
    firings = 0;
    simulation.run(1, 0, settings.runs, ({ work, failure }) => {
      if (failure) throw new Error(failure.message);
      firings += work.firings;
    });
  });
  return { time: time / settings.runs, firings: firings / settings.runs };
}

const timing =
  (net: Net, settings: Partial<SolverSettings>, columns?: string[]): Timing =>
  async () =>
    (await measure(net, settings, {}, columns)).time;

async function speedUp(name: string, ours: Timing, theirs: Timing, atLeast?: number): Promise<Row> {
  const [their, our] = await inTurns([theirs, ours]);
  return { name, value: their / our, atLeast, detail: `${rounded(our)} ms against ${rounded(their)} ms per run` };
}

/** Two-state channels that the stiff part, a Robertson system fed by one more channel, does not read. */
const CHANNELS = `colhpn [channels] {
colorsets: Channel = {1..200};
variables: Channel : c;
places:
discrete: Channel closed = 1\`all; Channel open = 0\`all; Dot gate = 1\`dot;
continuous: Dot a = 1\`dot; Dot b = 0\`dot; Dot d = 0\`dot;
transitions:
stochastic:
  opens : : [closed - {c}] & [open + {c}] : MassAction(1);
  closes : : [open - {c}] & [closed + {c}] : MassAction(1);
  shuts : : [gate - {dot}] : MassAction(0.1);
  reopens : [gate < {dot}] : [gate + {dot}] : 0.1;
continuous:
  slow : [gate >= {dot}] : [a - {dot}] & [b + {dot}] : MassAction(0.04);
  back : [d {dot}] : [b - {dot}] & [a + {dot}] : 1e4*b*d;
  fast : : [b - {dot}] & [d + {dot}] : 3e7*b*b;
}`;

/** The difference of two runs' times leaves out the work of starting one. */
async function costPerFiring(side: number, spread: boolean): Promise<number> {
  const overrides = [{ name: "D", value: side }, ...(spread ? [{ name: "p", value: 10 }] : [])];
  const until = (end: number) =>
    measure(netOf(modelText("diffusion.candl")), { algorithm: "stochastic", end, intervals: 1 }, { overrides }, ["p"]);
  const [short, long] = [await until(1e-9), await until(spread ? 100_000 / side ** 2 : 100)];
  return (1e6 * (long.time - short.time)) / (long.firings - short.firings);
}

export default async function* stochastic(): AsyncIterable<Row> {
  const vilar = netOf(modelText("vilar.andl"));
  const inC = () => baselineTime("vilar", 16);
  yield await speedUp("Vilar ensemble, against C", timing(vilar, { end: 200, runs: 32 }), inC, 1.6);
  yield await speedUp("Vilar, one run, against C", timing(vilar, { end: 200 }), inC);

  const t7 = netOf(modelText("t7.andl"));
  const withCvode = () => baselineTime("t7-cvode", 40);
  yield await speedUp("T7 hybrid, against CVODE", timing(t7, { end: 200, runs: 400 }), withCvode, 50);
  yield await speedUp(
    "T7 with the algorithm exact, against CVODE",
    timing(t7, { end: 200, runs: 400, algorithm: "exact" }),
    withCvode,
    30,
  );

  const allStochastic: Net = {
    ...t7,
    places: t7.places.map((place) => ({ ...place, kind: "discrete" })),
    transitions: t7.transitions.map((transition) => ({ ...transition, kind: "stochastic" })),
  };
  const dynamic = timing(allStochastic, { end: 200, runs: 200, algorithm: "dynamic" });
  yield await speedUp("T7 dynamic, against stochastic", dynamic, timing(allStochastic, { end: 200, runs: 24 }), 20);

  const channels = (algorithm: SolverSettings["algorithm"]) =>
    timing(netOf(CHANNELS), { algorithm, runs: 4 }, ["open", "a"]);
  for (const algorithm of ["accelerated", "hrssa"] as const) {
    yield await speedUp(`200 channels, ${algorithm} against exact`, channels(algorithm), channels("exact"), 5);
  }

  for (const spread of [false, true]) {
    const [small, large] = await inTurns([() => costPerFiring(32, spread), () => costPerFiring(317, spread)]);
    const name = `Firing at 400,000 transitions against 4,000, ${spread ? "tokens everywhere" : "one source"}`;
    yield { name, value: large / small, atMost: 3, detail: `${rounded(large)} ns against ${rounded(small)} ns` };
  }
}
