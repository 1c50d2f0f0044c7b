import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { createNotebook } from "../../src/cells/notebook.ts";
import { createNet } from "../../src/engine/net/net.ts";
import { decayNotebook, withCell } from "../cells/notebooks.ts";
import { spread } from "../support/matrix.ts";
import { APP_URL, cell, newPage, openHome, openNotebook, screenshot, settled } from "./support/app.ts";
import { CURVES, curvesIn } from "./support/curves.ts";
import { revealEditor } from "./support/model.ts";

const MARKUP = `"'></title></style><img id="taken" src="x" onerror="window.taken = 1">`;

test("markup in any name, comment, title or formula stays text", async () => {
  const named = { name: MARKUP, comment: MARKUP };
  const net = createNet({
    ...named,
    places: [
      { ...named, kind: "discrete", marking: MARKUP },
      { name: "__proto__", kind: "discrete", marking: "1" },
    ],
    transitions: [{ name: "constructor", kind: "stochastic", rates: [`1); window.taken = 1; (${MARKUP}`] }],
    constants: [{ name: "k", type: "double", group: MARKUP, values: ["1", MARKUP] }],
    valueSets: ["Main", MARKUP],
    notes: [{ x: 0, y: 0, text: MARKUP }],
  });
  const text = `${MARKUP} $\\href{javascript:taken=1}{a} \\includegraphics{x.png} \\htmlId{taken}{b}$ $\\bad${MARKUP}$ {{values.<img/id="taken">}}`;
  const sound = withCell(decayNotebook(), "view", "plot", ({ view }) => ({
    view: { ...view, title: MARKUP, y: { label: MARKUP } },
  }));
  const page = await openNotebook(
    createNotebook(MARKUP, [
      { kind: "text", name: "constructor", text },
      { kind: "model", name: MARKUP, net, log: [{ severity: "warning", message: MARKUP }] },
      { kind: "values", name: "__proto__", model: MARKUP, values: { overrides: [{ name: MARKUP, value: 1 }] } },
      { kind: "simulation", name: "window", model: MARKUP, values: "__proto__" },
      ...sound.cells,
    ]),
  );
  await settled(page);
  await page.locator(".katex").first().waitFor();
  await revealEditor(page);
  await page.locator("pb-model-editor svg").first().waitFor();
  await cell(page, "plot").getByText(MARKUP).first().waitFor();
  expect(await cell(page, "window").getAttribute("status")).toBe("failed");
  const planted = () => page.locator('#taken, img, a[href^="javascript"]').count();
  expect(await planted()).toBe(0);
  await page.getByRole("link", { name: "Petribook home" }).click();
  await page.locator('pb-stored svg[role="img"]').waitFor();
  expect([await planted(), await page.evaluate("window.taken")]).toEqual([0, undefined]);
});

test("the page's policy allows scripts and requests from its own origin only", async () => {
  const page = await openHome();
  const policy = await page.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute("content");
  expect(policy?.split("; ")).toEqual(
    expect.arrayContaining(["default-src 'none'", "script-src 'self' 'unsafe-eval'", "connect-src 'self'"]),
  );
  expect(policy).not.toMatch(/\*|https?:/);
});

test.each(["", ...spread("modes", ["example/t7", "example/t7?read"])])("#/%s fits a phone", async (route) => {
  const page = await newPage({ viewport: { width: 360, height: 740 }, hasTouch: true });
  await page.goto(`${APP_URL}#/${route}`);
  if (route) await settled(page).then(() => revealEditor(page));
  else await page.locator('pb-card svg[role="img"]').first().waitFor();
  await screenshot(page, `phone-${route.replace(/\W/g, "-")}`);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test("the first plot needs at most 350 kB of compressed JavaScript", async () => {
  const page = await newPage();
  const sizes = new Map<string, number>();
  await page.context().route(/\.js$/, async (route) => {
    const counts = (await page.locator(CURVES).count()) === 0;
    const response = await route.fetch();
    if (counts) sizes.set(route.request().url(), gzipSync(await response.body()).length);
    await route.fulfill({ response });
  });
  await page.goto(APP_URL);
  await expect.poll(() => curvesIn(cell(page, "level"))).toHaveLength(2);
  await page.context().unrouteAll({ behavior: "wait" });
  expect([...sizes.keys()].some((url) => url.includes("worker"))).toBe(true);
  expect([...sizes.values()].reduce((sum, size) => sum + size)).toBeLessThan(350_000);
});
