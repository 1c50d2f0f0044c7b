import { expect, test } from "vitest";
import { createNotebook } from "../../src/cells/notebook.ts";
import { changeNet } from "../../src/cells/rename-elements.ts";
import { renameNumber } from "../../src/cells/renamer.ts";
import { findCell } from "../../src/cells/resolve.ts";
import { renderMarkdown } from "../../src/components/cells/markdown.ts";
import { rename, renamesOf } from "../../src/engine/edit/rename.ts";
import { parseMeasure } from "../../src/engine/results/parse-measure.ts";
import { readAndl } from "../../src/formats/andl/read.ts";
import { chosenFrom } from "../../src/views/plot/source.ts";
import { andl, DECAY, inlineRunner, specOf } from "../workers/support.ts";
import { openSession } from "./open-session.ts";

/** A(t) is Poisson(k·t). */
const { net } = readAndl(andl("double k = 1;", "discrete: A = 0; B = 2;", "stochastic: birth : : [A + 1] : k;"));
const view = (name, selection) => ({ kind: "view", name, sources: ["run"], view: { viewer: "xy", selection } });

const notebookWith = (text, runs = 400) =>
  createNotebook("Births", [
    { kind: "model", name: "model", net },
    { kind: "solver", name: "solver", settings: { end: 1, intervals: 2, runs, seed: 1, refresh: 0 } },
    {
      kind: "simulation",
      name: "run",
      model: "model",
      solver: "solver",
      measures: [
        { ...parseMeasure("area(A) / value(B)"), name: "auc" },
        ...["passage(A > 0)", "max(C)"].map(parseMeasure),
      ],
    },
    view("good", { names: ["A/B"] }),
    view("bad", { names: ["A/C"] }),
    view("matched", { pattern: "A" }),
    { kind: "text", name: "text", text },
    { ...view("mixed", { names: ["A", "twice"] }), sources: ["run", "sums"] },
    { kind: "formula", name: "sums", text: "" },
  ]);

const shown = (text, quotes) =>
  renderMarkdown(text, { quotes, tex: (source) => source })
    .replace(/<[^>]+>/g, "")
    .trim();

test("a faulty formula or measure costs nothing else, and a view's formula is its own", async () => {
  const { output, session } = await openSession(notebookWith(""));
  const { status, table, numbers } = output("run");
  expect(status).toBe("fresh");
  const chosen = (name) => chosenFrom(findCell(session.notebook, name, ["view"]).view, table);
  const [[half], [whole, ...others]] = [chosen("good"), chosen("matched")];
  expect([half.mean[2], half.sd[2], others]).toEqual([whole.mean[2] / 2, whole.sd[2] / 2, []]);
  expect(table.refused["A/C"]).toContain("C is not declared");
  expect(numbers.get("max(C)").message).toContain("max(C)");
  expect(Math.abs(numbers.get("auc").value - 1 / 4)).toBeLessThan(4 * numbers.get("auc").error);
});

test("a text quotes measures with their errors, and a lower bound as one", async () => {
  const text = "{{run.auc}}; {{run.passage(A>0)}}; {{run.A at 0}}; {{run.max(A)}}";
  const { output } = await openSession(notebookWith(text));
  expect(shown(text, output("text").quotes).split("; ")).toEqual([
    expect.stringMatching(/^0\.2\d+ ± 0\.01\d$/),
    expect.stringMatching(/^≥ 0\.4\d* ± 0\.01\d$/),
    "0",
    expect.stringContaining("run has no value named max(A)"),
  ]);
});

test("a number of unfinished work says how many runs it holds", async () => {
  const text = "{{run.A}} and $x = {{run.auc}}$";
  const { output, change, session } = await openSession(notebookWith(text, 2));
  change("solver", "solver", ({ settings }) => ({ settings: { ...settings, runs: 1e9 } }));
  const now = () => shown(text, output("text").quotes);
  await expect
    .poll(now, { timeout: 20_000 })
    .toMatch(/\(provisional: [\d,]{2,} runs\) and .*\(provisional: [\d,]+ runs\)$/);
  session.graph.stop("run");
  await expect.poll(now).toMatch(/\(stopped: [\d,]+ runs\) and/);
});

test("formulas, measures and their quotes follow renames", () => {
  const change = { log: [], net: rename(net, "place", "A", "area"), renames: renamesOf("place", "A", "area") };
  const once = changeNet(notebookWith("{{run.auc}} {{run.passage(A>0)}}"), "model", change);
  const again = { log: [], net: rename(change.net, "place", "area", "N"), renames: renamesOf("place", "area", "N") };
  const { cells } = renameNumber(changeNet(once, "model", again), "run", "auc", "exposure");
  expect(cells[2].measures.map(({ of }) => of)).toEqual(["area(N) / value(B)", "N > 0", "C"]);
  expect(cells[3].view.selection.names).toEqual(["N/B"]);
  expect(cells[7].view.selection.names).toEqual(["N", "twice"]);
  expect(cells[6].text).toBe("{{run.exposure}} {{run.passage(N>0)}}");
});

test("units are quoted, and what is no live value gets a word of help", () => {
  const quotes = new Map([["{{f.c}}", { value: 2.5, error: Number.NaN, unit: "n%M" }]]);
  expect(shown("{{f.c}} $c={{f.c}}$", quotes)).toBe("2.5 n%M c={2.5\\,\\text{n\\char37 M}}");
  for (const text of ["{{a.A / a.B}}", "$r={{a.A / a.B}}$"]) expect(shown(text)).toContain("use a formula cell");
  expect(shown("{{A}}")).toContain("Write {{cell.name}}");
  expect(shown("`{{A}}` $x{{A}}$")).toBe("{{A}} x{{A}}");
});

test.each([
  [1.00091, 9e-5, "1.000910 ± 0.000090"],
  [-3.1e-9, 2.5e-10, "(−3.10 ± 0.25)×10⁻⁹"],
  [4471.2, 123.4, "4,471 ± 123"],
  [2, 1e-12, "2"],
])("%d with the error %d reads %s", (value, error, text) => {
  expect(shown("{{f.c}}", new Map([["{{f.c}}", { value, error }]]))).toBe(text);
});

test.each([
  ["www.example.org/a", "https://www.example.org/a"],
  ["example.org:8080", "https://example.org:8080"],
  ["me@example.org", "mailto:me@example.org"],
  ["http://example.org", "http://example.org"],
])("a link to %s goes to %s", (written, address) => {
  expect(renderMarkdown(`[x](${written})`, { tex: String })).toContain(`href="${address}"`);
});

test.each([
  [{ kind: "valueSet", group: "all", sets: ["Main", "Fast"] }, "k", /^k is set .* the value sets of all/],
  [{ kind: "list", name: "d", values: [1, 2] }, "x", /^x is set .* does not follow d/],
  [{ kind: "valueSet", group: "all", sets: ["Main", "Fast"] }, "d", undefined],
  [{ kind: "list", name: "k", values: [1, 2] }, "k", undefined],
])("a sweep of %j says whether a slider on %s cancels it", async (factor, name, message) => {
  const values = { overrides: [{ name, value: 1 }] };
  const { warnings } = await inlineRunner().sweep(specOf(DECAY, {}, { factors: [factor], values }));
  expect(warnings).toEqual(message && [expect.stringMatching(message)]);
});
