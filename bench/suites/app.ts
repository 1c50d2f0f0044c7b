import { readFileSync } from "node:fs";
import type { Browser, Page } from "playwright-core";
import { notebookFromModel } from "../../src/cells/from-model.ts";
import { createNotebook, type Notebook } from "../../src/cells/notebook.ts";
import { readNotebook } from "../../src/cells/read.ts";
import { writeNotebook } from "../../src/cells/write.ts";
import { DEFAULT_SETTINGS } from "../../src/engine/spec/settings.ts";
import { readModel } from "../../src/formats/read.ts";
import { createNodeRunner } from "../../src/workers/node.ts";
import { CURVES } from "../../tests/browser/support/curves.ts";
import { launchBrowser, serveApp } from "../../tests/browser/support/launch.ts";
import { dropFile, settled } from "../../tests/browser/support/page.ts";
import { longNotebook } from "../../tests/cells/long-notebook.ts";
import { specIn } from "../../tests/cells/notebooks.ts";
import { odes, twoSiteSwitch } from "../../tests/steady/nets.ts";
import { bestTime, modelText, projectPath, type Row, rounded } from "../support.ts";

type Open = (notebook: Notebook) => Promise<Page>;

const MOVES = 25;
/** Long enough for whatever loads after the first plot. */
const WARM_UP_MS = 2000;

const modelNotebook = (file: string, end: number, runs: number) =>
  notebookFromModel({ ...readModel(modelText(file)), settings: { end, intervals: 200, runs, seed: 1 } });

function opener(browser: Browser, url: string): Open {
  return async (notebook) => {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" });
    page.setDefaultTimeout(120_000);
    // tsx wraps named functions in this helper, which the functions sent to the page then look for.
    await page.addInitScript("globalThis.__name = (named) => named");
    await page.goto(`${url}#/`);
    await dropFile(page, "bench.petribook.json", writeNotebook(notebook));
    await settled(page);
    await page.waitForTimeout(WARM_UP_MS);
    return page;
  };
}

async function runAgain(page: Page, name: string): Promise<void> {
  await page.locator(`pb-cell[name="${name}"]`).getByRole("button", { name: /^Run/ }).click();
  await page.locator(`pb-cell[name="${name}"][status="running"]`).waitFor();
  await settled(page);
}

/** From the slider's input event to the end of the frame that shows the new curves. */
async function sliderRow(page: Page, constant: string, row: Pick<Row, "name" | "atMost">): Promise<Row> {
  const slider = await page.getByRole("slider", { name: constant, exact: true }).first().elementHandle();
  const plot = await page.locator("pb-plot").first().elementHandle();
  const times: number[] = [];
  for (let move = 1; move <= MOVES; move++) {
    const time = await page.evaluate(
      async ({ slider, plot, curves, move }) => {
        const drawn = () =>
          [...(plot?.shadowRoot?.querySelectorAll(curves) ?? [])].map((path) => path.getAttribute("d")).join();
        const before = drawn();
        // Browsers deliver pointer input at the start of a frame.
        await new Promise(requestAnimationFrame);
        const start = performance.now();
        Object.assign(slider ?? {}, { value: 100 + move });
        slider?.dispatchEvent(new Event("input"));
        do await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
        while (drawn() === before && performance.now() < start + 5000);
        return performance.now() - start;
      },
      { slider, plot, curves: CURVES, move },
    );
    times.push(time);
    await settled(page);
  }
  await page.close();
  times.sort((a, b) => a - b);
  const detail = `median of ${MOVES} moves; ${rounded(times[0])} to ${rounded(times[MOVES - 1])} ms`;
  return { ...row, value: times[MOVES >> 1], unit: "ms", detail };
}

/** The slider changes the whole diagram, so the search and every branch are worked out again. */
function diagramNotebook(): Notebook {
  const sliders = [{ name: "phosphatase", min: 80, max: 120 }];
  return createNotebook("Diagram", [
    { kind: "model", name: "model", net: twoSiteSwitch() },
    { kind: "values", name: "values", model: "model", values: {}, sliders },
    {
      kind: "steady",
      name: "steady",
      model: "model",
      values: "values",
      display: "diagram",
      follow: { name: "kinase", from: 20, to: 80 },
    },
  ]);
}

const watchStalls = (page: Page) =>
  page.evaluateHandle(() => {
    const gap = { longest: 0 };
    let last = performance.now();
    setInterval(() => {
      gap.longest = Math.max(gap.longest, performance.now() - last);
      last = performance.now();
    }, 4);
    return gap;
  });

/** A slider has just moved, so the cells that come into sight are still to be redrawn. */
async function scrollingRow(page: Page): Promise<Row> {
  const slider = page.getByRole("slider").first();
  const value = await slider.evaluate(
    async (input, gap) => {
      await new Promise((resolve) => setTimeout(resolve, 100));
      gap.longest = 0;
      Object.assign(input, { value: 120 }).dispatchEvent(new Event("input"));
      while (scrollY + innerHeight < document.body.scrollHeight - 1) {
        scrollBy(0, 200);
        await new Promise(requestAnimationFrame);
      }
      return gap.longest;
    },
    await watchStalls(page),
  );
  await page.close();
  const detail = "a slider moves, and the page is scrolled to its end";
  return { name: "Longest stall of a page of 200 cells", value, unit: "ms", atMost: 100, detail };
}

async function blockingRow(open: Open): Promise<Row> {
  const notebook = readNotebook(readFileSync(projectPath("notebooks/t7-extinction.petribook.json"), "utf8"));
  const page = await open({
    ...notebook,
    cells: notebook.cells.map((cell) => (cell.kind === "sweep" ? { ...cell, manual: true } : cell)),
  });
  const longest = await watchStalls(page);
  // Playwright's own searches would block the page too, so the page does the waiting.
  await page.locator("pb-notebook").evaluate(async (element, gap) => {
    const { graph } = Reflect.get(element, "session");
    await new Promise((resolve) => setTimeout(resolve, 100));
    gap.longest = 0;
    for (const name of ["by_decay", "by_both"]) graph.start(name);
    while (graph.busy) await new Promise((resolve) => setTimeout(resolve, 100));
  }, longest);
  const value = await longest.evaluate((gap) => gap.longest);
  await page.close();
  return {
    name: "Longest stall of the page during the T7 sweeps",
    value,
    unit: "ms",
    atMost: 50,
    detail: "between ticks of a 4 ms timer",
  };
}

async function ensembleRow(open: Open, file: string, end: number, runs: number): Promise<Row> {
  const notebook = modelNotebook(file, end, runs);
  const page = await open(notebook);
  const elapsed = () =>
    page
      .locator("pb-notebook")
      .evaluate((element) => Reflect.get(element, "session").graph.output("simulation").elapsed);
  let chromium = Number.POSITIVE_INFINITY;
  for (let i = 0; i < 3; i++) {
    await runAgain(page, "simulation");
    chromium = Math.min(chromium, await elapsed());
  }
  const threads = await page.evaluate(() => Math.max(2, navigator.hardwareConcurrency));
  await page.close();
  const runner = createNodeRunner(threads);
  const spec = specIn(notebook);
  const node = await bestTime(() => runner.simulate(spec), 4);
  await runner.close();
  const detail = `${runs} runs on ${threads} threads: ${rounded(chromium)} ms with the plot filling in, against ${rounded(node)} ms`;
  return { name: `Time in Chromium over time in Node, ${file}`, value: chromium / node, atMost: 1.2, detail };
}

const CHAIN_RATES = { k1: 0.9, k2: 0.4, k3: 1.7 };

/** Ten places in a row, three of them measured at 20 times. The data are simulated, and are off by ±0.3 in turn. */
async function fitNotebook(): Promise<Notebook> {
  const outflow = (i: number) => (i < 0 ? "0" : `k${1 + Math.floor(i / 4)}*x${i}`);
  const equations = Object.fromEntries(
    Array.from({ length: 10 }, (_, i) => [`x${i}`, `${outflow(i - 1)} - ${outflow(i)}`]),
  );
  const columns = ["x2", "x6", "x9"];
  const runner = createNodeRunner(1);
  const truth = { net: odes(equations, CHAIN_RATES, { x0: 100 }), values: {}, columns };
  const { times, series } = await runner.simulate({
    ...truth,
    settings: { ...DEFAULT_SETTINGS, end: 20, intervals: 20 },
  });
  await runner.close();
  const rows = [...times].map((time, row) =>
    [time, ...series.map(({ mean }) => mean[row] + 0.3 * (-1) ** row)].map(String),
  );
  const estimates = Object.keys(CHAIN_RATES).map((name) => ({ name, min: 0.01, max: 100, log: true }));
  return createNotebook("Fit", [
    { kind: "fit", name: "fit", model: "model", data: ["data"], estimates, manual: true, seed: 1 },
    { kind: "model", name: "model", net: odes(equations, { k1: 1, k2: 1, k3: 1 }, { x0: 100 }) },
    {
      kind: "data",
      name: "data",
      columns: [{ header: "time", role: "time" }, ...columns.map((header) => ({ header, role: "value" }) as const)],
      rows: rows.slice(1),
    },
  ]);
}

/** The page's first search, from the click to the frame that shows it. */
async function fitRow(open: Open): Promise<Row> {
  const page = await open(await fitNotebook());
  const { value, estimates } = await page.locator("pb-notebook").evaluate(async (element) => {
    const { graph } = Reflect.get(element, "session");
    const start = performance.now();
    graph.start("fit");
    do await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    while (graph.busy);
    return { value: performance.now() - start, estimates: graph.output("fit").outcome.values };
  });
  await page.close();
  if (!Object.values(CHAIN_RATES).every((rate, p) => Math.abs(estimates[p] / rate - 1) < 0.05))
    throw new Error(`The fit ended at ${estimates}`);
  const detail = "20 starts on 60 points, with three estimated sigmas and all profiles";
  return { name: "Fit of three constants, ten places", value, unit: "ms", atMost: 1000, detail };
}

export default async function* (): AsyncIterable<Row> {
  const [app, browser] = [await serveApp(), await launchBrowser()];
  try {
    const open = opener(browser, app.url);
    yield await sliderRow(await open(modelNotebook("t7.andl", 200, 1)), "c3", {
      name: "Slider move to repainted plot, T7, one run",
      atMost: 50,
    });
    const long = longNotebook(modelNotebook("t7.andl", 200, 1));
    yield await sliderRow(await open(long), "c3", { name: "The same, among 200 cells", atMost: 50 });
    yield await scrollingRow(await open(long));
    yield await sliderRow(await open(diagramNotebook()), "phosphatase", {
      name: "Slider move to redrawn diagram, ten places",
      atMost: 100,
    });
    yield await fitRow(open);
    yield await blockingRow(open);
    yield await ensembleRow(open, "t7.andl", 200, 3000);
    yield await ensembleRow(open, "vilar.andl", 100, 384);
  } finally {
    await browser.close();
    await app.close();
  }
}
