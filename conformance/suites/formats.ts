import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { zipSync } from "fflate";
import { checkNet } from "../../src/engine/compile/check.ts";
import { unfoldedNet } from "../../src/engine/convert/unfolded.ts";
import { prepare } from "../../src/engine/experiment/prepare.ts";
import type { Description, Net } from "../../src/engine/net/net.ts";
import { InputError } from "../../src/engine/problem.ts";
import { completeSettings } from "../../src/engine/spec/settings.ts";
import type { ModelFile } from "../../src/formats/model-file.ts";
import { readModel } from "../../src/formats/read.ts";
import { writerFor } from "../../src/formats/write.ts";
import { exportModel } from "../../src/views/export.ts";
import { needsLayout } from "../../src/views/net/layout.ts";
import { canonical } from "../../tests/formats/canonical.ts";
import type { Case } from "../case.ts";

/** Nets without time, which have nothing to simulate. */
const QUALITATIVE = /<netclass name="(Colored )?(Extended )?Petri Net"|^\s*(col)?x?pn\b/;

function runs({ net, values = {}, settings }: ModelFile): void {
  const simulation = prepare({ net, values, settings: completeSettings({ ...settings, runs: 1 }) });
  simulation.run(1, 0, 1, (trace) => {
    assert.equal(trace.failure?.message, undefined);
    assert.equal(trace.rows, simulation.times.length);
    assert.ok(trace.values.every(Number.isFinite));
  });
}

async function rewritten(file: ModelFile, format: string): Promise<ModelFile> {
  return readModel(
    (await exportModel({ ...file, values: format === "andl" ? undefined : file.values }, writerFor(format).writer))
      .text,
  );
}

async function roundTrips(file: ModelFile): Promise<void> {
  assert.deepEqual(canonical((await rewritten(file, "andl")).net), canonical(file.net));
  const again = await rewritten(file, "snoopy");
  // Snoopy has no comments on colour sets, spells a marking term by term, and keeps its sets in three tables.
  const comparable = ({ net }: ModelFile) => {
    const { places, colours, ...rest } = canonical(net);
    const markings = flatMarkings(net);
    return {
      ...rest,
      markings,
      places: places.map(({ marking: _, ...place }) => place),
      variables: colours?.variables,
      functions: colours?.functions,
    };
  };
  assert.deepEqual(comparable(again), comparable(file));
  const positions = ({ net }: ModelFile) =>
    [...net.places, ...net.transitions].map(({ graphics }) => graphics?.map(({ x, y }) => [x, y]));
  if (!needsLayout(file.net)) assert.deepEqual(positions(again), positions(file));
  assert.deepEqual(again.views, file.views);
}

function flatMarkings(net: ModelFile["net"]): string[] {
  return unfoldedNet({ ...net, transitions: [], arcs: [], observers: [] }).net.places.map(
    ({ name, marking }) => `${name} ${marking}`,
  );
}

/** The file as other programs would save it. */
function savedOtherwise(text: string): Uint8Array[] {
  const windows = text.replace(/\r?\n/g, "\r\n");
  return [
    Buffer.from(`\uFEFF${windows}`),
    Buffer.from(`\uFEFF${windows}`, "utf16le"),
    zipSync({ "model.xml": Buffer.from(text) }),
  ];
}

/** ANDL holds the display names and units of nodes, constants and observers, and no more of a description. */
function withCaptionsOnly({ description: _, ...net }: Net): Net {
  const caption = ({ label, unit }: Description) => (label || unit ? { label, unit } : undefined);
  const functions = net.functions.map(({ description: _, ...rest }) => rest);
  return JSON.parse(
    JSON.stringify({ ...net, functions }, (key, value) => (key === "description" ? caption(value) : value)),
  );
}

function* fileCases(name: string, bytes: Buffer, native: boolean): Iterable<Case> {
  const read = () => readModel(bytes, name);
  if (name.startsWith("INVALID-")) {
    const check = () => assert.throws(read, (error) => error instanceof InputError && error.problem.line !== undefined);
    yield { name, group: "refused with its line", check };
    return;
  }
  const sameNet = () => {
    const { net } = read();
    for (const variant of savedOtherwise(bytes.toString())) assert.deepEqual(readModel(variant, name).net, net);
  };
  yield { name, group: "same in UTF-16, CRLF and zip", check: sameNet };
  if (!native) {
    const viaAndl = async () => {
      const { amountUnit, ...kept } = read().net;
      const { text, losses } = await exportModel(read(), writerFor("andl").writer);
      const [again, before] = [readModel(text).net, kept].map((net) => canonical(withCaptionsOnly(net)));
      assert(isDeepStrictEqual(again, before), "it comes back as another net");
      if (JSON.stringify(kept).includes('"annotation":'))
        assert(losses.some(({ message }) => message.includes("annotations")));
      assert.equal(
        losses.some(({ message }) => message.includes("unit of the amounts")),
        amountUnit !== undefined,
      );
    };
    yield { name, group: "written and read back", check: viaAndl };
    return;
  }
  const errors = () => checkNet(read().net).filter(({ severity }) => severity === "error");
  yield { name, group: "opens", check: () => assert.deepEqual(errors(), []) };
  yield { name, group: "written and read back", check: () => roundTrips(read()) };
  if (!QUALITATIVE.test(bytes.toString())) yield { name, group: "runs as stored", check: () => runs(read()) };
}

export function* cases(data: string): Iterable<Case> {
  for (const folder of ["andl", "candl", "snoopy", "pnml", "biomodels"]) {
    for (const name of readdirSync(join(data, "models", folder)).filter((file) => !file.endsWith(".csv"))) {
      yield* fileCases(
        name,
        readFileSync(join(data, "models", folder, name)),
        folder !== "pnml" && folder !== "biomodels",
      );
    }
  }
}
