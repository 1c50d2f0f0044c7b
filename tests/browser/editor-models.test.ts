import { expect } from "vitest";
import { model } from "../edit/support.ts";
import { longTest } from "../support/matrix.ts";
import { cell, screenshot } from "./support/app.ts";
import { Editor } from "./support/editor.ts";

/** Draws nodes and arcs as a user would: the tool by its key, the spot by the pointer, the rest in the inspector. */
async function draw(editor, nodes, arcs, weightLabel) {
  for (const [key, spot, fields] of nodes) {
    await editor.canvas.press(key);
    await editor.click(spot);
    for (const [label, text] of Object.entries(fields)) {
      if (label === "Colour set") await editor.field(label).selectOption(text);
      else await editor.set(label, text);
    }
  }
  for (const [key, from, to, weight] of arcs) {
    await editor.canvas.press(key);
    await editor.drag(from, to);
    if (weight) await editor.set(weightLabel, weight);
  }
  await editor.canvas.press("Escape");
}

longTest(
  "the water tank, drawn in an empty notebook, fills and drains on time",
  async () => {
    const editor = await Editor.empty();
    await screenshot(editor.root, "editor-empty");
    await editor.canvas.press("k");
    await editor.set("Name of k_1", "high");
    await editor.set("Main of high", "2");
    await editor.button("Drawing").click();
    const nodes = [
      ["p", [90, 200], { Name: "On", Marking: "1" }],
      ["p", [510, 200], { Name: "Off" }],
      ["Shift+P", [300, 200], { Name: "Water_tank" }],
      ["Shift+T", [195, 200], { Name: "Fill", Rate: "0.1" }],
      ["Shift+T", [405, 200], { Name: "Drain", Rate: "0.1" }],
      ["Shift+D", [300, 60], { Name: "Stop", Delay: "0" }],
      ["Shift+D", [300, 340], { Name: "Start", Delay: "0" }],
      ["Shift+S", [450, 60], { Name: "Pulse", Schedule: "50, 1, 51" }],
    ];
    const arcs = [
      ["r", "On", "Fill"],
      ["e", "Fill", "Water_tank"],
      ["r", "Off", "Drain"],
      ["e", "Water_tank", "Drain"],
      ["r", "Water_tank", "Stop", "high"],
      ["e", "On", "Stop"],
      ["e", "Stop", "Off"],
      ["i", "Water_tank", "Start", "0.1"],
      ["e", "Off", "Start"],
      ["e", "Start", "On"],
      ["e", "Pulse", "Water_tank"],
    ];
    await draw(editor, nodes, arcs, "Weight");
    await editor.button("No problems").waitFor();
    await editor.click("Fill");
    await screenshot(editor.root, "editor-water-tank");

    const level = (await editor.curves()).get("Water_tank");
    for (const [time, exact] of [
      [20, 2],
      [39, 0.1],
      [50, 2.2],
      [51, 3.1],
      [81, 0.1],
      [100, 2],
    ]) {
      expect(level[time], `the level at ${time}`).toBeCloseTo(exact, 4);
    }
  },
  180_000,
);

/** One protein of the symmetric repressilator's ODEs at whole times, by the midpoint rule. It blocks from 1 up. */
function repressilatorProtein(end) {
  const slope = ([gene, protein]) => [
    0.0001 * (1 - gene) - (protein >= 1 ? gene * protein : 0),
    0.1 * gene - 0.001 * protein,
  ];
  const shifted = (y, k, h) => y.map((value, i) => value + h * k[i]);
  const [h, protein] = [0.0001, [0]];
  for (let step = 1, y = [1, 0]; step <= end / h; step++) {
    y = shifted(y, slope(shifted(y, slope(y), h / 2)), h);
    if (step % 10_000 === 0) protein.push(y[1]);
  }
  return protein;
}

longTest(
  "the coloured repressilator, drawn in an empty notebook, unfolds and follows its equations",
  async () => {
    const editor = await Editor.empty();
    await editor.button("Make coloured").click();
    await editor.button("Tables").click();
    await editor.button(/^Colour sets/).click();
    await editor.button("Add colour set").click();
    await editor.set("Name of Colours_1", "GeneSet");
    await editor.set("Colours of GeneSet", "a, b, c");
    await editor.button(/^Variables/).click();
    await editor.button("Add variable").click();
    await editor.set("Name of x_1", "x");
    await editor.button("Drawing").click();
    const nodes = [
      ["p", [270, 90], { Name: "gene", "Colour set": "GeneSet", Marking: "1`all" }],
      ["p", [450, 240], { Name: "blocked", "Colour set": "GeneSet" }],
      ["Shift+P", [120, 240], { Name: "protein", "Colour set": "GeneSet" }],
      ["t", [270, 240], { Name: "block" }],
      ["t", [450, 90], { Name: "unblock", Rate: "MassAction(0.0001)" }],
      ["Shift+T", [120, 90], { Name: "generate", Rate: "MassAction(0.1)" }],
      ["Shift+T", [120, 345], { Name: "degrade", Rate: "MassAction(0.001)" }],
    ];
    const arcs = [
      ["r", "protein", "block", "-x"],
      ["e", "gene", "block"],
      ["e", "block", "blocked"],
      ["e", "blocked", "unblock"],
      ["e", "unblock", "gene"],
      ["r", "gene", "generate"],
      ["e", "generate", "protein"],
      ["e", "protein", "degrade"],
    ];
    await draw(editor, nodes, arcs, "Expression");
    await editor.button("No problems").waitFor();
    const inscriptions = ({ arcs }) =>
      arcs.map(({ kind, place, transition, weight }) => [kind, place, transition, weight].join()).sort();
    expect(inscriptions(await editor.net())).toEqual(inscriptions(model("repressilator.candl")));

    await editor.click("block");
    await editor.root.getByText("Bindings", { exact: true }).click();
    await expect
      .poll(() => editor.field("Bindings of block").getByRole("cell").allInnerTexts())
      .toEqual(["a", "b", "c"]);
    await screenshot(editor.root, "editor-repressilator");
    await editor.button("Unfolded").click();
    await editor.root.getByText("Unfolds to 9 places, 12 transitions and 24 arcs").waitFor();
    await editor.root.getByLabel("continuous place protein_b").waitFor();
    await screenshot(editor.root, "editor-unfolded");

    await cell(editor.page, "solver").getByLabel("Algorithm").selectOption("continuous");
    const exact = repressilatorProtein(100);
    await expect.poll(async () => (await editor.curves()).get("protein_a")[100]).toBeCloseTo(exact[100], 3);
    const protein = (await editor.curves()).get("protein_a");
    for (const time of [5, 12, 50]) expect(protein[time]).toBeCloseTo(exact[time], 3);
  },
  180_000,
);

longTest("a net is drawn and edited with the keyboard alone", async () => {
  const editor = await Editor.empty();
  const type = async (text) => {
    await editor.page.keyboard.type(text);
    await editor.keys("Enter");
  };
  await editor.canvas.focus();
  await editor.keys("Shift+P", "Enter");
  await editor.item("continuous place place_1").waitFor();
  await editor.keys("F2");
  await type("A");
  await editor.keys("Tab", "Control+a");
  await type("10");
  await editor.keys("Escape", "Shift+T", "Enter", "e", "ArrowLeft", "Enter", "ArrowRight", "Enter", "Escape");
  await editor.item("arc from A to transition_1").waitFor();

  await editor.keys("n", "F2", "Tab", "Control+a");
  await editor.page.keyboard.type("0.1*mass");
  await editor.keys("ArrowDown", "Enter");
  await type("1");
  const { y } = await editor.position("transition_1");
  await editor.keys("Escape", "Shift+ArrowDown", "Shift+ArrowDown");
  expect((await editor.position("transition_1")).y).toBe(y + 20);
  expect((await editor.net()).transitions[0].rates).toEqual(["0.1*MassAction(1)"]);
  const active = await editor.canvas.getAttribute("aria-activedescendant");
  expect(await editor.item("continuous transition transition_1").getAttribute("id")).toBe(active);
  await expect.poll(async () => (await editor.curves()).get("A")[10]).toBeCloseTo(10 / Math.E, 3);
});
