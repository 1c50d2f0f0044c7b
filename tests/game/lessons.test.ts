import { describe, expect, test } from "vitest";
import { cellsOf } from "../../src/cells/notebook.ts";
import { findCell } from "../../src/cells/resolve.ts";
import { checkNet } from "../../src/engine/compile/check.ts";
import { grade } from "../../src/engine/game/grade.ts";
import { play } from "../../src/engine/game/play.ts";
import { galleryNotebook, specIn, withCell } from "../cells/notebooks.ts";
import { openSession } from "../cells/open-session.ts";
import { ANSWERS, LESSONS } from "./answers.ts";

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

  test("accepts a right answer", () => {
    expect(verdicts(notebook, ANSWERS[index].right).filter(({ passed }) => !passed)).toEqual([]);
  });

  test("rejects the net as it comes, and a wrong answer", () => {
    const untouched = verdicts(notebook, []);
    expect(untouched.flatMap(({ problem }) => problem ?? [])).toEqual([]);
    expect(untouched.map(({ passed }) => passed)).toContain(false);
    expect(verdicts(notebook, ANSWERS[index].wrong).map(({ passed }) => passed)).toContain(false);
  });
});
