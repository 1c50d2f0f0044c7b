import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readNotebook } from "../../src/cells/read.ts";
import { readModel } from "../../src/formats/read.ts";
import { writerFor } from "../../src/formats/write.ts";
import { exportModel } from "../../src/views/export.ts";
import { galleryNotebook, withCell } from "../cells/notebooks.ts";
import { longTest } from "../support/matrix.ts";
import {
  APP_URL,
  cell,
  choose,
  downloaded,
  dropFile,
  expand,
  newPage,
  notebookIn,
  openFile,
  openHome,
  openNotebook,
  screenshot,
  settled,
} from "./support/app.ts";
import { curvesIn } from "./support/curves.ts";
import { IN_FIREFOX } from "./support/firefox.ts";
import { revealEditor } from "./support/model.ts";
import { endsAt, quotedDecay, saved, setNumber, titleField } from "./support/notebook.ts";

const namesIn = async (page) => (await notebookIn(page)).cells.map(({ name }) => name);

test("the first visit shows a working example, and a later one the user's notebooks", async () => {
  const page = await newPage();
  await page.goto(APP_URL);
  await page.getByText("the level now peaks at 3.1 and ends at 2.").waitFor();
  await expect.poll(() => curvesIn(cell(page, "level"))).toHaveLength(2);
  await titleField(page).fill("My tank");
  await saved(page);
  await page.goto(APP_URL);
  await page.getByRole("link", { name: "My tank" }).waitFor();
  await page.getByRole("link", { name: "T7 phage" }).waitFor();
  await screenshot(page, "home");
});

test("a dropped Snoopy file runs, follows a slider, and is as it was after a reload", async () => {
  const tank = readModel(readFileSync("tests/models/water-tank.andl"));
  const page = await openFile("tank.hpn", (await exportModel(tank, writerFor("snoopy").writer)).text);
  const plot = page.locator("pb-view").first();
  await settled(page);
  await expect.poll(() => curvesIn(plot)).not.toEqual([]);
  const before = await curvesIn(plot);

  await cell(page, "values").getByRole("slider").first().press("PageUp");
  await expect.poll(() => curvesIn(plot)).not.toEqual(before);
  await settled(page);
  await saved(page);
  const [notebook, moved] = [await notebookIn(page), await curvesIn(plot)];
  await page.waitForTimeout(1000);

  await page.reload();
  await cell(page, "simulation")
    .getByText(/, stored/)
    .waitFor();
  expect(await notebookIn(page)).toEqual(notebook);
  await expect.poll(() => curvesIn(plot)).toEqual(moved);
  expect(page.workers()).toEqual([]);
});

test("values take a decimal comma, sets, rates and markings, and undo goes back through them", async () => {
  const page = await openNotebook(quotedDecay());
  await endsAt(page, "3.679");
  await setNumber(page, "Value of k", "1,500");
  await page.getByText("1,500 could mean 1500 or 1.5").waitFor();
  await setNumber(page, "Value of k", "0,3");
  await endsAt(page, "0.4979");
  await page.getByRole("button", { name: "Reset k" }).click();
  await page.getByRole("combobox", { name: "Rate set" }).last().selectOption("Fast");
  await endsAt(page, "1.353");
  await page.getByLabel("Add slider").selectOption("x");
  await setNumber(page, "Value of x", "100");
  await endsAt(page, "13.53");
  await page.getByLabel("Replace a rate").selectOption("loss");
  await setNumber(page, "Rate of loss", "5");
  await endsAt(page, "50");

  const undo = page.getByRole("banner").getByRole("button", { name: "Undo" });
  await undo.click();
  await endsAt(page, "13.53");
  for (let step = 0; step < 6; step++) await page.keyboard.press("Control+z");
  await endsAt(page, "3.679");
  expect(await notebookIn(page)).toEqual(quotedDecay());
  await page.keyboard.press("Control+Shift+z");
  await endsAt(page, "0.4979");
});

test("cells are added, renamed, reordered, duplicated and deleted", async () => {
  const page = await openNotebook(quotedDecay(), { viewport: { width: 1080, height: 2400 } });
  await choose(page, "Add cell", /^Text/);
  await page
    .getByRole("textbox", { name: "Markdown" })
    .fill("## Half-life &approx; &notknown;\n\n$\\ln 2 / {{values.k}}$");
  await page.keyboard.press("Escape");
  await cell(page, "text_2").locator(".katex", { hasText: "0.1" }).waitFor();
  await page.getByRole("heading", { name: "Half-life ≈ &notknown;" }).waitFor();

  await cell(page, "simulation").getByLabel("Cell name").fill("run");
  await page.keyboard.press("Enter");
  await choose(page, "Actions for plot", "Duplicate");
  await choose(page, "Actions for plot_2", "Move down");
  // Playwright's mouse starts no drag in Firefox.
  if (IN_FIREFOX) for (let step = 0; step < 3; step++) await choose(page, "Actions for run", "Move up");
  else
    await cell(page, "run")
      .getByTitle("Simulation", { exact: true })
      .dragTo(cell(page, "model"), { targetPosition: { x: 300, y: 10 } });
  expect(await namesIn(page)).toEqual(["text", "run", "model", "solver", "values", "plot", "text_2", "plot_2"]);
  await expect.poll(() => curvesIn(cell(page, "plot_2"))).toHaveLength(1);

  await choose(page, "Actions for solver", "Delete");
  await cell(page, "run").getByText("There is no solver cell named solver.").waitFor();
  await page.locator("pb-toast").getByRole("button", { name: "Undo" }).click();
  await endsAt(page, "3.679");
});

longTest("a long run shows its progress, stops, and can be made to wait for a click", async () => {
  const long = withCell(galleryNotebook("t7"), "solver", "ensemble", ({ settings }) => ({
    settings: { ...settings, runs: 1e8 },
  }));
  const page = await openNotebook(long);
  const run = cell(page, "many_runs");
  await run.getByText(/\d % ·/).waitFor();
  await expect.poll(() => curvesIn(cell(page, "comparison"))).toHaveLength(2);
  await run.getByRole("button", { name: "Stop" }).click();
  await settled(page);
  await cell(page, "comparison").getByText("many_runs was stopped").waitFor();

  await choose(page, "Actions for many_runs", /Wait for a click/);
  await cell(page, "ensemble").getByRole("textbox", { name: "Runs" }).fill("3");
  await page.keyboard.press("Enter");
  await cell(page, "comparison").getByText("many_runs is waiting").waitFor();
  await run.getByRole("button", { name: "Run", exact: true }).click();
  await run.getByText("3 runs · seed 1").click();
  await run.locator("summary").click();
  await run.getByText("Firings").waitFor();
});

test("the solver cell's choices reach the run, and its warnings and failures are shown", async () => {
  const page = await openNotebook(quotedDecay());
  await expand(page, "solver");
  await page.getByText("More options").click();
  await page.getByRole("combobox", { name: "Integrator" }).selectOption("bdf");
  await cell(page, "simulation").getByText(/BDF/).waitFor();
  await page.getByLabel("Replace a rate").selectOption("loss");
  await setNumber(page, "Rate of loss", "2");
  await endsAt(page, "−10");
  await cell(page, "simulation").getByRole("button", { name: "1 warning" }).click();
  await cell(page, "simulation")
    .locator(".warning", { hasText: /negative/ })
    .waitFor();
  await screenshot(page, "solver");
  await page.getByRole("combobox", { name: "Empty places" }).selectOption("adaptive");
  await endsAt(page, "0");
  await setNumber(page, "Record from", "20");
  await cell(page, "solver").getByText("must be a number above “Record from”").waitFor();
});

longTest("a model is exported and converted, with what was lost", async () => {
  const page = await openNotebook(galleryNotebook("water-tank"));
  const model = cell(page, "tank");
  const andl = await downloaded(page, () => choose(model, "Export", /ANDL/));
  expect([andl.name, readModel(andl.bytes).net.places.length]).toEqual(["water_tank.andl", 3]);
  await model.getByText("simulation settings are not kept").waitFor();
  await page.keyboard.press("Escape");
  const png = await downloaded(page, () => choose(model, "Export", /PNG/));
  expect(png.bytes.subarray(1, 4).toString()).toBe("PNG");
  await choose(model, "Export", "Stochastic net");
  await cell(page, "tank_stochastic").waitFor();
  expect((await notebookIn(page)).cells[4]).toMatchObject({ net: { places: Array(3).fill({ kind: "discrete" }) } });
});

test("a file that cannot be read is named with the place of its fault, and the page stays", async () => {
  const page = await openNotebook(quotedDecay());
  await dropFile(page, "bad.andl", "spn [x] {\nplaces: A = 1;\ntransitions: t : : [B - 1] : 1; }");
  await page.getByText(/bad.andl, line 3, column \d+: .*B/).waitFor();
  await endsAt(page, "3.679");
});

longTest("the home page makes, renames and downloads notebooks", async () => {
  const page = await openHome();
  await page.getByRole("button", { name: "New notebook" }).click();
  await revealEditor(page);
  await settled(page);
  await screenshot(page, "new");
  await page.getByRole("link", { name: "Petribook home" }).click();
  await choose(page, "Actions for Untitled", "Rename");
  await titleField(page).fill("Plan A/B");
  await page.keyboard.press("Enter");
  const { name, bytes } = await downloaded(page, () => choose(page, "Actions for Plan A/B", "Download"));
  expect([name, readNotebook(bytes.toString()).title]).toEqual(["Plan A-B.petribook.json", "Plan A/B"]);
});

longTest("a limit of one thread is remembered, and runs then share one worker", async () => {
  const page = await openNotebook(quotedDecay());
  await expand(page, "solver");
  await page.getByText("More options").click();
  await setNumber(page, "Threads", "1");
  await page.reload();
  await page.getByLabel("Algorithm").selectOption("stochastic");
  await settled(page);
  await setNumber(page, "Runs", "20000");
  await cell(page, "simulation")
    .getByText(/20,000 runs ·/)
    .waitFor();
  await settled(page);
  expect(page.workers()).toHaveLength(1);
});
