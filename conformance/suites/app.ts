import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { curvesIn } from "../../tests/browser/support/curves.ts";
import { launchBrowser, serveApp } from "../../tests/browser/support/launch.ts";
import { dropFile, settled } from "../../tests/browser/support/page.ts";
import type { Case } from "../case.ts";

const FILES = ["herajy-fig10-cellcycleExample.hpn"];

async function curvesOf(page: Page) {
  await settled(page);
  await page.locator('pb-plot [role="img"]').first().waitFor();
  await page.waitForTimeout(1000);
  // The axes hold still for as long as the earlier curves are shown.
  await page.locator('pb-plot [aria-label="earlier"]').first().waitFor({ state: "detached" });
  return curvesIn(page.locator("pb-notebook"));
}

/** A file that Snoopy saved is dropped on the page, shows curves, follows a slider, and is the same after a reload. */
async function check(path: string): Promise<void> {
  const [app, browser] = [await serveApp(), await launchBrowser()];
  try {
    const page = await browser.newPage({ serviceWorkers: "block" });
    page.setDefaultTimeout(60_000);
    await page.goto(`${app.url}#/`);
    await dropFile(page, "model.hpn", readFileSync(path));
    const before = await curvesOf(page);
    assert.ok(before.length > 0, "no curves are drawn");
    await page.locator('pb-slider input[type="range"]').first().press("PageUp");
    const moved = await curvesOf(page);
    assert.ok(moved.join() !== before.join(), "the slider changed no curve");
    await page.reload();
    assert.ok((await curvesOf(page)).join() === moved.join(), "the curves differ after a reload");
  } finally {
    await browser.close();
    await app.close();
  }
}

export function cases(data: string): Case[] {
  return FILES.map((name) => ({ name, check: () => check(join(data, "models/snoopy", name)) }));
}
