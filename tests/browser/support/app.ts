import { randomUUID } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from "playwright-core";
import { expect, inject, onTestFinished } from "vitest";
import type { Notebook } from "../../../src/cells/notebook.ts";
import { writeNotebook } from "../../../src/cells/write.ts";
import { firefox, IN_FIREFOX, savedIn } from "./firefox.ts";
import { dropFile } from "./page.ts";

export { dropFile, settled } from "./page.ts";

export const APP_URL = inject("appUrl");

/** One connection serves all the files that this process runs. */
let browser: Promise<Browser> | undefined;

/** A blank tab in a fresh profile, which is closed after the test. Whatever goes wrong in it fails the test. */
export async function newPage(options: BrowserContextOptions = {}): Promise<Page> {
  const driver = IN_FIREFOX ? await firefox() : chromium;
  browser ??= driver.connect(inject("browserEndpoint"));
  const profile = await (await browser).newContext({
    // Too narrow for the side pane, so that every cell has the page's whole width.
    viewport: { width: 1080, height: 900 },
    serviceWorkers: "block",
    ...options,
  });
  const faults: string[] = [];
  onTestFinished(async () => {
    await profile.close();
    expect(faults, "uncaught errors, policy violations and outside requests").toEqual([]);
  });
  profile.on("weberror", (event) => faults.push(event.error().stack ?? event.error().message));
  profile.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
  profile.on("request", (request) => {
    if (/^https?:\/\/(?!127\.0\.0\.1[:/])/.test(request.url())) faults.push(`requested ${request.url()}`);
  });
  return profile.newPage();
}

export async function openHome(options?: BrowserContextOptions): Promise<Page> {
  const page = await newPage(options);
  await page.goto(`${APP_URL}#/`);
  await page.locator("pb-home").waitFor();
  return page;
}

/** Drops a model or notebook file on the home page of a fresh profile. */
export async function openFile(name: string, content: string | Uint8Array, options?: BrowserContextOptions) {
  const page = await openHome(options);
  await dropFile(page, name, content);
  await page.locator("pb-notebook").waitFor();
  return page;
}

/** Opens it as `petribook open` does, which spares the home page and the drawing of its gallery. */
export async function openNotebook(notebook: Notebook, options?: BrowserContextOptions): Promise<Page> {
  const path = `opened/${randomUUID()}.petribook.json`;
  mkdirSync(join(inject("appFolder"), "opened"), { recursive: true });
  writeFileSync(join(inject("appFolder"), path), writeNotebook(notebook));
  const page = await newPage(options);
  await page.goto(`${APP_URL}?open=${path}`);
  await page.locator("pb-notebook").waitFor();
  return page;
}

export function cell(page: Page, name: string): Locator {
  return page.locator(`pb-cell[name="${name}"]`);
}

/** The open notebook as it now is. */
export function notebookIn(page: Page): Promise<Notebook> {
  return page.locator("pb-notebook").evaluate((element) => Reflect.get(element, "session").notebook);
}

/** Saves a picture to look at, if SCREENSHOTS names a folder. */
export async function screenshot(target: Page | Locator, name: string): Promise<void> {
  const folder = process.env.SCREENSHOTS;
  if (!folder) return;
  mkdirSync(folder, { recursive: true });
  await target.screenshot({ path: join(folder, `${name}.png`), fullPage: true });
}

/** Picks an item of the menu with this label. */
export async function choose(scope: Page | Locator, menu: string, item: string | RegExp): Promise<void> {
  await scope.getByRole("button", { name: menu, exact: true }).first().click();
  if (/^(Add cell|Insert a cell here)$/.test(menu)) await scope.getByRole("menuitem", { name: "All kinds" }).click();
  await scope.getByRole("menuitem", { name: item }).click();
}

/** Opens cells that are collapsed, as solvers and simulations are at first. Each is an undo step. */
export async function expand(page: Page, ...names: string[]): Promise<void> {
  for (const name of names) await page.getByRole("button", { name: `Expand ${name}`, exact: true }).click();
}

/** The file that `action` makes the browser download. */
export async function downloaded(page: Page, action: () => Promise<unknown>): Promise<{ name: string; bytes: Buffer }> {
  if (IN_FIREFOX) return savedIn(inject("downloads"), action);
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return { name: download.suggestedFilename(), bytes: await buffer(await download.createReadStream()) };
}
