import { expect } from "vitest";
import { createNotebook } from "../../src/cells/notebook.ts";
import { readModel } from "../../src/formats/read.ts";
import { longTest } from "../support/matrix.ts";
import { philosophers } from "../support/philosophers.ts";
import { cell, openNotebook, screenshot } from "./support/app.ts";

const WIDE = { viewport: { width: 1440, height: 1300 } };
const NARROW_DARK = { viewport: { width: 400, height: 1500 }, colorScheme: "dark" };

async function open(net, options) {
  const cells = [
    { kind: "analysis", name: "analysis", model: "net", analysis: "states" },
    { kind: "model", name: "net", net },
  ];
  return cell(await openNotebook(createNotebook("Test", cells), options), "analysis");
}

longTest("a deadlock is shown on the net, and the game plays the way to it", async () => {
  const analysis = await open(philosophers(3), WIDE);
  const press = (name) => analysis.getByRole("button", { name, exact: true }).last().click();
  await analysis.getByText("Waiting_1 + Waiting_2 + Waiting_3").first().waitFor();
  await analysis.locator(".node").first().waitFor();
  await screenshot(analysis, "deadlock");
  const graph = analysis.locator("pb-state-graph");
  const [frame, drawing] = await Promise.all([graph.boundingBox(), graph.locator(".viewport > svg > g").boundingBox()]);
  expect(drawing.x).toBeGreaterThanOrEqual(frame.x);
  expect(drawing.x + drawing.width).toBeLessThanOrEqual(frame.x + frame.width);
  await graph.locator('[data-state="1"]').click();
  await analysis.getByText("A reachable state").waitFor();
  await press("Zoom in");
  await expect
    .poll(async () => (await graph.locator(".viewport > svg > g").boundingBox()).width)
    .toBeGreaterThan(drawing.width);
  await press("Next deadlock");
  await analysis.getByRole("heading", { name: "A deadlock" }).waitFor();
  await press("Play the firings");
  for (const k of [1, 2, 3]) {
    await press("Step");
    await analysis.locator("pb-game").getByText(`take_${k}`).first().waitFor();
  }
  await screenshot(analysis, "deadlock-game");
  await press("Conflicts");
  await analysis.getByRole("button", { name: /compete for Fork_1/ }).click();
  await expect.poll(() => analysis.locator(".node.accent").count()).toBe(3);
  await screenshot(analysis, "conflicts");
});

longTest("an unbounded net shows what repeats, on a narrow page too", async () => {
  const { net } = readModel(`spn [n] { places: Idle = 1; Busy = 0; Store = 0; transitions:
    work : : [Idle - 1] & [Busy + 1] : 1; hand : : [Busy - 1] & [Idle + 1] & [Store + 1] : 1; }`);
  const analysis = await open(net, NARROW_DARK);
  await analysis.getByText("Repeat work → hand.").waitFor();
  await analysis.locator(".node").first().waitFor();
  expect(await analysis.page().evaluate(() => document.documentElement.scrollWidth)).toBe(400);
  await screenshot(analysis, "unbounded");
});

longTest("the exact distribution is drawn over the runs, and follows the time", async () => {
  const { net } = readModel("spn [n] { places: A = 0; transitions: in : : [A + 1] : 10; out : : [A - 1] : A; }");
  const view = { viewer: "histogram", selection: {}, histogram: { over: "runs" } };
  const cells = [
    { kind: "view", name: "view", sources: ["runs"], view },
    { kind: "model", name: "net", net },
    { kind: "solver", name: "solver", settings: { end: 5, runs: 500, seed: 1 } },
    { kind: "simulation", name: "runs", model: "net", solver: "solver" },
  ];
  const shown = cell(await openNotebook(createNotebook("Test", cells), WIDE), "view");
  await shown.getByRole("checkbox", { name: "Exact distribution" }).check();
  await shown
    .getByText(/differ from them by [1-9]/)
    .first()
    .waitFor();
  await screenshot(shown, "exact");
  await shown.getByRole("slider", { name: "Time" }).fill("0");
  await shown
    .getByText(/differ from them by 0 %/)
    .first()
    .waitFor();
});
