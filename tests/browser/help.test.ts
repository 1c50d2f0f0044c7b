import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { decayNotebook } from "../cells/notebooks.ts";
import { longTest } from "../support/matrix.ts";
import { expectAccessible } from "./support/accessible.ts";
import {
  APP_URL,
  choose,
  downloaded,
  newPage,
  notebookIn,
  openHome,
  openNotebook,
  screenshot,
  settled,
} from "./support/app.ts";

const PHONE = { viewport: { width: 340, height: 740 } };
const helpIn = (page: Page) => page.getByRole("dialog", { name: "Help" });
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

/** The heading is in sight and has the focus. */
async function arrivesAt(page: Page, name: string): Promise<void> {
  const heading = helpIn(page).getByRole("heading", { name, exact: true }).and(page.locator(":focus"));
  await expect.poll(async () => (await heading.boundingBox())?.y).toSatisfy((y) => y > 0 && y < 700);
}

test("help is reached from a cell, a text and Ctrl+K, is searched by keyboard, and leaves the notebook as it was", async () => {
  const { cells, ...rest } = decayNotebook();
  const link = { kind: "text", name: "link", text: "[On export](#/help/views/export)" } as const;
  const page = await openNotebook({ ...rest, cells: [link, ...cells] });
  await page.getByRole("slider", { name: "k" }).press("Home");
  await settled(page);
  const [address, before, element] = [page.url(), await notebookIn(page), await page.$("pb-notebook")];
  await choose(page, "Actions for plot", "Help on");
  await arrivesAt(page, "Views");
  for (const key of ["Control+z", "Control+k"]) await page.keyboard.press(key);
  await page.keyboard.type("<img src=x> (");
  await helpIn(page).getByText("Nothing is found for “<img src=x> (”.").waitFor();
  await page.keyboard.press("Control+k");
  await page.keyboard.type("passage time\n");
  await arrivesAt(page, "Passage times");
  await button(page, "Back").click();
  await arrivesAt(page, "Views");
  await page.keyboard.press("Escape");
  await page.getByRole("link", { name: "On export" }).click();
  await arrivesAt(page, "Export");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Control+k");
  await page.keyboard.type("sobol indices\n");
  await arrivesAt(page, "Sobol indices");
  expect([page.url(), await notebookIn(page)]).toEqual([address, before]);
  expect(await element?.evaluate(({ isConnected }) => isConnected)).toBe(true);
});

longTest.each(["light", "dark"] as const)("the first page and the manual pass axe in the %s theme", async (theme) => {
  const page = await newPage({ viewport: theme === "light" ? { width: 1440, height: 900 } : PHONE.viewport });
  await page.addInitScript(`if (location.host) localStorage.setItem("petribook-theme", "${theme}")`);
  await page.goto(APP_URL);
  await settled(page);
  await page.locator("pb-net-canvas, pb-plot").first().waitFor();
  await expectAccessible(page);
  await screenshot(page, `first-${theme}`);
  await page.getByRole("link", { name: "Lessons", exact: true }).click();
  const lessons = page.getByRole("heading", { name: "Lessons", exact: true });
  await expect.poll(async () => (await lessons.boundingBox())?.y).toBeLessThan(400);
  await button(page, "Examples").click();
  await page.locator("#examples svg text").first().waitFor();
  await expectAccessible(page);
  await screenshot(page, `home-${theme}`);
  await button(page, "Help").click();
  await helpIn(page).getByRole("link", { name: "together" }).click();
  await arrivesAt(page, "Files that refer to others");
  await page.evaluate(`location.hash = "#/help/notebooks/cells"`);
  await arrivesAt(page, "Cells");
  await expectAccessible(page);
  await screenshot(helpIn(page), `help-${theme}`);
  await page.getByRole("searchbox").fill("seed");
  await expectAccessible(page);
  await screenshot(helpIn(page), `found-${theme}`);
});

longTest("every page fits a phone, offline", async () => {
  const page = await openHome({ ...PHONE, serviceWorkers: "allow" });
  await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  await page.context().setOffline(true);
  await page.context().route("**", (route) => route.abort());
  await page.goto("about:blank");
  await page.goto(`${APP_URL}#/help/nowhere`);
  await arrivesAt(page, "No such page");
  await button(page, "Contents").click();
  await screenshot(helpIn(page), "contents");
  const links = await helpIn(page)
    .getByRole("link")
    .evaluateAll((all) => all.map((link) => link.getAttribute("href")));
  expect(links.length).toBeGreaterThan(25);
  for (const link of links) {
    await page.evaluate(`location.hash = "${link}"`);
    await page.locator(`h1[id="${link?.slice("#/help/".length)}"]`).waitFor();
    const hidden = await page.locator("pb-help .reader").evaluate((reader) => reader.scrollWidth - reader.clientWidth);
    expect.soft(hidden, String(link)).toBe(0);
    if (link?.endsWith("command-line")) await screenshot(helpIn(page), "code");
  }
});

longTest("a shared page has the manual", async () => {
  const author = await openNotebook(decayNotebook());
  await button(author, "Share").click();
  const { bytes } = await downloaded(author, () => button(author, "Download HTML").click());
  const folder = mkdtempSync(join(tmpdir(), "petribook-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "page.html"), bytes);
  const page = await newPage();
  await page.goto(pathToFileURL(join(folder, "page.html")).href);
  await button(page, "Help").click();
  await helpIn(page).getByRole("link", { name: "Values and sliders" }).click();
  await arrivesAt(page, "Values and sliders");
  expect(await page.getByRole("complementary", { name: "Welcome" }).count()).toBe(0);
});

longTest("a card duplicates its notebook", async () => {
  const page = await openNotebook({ ...decayNotebook(), title: "Mine" });
  const { cells } = await notebookIn(page);
  await choose(page, "Notebook menu", "Examples");
  for (const copy of ["Mine (copy)", "Mine (copy 2)"]) {
    await choose(page, "Actions for Mine", "Duplicate");
    await page.getByRole("link", { name: copy, exact: true }).waitFor();
  }
  await page.getByRole("link", { name: "Mine (copy)", exact: true }).click();
  expect(await notebookIn(page)).toMatchObject({ title: "Mine (copy)", cells });
});

longTest("without field-sizing, a field still grows with its text and as it narrows", async () => {
  const page = await newPage();
  await page.context().route(/assets\/.*\.js$/, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: (await response.text()).replaceAll("field-sizing", "unknown-sizing") });
  });
  await page.goto(APP_URL);
  const title = page.getByRole("textbox", { name: "Title", exact: true });
  const sizes = () => title.evaluate((field) => [field.clientHeight > 50, field.scrollHeight - field.clientHeight]);
  await title.fill("A title that takes one line, or more");
  await expect.poll(sizes).toEqual([false, 0]);
  await page.setViewportSize(PHONE.viewport);
  await expect.poll(sizes).toEqual([true, 0]);
  await title.fill("Short");
  await expect.poll(sizes).toEqual([false, 0]);
});
