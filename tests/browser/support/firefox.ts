import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { BrowserType, Locator } from "playwright-core";

export const IN_FIREFOX = process.env.TEST_BROWSER === "firefox";

/** An earlier Playwright: 1.66 begins each profile with `emulation.setMediaFeaturesOverride`, which Firefox 153 lacks. */
export const firefox = async () => (await import("playwright-for-firefox")).firefox as unknown as BrowserType;

/** The file that `action` puts into the folder of downloads, since Playwright tells of none in this Firefox. */
export async function savedIn(folder: string, action: () => Promise<unknown>) {
  await action();
  for (let tries = 0; tries < 300; tries++, await setTimeout(100)) {
    const [name, ...others] = readdirSync(folder);
    const bytes = name && !name.endsWith(".part") && others.length === 0 && readFileSync(join(folder, name));
    if (!bytes || bytes.length === 0) continue;
    rmSync(join(folder, name));
    return { name, bytes };
  }
  throw new Error("Nothing was downloaded.");
}

/** Replaces a field's text, and presses Enter. In Firefox, `fill` sets it by script, which counts as no change. */
export async function enterText(field: Locator, text: string): Promise<void> {
  await field.fill(IN_FIREFOX ? "" : text);
  if (IN_FIREFOX) await field.pressSequentially(text);
  await field.press("Enter");
}
