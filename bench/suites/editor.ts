import type { Locator, Page } from "playwright-core";
import { createNotebook } from "../../src/cells/notebook.ts";
import { writeNotebook } from "../../src/cells/write.ts";
import { type Arc, createNet, type Net } from "../../src/engine/net/net.ts";
import { launchBrowser, serveApp } from "../../tests/browser/support/launch.ts";
import { dropFile } from "../../tests/browser/support/page.ts";
import { type Row, rounded } from "../support.ts";

const [COLUMNS, ROWS] = [50, 40];
const FRAMES = 150;
const FRAME_BUDGET_MS = 17;
const DROPS = 7;
/** What still feels like an immediate answer. */
const DROP_BUDGET_MS = 100;

/** A chessboard of 2,000 places and transitions, each with arcs to the right and downwards. */
function chessboard(): Net {
  const cells = Array.from({ length: COLUMNS * ROWS }, (_, i) => ({ x: i % COLUMNS, y: Math.floor(i / COLUMNS) }));
  const isPlace = ({ x, y }: (typeof cells)[number]) => (x + y) % 2 === 0;
  const node = ({ x, y }: (typeof cells)[number]) => ({ name: `n_${x}_${y}`, graphics: [{ x: 70 * x, y: 60 * y }] });
  const arcs = cells.flatMap((from) =>
    [
      { ...from, x: from.x + 1 },
      { ...from, y: from.y + 1 },
    ]
      .filter(({ x, y }) => x < COLUMNS && y < ROWS)
      .map((to): Arc => {
        const [place, transition] = (isPlace(from) ? [from, to] : [to, from]).map((cell) => node(cell).name);
        return { kind: isPlace(from) ? "input" : "output", place, transition, weight: "1" };
      }),
  );
  return createNet({
    places: cells.filter(isPlace).map((cell) => ({ ...node(cell), kind: "discrete", marking: String(cell.x % 7) })),
    transitions: cells
      .filter((cell) => !isPlace(cell))
      .map((cell) => ({ ...node(cell), kind: "stochastic", rates: ["MassAction(1)"] })),
    arcs,
  });
}

/** Presses on a node, then moves the pointer once per frame twice round an ellipse, and gives the times between frames. */
async function frameTimes(page: Page, node: Locator, button: "left" | "middle"): Promise<number[]> {
  const box = await node.evaluate((element) => element.getBoundingClientRect().toJSON());
  const start = { x: box.x + box.width / 2, y: box.y + box.height / 2, frames: FRAMES };
  await page.mouse.move(start.x, start.y);
  await page.mouse.down({ button });
  const { times, travelled } = await page
    .locator("pb-net-canvas .viewport")
    .evaluate(async (canvas, { x, y, frames }) => {
      const stamps: number[] = [];
      const positions = new Set<string>();
      for (let frame = 0; frame <= frames; frame++) {
        stamps.push(await new Promise<number>(requestAnimationFrame));
        const angle = (4 * Math.PI * frame) / frames;
        const [clientX, clientY] = [x + 200 * Math.sin(angle), y + 120 * (1 - Math.cos(angle))];
        canvas.dispatchEvent(new PointerEvent("pointermove", { pointerId: 1, pointerType: "mouse", clientX, clientY }));
        const world = canvas.firstElementChild as HTMLElement;
        positions.add([world, ...world.children].map((sheet) => (sheet as HTMLElement).style.transform).join());
      }
      return { times: stamps.slice(1).map((stamp, i) => stamp - stamps[i]), travelled: positions.size };
    }, start);
  await page.mouse.up({ button });
  if (travelled < FRAMES / 4) throw new Error("The drawing did not follow the pointer.");
  return times.sort((a, b) => a - b);
}

/** Drags a node a little and lets go, and gives the longest time between frames in the second that follows. */
async function dropTime(page: Page, node: Locator, by: number): Promise<number> {
  const box = await node.evaluate((element) => element.getBoundingClientRect().toJSON());
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + by, y + by, { steps: 3 });
  await page.waitForTimeout(500);
  const longest = page.evaluate(async () => {
    const stamps = [await new Promise<number>(requestAnimationFrame)];
    while (performance.now() < stamps[0] + 1000) stamps.push(await new Promise<number>(requestAnimationFrame));
    return Math.max(...stamps.slice(1).map((stamp, i) => stamp - stamps[i]));
  });
  await page.waitForTimeout(100);
  await page.mouse.up();
  return longest;
}

export default async function* (): AsyncIterable<Row> {
  const [app, browser] = await Promise.all([serveApp(), launchBrowser()]);
  try {
    const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, serviceWorkers: "block" });
    page.setDefaultTimeout(120_000);
    await page.goto(`${app.url}#/`);
    const notebook = createNotebook("Large", [{ kind: "model", name: "model", net: chessboard() }]);
    await dropFile(page, "large.petribook.json", writeNotebook(notebook));
    await page.locator('[aria-label="Full window"]').click();
    const node = page.locator('[aria-label^="discrete place n_24_20,"]');
    const measure = async (name: string, button: "left" | "middle"): Promise<Row> => {
      await page.waitForTimeout(1500);
      const times = await frameTimes(page, node, button);
      const detail = `9 frames in 10 within ${rounded(times[Math.floor(0.9 * FRAMES)])} ms`;
      return {
        name: `2,000 nodes, median frame: ${name}`,
        value: times[FRAMES >> 1],
        unit: "ms",
        atMost: FRAME_BUDGET_MS,
        detail,
      };
    };
    const measureDrops = async (name: string): Promise<Row> => {
      const times: number[] = [];
      for (let drop = 0; drop < DROPS; drop++) times.push(await dropTime(page, node, drop % 2 ? -20 : 20));
      times.sort((a, b) => a - b);
      return {
        name: `2,000 nodes, longest frame after a drop: ${name}`,
        value: times[DROPS >> 1],
        unit: "ms",
        atMost: DROP_BUDGET_MS,
        detail: `median of ${DROPS} drops; the worst took ${rounded(times[DROPS - 1])} ms`,
      };
    };
    yield await measure("drag a node, all in view", "left");
    yield await measureDrops("all in view");
    yield await measure("pan, all in view", "middle");
    for (let step = 0; step < 4; step++) await page.keyboard.press("+");
    yield await measure("drag a node, labels legible", "left");
    yield await measureDrops("labels legible");
    yield await measure("pan, labels legible", "middle");
    await page.keyboard.press("Control+a");
    yield { ...(await measure("drag all nodes at once", "left")), atMost: undefined };
  } finally {
    await Promise.all([browser.close(), app.close()]);
  }
}
