import { expect, test } from "vitest";
import { renameCell } from "../../src/cells/edits.ts";
import { applyToValues } from "../../src/cells/fit/apply.ts";
import { readNotebook } from "../../src/cells/read.ts";
import { changeNet } from "../../src/cells/rename-elements.ts";
import { findCell } from "../../src/cells/resolve.ts";
import { writeNotebook } from "../../src/cells/write.ts";
import { rename } from "../../src/engine/edit/rename.ts";
import { DEFAULT_VIEW } from "../../src/engine/spec/view.ts";
import { withCell } from "../cells/notebooks.ts";
import { openSession } from "../cells/open-session.ts";
import { DECAY, fitNotebook, logRange } from "./support.ts";

const K = logRange("k", 0.01, 10);
const halved = (fields = {}) => fitNotebook(DECAY, "time,x,x-sd\n2,5,0.1", { estimates: [K], ...fields });
const withCells = (notebook, ...cells) => ({ ...notebook, cells: [...notebook.cells, ...cells] });
const searches = (tasks) => tasks.filter(({ name }) => name === "fitStart").length;

test("a simulation downstream uses the estimate, and follows a corrected point", async () => {
  const later = { kind: "simulation", name: "later", model: "model", values: "fit" };
  const view = {
    kind: "view",
    name: "rates",
    sources: ["later", "fit"],
    view: { ...DEFAULT_VIEW, selection: { names: ["x", "loss"] } },
  };
  const { output, change, settled, curve } = await openSession(withCells(halved(), later, view));
  expect(curve("later", "x")[2]).toBeCloseTo(5, 3);
  expect(output("fit").numbers.get("k")).toBeCloseTo(Math.LN2 / 2, 5);
  expect(output("fit").table.series.map(({ name, interval }) => [name, interval.low.at(-1)])).toEqual([
    ["x", expect.closeTo(5 - 0.196, 3)],
    ["loss", expect.any(Number)],
  ]);
  change("data", "data", () => ({ rows: [["2", "4", "0.1"]] }));
  await settled();
  expect(curve("later", "x")[2]).toBeCloseTo(4, 3);
});

test("a fit that waits shows the present curves; what it keeps survives saving, and Apply, but no change of the data", async () => {
  const first = await openSession(withCell(halved(), "fit", "fit", () => ({ manual: true })));
  expect(first.output("fit")).toMatchObject({ status: "stale", outcome: { stage: "present", values: [0.1] } });
  first.session.graph.start("fit");
  await first.settled();
  const { outcome, problem } = first.output("fit");
  const kept = { ...first.output("fit").kept };
  const saved = readNotebook(writeNotebook(withCell(first.session.notebook, "fit", "fit", () => ({ kept }))));

  const { output, tasks, session, settled, change } = await openSession(saved);
  expect(output("fit")).toMatchObject({
    status: "fresh",
    outcome: { figures: outcome.figures, intervals: outcome.intervals },
  });
  session.edit((notebook) => applyToValues(notebook, findCell(notebook, "fit", ["fit"]), problem, outcome), "Apply");
  await settled();
  expect(output("values").values.values.overrides).toEqual([{ name: "k", value: outcome.values[0] }]);
  expect([output("fit").status, searches(tasks)]).toEqual(["fresh", 0]);
  change("data", "data", () => ({ rows: [["2", "4", "0.1"]] }));
  await settled();
  expect([output("fit").status, searches(tasks)]).toEqual(["stale", 0]);
});

test("Stop leaves the best so far, marked as such", async () => {
  const { session, output, change, settled } = await openSession(halved({ estimates: [] }));
  change("fit", "fit", () => ({ estimates: [K], starts: 10_000 }));
  await expect.poll(() => output("fit").outcome?.values[0], { timeout: 20_000 }).toBeCloseTo(Math.LN2 / 2, 2);
  session.graph.stop("fit");
  await settled();
  expect(output("fit")).toMatchObject({ status: "stale", stopped: true, outcome: { stage: "searching" } });
});

test("a condition's values cell lies over the fit's, and both follow renames", async () => {
  const table = `time,condition,x,x-sd\n2,wt,5,0.1\n2,dosed,${5 + 4 * Math.SQRT1_2},0.1`;
  const dosing = {
    kind: "values",
    name: "dosing",
    model: "model",
    from: "values",
    values: { overrides: [{ name: "dose", value: 1 }] },
    steps: ["at 1: x = x + dose"],
  };
  const fields = {
    estimates: [K, logRange("dose", 0.1, 50)],
    conditions: [{ name: "dosed", values: "dosing" }],
    observables: [{ name: "x", formula: "1*x" }],
  };
  const given = withCell(withCells(fitNotebook(DECAY, table, fields), dosing), "values", "values", () => ({
    values: { overrides: [{ name: "k", value: 3 }] },
  }));
  const { net } = findCell(given, "model", ["model"]);
  const renames = [{ type: "name", from: "x", to: "y" }];
  const notebook = changeNet(renameCell(given, "dosing", "drug"), "model", {
    net: rename(net, "place", "x", "y"),
    renames,
    log: [],
  });
  const { problem, outcome } = (await openSession(notebook)).output("fit");
  expect(outcome.values).toEqual([expect.closeTo(Math.LN2 / 2, 4), expect.closeTo(4, 3)]);
  const applied = applyToValues(notebook, findCell(notebook, "fit", ["fit"]), problem, outcome);
  expect(findCell(applied, "drug", ["values"]).values.overrides).toEqual([{ name: "dose", value: outcome.values[1] }]);
});

test("each faulty row is named, with what there is to choose from", async () => {
  const { output } = await openSession(halved({ estimates: [logRange("k", 2, 1), logRange("q", 1, 2)] }));
  expect(output("fit")).toMatchObject({ status: "failed", choices: { observed: [{ name: "x", hasErrors: true }] } });
  expect([...output("fit").faults.keys()].sort()).toEqual(["estimate k", "estimate q"]);
});

test("a constant that is not determined marks what quotes it or predicts with it, and no other estimate", async () => {
  const net = DECAY.replace("double k = 0.1;", "double k = 0.1; double idle = 1;");
  const fields = { estimates: [K, logRange("idle", 0.1, 10)] };
  const { output } = await openSession(
    withCells(
      fitNotebook(net, "time,x,x-sd\n2,5,0.1\n4,2.5,0.1\n6,1.25,0.1", fields),
      ...["k", "idle"].map((name) => ({ kind: "text", name: `of_${name}`, text: `{{fit.${name}}}` })),
      { kind: "simulation", name: "later", model: "model", values: "fit" },
    ),
  );
  expect(["of_k", "of_idle", "later"].map((name) => output(name).warnings.length)).toEqual([0, 1, 1]);
});

test("what a cell keeps does not stand in the way of undoing the cell", async () => {
  const whole = halved();
  const { session, settled, output } = await openSession({ ...whole, cells: whole.cells.slice(0, -1) });
  session.edit(() => whole, "Add fit");
  await settled();
  session.amend(withCell(whole, "fit", "fit", () => ({ kept: output("fit").kept, manual: true })));
  session.travel("undo");
  expect(session.notebook.cells).toEqual(whole.cells.slice(0, -1));
});
