import { describe, expect, test } from "vitest";
import { cellsOf } from "../../src/cells/notebook.ts";
import { runAll } from "../../src/library/run-all.ts";
import { longTest } from "../support/matrix.ts";
import {
  A,
  columnsIn,
  course,
  curve,
  expectClose,
  generator,
  K,
  loop,
  math,
  model,
  OUT,
  op,
  open,
  plot,
  reading,
  sbml,
  sedml,
  set,
  TIME,
  task,
  V,
  variable,
  vector,
} from "./support.ts";

const decay = (k: number, from = 3, times = [0, 1, 2]) => times.map((time) => from * Math.exp(-k * time));
const change = (target: string, value: number | string) => `<changeAttribute target="${target}" newValue="${value}"/>`;
const ofA = (more = "", inner = "") => variable(`target="${A}" taskReference="t" ${more}`, "x", inner);
const plotted = ({ shown }) => Object.values(columnsIn(shown["plot.csv"])).at(-1) as number[];
const written = async (text: string, m = sbml()) =>
  columnsIn((await runAll(text, { files: { "m.xml": m }, threads: 1 })).files["report.csv"]);
const STEADY = '<steadyState id="rest"><algorithm kisaoID="KISAO:0000407"/></steadyState>';

describe("models", () => {
  longTest("a derived model is a values cell on the same net", async () => {
    const opened = await open(
      sedml({
        models: model(change(`${K}/@value`, 2), "base") + model(change(`${A}/@initialAmount`, 8), "m", "#base"),
      }),
    );
    expectClose(opened.report.A, decay(2, 4));
    expectClose(plotted(opened), decay(2, 4));
    expect(opened.kinds).toEqual(["model", "values", "solver", "simulation", "view", "view"]);
    expect(opened.said).toMatch(/KISAO:0000019, CVODE, is replaced/);
  });

  test.each([
    [
      "a local parameter",
      change(`${OUT}/sbml:kineticLaw/sbml:listOfParameters/sbml:parameter[@id='own']/@value`, 3),
      decay(3),
    ],
    ["a descendant", change("/sbml:sbml/sbml:model/descendant::*[@id='k']/@value", 3), decay(3)],
    ["a position", change("//sbml:listOfParameters/sbml:parameter[1]/@value", 3), decay(3)],
    ["a tiny start", change(`${A}/@initialConcentration`, 1e-20), decay(1, 1e-20)],
    ["another attribute", change(`${A}/@boundaryCondition`, "true"), [3, 3, 3]],
    ["a removal", `<removeXML target="${OUT}"/>`, [3, 3, 3]],
    [
      "a replacement, which undoes a value",
      `${change(`${K}/@value`, 9)}<changeXML target="${K}"><newXML><parameter id="k" value="2" constant="true"/></newXML></changeXML>`,
      decay(2),
    ],
    [
      "an addition, which outranks a value",
      `${change(`${K}/@value`, 9)}<addXML target="/sbml:sbml/sbml:model"><newXML><listOfInitialAssignments><initialAssignment symbol="k">${math("<cn>0.5</cn>")}</initialAssignment></listOfInitialAssignments></newXML></addXML>`,
      decay(0.5),
    ],
    [
      "a calculation",
      `${change(`${A}/@initialConcentration`, 4)}<computeChange target="${K}"><listOfVariables>${variable(`target="${A}" modelReference="m"`)}</listOfVariables>
      <listOfParameters><parameter id="p" value="8"/></listOfParameters>${math(op("divide", "x", "p"))}</computeChange>`,
      decay(0.5, 4),
    ],
  ])("a change of %s", async (_, changes, expected) => {
    expectClose((await written(sedml({ models: model(changes) }))).A, expected);
  });

  test("a change that cannot be made is no reason to run the model without it", async () => {
    await expect(written(sedml({ models: model(change(`${K.replace("'k'", "'kk'")}/@value`, 1)) }))).rejects.toThrow(
      /model m: the model has nothing at .*'kk'/,
    );
  });

  longTest("what is not supported is named, and the rest runs", async () => {
    const models = `${model()}<model id="heart" language="urn:sedml:language:cellml" source="heart.cellml"/>`;
    const tasks = `${task()}${task("beat", "heart")}<parameterEstimationTask id="fit"/>`;
    const { said, report } = await open(
      sedml({ models, tasks, generators: reading("B", A, "beat"), more: "<listOfWishes/>" }),
    );
    expect(Object.keys(report)).toEqual(["time", "A"]);
    for (const name of ["cellml", "task beat", "dataGenerator B", "d_B", "parameterEstimationTask fit", "listOfWishes"])
      expect(said).toContain(name);
  });

  test.each([
    "urn:miriam:biomodels.db:BIOMD0000000001",
    "https://example.invalid/a/BIOMD0000000001.xml",
    "../BIOMD0000000001.xml",
  ])("%s is asked for by name", async (source) => {
    const text = sedml({ models: model("", "m", source) });
    await expect(runAll(text, { files: { "a/b.xml": "" } })).rejects.toThrow("as BIOMD0000000001.xml");
    expect((await runAll(text, { files: { "BIOMD0000000001.xml": sbml() }, threads: 1 })).files).toHaveProperty([
      "report.csv",
    ]);
  });
});

describe("simulations", () => {
  longTest("the model's clock begins at the initial time, and the rows at the output's start", async () => {
    const models = model(change(`${K}/@value`, 0));
    const opened = await open(sedml({ models, simulations: course({ initial: 10, start: 11, end: 13 }) }), {
      "m.xml": sbml(TIME),
    });
    const expected = [11, 12, 13].map((time) => 3 + (time ** 2 - 100) / 2);
    expect(opened.report.time).toEqual([11, 12, 13]);
    expectClose(opened.report.A, expected);
    expectClose(plotted(opened), expected);
  });

  longTest("a steady state has one row", async () => {
    const opened = await open(
      sedml({ models: model(change(`${V}/@value`, 5)), simulations: STEADY, tasks: task("t", "m", "rest") }),
    );
    expectClose(opened.report.A, [5]);
    expectClose(plotted(opened), [5]);
  });

  longTest("an unstable steady state is found too", async () => {
    const models = model(change(`${K}/@value`, -1));
    expectClose(
      (await written(sedml({ models, simulations: STEADY, tasks: task("t", "m", "rest") }), sbml("<cn>-2</cn>"))).A,
      [2],
    );
  });

  longTest("parameters reach the solver, and those that do not are named", async () => {
    const parameters = [
      [209, 1e-7],
      [415, 500],
      [211, -1],
    ]
      .map(([term, value]) => `<algorithmParameter kisaoID="KISAO:0000${term}" value="${value}"/>`)
      .join("");
    const { notebook, said } = await open(sedml({ simulations: course({ parameters, term: 87 }) }));
    expect(cellsOf(notebook, "solver")[0].settings).toMatchObject({ rtol: 1e-7, solver: "rk" });
    expect(said).toMatch(/not used: KISAO:0000415 = 500, KISAO:0000211 = -1/);
    await expect(written(sedml({ simulations: course({ term: 437 }) }))).rejects.toThrow(
      "KISAO:0000437 is not a method for ODEs",
    );
  });
});

describe("repeated tasks", () => {
  const one = task("one");

  longTest("nested ranges with a reset are a sweep", async () => {
    const inner = loop({
      id: "inner",
      ranges: '<uniformRange id="r" start="0.1" end="10" numberOfSteps="2" type="log"/>',
      changes: set(K, "r"),
    });
    const outer = loop({
      range: "q",
      ranges: vector("q", 1, 5),
      changes: set(A, "q"),
      subtasks: '<subTask task="inner"/>',
    });
    const opened = await open(sedml({ tasks: one + inner + outer, generators: reading("q", "#q") }));
    const expected = [1, 5].flatMap((from) => [0.1, 1, 10].flatMap((k) => decay(k, from)));
    expectClose(opened.report.A, expected);
    expect(opened.report.q).toEqual([1, 5].flatMap((from) => Array(9).fill(from)));
    expectClose(columnsIn(opened.shown["t.csv"])["[A]"], expected);
  });

  longTest("ranges move in step, and a functional one reads them and the model", async () => {
    const half = `<functionalRange id="f" range="r"><listOfVariables>${variable(`target="${A}" modelReference="m"`)}</listOfVariables>${math(op("divide", "r", "x"))}</functionalRange>`;
    const opened = await open(
      sedml({
        tasks:
          one + loop({ ranges: half + vector("r", 3, 6) + vector("q", 7, 8, 9), changes: set(K, "f") + set(A, "q") }),
      }),
    );
    expectClose(opened.report.A, [...decay(1, 7), ...decay(2, 8)]);
    expect(cellsOf(opened.notebook, "simulation")).toHaveLength(2);
  });

  test("without a reset the state goes on, and the notebook has a protocol", async () => {
    const dose = set(A, op("plus", "x", "r"), variable(`target="${A}" modelReference="m"`));
    const opened = await open(sedml({ tasks: one + loop({ ranges: vector("r", 1, 2), changes: dose, reset: false }) }));
    const second = decay(1, 4 * Math.exp(-2) + 2);
    expectClose(opened.report.A, [...decay(1, 4), ...second]);
    expect(opened.report.time).toEqual([0, 1, 2, 0, 1, 2]);
    expectClose(plotted(opened), [...decay(1, 4, [0, 1]), ...second]);
  });

  longTest("each time course sets the model's clock back, and one step lets it go on", async () => {
    const [models, tasks] = [model(change(`${K}/@value`, 0)), one + loop({ ranges: vector("r", 1, 2), reset: false })];
    const courses = await open(sedml({ models, tasks }), { "m.xml": sbml(TIME) });
    expectClose(courses.report.A, [3, 3.5, 5, 5, 5.5, 7]);
    expectClose(plotted(courses), [3, 3.5, 5, 5.5, 7]);
    const steps = await open(
      sedml({ models, tasks, simulations: '<oneStep id="s" step="2"><algorithm kisaoID="KISAO:0000019"/></oneStep>' }),
      { "m.xml": sbml(TIME) },
    );
    expect(steps.report.time).toEqual([2, 4]);
    expectClose(steps.report.A, [5, 11]);
    expectClose(plotted(steps), [5, 11]);
  });

  longTest("subtasks run in their order, each from the end of the last", async () => {
    const subtasks = `<subTask task="one" order="2"><listOfChanges>${set(V, 0)}</listOfChanges></subTask><subTask task="first" order="1"/>`;
    const tasks =
      one + task("first", "m", "rest") + loop({ ranges: vector("r", 4, 6), changes: set(V, "r"), subtasks });
    const opened = await open(sedml({ simulations: course() + STEADY, tasks }));
    expectClose(opened.report.A, [4, ...decay(1, 4), 6, ...decay(1, 6)]);
    const last = await opened.outputOf(cellsOf(opened.notebook, "simulation").at(-1).name);
    expectClose(last.table.series.find(({ name }) => name === "[A]").mean, decay(1, 6));
  });

  longTest("steady states without a reset stay on their branch", async () => {
    // [A]' = v + 4 [A]² / (1 + [A]²) − [A] has two stable states at v = 0.
    const inflow = op("plus", "v", op("divide", op("times", 4, "A", "A"), op("plus", 1, op("times", "A", "A"))));
    const tasks = task("one", "m", "rest") + loop({ ranges: vector("r", 0, 1, 0), changes: set(V, "r"), reset: false });
    const text = sedml({
      models: model(change(`${A}/@initialConcentration`, 0.01)),
      simulations: STEADY,
      tasks,
      generators: reading("v", V),
      outputs: plot(curve("A", "v")),
    });
    const { report, said, notebook } = await open(text, { "m.xml": sbml(inflow) });
    expect(report.A[0]).toBeCloseTo(0, 6);
    expect(report.A[2]).toBeCloseTo(2 + Math.sqrt(3), 5);
    expect(said).toMatch(/reached from the initial state/);
    expect(cellsOf(notebook, "sweep")[0].view.sweep).toMatchObject({ display: "response", x: "v" });
  });

  longTest("repeats with chance are samples of their own, and can be averaged", async () => {
    const over = (term: number) =>
      ofA(
        `symbol="KISAO:0000836" dimensionTerm="KISAO:0000${term}"`,
        '<listOfAppliedDimensions><appliedDimension target="t"/></listOfAppliedDimensions>',
      );
    const simulations = course({ term: 39, parameters: '<algorithmParameter kisaoID="KISAO:0000488" value="1"/>' });
    const tasks =
      one + loop({ ranges: '<uniformRange id="r" start="1" end="400" numberOfSteps="399" type="linear"/>' });
    const { report, notebook, said } = await open(
      sedml({ simulations, tasks, generators: generator("mean", over(841)) + generator("variance", over(859)) }),
    );
    const p = Math.exp(-1);
    expect(Math.abs(report.mean[1] - 6 * p)).toBeLessThan(0.2);
    expect(Math.abs(report.variance[1] - 6 * p * (1 - p))).toBeLessThan(0.3);
    expect(cellsOf(notebook, "solver")[0].settings.runs).toBe(400);
    expect(said).toMatch(/leaping.*replaced by exact/);
  });
});

describe("outputs", () => {
  test("generators have symbols, rates, parameters and aggregates", async () => {
    const peak =
      '<apply><csymbol definitionURL="http://sed-ml.org/#max" encoding="text">max</csymbol><ci>x</ci></apply>';
    const generators = [
      generator("amount", ofA('symbol="KISAO:0000836"')),
      generator("slope", ofA('term="KISAO:0000834" symbol2="KISAO:0000832"')),
      reading("flux", OUT),
      generator("last", ofA('dimensionTerm="KISAO:0000829"')),
      generator(
        "share",
        ofA(),
        op("divide", op("times", "p", "x"), peak),
        '<listOfParameters><parameter id="p" value="100"/></listOfParameters>',
      ),
    ].join("");
    const opened = await open(sedml({ generators, outputs: plot(curve("share")) }));
    const { amount, slope, flux, last, share } = opened.report;
    for (const [column, from] of [
      [amount, 6],
      [slope, -3],
      [flux, 6],
      [share, 100],
      [plotted(opened), 100],
    ])
      expectClose(column, decay(1, from));
    expectClose(last, decay(1, 3, [2]));
    expect(opened.kinds).toContain("formula");
  });

  longTest("a species that counts an amount is a concentration before version 4, with a warning", async () => {
    const files = { "m.xml": sbml().replace('hasOnlySubstanceUnits="false"', 'hasOnlySubstanceUnits="true"') };
    expect((await open(sedml(), files)).report.A[0]).toBe(6);
    const { report, said } = await open(sedml().replace('version="4"', 'version="3"'), files);
    expect([report.A[0], said]).toEqual([3, expect.stringContaining("given as concentrations")]);
  });

  longTest("a plot keeps its axes, styles and names", async () => {
    const more =
      '<listOfStyles><style id="red"><line color="FF0000" thickness="3"/></style><style id="own" baseStyle="red"><line type="dashDot"/><marker type="circle"/></style></listOfStyles>';
    const { notebook, files } = await open(
      sedml({
        more,
        outputs: plot(
          curve("A", "time", 'style="own" name="=1+1, &quot;A&quot;"'),
          '<yAxis type="log10" min="0.1" name="mM"/>',
        ),
      }),
    );
    expect(cellsOf(notebook, "view")[0].view).toMatchObject({
      y: { log: true, min: 0.1, label: "mM" },
      curves: [{ name: "[A]", colour: "#ff0000", width: 3, line: "dash-dot", marks: "both", label: '=1+1, "A"' }],
    });
    expect(files["plot.csv"].split("\n")[0]).toBe(`time,"'=1+1, ""A"""`);
  });

  const values = [
    [0.5, 2],
    [1.5, 0.7],
  ];
  const numl = `<numl xmlns="http://www.numl.org/numl/level1/version1"><resultComponent id="c"><dimensionDescription><compositeDescription id="when"><compositeDescription name="ColumnIds"><atomicDescription/></compositeDescription></compositeDescription></dimensionDescription>
    <dimension>${values.map(([t, a]) => `<compositeValue indexValue="${t}"><compositeValue indexValue="a"><atomicValue>${a}</atomicValue></compositeValue></compositeValue>`).join("")}</dimension></resultComponent></numl>`;
  const column = (id: string, name: string) =>
    `<dataSource id="${id}"><listOfSlices><slice reference="ColumnIds" value="${name}"/></listOfSlices></dataSource>`;
  test.each([
    ["CSV", `# made up\nt,a\n${values.join("\n")}`, column("times", "t")],
    ["NuML", numl, '<dataSource id="times" indexSet="when"/>'],
  ])("data in %s are plotted, and can be a range", async (_, data, times) => {
    const more = `<listOfDataDescriptions><dataDescription id="d" source="d.txt"><listOfDataSources>${times}${column("seen", "a")}</listOfDataSources></dataDescription></listOfDataDescriptions>`;
    const generators =
      generator("when", variable('target="#times"')) +
      generator("twice", variable('target="#seen"'), op("times", 2, "x"));
    const tasks = task("one") + loop({ ranges: '<dataRange id="r" sourceReference="seen"/>', changes: set(K, "r") });
    const { report, notebook } = await open(
      sedml({ more, tasks, generators, outputs: plot(curve("A") + curve("twice", "when")) }),
      { "m.xml": sbml(), "d.txt": data },
    );
    expect(report).toMatchObject({ when: [0.5, 1.5], twice: [4, 1.4] });
    expectClose(report.A, [...decay(2), ...decay(0.7)]);
    expect(cellsOf(notebook, "data")[0].rows).toEqual([
      ["0.5", "4"],
      ["1.5", "1.4"],
    ]);
  });
});
