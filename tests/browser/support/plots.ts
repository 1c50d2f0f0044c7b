import type { Locator } from "playwright-core";
import { downloaded } from "./app.ts";
import { enterText } from "./firefox.ts";

export const press = (within: Locator, name: string) => within.getByRole("button", { name, exact: true }).click();
export const control = (within: Locator, name: string) =>
  within.getByLabel(name, { exact: true }).and(within.locator("input, select"));
export const marks = (view: Locator, kind: string) => view.locator(`pb-plot [aria-label="${kind}"]`);
export const textsOf = (view: Locator, kind: string) => marks(view, kind).locator("text").allTextContents();
export const description = async (view: Locator) =>
  (await view.locator('pb-plot [role="img"]').getAttribute("aria-label")) ?? "";

export async function enter(within: Locator, name: string, text: string): Promise<void> {
  await enterText(control(within, name), text);
}

/** The place on the screen that lies these fractions of the way across and down a mark. */
export async function spotOn(mark: Locator, across: number, down: number): Promise<[number, number]> {
  await mark.evaluate((element) => element.scrollIntoView({ block: "center", behavior: "instant" }));
  const { x, y, width, height } = await mark.evaluate((element) => element.getBoundingClientRect().toJSON());
  return [x + across * width, y + down * height];
}

export async function tooltipAt(view: Locator, kind: string, across: number, down: number): Promise<string> {
  await view.page().mouse.move(...(await spotOn(marks(view, kind), across, down)));
  return (await view.getByRole("tooltip").innerText()).replace(/\s+/g, " ");
}

export async function exported(view: Locator, format: string): Promise<{ name: string; bytes: Buffer }> {
  await press(view, "Export");
  return downloaded(view.page(), () => view.getByRole("menuitem", { name: format, exact: true }).click());
}

export async function exportedRows(view: Locator): Promise<string[][]> {
  const { bytes } = await exported(view, "CSV with commas");
  return bytes
    .toString()
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
}
