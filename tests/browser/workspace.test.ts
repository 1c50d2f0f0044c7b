import { readdirSync, readFileSync } from "node:fs";
import type { Locator, Page } from "playwright-core";
import { expect, test } from "vitest";
import { writeNotebook } from "../../src/cells/write.ts";
import { longNotebook } from "../cells/long-notebook.ts";
import { decayNotebook, galleryNotebook } from "../cells/notebooks.ts";
import { longTest } from "../support/matrix.ts";
import {
  cell,
  choose,
  expand,
  notebookIn,
  openFile,
  openHome,
  openNotebook,
  screenshot,
  settled,
} from "./support/app.ts";
import { curvesIn } from "./support/curves.ts";
import { endsAt, focusIn, newTab, quotedDecay, saved, setNumber } from "./support/notebook.ts";

const WIDE = { viewport: { width: 1440, height: 900 } };
const EXAMPLES = readdirSync("notebooks").flatMap((file) => /^(.*)\.petribook\.json$/.exec(file)?.[1] ?? []);

const button = (scope: Page | Locator, name: string) => scope.getByRole("button", { name, exact: true });
const inPane = (page: Page) =>
  page.locator("pb-cell[pinned]").evaluateAll((cells) => cells.map((each) => each.getAttribute("name")));
const tags = (page: Page) =>
  page
    .locator(".seat:has(.tag)")
    .evaluateAll((seats) => seats.map((seat) => `${seat.dataset.name} ${seat.querySelector(".tag").textContent}`));

/** How much of it can be seen, whatever scrolls or clips it. */
const shareInSight = (target: Locator) =>
  target.evaluate(
    (element) =>
      new Promise<number>((resolve) =>
        new IntersectionObserver(([entry]) => resolve(entry.intersectionRatio)).observe(element),
      ),
  );

async function expectOneScreen(page: Page, name: string, parts = ["pb-net-canvas", "pb-slider", "pb-plot"]) {
  await page.locator("pb-cell[pinned] pb-plot").waitFor();
  for (const part of parts) {
    const shown =
      part === "pb-net-canvas" ? page.locator(part).first() : page.locator(`pb-cell[pinned] ${part}`).last();
    await expect.poll(() => shareInSight(shown), { message: `${part} of ${name}` }).toBeGreaterThan(0.99);
  }
  expect(await page.evaluate("scrollY")).toBe(0);
  await screenshot(page, `screen-${name}`);
}

async function search(page: Page, text: string): Promise<void> {
  await page.keyboard.press("Control+k");
  await page.keyboard.type(`${text}\n`);
  await page.getByRole("dialog").waitFor({ state: "detached" });
}

test("a dropped model shows its net, sliders and plot together, and folds to a column on a phone", async () => {
  const page = await openFile("t7.andl", readFileSync("tests/models/t7.andl"), WIDE);
  await expectOneScreen(page, "dropped");
  for (const name of ["solver", "simulation"]) expect((await cell(page, name).boundingBox()).height).toBeLessThan(44);
  await page.setViewportSize({ width: 1280, height: 720 });
  await expectOneScreen(page, "small", ["pb-net-canvas", "pb-plot"]);
  await page.setViewportSize({ width: 390, height: 800 });
  await expect.poll(() => inPane(page)).toEqual([]);
  const boxes = await Promise.all((await notebookIn(page)).cells.map(({ name }) => cell(page, name).boundingBox()));
  expect(new Set(boxes.map(({ x, width }) => `${x} ${width}`)).size).toBe(1);
  expect(boxes.toSorted((a, b) => a.y - b.y)).toEqual(boxes);
});

longTest("so does a new notebook", async () => {
  const page = await openHome(WIDE);
  await button(page, "New notebook").click();
  await expectOneScreen(page, "new", ["pb-net-canvas", "pb-values-cell", "pb-plot"]);
});

longTest.each(EXAMPLES)("so does the example %s", async (name) => {
  // What takes long is below the first screen.
  const { cells, ...example } = galleryNotebook(name);
  const quick = cells.map((each) => (each.kind === "sweep" ? { ...each, manual: true } : each));
  await expectOneScreen(await openNotebook({ ...example, cells: quick }, WIDE), name);
});

longTest("an arrangement is made by keyboard and by dragging, and reaches a reader and another tab", async () => {
  const page = await openNotebook(quotedDecay(), WIDE);
  await endsAt(page, "3.679");
  const drawn = await cell(page, "plot").locator("pb-plot").elementHandle();
  await button(page, "Unpin plot").press("Enter");
  await expect.poll(() => focusIn(page)).toBe("Pin plot");
  expect([await inPane(page), await drawn.evaluate((plot) => plot.isConnected)]).toEqual([["values"], true]);
  await button(page, "Collapse model").press("Enter");
  await cell(page, "model").getByText("1 place, 1 transition and 1 arc").waitFor();
  await choose(page, "Actions for plot", "Duplicate");
  await choose(page, "Actions for plot_2", "Put beside plot");
  const [left, right] = [await cell(page, "plot").boundingBox(), await cell(page, "plot_2").boundingBox()];
  expect([right.y, right.x > left.x + left.width]).toEqual([left.y, true]);
  await cell(page, "solver")
    .getByTitle("Solver", { exact: true })
    .dragTo(cell(page, "values"), { targetPosition: { x: 99, y: 9 } });
  expect(await inPane(page)).toEqual(["solver", "values"]);
  await screenshot(page, "arranged");
  await saved(page);

  const reader = await newTab(page, `${page.url()}?read`);
  await expect.poll(() => inPane(reader)).toEqual(["solver", "values"]);
  await expand(reader, "model");
  await reader.getByLabel("Net canvas").waitFor();
  expect(await notebookIn(reader)).toEqual(await notebookIn(page));
  await screenshot(reader, "arranged-reading");
  for (let step = 0; step < 5; step++) await button(page, "Undo").click();
  expect(await notebookIn(page)).toEqual(quotedDecay());
  await expect.poll(() => inPane(reader)).toEqual(["values", "plot"]);
});

longTest("the outline and the dataflow show status, relations and what a slider reruns", async () => {
  const page = await openNotebook(quotedDecay(), WIDE);
  await settled(page);
  await button(page, "Outline").press("Enter");
  const outline = page.getByRole("navigation", { name: "Outline" });
  await outline.getByRole("button", { name: /^It ends at/ }).waitFor();
  await expect.poll(() => outline.evaluate((nav) => nav.matches(":focus-within"))).toBe(true);
  for (const key of ["End", "ArrowUp", "ArrowUp", "Enter"]) await page.keyboard.press(key);
  await expect.poll(() => focusIn(page)).toBe("Actions for values");
  expect(await tags(page)).toEqual([
    "text depends on values",
    "model feeds values",
    "simulation depends on values",
    "plot depends on values",
  ]);
  await cell(page, "values").getByLabel("Cell name").fill("knobs");
  await page.keyboard.press("Enter");
  await expect.poll(() => tags(page)).toContain("model feeds knobs");

  await settled(page);
  await button(page, "Dataflow").click();
  await page.getByRole("button", { name: "simulation · Up to date · takes model, knobs, solver" }).waitFor();
  await page.getByRole("slider", { name: "k" }).press("PageUp");
  await page.getByText("The last change ran simulation, and updated 3 cells.").waitFor();
  await setNumber(page, "End time", "-1");
  await outline.getByRole("button", { name: /^solver.*Failed/ }).waitFor();
  await outline.getByRole("button", { name: /^simulation.*Stale/ }).waitFor();
  await cell(page, "solver").getByRole("alert").waitFor();
  await screenshot(page, "overview");
  await page.locator("pb-dataflow .item").first().press("Escape");
  await expect.poll(() => focusIn(page)).toBe("Dataflow");
});

longTest("Ctrl+K goes to a node, a constant and a cell, adds a wired cell and runs commands", async () => {
  const page = await openNotebook(quotedDecay(), WIDE);
  await button(page, "Collapse model").click();
  await search(page, "loss");
  await expect.poll(() => page.locator("pb-inspector").getByLabel("Name", { exact: true }).inputValue()).toBe("loss");
  await search(page, "k constant");
  await page.locator("pb-tables").waitFor();
  await search(page, "simulation");
  await expect.poll(() => focusIn(page)).toBe("Actions for simulation");
  await search(page, "add formula");
  await cell(page, "formula").getByText("10", { exact: true }).waitFor();
  await search(page, "pin to");
  await expect.poll(() => inPane(page)).toEqual(["values", "formula", "plot"]);
  await search(page, "reset the");
  await expect.poll(() => inPane(page)).toEqual(["values", "plot"]);
  await button(page, "Search").press("Enter");
  await page.keyboard.type("zzz");
  await page.getByText("Nothing is found for “zzz”.").waitFor();
  await page.keyboard.press("Escape");
  await expect.poll(() => focusIn(page)).toBe("Search");

  await cell(page, "values").getByRole("slider").focus();
  await button(page, "Add cell").click();
  await page.getByRole("menuitem", { name: /^Simulation of model, with a plot/ }).click();
  await expect.poll(() => curvesIn(cell(page, "view"))).toHaveLength(1);
});

longTest("among 200 cells a slider redraws only those in sight, and the others catch up when it rests", async () => {
  const page = await openFile("long.petribook.json", writeNotebook(longNotebook(decayNotebook())), WIDE);
  // Each search of Playwright's would walk the whole page.
  const notebook = await page.locator("pb-notebook").elementHandle();
  const caughtUp = () =>
    page.waitForFunction((element) => element.ariaBusy === "false", notebook, { polling: 100, timeout: 60_000 });
  await caughtUp();
  const before = await curvesIn(cell(page, "plot_38"));
  const redrawn = await page
    .getByRole("slider")
    .first()
    .evaluate(async (slider, notebook) => {
      const { prototype } = customElements.get("pb-cell");
      const [names, { render }] = [new Set<string>(), prototype];
      prototype.render = function () {
        names.add(this.cell.name);
        return render.call(this);
      };
      // The slider is never at rest by this clock, however slow the machine.
      const time = performance.now();
      performance.now = () => time;
      Object.assign(slider, { value: 150 }).dispatchEvent(new Event("input"));
      do await new Promise((resolve) => setTimeout(resolve, 50));
      while (notebook.session.graph.busy);
      Reflect.deleteProperty(performance, "now");
      return [...names];
    }, notebook);
  expect(redrawn).toContain("plot");
  expect(redrawn.length).toBeLessThan(8);
  await caughtUp();
  expect(await curvesIn(cell(page, "plot_38"))).not.toEqual(before);
  await search(page, "Variant 30");
  await expect.poll(() => shareInSight(page.getByRole("heading", { name: "Variant 30" }))).toBe(1);
  await screenshot(page, "long");
});
