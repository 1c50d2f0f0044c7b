import fc from "fast-check";
import { expect, test } from "vitest";
import { readNotebook } from "../../src/cells/read.ts";
import { writeNotebook } from "../../src/cells/write.ts";
import { InputError } from "../../src/engine/problem.ts";
import { sourceOf } from "../../src/library/source.ts";
import { FULL_MATRIX } from "../support/matrix.ts";
import { spc, TANK } from "./spike-support.ts";
import { A, course, generator, K, loop, model, op, sbml, sedml, set, task, variable, vector, zip } from "./support.ts";

const files = { "m.xml": sbml(), "tank.andl": TANK };
const SEDML = sedml({
  models: model(`<changeAttribute target="${K}/@value" newValue="2"/>`, "base") + model("", "m", "#base"),
  simulations: course({ initial: 1 }),
  tasks:
    task("one") +
    loop({ id: "inner", ranges: vector("r", 1, 2), changes: set(K, "r"), reset: false }) +
    loop({ ranges: vector("r", 3, 4), changes: set(A, "r"), subtasks: '<subTask task="inner"/>' }),
  generators: generator("é", variable(`target="${A}" taskReference="one"`), op("divide", "x", op("max", "x"))),
});
const SPC = spc({
  model: "constants: { flow: { inflow: [[1, 2]]; } }",
  more: "onStep: { x:observe: 1; do: { if (place.Level > x) { x = -x * 2; } else { constant.leak = 1; } } }",
  file: 'name << "é.csv"',
});
const options = { seed: 21, numRuns: FULL_MATRIX ? 300 : 15 };

function opensOrIsRefused(content: string | Uint8Array): void {
  let notebook: object;
  try {
    notebook = sourceOf(content, files).notebook;
  } catch (error) {
    if (error instanceof InputError) return;
    throw error;
  }
  expect(readNotebook(writeNotebook(notebook)).cells.length).toBe(notebook.cells.length);
}

test.each([
  [
    "SED-ML",
    SEDML.split(/(?<==)("[^"]*")/),
    ['""', '"-1"', '"1e999"', '"0"', '"NaN"', '"__proto__"', '"//*"', '"#"'],
    2,
  ],
  ["a configuration", SPC.split(/\b|(?=\W)/), ["", "[[", "-1", "1e999", "constructor", '"', "0"], 1],
])("%s with pieces swapped opens as a valid notebook, or is refused", (_, pieces, odd, stride) => {
  const places = [...pieces.keys()].filter((index) => index % stride === stride - 1);
  const swap = fc.tuple(
    fc.constantFrom(...places),
    fc.oneof(fc.constantFrom(...odd), fc.constantFrom(...places.map((index) => pieces[index]))),
  );
  fc.assert(
    fc.property(fc.array(swap, { minLength: 1, maxLength: 2 }), (swaps) =>
      opensOrIsRefused(swaps.reduce((all, [index, piece]) => all.with(index, piece), pieces).join("")),
    ),
    options,
  );
});

test("so does a damaged archive", () => {
  const bytes = zip({ ...files, "a.sedml": SEDML });
  fc.assert(
    fc.property(fc.nat(bytes.length - 1), fc.nat(255), (index, byte) => opensOrIsRefused(bytes.with(index, byte))),
    options,
  );
});

test.each([SEDML, SPC])("encodings and line ends change nothing (%#)", (text) => {
  const cells = (content) => sourceOf(content, files).notebook.cells;
  const marked = `\uFEFF${text.replaceAll("\n", "\r\n")}`;
  for (const bytes of [
    Buffer.from(marked),
    Buffer.from(marked, "utf16le"),
    Buffer.from(marked, "utf16le").swap16(),
    Buffer.from(text.replaceAll("\n", "\r"), "latin1"),
  ])
    expect(cells(bytes)).toEqual(cells(text));
});
