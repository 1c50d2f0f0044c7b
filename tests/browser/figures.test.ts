import { writeFileSync } from "node:fs";
import { decode } from "fast-png";
import { expect } from "vitest";
import { galleryNotebook } from "../cells/notebooks.ts";
import { longTest } from "../support/matrix.ts";
import { notebookOf, sawtooth, withCells } from "../views/notebook.ts";
import { expectAccessible } from "./support/accessible.ts";
import { cell, choose, downloaded, openNotebook, screenshot, settled } from "./support/app.ts";
import { saved } from "./support/notebook.ts";
import { control, enter, exported, marks, press, textsOf } from "./support/plots.ts";

const saw = notebookOf(sawtooth(), { end: 12, intervals: 12 });
const WIDE = { width: 1440, height: 900 };

function keep({ name, bytes }: { name: string; bytes: Buffer }): Buffer {
  if (process.env.SCREENSHOTS) writeFileSync(`${process.env.SCREENSHOTS}/${name}`, bytes);
  return bytes;
}

longTest("a moving slider leaves the earlier curve and the axes, and a reference outlasts a reload", async () => {
  const page = await openNotebook(saw, { viewport: WIDE });
  await settled(page);
  const view = cell(page, "plot");
  const ticks = await textsOf(view, "y-axis tick label");
  const lines = () =>
    view.locator('[aria-label="earlier"] path').evaluateAll((paths) => paths.map((path) => path.getAttribute("d")));
  const first = await marks(view, "line").locator("path").first().getAttribute("d");
  await press(view, "Keep as reference");
  await press(view, "Remove the reference Reference 1");
  const slider = page.getByRole("slider", { name: "k", exact: true });
  await slider.hover();
  await page.mouse.down();
  const { x, y, width } = await slider.boundingBox();
  await page.mouse.move(x + 0.8 * width, y + 10, { steps: 4 });
  await settled(page);
  expect([(await lines())[0], await textsOf(view, "y-axis tick label")]).toEqual([first, ticks]);
  await screenshot(page, "dragging");
  await page.mouse.up();
  await expect.poll(lines, { timeout: 5000 }).toEqual([]);
  expect(await textsOf(view, "y-axis tick label")).not.toEqual(ticks);

  await enter(cell(page, "values"), "Value of k", "2");
  await settled(page);
  await view.getByRole("button", { name: "Keep as reference" }).press("Enter");
  await view.getByRole("group", { name: "References" }).waitFor();
  await slider.press("PageDown");
  await marks(view, "earlier").waitFor({ state: "attached" });
  await saved(page);
  await page.reload();
  await settled(page);
  expect(await textsOf(view, "legend")).toContain("k = 2");
  expect((await exported(view, "SVG")).bytes.toString()).toContain(">k = 2<");
  await press(view, "Style");
  await view.getByLabel("y on the right axis").check();
  await control(view, "Legend name of x").pressSequentially("$\\alpha_1$ level", { delay: 20 });
  await expect.poll(async () => (await textsOf(view, "legend"))[0]).toMatch(/^α1\slevel$/);
  await expectAccessible(page);
  await press(view, "Style");
  await screenshot(page, "reference");
});

longTest("a figure is put together, follows its cells, and is exported", async () => {
  const page = await openNotebook(galleryNotebook("gene-switch"), { colorScheme: "dark" });
  await settled(page);
  await choose(cell(page, "switching"), "Export", /^Make a figure/);
  const figure = cell(page, "figure");
  for (const name of ["gene", "rest", "time_spent"]) await choose(figure, "Add panel", new RegExp(`^${name}`));
  await press(figure, "Layout");
  await enter(figure, "Width (mm)", "177.8");
  await enter(figure, "Resolution (dpi)", "150");
  await figure.locator('[data-panel="D"]').waitFor();
  await screenshot(figure, "figure-layout");
  await expectAccessible(page);
  await press(figure, "Panels");
  await figure.getByText("Labels and legend").first().click();
  await control(figure, "Y label of panel A").fill("$x_{\\mathrm{tot}}$ ($\\mu\\mathrm{M}\\,\\mathrm{s}^{-1}$)");
  await control(figure, "Title of panel C").fill("Rest, $\\dot x = 0$ & <b>");
  await figure.locator("tspan", { hasText: "μ" }).waitFor();
  await screenshot(figure, "figure-panels");
  await expectAccessible(page);
  const save = (format: RegExp) => downloaded(page, () => choose(figure, "Export", format));
  expect(keep(await save(/^PDF/)).toString("latin1")).toMatch(
    /\/MediaBox \[0 0 504 .*FontFile2|FontFile2.*\/MediaBox \[0 0 504 /s,
  );
  expect(decode(keep(await save(/^PNG/))).width).toBe(1050);

  await choose(cell(page, "rest"), "Actions for rest", "Delete");
  await figure.getByText("rest is missing.").waitFor();
  expect((await save(/^SVG/)).name).toBe("figure-provisional.svg");
});

longTest("a grid exports a strip of snapshots and an animation", async () => {
  const page = await openNotebook(galleryNotebook("grid-diffusion"));
  await settled(page);
  const view = cell(page, "map");
  await view.getByLabel("Snapshots", { exact: true }).check();
  await enter(view, "Times of the snapshots", "2, 10, 30, 100");
  await expect.poll(() => marks(view, "cells").count()).toBe(4);
  await screenshot(view, "snapshots");
  expect(
    keep(await exported(view, "PDF"))
      .subarray(0, 5)
      .toString(),
  ).toBe("%PDF-");
  expect(keep(await exported(view, "Animation")).includes("NETSCAPE2.0")).toBe(true);
});

longTest("print is dark on white, without controls", async () => {
  const figure = { kind: "figure", name: "figure", panels: [{ cell: "tank" }, { cell: "level" }] } as const;
  const page = await openNotebook(withCells(galleryNotebook("water-tank"), figure), {
    colorScheme: "dark",
    viewport: WIDE,
  });
  await settled(page);
  await page.locator('[data-panel="B"]').waitFor();
  // The editor loads after the first plot.
  await page.locator("pb-net-canvas").getByText("On").first().waitFor();
  keep({ name: "print.pdf", bytes: await page.pdf({ format: "A4" }) });
  await page.emulateMedia({ media: "print" });
  expect(await page.evaluate(() => getComputedStyle(document.body).color)).toBe("rgb(29, 35, 41)");
  await page.locator("pb-net-canvas .printed").waitFor();
  expect(
    await page.locator("button:visible").evaluateAll((all) => all.map(({ outerHTML }) => outerHTML.slice(0, 100))),
  ).toEqual([]);
});

longTest("an open menu stays in the window when its button is pushed out", async () => {
  const page = await openNotebook(galleryNotebook("gene-switch"));
  await settled(page);
  const button = cell(page, "switching").getByRole("button", { name: "Export", exact: true });
  await button.click();
  await button.evaluate((element) => {
    const menu = element.getRootNode().host;
    menu.style.cssText = "position: relative; top: 3000px";
    menu.requestUpdate();
  });
  const box = await page.getByRole("menu", { name: "Export" }).boundingBox();
  expect(box.y + box.height).toBeLessThanOrEqual(page.viewportSize().height);
});
