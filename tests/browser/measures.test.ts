import { expect } from "vitest";
import { createNotebook } from "../../src/cells/notebook.ts";
import { DEFAULT_VIEW } from "../../src/engine/spec/view.ts";
import { readAndl } from "../../src/formats/andl/read.ts";
import { longTest } from "../support/matrix.ts";
import { cell, expand, notebookIn, openNotebook, screenshot, settled } from "./support/app.ts";
import { focusIn } from "./support/notebook.ts";
import { control, enter, press, textsOf } from "./support/plots.ts";

/** Each of 20 tokens goes to A or to B. */
const { net } = readAndl(`spn [fork] { constants: all: double dose = 1; double K = 2;
  places: discrete: S = 20; A = 0; B = 0;
  transitions: stochastic: a : : [S - 1] & [A + 1] : dose*S/(K + dose); b : : [S - 1] & [B + 1] : K*S/(K + dose); }`);
const RUN = { model: "model", solver: "solver" };

const open = (cells, runs = 200, options = {}) =>
  openNotebook(
    createNotebook("Fork", [
      ...cells,
      { kind: "solver", name: "solver", settings: { end: 4, intervals: 40, runs, seed: 1 } },
      { kind: "model", name: "model", net },
    ]),
    options,
  );

async function looks(page, target, name) {
  if (!process.env.SCREENSHOTS) return;
  await screenshot(target, name);
  await page.emulateMedia({ colorScheme: "dark" });
  await page.setViewportSize({ width: 400, height: 900 });
  await screenshot(target, `${name}-narrow`);
  await page.emulateMedia({ colorScheme: "light" });
  await page.setViewportSize({ width: 1200, height: 900 });
}

longTest("a simulation is given measures, which a text quotes through a rename", async () => {
  const page = await open([
    { kind: "text", name: "text", text: "It takes {{run.wait}}." },
    { kind: "simulation", name: "run", ...RUN },
  ]);
  const [run, text] = [cell(page, "run"), cell(page, "text")];
  await settled(page);
  await expand(page, "run");
  await looks(page, run, "no-measures");
  await press(run, "Add a measure");
  await expect.poll(() => focusIn(page)).toMatch(/^Measure/);
  await control(run, "Measure").selectOption("First time that");
  await enter(run, "Name of the measure", "A");
  await run.getByText("The model already has the name A.").waitFor();
  await enter(run, "Name of the measure", "wait");
  await text.getByText(/It takes ≥ [23]\.\d+ ± 0\.\d+\./).waitFor();
  await press(run, "Add a measure");
  await run.getByRole("combobox", { name: "Measure", exact: true }).last().selectOption("Formula of measures");
  await enter(run, "Formula", "value(A)@4 / area(S)");
  await settled(page);
  await looks(page, run, "measures");

  await run.getByRole("checkbox", { name: "run until then" }).check();
  await run.getByRole("textbox", { name: "Name of the measure" }).first().fill("last");
  await page.keyboard.press("Tab");
  // The sum of 1/n up to 20 is 3.598.
  await text.getByText(/It takes 3\.[3-8]\d* ± 0\.\d+\./).waitFor();
  expect((await notebookIn(page)).cells[0].text).toBe("It takes {{run.last}}.");
  await screenshot(run, "measures-until");
});

longTest("a view takes formulas, and keeps its selection behind a pattern", async () => {
  const page = await open([
    { kind: "view", name: "plot", sources: ["run"], view: { ...DEFAULT_VIEW, selection: { names: ["A", "B"] } } },
    { kind: "simulation", name: "run", ...RUN },
  ]);
  const plot = cell(page, "plot");
  await press(plot, "Columns");
  await enter(plot, "New formula", "A /");
  await plot.getByRole("alert").getByText("Expected a number or a name").waitFor();
  await enter(plot, "New formula", "A/C");
  await settled(page);
  await looks(page, plot, "formula-bad");
  await enter(plot, "Formula A/C", "A/B");
  await expect.poll(() => textsOf(plot, "legend")).toEqual(["A", "B", "A/B"]);
  await settled(page);
  await screenshot(plot, "formula");

  await control(plot, "Regular expression").fill("S");
  await press(plot, "Columns");
  await press(plot, "Columns");
  await control(plot, "Regular expression").fill("");
  await expect.poll(() => textsOf(plot, "legend")).toEqual(["A", "B", "A/B"]);
});

longTest("a sweep fits EC50, and shows its seed", async () => {
  const factors = [{ kind: "range", name: "dose", from: 0.02, to: 200, count: 9, log: true }];
  const plan = { factors, measures: [{ kind: "value", of: "A" }] };
  const page = await open([
    { kind: "text", name: "text", text: "EC50 is {{sweep.EC50}}." },
    { kind: "sweep", name: "sweep", ...RUN, plan, view: DEFAULT_VIEW },
  ]);
  const sweep = cell(page, "sweep");
  await sweep.getByText("200 runs per point · seed 1").waitFor();
  await sweep.getByRole("checkbox", { name: "Fit EC50 and Hill slope" }).check();
  await page.getByText(/EC50 is (1\.[89]|2(\.[01])?)\d* ± 0\.\d+\./).waitFor();
  await looks(page, sweep, "ec50");
});

longTest("a text marks unfinished numbers on sight, and its links find headings", async () => {
  const text = `It ends with {{run.A}}, or {{run.A / run.B}}. [Down](#the-end)${"\n\nMore.".repeat(40)}`;
  const page = await open(
    [
      { kind: "text", name: "text", text },
      { kind: "text", name: "last", text: "## The end?" },
      { kind: "simulation", name: "run", ...RUN },
    ],
    1e9,
  );
  await page.getByText(/\(provisional: [\d,]+ runs\)/).waitFor();
  await screenshot(page, "provisional");
  const address = page.url();
  await page.getByRole("link", { name: "Down" }).click();
  const { y } = await page.getByRole("heading", { name: "The end?" }).boundingBox();
  expect([y > 0 && y < 900, page.url()]).toEqual([true, address]);
});
