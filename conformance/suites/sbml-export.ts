import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { peerPython } from "../../peers/environment.ts";
import { Peer } from "../../peers/peer.ts";
import { unfoldedNet } from "../../src/engine/convert/unfolded.ts";
import { alike } from "../../src/engine/net/alike.ts";
import type { Net } from "../../src/engine/net/net.ts";
import type { SolverSettings } from "../../src/engine/spec/settings.ts";
import { readModel } from "../../src/formats/read.ts";
import { exportSbml } from "../../src/formats/sbml/own-net.ts";
import { translateSbml } from "../../src/formats/sbml/read.ts";
import { parseXml } from "../../src/formats/xml.ts";
import { assertClose, curves, moments } from "../../tests/sbml/curves.ts";
import { randomNet } from "../../tests/sbml/random-nets.ts";
import type { Case } from "../case.ts";
import { bioModels, columnsOf, gridOf, netIn, suiteFiles } from "../support/sbml-cases.ts";
import { missesOf } from "../support/verdict.ts";

const CHECKER = fileURLToPath(new URL("../support/check-sbml.py", import.meta.url));
const OWN_MODELS = fileURLToPath(new URL("../../tests/models", import.meta.url));
const RANDOM_NETS = 200;
const RUNS = 200;
const FEW_RUNS = 20;
/** libRoadRunner runs one in so many of the exports, and all those of BioModels and of our own nets. */
const PEER_STRIDE = 8;
/** Files that are refused, and nets that unfold to over 10,000 transitions, which libSBML checks too slowly. */
const LEFT_OUT = /^INVALID|fuzzy|andy-network|diffusion.*\.(candl|colcpn)$/;

interface Sample {
  readonly name: string;
  readonly source: string;
  readonly net: () => Net;
  readonly settings: Partial<SolverSettings>;
  readonly columns?: readonly string[];
  /** Of an SBML file. */
  readonly path?: string;
  /** Chance decides more than its stochastic transitions. */
  readonly isRandom?: boolean;
}

function* samples(data: string): Iterable<Sample> {
  for (const file of suiteFiles(data).filter(({ tags, isWhole }) => isWhole && !tags.join().includes("fbc:"))) {
    const { name, path, tier, tags } = file;
    const [columns, isRandom] = [
      [...columnsOf(file).values()],
      tier === "distrib" || tags.includes("RandomEventExecution"),
    ];
    yield { name, source: "test suite", path, net: () => netIn(path), settings: gridOf(file), columns, isRandom };
  }
  for (const { name, path } of bioModels(data))
    yield { name, source: "BioModels", path, net: () => netIn(path), settings: {} };
  for (const folder of [OWN_MODELS, ...["andl", "candl", "snoopy"].map((kind) => join(data, "models", kind))]) {
    for (const name of readdirSync(folder).filter((file) => file.includes(".") && !LEFT_OUT.test(file))) {
      yield { name, source: "nets", net: () => netIn(join(folder, name)), settings: { end: 1, intervals: 4 } };
    }
  }
  for (const [i, net] of fc.sample(randomNet, { seed: 2, numRuns: RANDOM_NETS }).entries()) {
    const columns = ["A", "time_", "pi", "On", "clock", "total"];
    yield { name: `${i}`, source: "random nets", net: () => net, settings: { end: 4.001, intervals: 8 }, columns };
  }
}

/** Checks all files in one go, since Python takes longer to start than to check one. */
function libSbmlErrors(texts: ReadonlyMap<Sample, string>): (sample: Sample) => string[] {
  const folder = mkdtempSync(join(tmpdir(), "petribook-sbml-"));
  try {
    const files = new Map([...texts.keys()].map((sample, i) => [sample, `${i}.xml`]));
    for (const [sample, file] of files) writeFileSync(join(folder, file), texts.get(sample) ?? "");
    // PEtab's linter brings a libSBML that knows distrib.
    const python = peerPython("petab-requirements.txt");
    const report = execFileSync(python, [CHECKER, ...files.values()], { cwd: folder, maxBuffer: 2 ** 28 });
    const lines = `${report}`.split("\n");
    return (sample) => lines.filter((line) => line.startsWith(`${files.get(sample)}\t`));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function compare(net: Net, again: Net, { settings, columns: given, isRandom }: Sample): string | undefined {
  const columns = given ?? net.defaultColumns ?? unfoldedNet(net).net.places.map(({ name }) => name);
  if (isRandom) return compareMeans(net, again, columns, { ...settings, runs: FEW_RUNS });
  const kinds = new Set(net.transitions.map(({ kind }) => kind));
  if (kinds.has("stochastic") && !kinds.has("continuous")) return compareMeans(net, again, columns, settings);
  const [before, after] = [net, again].map((each) => curves(each, columns, { ...settings, algorithm: "continuous" }));
  assertClose(after, before, (_, peak) => 1e-12 + 1e-5 * peak);
}

function compareMeans(net: Net, again: Net, columns: readonly string[], given: Partial<SolverSettings>): string {
  const settings = { runs: RUNS, ...given, algorithm: "stochastic", seed: 1 } as const;
  const [before, after] = [net, again].map((each) => moments(each, columns, settings));
  for (const [name, means] of before.mean) {
    for (const [row, mean] of means.entries()) {
      const variance = (before.variance.get(name)?.[row] ?? 0) + (after.variance.get(name)?.[row] ?? 0);
      const found = after.mean.get(name)?.[row] ?? Number.NaN;
      assert(
        Math.abs(found - mean) <= 5 * Math.sqrt(variance / settings.runs) + 1e-9,
        `${name} is ${found}, not ${mean}`,
      );
    }
  }
  return "as ensembles";
}

/** Every metaid, SBO term, resource and paragraph of the original, with its multiplicity. */
function assertMarksKept(original: string, text: string): void {
  if (original.includes("/comp/")) return;
  const marksIn = (xml: string) =>
    xml.replace(/<!--.*?-->/gs, "").match(/ (metaid|sboTerm|rdf:resource)="[^"]*"|<p[ >]/g) ?? [];
  const left = new Map<string, number>();
  for (const mark of marksIn(text)) left.set(mark, (left.get(mark) ?? 0) + 1);
  const lost = marksIn(original).filter((mark) => !((left.set(mark, (left.get(mark) ?? 0) - 1).get(mark) ?? 0) >= 0));
  assert.deepEqual(lost, []);
}

const roadrunner = new Peer("roadrunner");

/** libRoadRunner's curves of the export against ours of the net. */
async function compareWithPeer(
  net: Net,
  text: string,
  { settings, path: original }: Sample,
): Promise<string | undefined> {
  const { end = 100, intervals = 100 } = settings;
  const course = { end, intervals, seconds: 20 };
  const path = join(tmpdir(), `petribook-export-${process.pid}.xml`);
  writeFileSync(path, text);
  const peer = await roadrunner.simulate(path, course).finally(() => rmSync(path));
  const fromOriginal = async () => original && (await roadrunner.simulate(original, course));
  if ("failure" in peer) {
    const before = await fromOriginal();
    assert(before && "failure" in before, `libRoadRunner fails: ${peer.failure}`);
    return "that libRoadRunner cannot run, exported or not";
  }
  const flat = unfoldedNet(net).net;
  const columns = (flat.defaultColumns ?? flat.places.map(({ name }) => name)).filter((name) => peer.curves.has(name));
  const ours = curves(flat, columns, { end, intervals, algorithm: "continuous" });
  const misses = missesOf(ours, peer.curves).filter(({ distance }) => distance > 1e-9);
  if (misses.length === 0) return undefined;
  const before = await fromOriginal();
  const exported = new Map(columns.map((name) => [name, peer.curves.get(name) ?? []]));
  assert(
    before && "curves" in before && missesOf(exported, before.curves).length === 0,
    `${misses[0].name} is ${misses[0].distance} off`,
  );
  return "where libRoadRunner differs from us in the same way on the original";
}

export const close = (): void => roadrunner.close();

export function* cases(data: string): Iterable<Case> {
  const texts = new Map<Sample, string>();
  const all = [...samples(data)];
  for (const [index, sample] of all.entries()) {
    const { name, source, path, isRandom } = sample;
    const check = () => {
      const net = sample.net();
      const { text } = exportSbml(net);
      texts.set(sample, text);
      if (path) assertMarksKept(readFileSync(path, "utf8"), text);
      assert(
        alike(readModel(text).net, JSON.parse(JSON.stringify(net))),
        "it does not come back as the net that it was",
      );
      // As a tool reads it that does not know our annotation.
      return compare(net, translateSbml(parseXml(text)).file.net, sample);
    };
    yield { name, group: `round trip, ${source}`, check };
    if (isRandom || (index % PEER_STRIDE > 0 && source !== "BioModels" && source !== "nets")) continue;
    const checkPeer = () => {
      const net = sample.net();
      // SBML's laws are the propensities, which differ from the ODEs' at small numbers.
      if (net.transitions.some(({ kind }) => kind === "stochastic")) return "stochastic, and not compared";
      return compareWithPeer(net, exportSbml(net).text, sample);
    };
    yield { name, group: `libRoadRunner, ${source}`, check: checkPeer };
  }
  let errorsOf: ((sample: Sample) => string[]) | undefined;
  for (const sample of all) {
    const check = () => {
      assert(texts.has(sample), "it was not written");
      errorsOf ??= libSbmlErrors(texts);
      assert.equal(errorsOf(sample)[0], undefined);
    };
    yield { name: sample.name, group: `libSBML, ${sample.source}`, check };
  }
}
