import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { createNotebook } from "../../src/cells/notebook.ts";
import { leadersAmong, notebookFromFile } from "../../src/cells/open.ts";
import { writeNotebook } from "../../src/cells/write.ts";
import { read, runAll, write } from "../../src/index.ts";
import { sourceOf } from "../../src/library/source.ts";
import { longTest } from "../support/matrix.ts";
import { columnsIn, expectClose, model, sbml, sedml, zip } from "./support.ts";

const manifest = (masters: Record<string, boolean>) =>
  `<omexManifest xmlns="http://identifiers.org/combine.specifications/omex-manifest">${Object.entries(masters)
    .map(
      ([location, master]) =>
        `<content location="./${location}" format="http://identifiers.org/combine.specifications/${location.includes("m.xml") ? "sbml" : "sed-ml"}" master="${master}"/>`,
    )
    .join("")}</omexManifest>`;
const run = (content: Uint8Array | string, files = {}) => runAll(content, { files, threads: 1 });

describe("reading", () => {
  const text = sedml({ models: model("", "m", "../the%20m.xml"), outputs: "" });
  const parts = { "the m.xml": sbml(), "a/one.xml": text, "a/two.sedml": text, "figure.png": "" };

  test("all SED-ML files are read, unless one is the master", async () => {
    const all = await run(zip({ ...parts, "manifest.xml": manifest({ "a/one.xml": false, "a/two.sedml": false }) }));
    expect(Object.keys(all.files)).toEqual(["report.csv", "report_2.csv"]);
    expect(JSON.stringify(all.problems)).toContain("not part of the notebook: figure.png.");
    const one = await run(zip({ ...parts, "manifest.xml": manifest({ "a/one.xml": true, "a/two.sedml": false }) }));
    expect(Object.keys(one.files)).toEqual(["report.csv"]);
    expect(JSON.stringify(one.problems)).toContain("left out: a/two.sedml");
  });

  longTest("a zip needs no manifest, and an archive no SED-ML", async () => {
    expect(Object.keys((await run(zip(parts))).files)).toEqual(["report.csv"]);
    expect(
      read(zip({ "m.xml": sbml(), "other.xml": "<a/>", "manifest.xml": manifest({ "m.xml": true }) })).net.name,
    ).toBe("m");
  });

  longTest("a composed model leads its submodels, dropped or zipped", async () => {
    const whole = `<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" xmlns:comp="http://www.sbml.org/sbml/level3/version1/comp/version1" level="3" version="1" comp:required="true">
      <model id="whole"><comp:listOfSubmodels><comp:submodel comp:id="part" comp:modelRef="outer"/></comp:listOfSubmodels></model>
      <comp:listOfExternalModelDefinitions><comp:externalModelDefinition comp:id="outer" comp:source="m.xml" comp:modelRef="m"/></comp:listOfExternalModelDefinitions></sbml>`;
    const files = [new File([sbml()], "m.xml"), new File([whole], "whole.xml")];
    expect((await leadersAmong(files)).map(({ name }) => name)).toEqual(["whole.xml"]);
    expect((await notebookFromFile(files[1], false, files)).notebook.title).toBe("whole");
    await expect(notebookFromFile(files[1])).rejects.toMatchObject({ references: ["m.xml"] });
    expect(read(zip({ "m.xml": sbml(), "whole.xml": whole })).net.places).toHaveLength(1);
  });

  test("an id is no path", async () => {
    const { files } = await run(
      zip({ "m.xml": sbml(), "a.sedml": sedml({ outputs: "" }).replace('id="report"', 'id="../../x"') }),
    );
    expect(Object.keys(files)).toEqual([".._.._x.csv"]);
  });

  longTest("of the files of a folder, the manifest leads; of others, the SED-ML", async () => {
    const files = (all: Record<string, string>, folder = "") =>
      Object.entries(all).map(([name, text]) => new File([text], folder + name));
    const folder = files({ ...parts, "manifest.xml": manifest({ "a/one.xml": true }) }, "study/");
    const [leader, ...others] = await leadersAmong(folder);
    expect([leader.name, others]).toEqual(["study/manifest.xml", []]);
    expect((await notebookFromFile(leader, false, folder)).notebook.cells.map(({ kind }) => kind)).toContain(
      "simulation",
    );
    const [alone] = files({ "two.sedml": text });
    await expect(notebookFromFile(alone, false, [])).rejects.toMatchObject({ references: ["../the%20m.xml"] });
  });
});

describe("writing", () => {
  const { net } = read(sbml());
  const view = { viewer: "xy", title: '<b>&"', selection: { names: ["[A]", "A/2"] }, y: { log: true } };
  const notebook = createNotebook("A & <B>", [
    { kind: "text", name: "words", text: "Only here" },
    { kind: "model", name: "model", net },
    { kind: "solver", name: "solver", settings: { end: 2, intervals: 4, rtol: 1e-9 } },
    {
      kind: "values",
      name: "faster",
      model: "model",
      values: {
        overrides: [
          { name: "k", value: 2 },
          { name: "[A]", value: 5 },
        ],
      },
    },
    { kind: "simulation", name: "fast", model: "model", values: "faster", solver: "solver" },
    {
      kind: "values",
      name: "doses",
      model: "model",
      values: {},
      steps: ["every 0.6 from 0.2 until 0.8: [A] = A_conc + 1", "at 1.2: k = 0"],
    },
    { kind: "simulation", name: "dosed", model: "model", values: "doses", solver: "solver" },
    {
      kind: "sweep",
      name: "scan",
      model: "model",
      solver: "solver",
      view,
      plan: {
        factors: [
          { kind: "list", name: "[A]", values: [1, 2] },
          { kind: "list", name: "k", values: [1, 3] },
        ],
      },
    },
    {
      kind: "data",
      name: "data",
      columns: [
        { header: "t", role: "time" },
        { header: "[A]", role: "value" },
      ],
      rows: [["1", "0.7"]],
    },
    { kind: "view", name: "plot", sources: ["fast", "data"], view },
  ]);
  const decay = (from: number, k: number) => [0, 0.5, 1, 1.5, 2].map((time) => from * Math.exp(-k * time));

  test("an archive gives back the notebook, unless another tool has changed it", async () => {
    const { bytes, files, losses } = await write(read(writeNotebook(notebook)), "omex");
    expect(writeNotebook(sourceOf(bytes).notebook)).toBe(writeNotebook(notebook));
    expect(JSON.stringify(losses)).toContain("words (text)");
    const changed = sourceOf(
      zip({ ...files, "experiment.sedml": files["experiment.sedml"].replace('newValue="2"', 'newValue="7"') }),
    );
    expect(JSON.stringify(changed.notebook)).toContain('{"name":"k","value":7}');
    expect(JSON.stringify(changed.losses)).toContain("have changed after it was written: experiment.sedml");
  });

  longTest("the SED-ML alone gives the curves", async () => {
    const { files } = await write(read(writeNotebook(notebook)), "sedml");
    const results = await run(files["experiment.sedml"], files);
    const [plot, scan, dosed] = ["plot", "scan", "dosed"].map((name) => columnsIn(results.files[`${name}.csv`]));
    expectClose(plot["fast.[A]"], decay(5, 2));
    expectClose(plot["fast.A/2"], decay(5, 2));
    expect(plot["data.[A]"]).toEqual([0.7]);
    expectClose(
      scan["[A]"],
      [1, 2].flatMap((from) => [1, 3].flatMap((k) => decay(from, k))),
    );
    const dosing = (time: number) =>
      2 *
      [
        [3, 0],
        [1, 0.2],
        [1, 0.8],
      ].reduce((sum, [dose, at]) => sum + (time >= at ? dose * Math.exp(at - time) : 0), 0);
    expectClose(dosed.A, [0, 0.5, 1, 1.2, 1.2].map(dosing));
    expect(
      sourceOf(files["experiment.sedml"], files).notebook.cells.find(({ name }) => name === "plot").view.title,
    ).toBe('<b>&"');
  });

  longTest("a start at rest, or at another run's end, is written as that state", async () => {
    const cells = [
      ...notebook.cells.slice(1, 5),
      { kind: "values", name: "on", model: "model", from: "fast", values: {}, steps: ["at 1.2: k = 0"] },
      { kind: "simulation", name: "later", model: "model", values: "on", solver: "solver" },
      {
        kind: "values",
        name: "rest",
        model: "model",
        values: { overrides: [{ name: "v", value: 4 }] },
        settle: true,
        steps: ["at 0: v = 0"],
      },
      { kind: "simulation", name: "rested", model: "model", values: "rest", solver: "solver" },
    ];
    const { files } = await write(read(writeNotebook(createNotebook("", cells))), "sedml");
    const results = await run(files["experiment.sedml"], files);
    const later = columnsIn(results.files["later.csv"]);
    expect(later.time).toEqual([2, 2.5, 3, 3.5, 4]);
    expectClose(
      later.A,
      [2, 2.5, 3, 3.2, 3.2].map((time) => 10 * Math.exp(-2 * time)),
      1e-5,
    );
    expectClose(columnsIn(results.files["rested.csv"]).A, decay(8, 1));
  });

  longTest("a coloured net is unfolded, and run as the solver says", async () => {
    const model = {
      ...read(readFileSync("tests/models/diffusion.candl")),
      values: { overrides: [{ name: "D", value: 3 }] },
      settings: { algorithm: "continuous", end: 1, intervals: 2, rtol: 1e-9 },
    };
    const { files } = await write(model, "sedml");
    const { simulation, plot } = Object.fromEntries(
      Object.entries((await run(files["experiment.sedml"], files)).files).map(([name, csv]) => [
        name.slice(0, -4),
        columnsIn(csv),
      ]),
    );
    const { time, ...places } = simulation;
    expect(Object.keys(places)).toHaveLength(9);
    const totals = time.map((_, row) => Object.values(places).reduce((sum, each) => sum + each[row], 0));
    expectClose(
      totals,
      time.map(() => totals[0]),
    );
    expect(Object.keys(plot).length).toBeGreaterThan(1);
  });
});
