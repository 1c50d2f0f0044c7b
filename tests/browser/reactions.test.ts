import { expect, test } from "vitest";
import { notebookFromModel } from "../../src/cells/from-model.ts";
import { cellsOf } from "../../src/cells/notebook.ts";
import { drawn, named } from "../edit/support.ts";
import { longTest } from "../support/matrix.ts";
import { cell, choose, downloaded, notebookIn, openFile, openNotebook, screenshot } from "./support/app.ts";
import { Editor } from "./support/editor.ts";
import { revealEditor } from "./support/model.ts";
import { saved } from "./support/notebook.ts";

const NET = drawn(`hpn [gene] { constants: valuesets[Main:High] rates: double k = [1 : 5];
  places: discrete: on = 1; off = 0; continuous: M = 3;
  transitions: stochastic: stop : [off < 1] : [on - 1] & [off + 1] : MassAction(k);
    continuous: make : [on >= 1] : [M + 2] : MassAction(k); loss : : [M - 1] : 0.5*M;
    deterministic: restart : : [off - 1] & [on + 1] : 2; }`);

/** The MAPK-like cascade of a paper, as its table would be typed. */
const TEN = `E + S <-> ES; kf, kr
ES -> E + P; kcat
P + K <-> PK; kf, kr
PK -> P + Kp; kcat
Kp -> K; kd
P -> S; kd
-> S; v/(1 + Kp^2)
S -> ; 0.01
E = 1; S = 10; K = 5`;

const textOf = (editor: Editor) =>
  editor.root.locator("pb-reactions").evaluate((element) => Reflect.get(element, "code").state.doc.toString());
const shown = (editor: Editor, text: string | RegExp) =>
  editor.root.locator("pb-reactions").getByText(text).first().waitFor();
const ratesOf = async (editor: Editor) => (await editor.net()).transitions.map(({ rates }) => rates[0]);

async function started(options?): Promise<Editor> {
  const editor = await Editor.empty(options);
  await screenshot(editor.page, "reactions-offer");
  await editor.button("Or type reactions").click();
  await shown(editor, "Type reactions, or paste Antimony");
  return editor;
}

async function select(editor: Editor, context: string, word = context): Promise<void> {
  await editor.root.locator("pb-reactions").evaluate(
    (element, [context, word]) => {
      const code = Reflect.get(element, "code");
      const anchor = code.state.doc.toString().indexOf(context) + context.lastIndexOf(word);
      code.focus();
      code.dispatch({ selection: { anchor, head: anchor + word.length } });
    },
    [context, word],
  );
}

async function paste(editor: Editor, text: string): Promise<void> {
  await editor.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await editor.page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await editor.keys("Control+v");
}

longTest("ten reactions become a plot, with the keyboard alone", async () => {
  const editor = await started({ viewport: { width: 1440, height: 900 } });
  const { page } = editor;
  await screenshot(page, "reactions-empty");
  await page.keyboard.type(TEN);
  await editor.field("Value of v").waitFor();
  await shown(editor, "rates kf*E*S and kr*ES");
  await screenshot(page, "reactions-wanting");
  await editor.keys("Tab");
  for (const value of ["1", "0.5", "2", "0.3", "0.2"]) await page.keyboard.type(`${value}\n`);
  await expect.poll(() => textOf(editor)).toBe(`${TEN}\nkf = 1\nkr = 0.5\nkcat = 2\nkd = 0.3\nv = 0.2\n`);
  await editor.button("No problems").waitFor();
  const curves = await editor.curves();
  for (const [row, free] of curves.get("E").entries()) expect(free + curves.get("ES")[row]).toBeCloseTo(1, 5);
  expect(curves.get("Kp").at(-1)).toBeGreaterThan(0.1);
  await screenshot(page, "reactions-ten");
  await editor.button("Drawing").click();
  await editor.item("Kp").waitFor();
  await screenshot(page, "reactions-drawn");
});

test("pasted Antimony keeps its meaning, and reactions that are moved keep theirs", async () => {
  const editor = await started();
  await paste(editor, "A -> B; k1\nA = 10; k1 = 0.05\n");
  await shown(editor, "a constant rate, however little A is left");
  await expect.poll(() => ratesOf(editor)).toEqual(["k1"]);
  await screenshot(editor.root, "reactions-pasted");
  await editor.button("Use mass action").click();
  await expect.poll(() => ratesOf(editor)).toEqual(["MassAction(k1)"]);
  await select(editor, "A -> B; k1\n");
  await editor.keys("Control+x", "Control+End", "Control+v");
  await expect.poll(() => textOf(editor)).toBe("A = 10; k1 = 0.05\nA -> B; k1\n");
});

longTest("a whole Antimony model joins the net, and one undo takes it back", async () => {
  const editor = await started({ colorScheme: "dark" });
  await paste(
    editor,
    "model m()\n compartment c = 2; species A in c = 3\n J: A -> ; c*k*A\n k = 0.1\n dose: at time > 50: A = 3\nend",
  );
  await shown(editor, /The net also has.*dose/);
  await screenshot(editor.root, "reactions-antimony");
  expect((await editor.curves()).get("A").at(-1)).toBeCloseTo(6 * Math.exp(-5), 4);
  await editor.field("Reactions text").focus();
  await editor.keys("Control+z");
  await expect.poll(async () => (await editor.net()).transitions).toEqual([]);
  expect(await textOf(editor)).toBe("");
});

longTest("half-finished lines, a reload and edits elsewhere lose nothing", async () => {
  const values = { overrides: [{ name: "k", value: 0.3 }] };
  const page = await openNotebook(notebookFromModel({ net: NET, values, losses: [] }));
  const editor = await new Editor(page).ready();
  await editor.button("Reactions").click();
  await shown(editor, "deterministic transition restart");
  await screenshot(editor.root, "reactions-unseen");

  const line = "make: -> 2 M; k";
  await select(editor, line);
  await editor.keys("Backspace");
  await expect.poll(() => ratesOf(editor)).toHaveLength(3);
  await page.keyboard.type("make: -> 2");
  await shown(editor, "Line 2 is not finished");
  await screenshot(editor.root, "reactions-unfinished");
  await page.keyboard.type(" M; k # transcription");
  await expect.poll(() => editor.net()).toEqual(NET);

  for (const context of ["off; k", "M; k", "k = 1"]) {
    await select(editor, context, "k");
    await page.keyboard.type("kon");
    await expect.poll(async () => (await notebookIn(page)).cells[0].reactions.base).toBeUndefined();
  }
  expect(cellsOf(await notebookIn(page), "values")[0].values.overrides).toEqual([{ name: "kon", value: 0.3 }]);
  expect((await editor.net()).constants).toEqual([{ ...NET.constants[0], name: "kon" }]);

  await select(editor, "0.5*M");
  await page.keyboard.type("0.25*ko");
  await editor.root.getByRole("option", { name: /^kon/ }).waitFor();
  await editor.keys("Backspace", "Backspace");
  await editor.button("Drawing").click();
  await editor.click("M");
  await editor.set("Marking", "7");
  await saved(page);
  await page.reload();
  await revealEditor(page);
  await shown(editor, /Line 3: expected a number/);
  await page.setViewportSize({ width: 400, height: 900 });
  await screenshot(editor.root, "reactions-fault-narrow");
  await select(editor, "0.25*", "*");
  await page.keyboard.type("*M");
  await expect.poll(() => ratesOf(editor)).toContain("0.25*M");
  expect(named((await editor.net()).places, "M").marking).toBe("7");
  await expect.poll(() => textOf(editor)).toMatch(/# transcription\n.*M = 7/s);

  await editor.button("Drawing").click();
  await editor.click("M");
  await editor.set("Name", "mRNA");
  await editor.button("Reactions").click();
  await expect.poll(() => textOf(editor)).toContain("make: -> 2 mRNA; kon # transcription");
});

longTest("an Antimony file opens in the page, and is exported again", async () => {
  const editor = await new Editor(
    await openFile("decay.ant", 'A -> B; k*A\r\nA = 1; k = 0.01\r\nA is "Drug"\r\n'),
  ).ready();
  await editor.button("Reactions").click();
  await shown(editor, "k = 0.01");
  const { name, bytes } = await downloaded(editor.page, () =>
    choose(cell(editor.page, "model"), "Export", /^Antimony/),
  );
  expect(name).toBe("decay.ant");
  expect(`${bytes}`).toMatch(/A => B; k\*A;.*A is "Drug"/s);
});
