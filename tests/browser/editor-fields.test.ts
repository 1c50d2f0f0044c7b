import { expect } from "vitest";
import { notebookFromModel } from "../../src/cells/from-model.ts";
import { drawn, named } from "../edit/support.ts";
import { longTest } from "../support/matrix.ts";
import { cell, choose, expand, openNotebook, screenshot, settled } from "./support/app.ts";
import { Editor } from "./support/editor.ts";

const NET = drawn(`spn [chain] { constants: double k1 = 0.1; places: A = 5; B = 2;
  transitions: R1 : [A >= 1] : [A = 0] : k1*A; }`);
const LINE = drawn(`colspn [line] { colorsets: Cell = {1..5}; variables: Cell : x; places: Cell P = 9\`1;
  transitions: hop : : [P - {x}] & [P + {x+1}] : MassAction(1); }`);

longTest("Tab selects the text of a field, and a click does not", async () => {
  const editor = await Editor.of(NET);
  await editor.canvas.press("k");
  await expect.poll(() => editor.field("Name of k_1").evaluate((input) => input.matches(":focus"))).toBe(true);
  await editor.keys("k", "Tab", "0", ".", "5", "Enter");
  await editor.field("Main of k1").click();
  await editor.keys("5", "Enter");
  expect((await editor.net()).constants).toMatchObject([{ values: ["0.15"] }, { name: "k", values: ["0.5"] }]);
});

longTest("the inspector tells what a values cell overrides, and joining nodes what it drops", async () => {
  const overrides = [
    { name: "A", value: 7 },
    { name: "k1", value: 0.25 },
  ];
  const notebook = notebookFromModel({ net: NET, values: { overrides }, losses: [] });
  const editor = await new Editor(await openNotebook(notebook)).ready();
  await editor.click("R1");
  await editor.root.getByText("The cell values sets k1 to 0.25.").waitFor();
  await editor.click("A");
  await editor.root.getByText("The cell values sets A to 7.").waitFor();
  await screenshot(editor.root, "inspector-override");
  await editor.button("Tables").click();
  await editor.root.getByRole("table").getByText("The cell values sets k1 to 0.25.").waitFor();
  await screenshot(editor.root, "tables-override");
  await editor.button("Drawing").click();
  await editor.page.keyboard.down("Shift");
  await editor.click("B");
  await editor.page.keyboard.up("Shift");
  await choose(editor.root, "Edit", "Join as one logical node");
  await editor.root.getByText("B is now a copy of A, and has lost its marking 2.").waitFor();
});

longTest("Escape leaves the full window, but not the field", async () => {
  const editor = await Editor.of(NET);
  await editor.button("Tables").click();
  await editor.button("Full window").click();
  await editor.field("Main of k1").press("Escape");
  await editor.button("Full window").waitFor();
  await expect.poll(() => editor.field("Main of k1").evaluate((input) => input.matches(":focus"))).toBe(true);
});

longTest("a duplicate is brought into view", async () => {
  const editor = await Editor.of(NET);
  await editor.canvas.press("Control+a");
  await editor.keys("Control+d", "Control+d", "Control+d");
  const paper = await editor.canvas.boundingBox();
  const [, y] = await editor.at((await editor.net()).transitions[3].name);
  expect(y).toBeLessThan(paper.y + paper.height);
});

longTest("a coloured net tells of lost tokens and broken ones, and takes a guard as it is drawn", async () => {
  const editor = await Editor.of(LINE, { colorScheme: "dark" });
  await expand(editor.page, "simulation");
  await cell(editor.page, "simulation").getByText("lies outside Cell when x = 5").waitFor();
  await editor.button("1 warning").waitFor();
  await editor.click("hop");
  await screenshot(editor.page, "colour-outside");
  await editor.set("Guard", "[x<5]");
  await editor.button("No problems").waitFor();
  expect(named((await editor.net()).transitions, "hop").guard).toBe("x<5");
  await settled(editor.page);
  await editor.canvas.scrollIntoViewIfNeeded();
  await editor.click("P");
  await editor.set("Marking", "2.5`1");
  await editor.root.getByText("a discrete place holds whole numbers").waitFor();
  await editor.set("Marking", "100'1");
  await editor.root.getByText("a count is followed by a backquote").waitFor();
});
