import { expect, test } from "vitest";
import { createNotebook } from "../../src/cells/notebook.ts";
import { readAndl } from "../../src/formats/andl/read.ts";
import { DOSING } from "../support/dynamics.ts";
import { longTest } from "../support/matrix.ts";
import { example, hybrid } from "../support/nets.ts";
import { cell, notebookIn, openNotebook, screenshot } from "./support/app.ts";
import { Game } from "./support/game.ts";
import { setNumber } from "./support/notebook.ts";

const open = (net, kind, options?) =>
  openNotebook(
    createNotebook("Test", [
      { kind, name: kind, model: "net" },
      { kind: "model", name: "net", net },
    ]),
    options,
  );
const chain = () =>
  hybrid({
    tokens: "a = 3; b = 0; c = 0;",
    deterministic: "t : : [a - 1] & [b + 1] : 10; u : : [b - 2] & [c + 1] : 5;",
  });

longTest("a step back and a new click replace the moves that lay ahead", async () => {
  const game = new Game(await open(chain(), "game"));
  await game.click("t");
  await game.root.locator(".token").first().waitFor({ state: "attached" });
  await game.click("t", "u");
  await expect.poll(() => game.marking()).toBe("a 1 b 0 c 1");
  await game.press("Step back");
  await game.click("t");
  await expect.poll(() => game.marking()).toBe("a 0 b 3 c 0");
  await game.press("Start again");
  await game.seek(25);
  await expect.poll(() => game.marking()).toBe("a 1 b 0 c 1");
});

test("with reduced motion nothing travels, and a narrow page does not scroll sideways", async () => {
  const options = { reducedMotion: "reduce", colorScheme: "dark", viewport: { width: 390, height: 800 } };
  const game = new Game(await open(example("water-tank.andl"), "game", options));
  await game.press("Step");
  await game.press("Step");
  await game.says("On_to_Off fires");
  expect(await game.root.locator(".token").count()).toBe(0);
  expect(await game.page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await screenshot(game.page, "game-narrow-dark");
});

test("a teacher writes a question in the form", async () => {
  const page = await open(chain(), "game", { colorScheme: "dark" });
  const game = new Game(page);
  await game.press("Add a question");
  await game.root.getByLabel("The task").fill("Make <b>two</b>.");
  await game.root.getByLabel("Quantity").fill("c");
  await setNumber(page, "At least", "2");
  await game.press("Done");
  await game.says("Make <b>two</b>.");
  expect(await game.check()).toBe("Not yet.");
  await game.press("Edit the question");
  await game.press("Set a value");
  await setNumber(page, "Value of a", "4");
  await screenshot(game.root, "question-form-dark");
  await game.press("Done");
  expect(await game.check()).toBe("Correct.");
  expect((await notebookIn(page)).cells[0].question.checks).toEqual([
    { measure: { kind: "value", of: "c" }, min: 2, given: [{ name: "a", value: 4 }] },
  ]);
});

test("the analysis cell marks an invariant, draws the states and keeps to its limit", async () => {
  const page = await open(chain(), "analysis");
  const analysis = cell(page, "analysis");
  await analysis.getByRole("button", { name: "a + b + 2·c = 3" }).click();
  await expect.poll(() => analysis.locator(".node.accent").count()).toBe(3);
  await analysis.getByRole("button", { name: "States" }).click();
  await expect.poll(() => analysis.getByRole("definition").allInnerTexts()).toEqual(["6", "6", "1"]);
  expect(await analysis.getByRole("img", { name: "Reachability graph" }).locator("rect").count()).toBe(6);
  await setNumber(page, "Most states", "4");
  await analysis.getByText("The search stopped at 4 states.").waitFor();
});

test("the analysis cell writes out a coloured net's equations", async () => {
  const analysis = cell(await open(example("repressilator.candl"), "analysis"), "analysis");
  await analysis.getByRole("button", { name: "gene_a + blocked_a = 1" }).click();
  await screenshot(analysis, "invariants");
  await analysis.getByRole("button", { name: "Equations" }).click();
  await expect
    .poll(() => analysis.getByRole("region", { name: "Differential equations" }).locator(".katex").count())
    .toBe(3);
  await screenshot(analysis, "equations");
});

longTest("a coloured place lists all its colours, and a transition is enabled if one binding is", async () => {
  const { net } = readAndl(`colspn [n] { colorsets: C = {1..7}; variables: C : x; places: C P = 2\`all -- 2\`3;
    transitions: take : : [P - {x}] : MassAction(1); }`);
  const game = new Game(await open(net, "game"));
  await game.click("take");
  await game.root.getByLabel("Binding").selectOption({ label: "x = 3 (disabled)" });
  await game.says("is enabled for 6 of 7 bindings");
  await game.says("With x = 3, it is disabled.");
  await screenshot(game.root, "game-bindings");
  await game.root.getByLabel(/^discrete place P/).click();
  const amounts = game.root.getByLabel("Amount of each colour").locator(".figure");
  await expect.poll(() => amounts.allInnerTexts()).toEqual(["2", "2", "0", "2", "2", "2", "2"]);
  await screenshot(game.root, "game-colours");
});

longTest("an event that has been set off is listed with its time, and the equations show it", async () => {
  const { net } =
    readAndl(`hpn [n] { places: continuous: Drug = 8; transitions: continuous: clear : : [Drug - 1] : 0.1*Drug;
    event: dose {when Drug < 2} {priority 1, cancellable} : : [Drug := Drug + 5] : 6; }`);
  const game = new Game(await open(net, "game"));
  await game.seek(16);
  await game.root.getByLabel("event dose").click();
  await game.says("It fires at time 19.863, unless its trigger turns false first.");
  await game.root.getByRole("group", { name: "Events that have been set off" }).getByText("at 19.863").waitFor();
  await game.says("dose is set off.");
  await screenshot(game.root, "game-event");
  const analysis = cell(await open(readAndl(DOSING).net, "analysis"), "analysis");
  await analysis.getByRole("button", { name: "Equations" }).click();
  await analysis.getByText("determine Free, flux_swap").waitFor();
  await analysis.getByRole("region", { name: "Events" }).getByText("dose", { exact: true }).waitFor();
  await screenshot(analysis, "equations-events");
});
