import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Browser, BrowserContext, BrowserContextOptions, Locator, Page } from "playwright-core";
import { afterAll, afterEach, expect, inject } from "vitest";
import type { Notebook } from "../../../src/cells/notebook.ts";
import { writeNotebook } from "../../../src/cells/write.ts";
import { launchBrowser } from "./launch.ts";

export const APP_URL = inject("appUrl");

let browser: Browser | undefined;
const profiles: BrowserContext[] = [];
const faults: string[] = [];

afterEach(async () => {
  await Promise.all(profiles.splice(0).map((profile) => profile.close()));
  expect(faults.splice(0), "uncaught errors, policy violations and outside requests").toEqual([]);
});
afterAll(() => browser?.close());

/** A blank tab in a fresh profile, which is closed after the test. Whatever goes wrong in it fails the test. */
export async function newPage(options: BrowserContextOptions = {}): Promise<Page> {
  browser ??= await launchBrowser();
  const profile = await browser.newContext({
    viewport: { width: 1200, height: 900 },
    serviceWorkers: "block",
    ...options,
  });
  profiles.push(profile);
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

/** Drops a file on the page, as from the desktop. */
export async function dropFile(page: Page, name: string, content: string | Uint8Array): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, base64]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], fileName));
      return transfer;
    },
    [name, Buffer.from(content).toString("base64")],
  );
  await page.locator("pb-app").dispatchEvent("drop", { dataTransfer });
}

/** Opens a model or notebook file in a fresh profile. */
export async function openFile(name: string, content: string | Uint8Array, options?: BrowserContextOptions) {
  const page = await openHome(options);
  await dropFile(page, name, content);
  await page.locator("pb-notebook").waitFor();
  return page;
}

export function openNotebook(notebook: Notebook, options?: BrowserContextOptions): Promise<Page> {
  return openFile("test.petribook.json", writeNotebook(notebook), options);
}

export function cell(page: Page, name: string): Locator {
  return page.locator(`pb-cell[name="${name}"]`);
}

/** Waits until no cell is running. */
export async function settled(page: Page): Promise<void> {
  await page.locator('pb-notebook[aria-busy="false"]').waitFor();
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
