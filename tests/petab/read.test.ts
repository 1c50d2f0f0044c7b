import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { cellsOf } from "../../src/cells/notebook.ts";
import { leadersAmong, notebookFromFile } from "../../src/cells/open.ts";
import { readNotebook } from "../../src/cells/read.ts";
import { writeNotebook } from "../../src/cells/write.ts";
import { read } from "../../src/library/read.ts";
import { evaluated, filesOf, MODEL, math, readFiles, valueOfMath } from "./support.ts";

const close = (values) => values.map((value) => expect.closeTo(value, 6));
const fitted = async (version, tables) => (await evaluated(readFiles(filesOf(version, tables)))).figures.fitted;
const fitOf = (files) => cellsOf(readFiles(files).notebook, "fit")[0];
const zipOf = (files, folder = "") =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [folder + name, Buffer.from(text)])));

/** The formulas' values at one time of an experiment of version 2. */
function observed(time, formulas, condition, experiment) {
  return fitted(2, {
    observable: ["observableId|observableFormula|noiseFormula", ...formulas.map((each, i) => `y${i}|${each}|1`)].join(
      "\n",
    ),
    measurement: ["observableId|experimentId|time|measurement", ...formulas.map((_, i) => `y${i}|e|${time}|0`)].join(
      "\n",
    ),
    condition: `conditionId|targetId|targetValue / ${condition}`,
    experiment: `experimentId|time|conditionId / ${experiment}`,
  });
}

test.each([
  ["-2^2 + 2^-1 + 2^3^2", 508.5],
  ["2**3 - 1 - 1", 6],
  ["1 || 0 && 0", 0],
  ["2 == 2 < 2", 1],
  ["-!0 + !!3", 0],
  ["log(8, 2) + log(exp(2)) + arcsec(1)", 5],
  ["piecewise(1, FALSE, 2, .5 > 1e-1, 3)", 2],
  ["8/(2*2) - (1 - 2)", 3],
])("%s is %d", (text, value) => expect(valueOfMath(text)).toBeCloseTo(value, 12));

describe("the likelihood", () => {
  test("is that of the nominal values, and the notebook can be stored", async () => {
    const notebook = readNotebook(writeNotebook(readFiles(filesOf(1)).notebook));
    expect(notebook.cells.map(({ kind }) => kind)).toEqual(["text", "model", "data", "fit", "view"]);
    const { figures } = await evaluated({ notebook });
    const chi2 = (2.5 - 4 * Math.exp(-0.5)) ** 2 + (1.5 - 4 / Math.E) ** 2;
    expect([figures.chi2, figures.llh]).toEqual(close([chi2, -chi2 / 2 - Math.log(2 * Math.PI)]));
  });

  test.each([
    ["log", "normal", -(Math.log(7 / 5) ** 2) / 0.18 - Math.log(Math.sqrt(2 * Math.PI) * 0.3 * 5)],
    ["log10", "normal", -(Math.log10(7 / 5) ** 2) / 0.18 - Math.log(Math.sqrt(2 * Math.PI) * 0.3 * 5 * Math.LN10)],
    ["lin", "laplace", -2 / 0.3 - Math.log(0.6)],
    ["log10", "laplace", -Math.log10(7 / 5) / 0.3 - Math.log(0.6 * 5 * Math.LN10)],
  ])("has %s %s noise", async (scale, noise, llh) => {
    const files = filesOf(1, {
      observable: `observableId|observableFormula|noiseFormula|observableTransformation|noiseDistribution / y|B|0.3|${scale}|${noise}`,
      measurement: "observableId|simulationConditionId|time|measurement / y|c|1|5",
    });
    expect((await evaluated(readFiles(files))).figures.llh).toBeCloseTo(llh, 9);
  });

  test("has each row's placeholders, in the order of several files", async () => {
    const header = "observableId|simulationConditionId|time|measurement|observableParameters|noiseParameters";
    const files = filesOf(1, {
      parameter:
        "parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate / pi|log|1|9|3|1 / A_conc|lin|||6|0",
      observable:
        "observableId|observableFormula|noiseFormula / y|observableParameter1_y*B + observableParameter2_y|noiseParameter1_y*sd + y",
      measurement: `${header} / y|c|2|0|pi;1|0.5 / y|c|1|0|2;A_conc|0.25`,
      later: `${header} / y|c|0|0|pi;1.0|pi`,
    });
    files["problem.yaml"] = files["problem.yaml"]
      .replace(/\s*later_files.*/, "")
      .replace("[measurement.tsv", "$&, later.tsv");
    const { figures } = await evaluated(readFiles(files));
    expect([figures.fitted, figures.sigmas]).toEqual([close([22, 20, 22]), close([24.5, 21.25, 37])]);
  });
});

describe("conditions", () => {
  test("of version 1 go on from the resting state, with the model's value where they leave a parameter empty", async () => {
    const values = await fitted(1, {
      condition: "conditionId|s|A|B / before|3||1 / after||| / anew|1|2|NaN",
      measurement: `observableId|preequilibrationConditionId|simulationConditionId|time|measurement
        y|before|after|2|0 / y|before|anew|0|0 / y||after|2|0 / y|before|anew|inf|0`,
    });
    expect(values).toEqual(close([6 / Math.E, 2, 4 / Math.E, 2]));
  });

  test("of a first period come before the initial assignments, and later ones do not repeat those", async () => {
    const values = await observed(2, ["twice_k", "k", "A"], "c|k|a0/8 / d|k|1", "e|0|c / e|1|d");
    expect(values).toEqual(close([1, 1, 4 * Math.exp(-1.5)]));
  });

  test("are applied all at once", async () => {
    const swap = "c|B|n / c|n|B / d|s|k + 1 / d|k|s + time";
    expect(await observed(3, ["B", "n", "s", "k"], swap, "e|0| / e|3|c / e|3|d")).toEqual(close([9, 7, 2, 3]));
  });

  test("keep the concentrations in a compartment that they resize", async () => {
    const values = await observed(1, ["A", "B", "n", "cell"], "c|cell|cell + B / c|B|cell", "e|0| / e|1|c");
    expect(values).toEqual(close([4 / Math.E, 2, 9, 9]));
  });

  test.each([-3, 1e6])("may begin at %d, and set what only observables read", async (start) => {
    const values = await observed(start + 1, ["A + offset", "time"], "c|offset|10", `e|${start}|c`);
    expect(values).toEqual(close([4 / Math.E + 10, start + 1]));
  });
});

test("events that share a parameter leave nothing to chance", async () => {
  const time = '<csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">t</csymbol>';
  const event = (at, k) => `<event useValuesFromTriggerTime="true">
    <trigger initialValue="true" persistent="true">${math(`<apply><geq/>${time}<cn>${at}</cn></apply>`)}</trigger>
    <listOfEventAssignments><eventAssignment variable="k">${math(`<cn>${k}</cn>`)}</eventAssignment></listOfEventAssignments></event>`;
  const events = `<listOfEvents>${event(0.25, 0)}${event(0.5, 2)}</listOfEvents>$&`;
  const { figures } = await evaluated(readFiles({ ...filesOf(2), "model.xml": MODEL.replace("</model>", events) }));
  expect(figures.fitted).toEqual(close([4 * Math.exp(-1.25)]));
});

test("a mapping table reaches a local parameter", async () => {
  const tables = {
    mapping: "petabEntityId|modelEntityId / speed|decay.boost / y|",
    parameter: "parameterId|lowerBound|upperBound|nominalValue|estimate / speed|0|9|3|true",
  };
  expect(await fitted(2, tables)).toEqual(close([4 * Math.exp(-3)]));
  expect(fitOf(filesOf(2, tables)).estimates).toEqual([{ name: "decay_boost", min: 0, max: 9 }]);
});

test("priors are on the scale that version 1 names, and a uniform one bounds the search", () => {
  const parameter = `parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate|objectivePriorType|objectivePriorParameters
    k|log10|1e-3|1e3|1|1|parameterScaleNormal|0;2 / s|lin|0|9|1|1|logLaplace|1;2 / a0|log10|1e-3|1e3|1|1|parameterScaleUniform|-1;4`;
  expect(fitOf(filesOf(1, { parameter })).estimates).toMatchObject([
    { log: true, prior: { kind: "normal", parameters: [0, 2], of: "log10" } },
    { prior: { kind: "log-laplace", parameters: [1, 2] } },
    { min: 0.1, max: 1000 },
  ]);
});

const MEASURED = "observableId|simulationConditionId|time|measurement";
const OBSERVABLE = "observableId|observableFormula|noiseFormula";
const PARAMETER = "parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate";

test.each([
  [
    { measurement: `${MEASURED} / y|c|1|2 / z|c|1|2` },
    "measurement.tsv, line 3, column observableId: z is not in the observable table",
  ],
  [{ measurement: `${MEASURED} / y|d|1|2` }, "line 2, column simulationConditionId: d is not in the condition table"],
  [
    { measurement: `${MEASURED} / y|c|1|2,5` },
    /line 2, column measurement: .2,5. is not a number. PEtab writes a decimal point/,
  ],
  [{ measurement: `${MEASURED} / y|c||2` }, "line 2, column time: it is empty"],
  [{ measurement: `${MEASURED} / y|c|-1|2` }, "-1 is before the experiment begins, at 0"],
  [{ measurement: `${MEASURED} / y|c|1|2|3` }, /line 2: .3. stands beyond the last column/],
  [{ measurement: `${MEASURED}|noiseParameters / y|c|1|2|3` }, "it has 1 value, but y has 0 noise placeholders"],
  [
    { measurement: `${MEASURED}|preEquilibrationConditionId / y|c|1|2|c` },
    "must be headed preequilibrationConditionId",
  ],
  [
    { measurement: MEASURED.replaceAll("|", ",") },
    "There is no column observableId. PEtab's columns are separated by tabs",
  ],
  [{ measurement: MEASURED }, "There are no measurements in measurement.tsv"],
  [
    { observable: `${OBSERVABLE} / y|A*fluxx|1` },
    "observable.tsv, line 2, column observableFormula: fluxx is neither in the model nor in the parameter table. Did you mean flux?",
  ],
  [{ observable: `${OBSERVABLE} / y|A B|1` }, "B is not expected after A"],
  [{ observable: `${OBSERVABLE} / y|floor(A)|1` }, "PEtab has no function floor"],
  [{ observable: `${OBSERVABLE} / y|y + 1|1` }, "y is defined through itself"],
  [{ observable: `${OBSERVABLE} / y|A|1 / y|B|1` }, "y is already defined in observable.tsv, line 2"],
  [
    { observable: `${OBSERVABLE} / y|A + o|1`, condition: "conditionId|o / c| / d|1" },
    "it reads o, which no condition has set",
  ],
  [
    { parameter: `${PARAMETER} / k|lin|2|1|1|1` },
    "parameter.tsv, line 2, column lowerBound: 2 is above the upper bound, 1",
  ],
  [{ parameter: `${PARAMETER} / k|ln|1|2|1|1` }, "is none of lin, log, log10"],
  [{ parameter: `${PARAMETER} / k|lin|1|2||0` }, "column nominalValue: it is empty"],
  [{ parameter: `${PARAMETER} / flux|lin|1|2|1|1` }, "flux is worked out by the model"],
  [{ condition: "conditionId|kk / c|1" }, "condition.tsv, line 2, column kk: the model has no kk"],
  [{ condition: "conditionId|s / c|A" }, "has no value yet when an experiment begins"],
])("a bad row is named: %j", (tables, message) => expect(() => readFiles(filesOf(1, tables))).toThrow(message));

test.each([
  ["language: sbml", "language: pysb", "The model m is written in pysb"],
  [
    "  m:",
    "  other: {location: b.xml, language: sbml}\n  m:",
    "several models, and a fit can have only one: b.xml, model.xml",
  ],
  [
    "model_files",
    "extensions: {sciml: {version: 1.0, required: true}}\nmodel_files",
    "needs the PEtab extension sciml",
  ],
  ["2.0.0", "3.0.0", "PEtab version 3.0.0 is not supported"],
  ["[parameter.tsv]", "[parameter.tsv", "This is not valid YAML"],
  ["[parameter.tsv]", "[parameters.tsv]", "parameters.tsv is not among the files given. Did you mean parameter.tsv?"],
  ["model.xml", "https://example.org/model.xml", "nothing is fetched"],
  ["model.xml", "observable.tsv", "observable.tsv, line 1"],
])("a problem with %s as %s is refused", (from, to, message) => {
  const files = filesOf(2);
  expect(() => readFiles({ ...files, "problem.yaml": files["problem.yaml"].replace(from, to) })).toThrow(message);
});

describe("files", () => {
  const files = filesOf(1);
  const { notebook } = readFiles(files);
  const dropped = Object.entries(files).map(([name, text]) => new File([text], name));

  test("may be zipped in a folder, and saved as spreadsheets do", () => {
    const resaved = Object.entries(files).map(([name, text]) => [
      name,
      `\uFEFF${text.replaceAll("\n", name.endsWith("tsv") ? "\t\r\n\r\n" : "\r\n")}`,
    ]);
    const variant = { "variant/other.yaml": files["problem.yaml"], "solution.yaml": "llh: 1" };
    expect(read(zipOf({ ...Object.fromEntries(resaved), ...variant }, "my problem/")).notebook).toEqual(notebook);
  });

  test("are not looked for outside an archive", () => {
    const yaml = files["problem.yaml"].replace("model.xml", "../model.xml");
    expect(() => read(zipOf({ ...files, "problem.yaml": yaml }))).toThrow("../model.xml is not in the archive");
    expect(() => read(zipOf({ ...files, "other.yml": yaml }))).toThrow(
      "several PEtab problems: problem.yaml, other.yml",
    );
  });

  test("that are dropped together are one problem, and all that are missing are named", async () => {
    const [yaml] = await leadersAmong(dropped);
    expect(cellsOf((await notebookFromFile(yaml, false, dropped)).notebook, "data")).toEqual(cellsOf(notebook, "data"));
    await expect(notebookFromFile(yaml, false, dropped.slice(0, -2))).rejects.toThrow(
      "measurement.tsv, condition.tsv are not",
    );
    await expect(leadersAmong(dropped.slice(1))).rejects.toThrow("whose YAML file is missing");
  });
});
