// The fixtures are what version 1 wrote. Every later version must read them as they are.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CELL_KINDS } from "../../src/cells/kinds.ts";
import { FORMAT_VERSION } from "../../src/cells/migrate.ts";
import { readNotebook } from "../../src/cells/read.ts";
import { openSession } from "./open-session.ts";

const notebook = readNotebook(readFileSync("tests/fixtures/version-1/notebook.petribook.json", "utf8"));

test.runIf(FORMAT_VERSION === 1)("the notebook has every kind of cell", () => {
  expect(new Set(notebook.cells.map(({ kind }) => kind))).toEqual(new Set(Object.keys(CELL_KINDS)));
});

test("the notebook still means what it did", async () => {
  const { output, curve } = await openSession(notebook);
  expect(notebook.cells.filter(({ name }) => output(name).status !== "fresh")).toEqual([]);
  expect(curve("simulation", "halved")[10]).toBeCloseTo(10 * Math.exp(-1), 6);
  const points = [0.1, 0.2, 0.2, 0.4, 0.3, 0.6].map((rate) => ({
    estimates: [{ mean: expect.closeTo(10 * Math.exp(-5 * rate), 6) }],
  }));
  expect(output("sweep").outcome).toMatchObject({ sweep: { points } });
});

test("the manual's example is a notebook", async () => {
  const [, example] = /```json\n(.*?)```/s.exec(readFileSync("docs/notebooks.md", "utf8")) ?? [];
  const { output } = await openSession(readNotebook(example));
  expect(output("note").live?.get("{{long.end}}")).toBe("500");
});
