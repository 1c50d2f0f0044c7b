import { expect, test } from "vitest";
import { cellsOf } from "../../src/cells/notebook.ts";
import { runAll } from "../../src/index.ts";
import { longTest } from "../support/matrix.ts";
import { spc, TANK } from "./spike-support.ts";
import { columnsIn, expectClose, open } from "./support.ts";

const files = { "tank.andl": TANK };
const run = (parts, others = {}) => runAll(spc(parts), { files: { ...files, ...others }, threads: 1 });

longTest("branches multiply, name their files and become a sweep", async () => {
  const model = "constants: { flow: { inflow: [[0.5, 1e1]]; } } places: { Level: [[0, 7]]; }";
  const file =
    '"./data/" << import.name << "_" << configuration.simulation.type.solver << "_" << model.constants.flow.inflow << "_" << model.places.Level << ".csv"';
  const opened = await open(spc({ model, file, exported: "places: []; transitions: [];" }), files);
  expect(Object.keys(opened.files)).toEqual(
    ["0.5_0", "0.5_7", "1e1_0", "1e1_7"].map((each) => `data/tank_BDF_${each}.csv`),
  );
  const csv = opened.files["data/tank_BDF_1e1_7.csv"];
  expect(csv.split("\n")[0]).toBe("Time;Air;Level;drain;fill");
  expectClose(columnsIn(csv, ";").Level, [7, 17, 27, 37, 47]);
  expect(cellsOf(opened.notebook, "sweep")[0].plan.factors.map(({ name }) => name)).toEqual(["inflow", "Level"]);
});

longTest("labelled blocks, value sets and formulas become values cells", async () => {
  const model = 'constants: { flow: [[slow: { valueset: "Slow"; }, own: { inflow: "3 + leak"; }]]; }';
  const opened = await open(spc({ model, file: 'model.constants.flow << ".csv"', interval: "2:1:4" }), files);
  expectClose(columnsIn(opened.files["slow.csv"], ";").Level, [2, 4]);
  expectClose(columnsIn(opened.files["own.csv"], ";").Level, [6, 12]);
  expectClose(columnsIn(opened.shown["own.csv"]).Level, [6, 12]);
});

test("version 1.0 has the step in its interval, and single brackets", async () => {
  const { files } = await run({
    type: "continuous; solver: BDF: { }",
    interval: "0:2:4",
    model: "places: { Level: [1, 2]; }",
  });
  expectClose(columnsIn(files["out_2.csv"], ";").Level, [2, 6, 10]);
});

test("onStep reads and changes the run, in the files and in the notebook", async () => {
  const more = `onStep: enabled: { top: place.Air * 3; count:observe: 0; LOG = "start";
    do: {
      if (place.Level > top) { constant.inflow = 0; top = 100; count = count + 1; }
      else if (simulation.step == 3) { place.Level = 0; } else { count = count + 10; }
      if (simulation.time >= interval.end) { count = -count; }
    } }`;
  const opened = await open(spc({ more, exported: "places: [Level]; observers: [];" }), files);
  const { Level, count } = columnsIn(opened.files["out.csv"], ";");
  expectClose(Level, [0, 2, 4, 0, 0]);
  expect(count).toEqual([10, 20, 21, 21, -31]);
  expectClose(columnsIn(opened.shown["plot.csv"]).Level, [0, 2, 4, 0, 0]);
});

longTest("a table of tests on the step costs one change each, and becomes a data cell", async () => {
  const tests = Array.from(
    { length: 500 },
    (_, step) => `if (simulation.step == ${step + 1}) { constant.inflow = ${step % 2}; }`,
  );
  const opened = await open(spc({ more: `onStep: { do: { ${tests.join(" else ")} } }`, interval: "0:501:167" }), files);
  expect(columnsIn(opened.files["out.csv"], ";").Level.at(-1)).toBeCloseTo(252 / 3, 6);
  expect(columnsIn(opened.shown["plot.csv"]).Level.at(-1)).toBeCloseTo(252 / 3, 6);
  expect(opened.kinds).toContain("data");
});

longTest("leaping is replaced, with a note, and single runs are written beside their mean", async () => {
  const { files, problems } = await run({
    type: "stochastic: { solver: tauLeaping: { runs: 2; seed: 5; } single: true; }",
  });
  const [mean, first, second] = ["out", "out_run1", "out_run2"].map(
    (name) => columnsIn(files[`${name}.csv`], ";").Level,
  );
  expect(mean).toEqual(first.map((value, row) => (value + second[row]) / 2));
  expect(first).not.toEqual(second);
  expect(problems[0].message).toBe("The solver tauLeaping is replaced by exact stochastic simulation.");
});

longTest("a coloured net takes multisets, and exports folded or unfolded", async () => {
  const net = "colcpn [c] { colorsets: enum CS = {a,b}; places: continuous: CS P = 1`a; }";
  const rows = async (exported: string) =>
    (await run({ from: "c.candl", model: 'places: { P: "4`a++3`b"; }', exported }, { "c.candl": net })).files["out.csv"]
      .split("\n")
      .slice(0, 2);
  expect(await rows("places:c: [];")).toEqual(["Time;P", "0;7"]);
  expect(await rows("places:u: [P];")).toEqual(["Time;P_a;P_b", "0;4;3"]);
  expect(await rows("places: [];")).toEqual(["Time;P;P_a;P_b", "0;7;4;3"]);
});

test.each(['"../../out.csv"', '"/tmp/out.csv"', '"E:\\Results\\" << "out.csv"', '"a/../../out.csv"'])(
  "the path %s stays inside",
  async (file) => {
    const { files, problems } = await run({ file, from: "C:\\Users\\me\\tank.andl" });
    expect(Object.keys(files)).toEqual(["out.csv"]);
    expect(problems.at(-1).message).toContain("leads out of the folder");
  },
);

test.each([
  [{ more: "x: 0,5;" }, 9, "write decimals with a point"],
  [{ more: "onStep: { do: { x = process.exit(1); } }" }, 9, 'Expected ";"'],
  [{ more: "onStep: { do: { constant.inflw = 1; } }" }, 9, "Did you mean inflow"],
  [{ more: "onStep: { x: 0; do: { x = x + 1; x = x * 2; } }", interval: "0:150000:1" }, 9, "over its budget"],
  [{ more: "a: b; b: a;", file: "a" }, 9, "refers to itself"],
  [{ more: Array.from("abcdefghijklmnop", (key) => `${key}: [[1, 2]];`).join("") }, 9, "too many configurations"],
  [{ file: "nothing" }, 10, "no entry nothing"],
  [{ from: "other.andl" }, undefined, "other.andl is not among the files given"],
])("%j is refused", async (parts, line, message) => {
  const { problem } = await run(parts).catch((error) => error);
  expect([problem.line, problem.message]).toEqual([line, expect.stringContaining(message)]);
});
