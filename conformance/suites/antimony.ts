import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { translated } from "../../peers/antimony.ts";
import type { Net } from "../../src/engine/net/net.ts";
import { InputError } from "../../src/engine/problem.ts";
import { isReserved } from "../../src/formats/antimony/vocabulary.ts";
import { writeAntimony } from "../../src/formats/antimony/write.ts";
import { decodeText } from "../../src/formats/decode.ts";
import { readModel } from "../../src/formats/read.ts";
import { createRunner } from "../../src/workers/create-runner.ts";
import { threadPool } from "../../src/workers/node.ts";
import { SAMPLES } from "../../tests/antimony/samples.ts";
import { assertClose, curves } from "../../tests/sbml/curves.ts";
import type { Case } from "../case.ts";
import { curatedModels } from "../support/biomodels-archive.ts";
import { ownCurves } from "../support/own-curves.ts";
import { type Curves, missesOf } from "../support/verdict.ts";

/** The whole archive takes ten minutes, so it waits for WHOLE_ARCHIVE=1. */
const EVERY = process.env.WHOLE_ARCHIVE ? 1 : 12;
const COURSE = { end: 10, intervals: 20, seconds: 20 };

const runner = createRunner(threadPool(1));

/** The SBML that libAntimony makes of our text, as a net. */
function throughPeer(antimony: string): Net {
  const answer = translated(antimony);
  if ("failure" in answer) assert.fail(`libAntimony refuses it: ${answer.failure}`);
  return readModel(answer.text).net;
}

/** Each side gives a reserved name an ending of its own. */
async function assertSameCurves(net: Net, expected: Curves, ending: string): Promise<void> {
  const declared = new Set([...net.places, ...net.constants, ...net.observers].map(({ name }) => name));
  const nameOf = (name: string) => (isReserved(name) || !declared.has(name) ? name + ending : name);
  const found = await ownCurves(runner, { ...net, defaultColumns: [...expected.keys()].map(nameOf) }, COURSE);
  if ("failure" in found) assert.fail(found.failure);
  const [miss] = missesOf(
    new Map([...expected.keys()].map((name) => [name, found.curves.get(nameOf(name)) ?? []])),
    expected,
  );
  assert(!miss, `${miss?.name} is ${miss?.distance} off, at a peak of ${miss?.peak}`);
}

async function original(sbml: string): Promise<{ net: Net; curves: Curves } | undefined> {
  try {
    const { net } = readModel(sbml);
    const answer = await ownCurves(runner, net, COURSE);
    return "curves" in answer ? { net, curves: answer.curves } : undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

function* archiveCases({ name, path }: { name: string; path: string }): Iterable<Case> {
  const sbml = () => decodeText(readFileSync(path));
  let run: ReturnType<typeof original> | undefined;
  const comparing = (group: string, compare: (net: Net, expected: Curves) => Promise<unknown>): Case => ({
    name,
    group,
    async check() {
      run ??= original(sbml());
      const found = await run;
      return found ? compare(found.net, found.curves) : "whose SBML we do not run";
    },
  });
  yield comparing("BioModels, its text read by us", async (_, expected) => {
    const answer = translated(sbml());
    if ("failure" in answer) return "that libAntimony does not read";
    return assertSameCurves(readModel(answer.text).net, expected, "_");
  });
  yield comparing("BioModels, our text read by it", (net, expected) =>
    assertSameCurves(throughPeer(writeAntimony(net).text), expected, "_1"),
  );
}

export function* cases(data: string): Iterable<Case> {
  for (const [name, [text, atOne]] of Object.entries(SAMPLES)) {
    const expected = new Map(Object.entries(atOne).map(([column, value]) => [column, [value]]));
    const check = (antimony: string) => {
      const found = curves(throughPeer(antimony), Object.keys(atOne), { end: 1, intervals: 1 });
      assertClose(new Map([...found].map(([column, values]) => [column, values.slice(1)])), expected, () => 1e-6);
    };
    yield { name, group: "samples, read by it", check: () => check(text) };
    yield {
      name,
      group: "samples, our text read by it",
      check: () => check(writeAntimony(readModel(text, "m.ant").net).text),
    };
  }
  for (const model of curatedModels(data).filter((_, i) => i % EVERY === 0)) yield* archiveCases(model);
}

export const close = (): Promise<void> => runner.close();
