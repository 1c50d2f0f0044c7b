import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FULL_MATRIX, longTest, spread } from "../support/matrix.ts";
import { expectAccessible, TAGS } from "./support/accessible.ts";
import { cell, choose, expand, openFile, openHome, settled } from "./support/app.ts";
import { revealEditor } from "./support/model.ts";

const COLOUR_RULES = ["color-contrast", "link-in-text-block"];

test.each(spread("themes", ["light", "dark"] as const))("axe finds nothing in the %s theme", async (colorScheme) => {
  // A theme changes only colours, so one pass of the other rules is enough outside the full matrix.
  const rules = colorScheme === "dark" && !FULL_MATRIX ? COLOUR_RULES : TAGS;
  const page = await openHome({ colorScheme, viewport: { width: 1440, height: 900 } });
  await page.getByRole("link", { name: "Water tank" }).waitFor();
  await expectAccessible(page, rules);
  await page.getByRole("link", { name: "Water tank" }).click();
  await settled(page);
  await revealEditor(page);
  await expand(page, "solver");
  await page.getByText("More options").click();
  await page.getByRole("button", { name: "Range of inflow" }).click();
  await page.getByRole("slider", { name: "low", exact: true }).press("End");
  await settled(page);
  for (const name of ["Outline", "Dataflow"]) await page.getByRole("button", { name, exact: true }).click();
  await page.locator("pb-dataflow .item").first().waitFor();
  await page.getByRole("button", { name: "Add cell" }).click();
  await expectAccessible(page, rules);
  await page.keyboard.press("Escape");
  for (const open of [
    () => page.getByRole("button", { name: "Share" }).click(),
    () => choose(page, "Notebook menu", "Earlier"),
    () => page.keyboard.press("Control+k").then(() => page.getByRole("option", { name: /^Share/ }).waitFor()),
  ]) {
    await open();
    await page.getByRole("dialog").waitFor();
    await expectAccessible(page, rules);
    await page.keyboard.press("Escape");
  }
  await page.getByRole("button", { name: "Read", exact: true }).click();
  await expectAccessible(page, rules);
});

longTest("axe finds nothing in any kind of cell, or any view of the editor", async () => {
  const file = readFileSync("tests/fixtures/version-1/every-field.petribook.json");
  const page = await openFile("every-field.petribook.json", file, { viewport: { width: 1200, height: 6000 } });
  await settled(page);
  await expand(page, "solver", "simulation");
  const editor = cell(page, "model").getByRole("group", { name: "Net editor" });
  await cell(page, "coloured").locator(".cm-editor").waitFor();
  await cell(page, "game").getByText("What may happen next").waitFor();
  await cell(page, "analysis").locator(".katex").first().waitFor();
  await editor.getByRole("button", { name: "continuous place V, marking -2" }).click();
  await expectAccessible(page);
  await editor.getByRole("button", { name: "Tables" }).click();
  await cell(page, "coloured").getByRole("button", { name: "Unfolded" }).click();
  await cell(page, "coloured").getByLabel("place P_1").waitFor();
  await editor.getByRole("button", { name: "Markings" }).click();
  await expectAccessible(page);
  expect(await page.getByRole("dialog").count(), "the editor is a dialog only while it fills the window").toBe(0);
  await editor.getByRole("button", { name: "Full window" }).click();
  await page.getByRole("dialog", { name: "Net editor" }).waitFor();
  await expectAccessible(page);
});

test.each([390, 1280])("cell names are shown whole at a width of %d", async (width) => {
  const page = await openHome({ viewport: { width, height: 800 } });
  await page.getByRole("link", { name: "Water tank" }).click();
  await settled(page);
  const hidden = await page
    .getByLabel("Cell name")
    .evaluateAll((fields) => fields.map((field) => field.scrollWidth - field.clientWidth));
  expect(new Set(hidden)).toEqual(new Set([0]));
});
