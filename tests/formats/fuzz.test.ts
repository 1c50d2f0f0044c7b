import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { checkNet } from "../../src/engine/compile/check.ts";
import { InputError } from "../../src/engine/problem.ts";
import { writeAndl } from "../../src/formats/andl/write.ts";
import { readModel } from "../../src/formats/read.ts";
import { writerFor } from "../../src/formats/write.ts";
import { exportModel } from "../../src/views/export.ts";
import { bytesOf, EVERY_COLOUR, modelText } from "./samples.ts";

// For a longer search: FUZZ_RUNS=100000 FUZZ_SEED=7 npx vitest run tests/formats/fuzz
const numRuns = Number(process.env.FUZZ_RUNS ?? 60);
const options = { numRuns, seed: Number(process.env.FUZZ_SEED ?? 1), endOnFailure: true };
const timeout = 20_000 + 200 * numRuns;

const SCRAPS = [
  "",
  "0",
  "-1",
  "1e999",
  "9999999",
  "0.5",
  "NaN",
  "__proto__",
  "all",
  "x",
  "1-",
  "(",
  ")",
  "[",
  "]",
  "{",
  "}",
  ":",
  ";",
  ",",
  "`",
  "++",
  "..",
  '"',
  "/*",
  "//",
  "\\",
  "😀",
  "((((((((",
  "a,b",
  "Grid",
];
const TOKEN = /[\w.]+|\s+|./gsu;
/** In XML, changing only values and whole lines mostly leaves it well formed, and so reaches the reader behind. */
const XML_VALUE = /(?<=="|CDATA\[|>)[^"<>\]\n]+|.+?(?<=="|CDATA\[|>|$)/gsu;

function mutants(text, pattern, scraps) {
  const pieces = text.match(pattern);
  const open = [...pieces.keys()].filter((i) => pattern === TOKEN || !/[<>"]/.test(pieces[i]));
  const piece = fc.noBias(fc.nat(open.length - 1)).map((i) => open[i]);
  const edit = fc.tuple(
    piece,
    fc.oneof(
      fc.constantFrom(...scraps),
      piece.map((i) => pieces[i]),
    ),
  );
  return fc
    .array(edit, { minLength: 1, maxLength: pattern === TOKEN ? 3 : 12 })
    .map((edits) => edits.reduce((all, [at, scrap]) => all.with(at, scrap), pieces).join(""));
}

/** Reading, checking and writing either work or give an `InputError`. */
function survives(source) {
  try {
    const { net, locate } = readModel(source);
    for (const problem of checkNet(net)) locate?.(problem);
    expect(writeAndl(net).text).toContain("places:");
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).not.toBe("");
  }
}

test.each([EVERY_COLOUR, modelText("water-tank.andl")])("damaged ANDL is read or refused (%#)", { timeout }, (text) => {
  fc.assert(fc.property(mutants(text, TOKEN, SCRAPS), survives), options);
});

test.each([
  ["colhpn", EVERY_COLOUR],
  ["hpn", modelText("water-tank.andl")],
  ["sbml", modelText("water-tank.andl")],
  ["pnml", modelText("t7.andl")],
])("damaged %s is read or refused", { timeout }, async (format, model) => {
  const file = {
    ...readModel(model),
    settings: {},
    views: [{ name: "v", spec: { viewer: "xy", selection: { names: ["On"] } } }],
  };
  const { text } = await exportModel(file, writerFor(format).writer);
  const scraps = SCRAPS.filter((scrap) => scrap !== '"');
  fc.assert(fc.property(mutants(text, XML_VALUE, scraps), survives), options);
});

test("a damaged archive is read or refused", { timeout }, () => {
  const archive = zipSync({ "model.xml": bytesOf(modelText("t7.andl")) }, { mtime: "2020-01-01" });
  const flips = fc.array(fc.tuple(fc.noBias(fc.nat(archive.length - 1)), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const property = fc.property(flips, (edits) =>
    survives(edits.reduce((bytes, [at, byte]) => bytes.with(at, byte), archive)),
  );
  fc.assert(property, options);
});
