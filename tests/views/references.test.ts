import { expect, test } from "vitest";
import { readNotebook } from "../../src/cells/read.ts";
import { changeNet } from "../../src/cells/rename-elements.ts";
import { findCell } from "../../src/cells/resolve.ts";
import { writeNotebook } from "../../src/cells/write.ts";
import { DEFAULT_VIEW } from "../../src/engine/spec/view.ts";
import { withReference } from "../../src/views/plot/freeze.ts";
import { decayNotebook, withCell } from "../cells/notebooks.ts";
import { csv, draw, roughly, sourcesOf } from "./draw.ts";
import { sourcesIn } from "./notebook.ts";
import { result, series, timesTo } from "./results.ts";

const decayWith = (values) => sourcesIn(withCell(decayNotebook(), "values", "values", () => ({ values })));
const decayAt = (k: number) => decayWith({ overrides: [{ name: "k", value: k }] });

test("references keep their curves through a file, and are labelled by what differs", async () => {
  const kept = withReference(withReference(DEFAULT_VIEW, await decayWith({})), await decayAt(0.2));
  const stored = readNotebook(writeNotebook(withCell(decayNotebook(), "view", "plot", () => ({ view: kept }))));
  const { view } = findCell(stored, "plot", ["view"]);
  const now = await decayAt(0.3);
  const { legend, lines, notes } = draw(view, now);
  expect([legend, notes]).toEqual([["x", "k = 0.1", "k = 0.2"], "The present curves have k = 0.3."]);
  expect(lines.map((line) => line.at(-1)[1])).toEqual([3, 1, 2].map((n) => expect.closeTo(10 * Math.exp(-n), 2)));
  expect(csv(view, now, new Set(["Reference 2"]))[0]).toBe("time,x,time of x · k = 0.1,x · k = 0.1");
  expect(draw(withReference(DEFAULT_VIEW, now), now).legend).toEqual(["x", "Reference 1"]);
  expect(draw(withReference(DEFAULT_VIEW, await decayWith({ rateSet: "Fast" })), await decayWith({})).legend[1]).toBe(
    "rate set = Fast",
  );

  const { net } = findCell(stored, "model", ["model"]);
  const renames = [
    { type: "name", from: "x", to: "y" },
    { type: "name", from: "k", to: "q" },
  ] as const;
  const [renamed] = findCell(changeNet(stored, "model", { net, renames, log: [] }), "plot", ["view"]).view.references;
  expect([renamed.curves[0].name, renamed.conditions]).toEqual([
    "y",
    expect.arrayContaining([{ name: "q", value: "0.1" }]),
  ]);
});

test("a long curve is kept small, with its spike and its fine detail", () => {
  const times = timesTo(1, 100_000);
  const sources = sourcesOf(
    result(times, [
      series(
        "x",
        times.map((_, row) => 1e6 + (row === 54_321 ? 1e-3 : 0)),
      ),
    ]),
  );
  const [{ y }] = withReference(DEFAULT_VIEW, sources).references[0].curves;
  expect(y.split(" ").length).toBeLessThan(2500);
  expect(roughly(1e3 * (Math.max(...y.split(" ").map(Number)) - 1e6))).toBe(1);
});

test("results that are not final are not kept", async () => {
  const [source] = await decayAt(0.2);
  expect(() => withReference(DEFAULT_VIEW, [{ ...source, caveat: "simulation is still running." }])).toThrow(
    /still running/,
  );
});
