import { DOMParser } from "linkedom";
import { expect, test } from "vitest";
import { outputsOf } from "../../src/cells/graph/once.ts";
import { cellsOf } from "../../src/cells/notebook.ts";
import { piecesOf } from "../../src/cli/support/exhibits.ts";
import { createRunner } from "../../src/workers/create-runner.ts";
import { inlineExecutor } from "../../src/workers/inline.ts";
import { chainNotebook, withCell } from "../cells/notebooks.ts";
import { studyNotebook } from "../cells/study.ts";
import { longTest } from "../support/matrix.ts";
import { cell, choose, notebookIn, openNotebook, screenshot, settled } from "./support/app.ts";
import { control, description, exported, exportedRows, marks, press, spotOn, textsOf } from "./support/plots.ts";

/** The browser's maths functions differ from Node's in the last digit. */
const rounded = (csv: string) => csv.replace(/\d+\.\d+/g, (number) => Number(number).toPrecision(10));
const wordsIn = (svg: string) =>
  [...new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("text")].map((text) => text.textContent);

test("data lie on the plot, and stay when the simulation is deleted", async () => {
  const page = await openNotebook(studyNotebook());
  const view = cell(page, "plot");
  await expect.poll(() => textsOf(view, "legend")).toEqual(["x", "x · lab"]);
  await page.mouse.move(...(await spotOn(marks(view, "dot").locator("*").first(), 0.5, 0.5)));
  expect((await view.getByRole("tooltip").innerText()).replace(/\s+/g, " ")).toBe("Time 2 x 8.1873 x · lab 8 ± 0.5");
  await screenshot(view, "view-data");

  await choose(cell(page, "simulation"), "Actions for simulation", "Delete");
  await expect.poll(() => textsOf(view, "legend")).toEqual(["x"]);
  expect(await view.getByRole("alert").innerText()).toContain("named simulation");
  await screenshot(view, "view-missing-source");
});

longTest("the page exports the files that the command writes, less what is switched off", async () => {
  const notebook = studyNotebook();
  const page = await openNotebook(notebook);
  await settled(page);
  const outputOf = outputsOf(notebook, [], { runner: createRunner(inlineExecutor()) });
  for (const each of cellsOf(notebook, "view", "sweep")) {
    const [piece] = piecesOf(each, await outputOf(each.name), notebook);
    const text = async (format: string) => (await exported(cell(page, each.name), format)).bytes.toString();
    expect(rounded(await text("CSV with commas"))).toBe(rounded([...((await piece.csv?.({})) ?? [])].join("")));
    expect(wordsIn(await text("SVG"))).toEqual(wordsIn(new TextDecoder().decode(await piece.picture?.("svg"))));
  }
  const view = cell(page, "plot");
  await view.locator('[data-entry="1"]').click();
  expect(wordsIn((await exported(view, "SVG")).bytes.toString())).not.toContain("x · lab");
  expect((await exportedRows(view))[0]).toEqual(["time", "x"]);
});

longTest("a double click leaves a sweep's zoom and adopts nothing; a single one adopts", async () => {
  const page = await openNotebook(studyNotebook());
  const sweep = cell(page, "sweep");
  await settled(page);
  const overrides = async () => cellsOf(await notebookIn(page), "values")[0].values.overrides;
  async function zoomAndAim() {
    const [from, to] = [await spotOn(marks(sweep, "y-grid"), 0.3, 0.5), await spotOn(marks(sweep, "y-grid"), 0.7, 0.5)];
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to);
    await page.mouse.up();
    await sweep.getByRole("button", { name: "Reset zoom" }).waitFor();
    return spotOn(marks(sweep, "dot"), 0.5, 0.5);
  }
  await page.mouse.dblclick(...(await zoomAndAim()));
  await sweep.getByRole("button", { name: "Reset zoom" }).waitFor({ state: "detached" });
  await page.waitForTimeout(700);
  expect(await overrides()).toBeUndefined();
  await page.mouse.click(...(await zoomAndAim()));
  await expect.poll(overrides).toEqual([{ name: "k", value: 0.2 }]);
});

longTest("every export of a stopped ensemble is marked, with the runs that it holds", async () => {
  const endless = withCell(chainNotebook({ runs: 1e6, end: 1000 }), "view", "plot", () => ({ sources: ["first"] }));
  const page = await openNotebook({
    ...endless,
    cells: endless.cells.filter(({ name }) => !["other", "after", "second", "text"].includes(name)),
  });
  const view = cell(page, "plot");
  await expect.poll(() => description(view), { timeout: 20_000 }).toMatch(/of [\d,]+ runs/);
  await press(cell(page, "first"), "Stop");
  await view.getByText("first was stopped").waitFor();
  const [, runs] = /of ([\d,]+ runs)/.exec(await description(view)) ?? [];
  for (const format of ["SVG", "CSV with tabs"]) {
    const text = (await exported(view, format)).bytes
      .toString()
      .replace(/<[^>]*>/g, " ")
      .replace(/ +/g, " ");
    expect(text).toContain(`Provisional: first was stopped before its end. first holds ${runs}.`);
  }
  expect((await exported(view, "PNG")).name).toBe("plot-provisional.png");

  await press(view, "Style");
  await control(view, "Band").selectOption("None");
  await press(view, "Table");
  await view.getByRole("columnheader", { name: "A-sd" }).waitFor();
});
