import { describe, expect, test } from "vitest";
import { cellsOf } from "../../src/cells/notebook.ts";
import { findCell } from "../../src/cells/resolve.ts";
import { checkNet } from "../../src/engine/compile/check.ts";
import { grade } from "../../src/engine/game/grade.ts";
import { play } from "../../src/engine/game/play.ts";
import { isSolved } from "../../src/engine/game/question.ts";
import { galleryNotebook, specIn, withCell } from "../cells/notebooks.ts";
import { openSession } from "../cells/open-session.ts";
import { FULL_MATRIX, longTest } from "../support/matrix.ts";
import { ANSWERS, LESSONS, sliders } from "./answers.ts";

function verdicts(notebook, edits) {
  const edited = edits.reduce((now, edit) => edit(now), notebook);
  const game = findCell(edited, "game", ["game"]);
  return grade({ ...specIn(edited, game.name), question: game.question });
}

const withFewRuns = (notebook) =>
  cellsOf(notebook, "solver").reduce(
    (now, { name }) => withCell(now, "solver", name, ({ settings }) => ({ settings: { ...settings, runs: 2 } })),
    notebook,
  );

describe.each(LESSONS.map((name, index) => [name, index]))("lesson %s", (name, index) => {
  const notebook = galleryNotebook(`lessons/${name}`);

  test("runs without a problem, and links to the next", async () => {
    const { output } = await openSession(withFewRuns(notebook));
    for (const cell of notebook.cells) {
      const { status, error, live = new Map() } = output(cell.name);
      expect([cell.name, status, error]).toEqual([cell.name, "fresh", undefined]);
      for (const value of live.values()) expect(Number(value)).not.toBeNaN();
    }
    const { spec } = output("game");
    expect(checkNet(spec.net)).toEqual([]);
    expect(play(spec).stopped).toBeUndefined();
    const next = LESSONS[index + 1];
    expect(findCell(notebook, "next", ["text"]).text).toContain(next ? `(#/example/lessons/${next})` : "(#/)");
  });

  const cases = (answers) => Object.keys(answers).slice(0, FULL_MATRIX ? undefined : 1);
  const { right, wrong } = ANSWERS[index];

  test.each(cases(right))("accepts %s", (answer) => {
    expect(verdicts(notebook, right[answer]).filter(({ passed }) => !passed)).toEqual([]);
  });

  test.each(cases(wrong))("rejects %s", (answer) => {
    const found = verdicts(notebook, wrong[answer]);
    expect(isSolved(found)).toBe(false);
    // It fails for what it does, and not since the edit broke the net. Half a token is the fault that lesson 8 is about.
    if (answer !== "a plain half") expect(found.flatMap(({ problem }) => problem ?? [])).toEqual([]);
  });

  test("rejects the net as it comes", () => {
    const untouched = verdicts(notebook, []);
    expect(untouched.flatMap(({ problem }) => problem ?? [])).toEqual([]);
    expect(isSolved(untouched)).toBe(false);
  });
});

longTest.each([
  [["late"], false],
  [["late", "later"], false],
  [["later"], false],
  [["late", "early"], true],
  [["late", "later", "early"], true],
])("in lesson 12, a fit to %j determines the rates and answers the question: %s", async (data, tells) => {
  const notebook = withCell(galleryNotebook(`lessons/${LESSONS[11]}`), "fit", "fit", () => ({ data }));
  const { values, numbers } = (await openSession(notebook)).output("fit");
  const [low, high] = ["k_open_low", "k_open_high"].map((name) => Number(numbers.get(name)));
  expect(low < 1.5 && 1.5 < high && high < 2).toBe(tells);
  const estimates = Object.fromEntries(values.values.overrides.map(({ name, value }) => [name, value]));
  expect(isSolved(verdicts(notebook, [sliders(estimates)]))).toBe(tells);
});

longTest.each([
  ["a ring of 4", "wrong", { max: 2 }],
  ["a ring of 6", "wrong", { max: 2 }],
  ["a ring of 7", "right", { min: 45 }],
])("in lesson 10, %s rests or turns as its explanation says", (answer, kind, range) => {
  const notebook = ANSWERS[9][kind][answer].reduce((now, edit) => edit(now), galleryNotebook(`lessons/${LESSONS[9]}`));
  const spec = specIn(notebook, "game");
  const checks = [{ measure: { kind: "amplitude", of: "protein_g0" }, ...range }];
  const settings = { ...spec.settings, start: 4000, end: 5000 };
  expect(grade({ ...spec, settings, question: { prompt: "", checks, runs: 5 } })).toMatchObject([{ passed: true }]);
});
