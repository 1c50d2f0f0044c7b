import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { collapseCell, pinCell, placeCell, resetLayout } from "../../src/cells/arrange.ts";
import { describeDifferences } from "../../src/cells/differences.ts";
import { deleteCell, duplicateCell, renameCell } from "../../src/cells/edits.ts";
import type { Cell } from "../../src/cells/kinds/index.ts";
import { spotsOf } from "../../src/cells/layout.ts";
import { packNotebook, unpackNotebook } from "../../src/cells/link.ts";
import { createNotebook, type Notebook } from "../../src/cells/notebook.ts";
import { readNotebook } from "../../src/cells/read.ts";
import { findCell } from "../../src/cells/resolve.ts";
import { revert } from "../../src/cells/revert.ts";
import { leaderAt, suggestionsAt } from "../../src/cells/suggestions.ts";
import { writeNotebook } from "../../src/cells/write.ts";
import { relationsTo } from "../../src/components/notebook/relations.ts";
import { Reruns } from "../../src/components/overview/reruns.ts";
import { find } from "../../src/components/palette/find.ts";
import { DEFAULT_VIEW } from "../../src/engine/spec/view.ts";
import { chainNotebook, decayNotebook } from "./notebooks.ts";
import { openSession } from "./open-session.ts";

/** The page's rows, and then the side pane, as in "a b+c | d". A collapsed cell is in brackets. */
function picture(notebook: Notebook, wide = true): string {
  const spots = spotsOf(notebook, wide);
  const shown = (name: string) => (spots.get(name).collapsed ? `(${name})` : name);
  const column = (pinned: boolean) =>
    [...spots].flatMap(([name, spot]) =>
      spot.pinned === pinned && spot.row[0] === name ? spot.row.map(shown).join("+") : [],
    );
  return [...column(false), "|", ...column(true)].join(" ");
}

const texts = (...names: string[]) =>
  createNotebook(
    "",
    names.map((name) => ({ kind: "text", name, text: "" })),
  );
const view = (name: string, source: string, viewer = "xy") =>
  ({ kind: "view", name, sources: [source], view: { ...DEFAULT_VIEW, viewer } }) as Cell;

test("the rule pins the first plot with the sliders that move it, and pairs further views", () => {
  expect(picture(decayNotebook())).toBe("model (solver) (simulation) | values plot");
  expect(picture(decayNotebook(), false)).toBe("model (solver) values (simulation) plot |");
  const runs = chainNotebook().cells.slice(0, 7);
  const views = [view("rows", "first", "table"), ...["a", "b", "c", "d"].map((name) => view(name, "second"))];
  expect(picture(createNotebook("", [...runs, ...views]))).toBe(
    "model (solver) before (first) (second) (other) rows+b c+d | after a",
  );
  expect(picture(createNotebook("", [view("alone", "missing")]))).toBe("alone |");
});

test("a file without a layout gets the rule's, and one with an empty layout keeps its column", () => {
  const old = readNotebook(readFileSync("tests/fixtures/version-1/notebook.petribook.json", "utf8"));
  expect(picture(old)).toBe("text model (solver) (simulation) sweep repressilator game analysis | values plot");
  const plain = readNotebook(writeNotebook({ ...old, layout: [] }));
  expect(picture(plain)).toMatch(/plot sweep .* \|$/);
  expect([resetLayout(plain), describeDifferences(plain, old)]).toEqual([old, "layout changed"]);
  expect(resetLayout(old)).toBe(old);
});

test("a row takes three cells, closes up when one leaves, and follows a rename", () => {
  let notebook = texts("a", "b", "c", "d");
  notebook = placeCell(placeCell(notebook, "d", "right", "b"), "c", "right", "b");
  expect(picture(notebook)).toBe("a b+c+d |");
  expect(picture(placeCell(notebook, "a", "below", "c"))).toBe("b+c+d a |");
  expect(picture(placeCell(notebook, "c", "above", "b"))).toBe("a c b+d |");
  expect(picture(pinCell(notebook, "c", true))).toBe("a b+d | c");
  expect(picture(pinCell(notebook, "b", true), false)).toBe("a b c+d |");
  expect(picture(renameCell(notebook, "c", "__proto__"))).toBe("a b+__proto__+d |");
  expect(picture(deleteCell(notebook, "c"))).toBe("a b+d |");
  expect(picture(duplicateCell(notebook, "a"))).toBe("a a_2 b+c+d |");
  expect(placeCell(notebook, "a", "above", "b")).toBe(notebook);
});

test("however cells are placed, each lands where it was put, and the arrangement survives a file and a link", () => {
  const names = ["a", "b", "c", "d", "e"];
  const name = fc.constantFrom(...names);
  const step = fc.tuple(name, fc.constantFrom("above", "below", "pin"), name);
  const check = fc.property(fc.array(step, { maxLength: 12 }), (steps) => {
    let notebook = placeCell(texts(...names), "c", "right", "b");
    for (const [moved, side, other] of steps.filter(([a, , b]) => a !== b)) {
      notebook = side === "pin" ? pinCell(notebook, moved, true) : placeCell(notebook, moved, side, other);
      if (side === "pin") continue;
      const [spots, order] = [spotsOf(notebook), notebook.cells.map((cell) => cell.name)];
      expect(spots.get(moved)).toMatchObject({ pinned: spots.get(other).pinned, row: [moved] });
      expect(order.indexOf(moved) < order.indexOf(other)).toBe(side === "above");
    }
    for (const copy of [readNotebook(writeNotebook(notebook)), unpackNotebook(packNotebook(notebook))])
      expect(picture(copy)).toBe(picture(notebook));
  });
  fc.assert(check, { seed: 1, numRuns: 40 });
});

test("undoing one tab's arranging keeps another's", () => {
  const start = decayNotebook();
  const mine = pinCell(start, "values", false);
  const theirs = collapseCell(renameCell(mine, "plot", "curve"), start.cells[1], false);
  expect(picture(revert(start, mine, theirs))).toBe("model solver (simulation) | values curve");
});

test("arranging runs nothing and changes no output, while a slider reruns what depends on it", async () => {
  const { session, started, settled, output, change } = await openSession(chainNotebook());
  const reruns = new Reruns(session.graph);
  session.addEventListener("change", () => reruns.look());
  const [runs, plot] = [started.length, output("plot")];
  session.edit((now) => placeCell(pinCell(now, "second", true), "other", "right", "first"), "Arrange");
  session.edit((now) => collapseCell(now, findCell(now, "first", ["simulation"]), false), "Expand");
  await settled();
  expect([started.length, output("plot") === plot, reruns.reached.size]).toEqual([runs, true, 0]);

  change("values", "after", () => ({ values: { overrides: [{ name: "k", value: 0.3 }] } }));
  await settled();
  expect(Object.fromEntries(reruns.reached)).toEqual({
    after: "followed",
    second: "ran",
    plot: "followed",
    text: "followed",
  });
  expect(Object.fromEntries(relationsTo(session.graph.wiring, "after"))).toEqual({
    ...Object.fromEntries(["model", "solver", "before", "first"].map((name) => [name, "input"])),
    ...Object.fromEntries(["second", "plot", "text"].map((name) => [name, "dependant"])),
    after: "selected",
  });
});

test("a job that is told to wait is marked as out of date, and runs once for the latest values", async () => {
  const { session, started, settled, output, change, curve } = await openSession(chainNotebook());
  const runs = started.length;
  session.graph.patience = (name) => (name === "second" ? 1 : 0);
  for (const value of [0.2, 0.3]) {
    change("values", "after", () => ({ values: { overrides: [{ name: "k", value }] } }));
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
  expect([started.length, output("second")]).toMatchObject([runs, { status: "running", outdated: true }]);
  session.graph.patience = () => 0;
  await settled();
  expect([started.length, curve("second", "x")[10]]).toEqual([runs + 1, expect.closeTo(10 * Math.exp(-4), 6)]);
});

function offered(notebook: Notebook, chosen?: string, column?: string) {
  const { length } = notebook.cells;
  const suggestions = suggestionsAt(notebook, length, leaderAt(notebook, length, chosen), column);
  return Object.fromEntries(suggestions.map(({ label, add }) => [label, add(notebook).cells.slice(length)]));
}

test("a new cell is wired to the chosen one and its inputs, not to the nearest", () => {
  expect(offered(chainNotebook(), "first", "#loss")).toMatchObject({
    "View of first": [{ sources: ["first"] }],
    "Formula on first": [{ text: 'peak = max(first."#loss")' }],
    "Values from the end of first": [{ model: "model", from: "first" }],
    "Sweep of model": [{ values: "before", solver: "solver" }],
  });
  expect(offered(chainNotebook())["Figure of plot"]).toMatchObject([{ panels: [{ cell: "plot" }] }]);
  expect(offered(chainNotebook(), "before")["Simulation of model, with a plot"]).toMatchObject([
    { name: "simulation", values: "before" },
    { sources: ["simulation"] },
  ]);
});

test("few kinds are offered, and none whose inputs the notebook lacks", () => {
  expect(Object.keys(offered(texts()))).toEqual(["Model", "Data", "Text"]);
  const data = createNotebook("", [{ kind: "data", name: "points", columns: [], rows: [] }]);
  expect(Object.keys(offered(data))).toEqual(["View of points", "Text"]);
  for (const { name } of chainNotebook().cells)
    expect(Object.keys(offered(chainNotebook(), name)).length).toBeLessThan(6);
});

test("the search ranks a name above its parts and its text, and skips what is disabled", () => {
  const group = (heading: string, ...entries: object[]) => ({ heading, offered: 1, entries });
  const groups = [
    group("cells", { label: "intro", text: "On the tank" }, { label: "water_tank" }, { label: "stank" }),
    group("nodes", { label: "Tanker" }, { label: "tank", hint: "place" }, { label: "tank", disabled: true }),
  ];
  const found = (query: string) => find(groups, query).flatMap(({ entries }) => entries.map(({ label }) => label));
  expect(found("tank")).toEqual(["tank", "Tanker", "water_tank", "stank", "intro"]);
  expect([found(" place  TANK "), found("("), found("")]).toEqual([["tank"], [], ["intro", "Tanker"]]);
});
