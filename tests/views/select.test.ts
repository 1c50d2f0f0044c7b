import { describe, expect, test } from "vitest";
import { covers, needsInstances, needsOf } from "../../src/engine/results/needs.ts";
import { compilePattern, loadPatterns } from "../../src/engine/results/pattern.ts";
import { selectColumns, shownColumns } from "../../src/engine/results/select.ts";
import type { Column } from "../../src/engine/spec/trace.ts";
import { DEFAULT_VIEW, type Selection, type ViewSpec } from "../../src/engine/spec/view.ts";

await loadPatterns();

const column = (name: string, type: Column["type"], more = {}): Column => ({ name, type, stepwise: false, ...more });
const COLUMNS = [
  column("gen", "place"),
  column("__proto__", "place"),
  column("p", "place", { folded: true }),
  column("p_1", "place", { instanceOf: "p" }),
  column("p_2", "place", { instanceOf: "p" }),
  column("total", "observer"),
  column("grow", "transition"),
  column("#grow", "total"),
  column("k", "constant"),
];
const FOLDED = COLUMNS.filter(({ instanceOf }) => !instanceOf);
const view = (part: Partial<ViewSpec>) => ({ ...DEFAULT_VIEW, ...part });

describe("selectColumns", () => {
  test.each<[Selection, string]>([
    [{}, "gen __proto__ p"],
    [{ names: [] }, ""],
    [{ names: ["k", "gone", "p_2", "k"] }, "k p_2"],
    [{ pattern: "." }, "gen __proto__ p total"],
    [{ pattern: "^g", nodes: "all" }, "gen grow"],
    [{ pattern: "o", invert: true }, "gen p"],
    [{ names: ["total"], pattern: "t" }, "total __proto__"],
    [{ pattern: "^p", colours: "unfolded" }, "p_1 p_2"],
    [{ pattern: "^p", colours: "both" }, "p p_1 p_2"],
    [{ nodes: "transitions" }, "grow"],
  ])("%j gives %s", (selection, expected) => {
    expect(
      selectColumns(selection, COLUMNS)
        .map(({ name }) => name)
        .join(" "),
    ).toBe(expected);
  });

  test("a heat map takes the instances of the first coloured place", () => {
    expect(shownColumns(view({ viewer: "heatmap" }), COLUMNS).map(({ name }) => name)).toEqual(["p_1", "p_2"]);
  });
});

describe("compilePattern", () => {
  test("finishes on a pattern that makes a backtracking engine take 2^200 steps", () => {
    const matches = compilePattern("^(a+)+$");
    expect([matches(`${"a".repeat(200)}!`), matches("aaa")]).toEqual([false, true]);
  });

  test.each([
    ["(gen", /"\(gen" is not valid: missing closing \)/],
    ["a(?=b)", /look-around/],
    ["(a)\\1", /back-reference/],
    ["a{1000}".repeat(20), /repeats too much/],
    ["a".repeat(3000), /longer than/],
  ])("explains what is wrong with a pattern (%#)", (pattern, message) => {
    expect(() => compilePattern(pattern)).toThrow(message);
  });
});

describe("needsOf", () => {
  const settings = { runs: 5000, intervals: 100 };
  const plain = needsOf([DEFAULT_VIEW], COLUMNS, settings);

  test.each<Partial<ViewSpec>>([
    { title: "T", legend: "right", y: { log: true }, curves: [{ name: "gen", colour: "#ff0000" }] },
    { selection: { names: ["total", "gen"] }, xColumn: "p" },
    { viewer: "table" },
    { viewer: "histogram" },
    { singleRuns: 10 },
    { selection: { pattern: "(" } },
  ])("%j needs nothing new", (part) => {
    expect(needsOf([view(part)], COLUMNS, settings)).toEqual(plain);
  });

  test.each<Partial<ViewSpec>>([
    { selection: { names: ["#grow"] } },
    { xColumn: "grow" },
    { viewer: "heatmap" },
    { spread: "quantiles" },
    { viewer: "histogram", histogram: { over: "runs" } },
    { firings: true },
  ])("%j needs another run, after which going back needs none", (part) => {
    const more = needsOf([view(part)], COLUMNS, settings);
    expect([covers(plain, more), covers(more, plain)]).toEqual([false, true]);
  });

  test("a long run records only what is shown", () => {
    const needs = needsOf([view({ selection: { names: ["gen"] } })], COLUMNS, { runs: 50, intervals: 1e6 });
    expect(needs).toEqual({ columns: ["gen"], samples: 0, firings: false });
  });

  test("instances are listed only for views that show them", () => {
    const views = [{}, { selection: { names: ["p_1"] } }, { viewer: "heatmap" as const }];
    expect(views.map((part) => needsInstances(view(part), FOLDED))).toEqual([false, true, true]);
  });
});
