import { strToU8, zipSync } from "fflate";
import { expect } from "vitest";
import { outputsOf } from "../../src/cells/graph/once.ts";
import { readNotebook } from "../../src/cells/read.ts";
import { writeNotebook } from "../../src/cells/write.ts";
import { runAll } from "../../src/library/run-all.ts";
import { sourceOf } from "../../src/library/source.ts";
import { createLoneRunner } from "../../src/workers/node.ts";

export const math = (content: string) => `<math xmlns="http://www.w3.org/1998/Math/MathML">${content}</math>`;
export const op = (name: string, ...args: (string | number)[]) => `<apply><${name}/>${args.map(term).join("")}</apply>`;
const term = (arg: string | number) =>
  typeof arg === "number" ? `<cn>${arg}</cn>` : arg[0] === "<" ? arg : `<ci>${arg}</ci>`;
export const TIME = '<csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">t</csymbol>';

/** In a compartment of size 2, [A]' = v − k [A], from 3. The rate of the inflow can be replaced. */
export const sbml = (inflow = "v") => `<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1"><model id="m">
<listOfCompartments><compartment id="cell" size="2" constant="true"/></listOfCompartments>
<listOfSpecies><species id="A" compartment="cell" initialConcentration="3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/></listOfSpecies>
<listOfParameters><parameter id="k" value="1" constant="true"/><parameter id="v" value="0" constant="true"/></listOfParameters>
<listOfReactions>
<reaction id="out" reversible="false" fast="false"><listOfReactants><speciesReference species="A" stoichiometry="1" constant="true"/></listOfReactants>
<kineticLaw>${math(op("times", "cell", "k", "own", "A"))}<listOfLocalParameters><localParameter id="own" value="1"/></listOfLocalParameters></kineticLaw></reaction>
<reaction id="feed" reversible="false" fast="false"><listOfProducts><speciesReference species="A" stoichiometry="1" constant="true"/></listOfProducts>
<kineticLaw>${math(op("times", "cell", inflow))}</kineticLaw></reaction>
</listOfReactions></model></sbml>`;

const at = (list: string, element: string, id: string) =>
  `/sbml:sbml/sbml:model/sbml:listOf${list}/sbml:${element}[@id='${id}']`;
export const [A, K, V, OUT] = [
  at("Species", "species", "A"),
  at("Parameters", "parameter", "k"),
  at("Parameters", "parameter", "v"),
  at("Reactions", "reaction", "out"),
];

export const model = (changes = "", id = "m", source = "m.xml") =>
  `<model id="${id}" language="urn:sedml:language:sbml" source="${source}"><listOfChanges>${changes}</listOfChanges></model>`;
export const course = ({
  id = "s",
  initial = 0,
  start = initial,
  end = 2,
  steps = 2,
  term = 19,
  parameters = "",
} = {}) =>
  `<uniformTimeCourse id="${id}" initialTime="${initial}" outputStartTime="${start}" outputEndTime="${end}" numberOfSteps="${steps}">
  <algorithm kisaoID="KISAO:${String(term).padStart(7, "0")}"><listOfAlgorithmParameters>${parameters}</listOfAlgorithmParameters></algorithm></uniformTimeCourse>`;
export const task = (id = "t", model = "m", simulation = "s") =>
  `<task id="${id}" modelReference="${model}" simulationReference="${simulation}"/>`;
export const vector = (id: string, ...values: number[]) =>
  `<vectorRange id="${id}">${values.map((value) => `<value>${value}</value>`).join("")}</vectorRange>`;
export const set = (target: string, formula: string | number, variables = "") =>
  `<setValue modelReference="m" target="${target}"><listOfVariables>${variables}</listOfVariables>${math(term(formula))}</setValue>`;
export const loop = ({
  id = "t",
  range = "r",
  ranges = "",
  changes = "",
  reset = true,
  subtasks = '<subTask task="one"/>',
}) =>
  `<repeatedTask id="${id}" range="${range}" resetModel="${reset}"><listOfRanges>${ranges}</listOfRanges><listOfChanges>${changes}</listOfChanges><listOfSubTasks>${subtasks}</listOfSubTasks></repeatedTask>`;
export const variable = (attributes: string, id = "x", inner = "") =>
  `<variable id="${id}" ${attributes}>${inner}</variable>`;
export const generator = (id: string, variables: string, formula = "x", more = "") =>
  `<dataGenerator id="${id}"><listOfVariables>${variables}</listOfVariables>${more}${math(term(formula))}</dataGenerator>`;
export const reading = (id: string, target: string, task = "t") =>
  generator(id, variable(`target="${target}" taskReference="${task}"`));
export const curve = (y: string, x = "time", more = "") =>
  `<curve id="c_${y}" xDataReference="${x}" yDataReference="${y}" ${more}/>`;
export const plot = (curves: string, axes = "") =>
  `<plot2D id="plot">${axes}<listOfCurves>${curves}</listOfCurves></plot2D>`;

/** Its report has the time, [A] and every other generator. */
export function sedml({
  models = model(),
  simulations = course(),
  tasks = task(),
  generators = "",
  outputs = plot(curve("A")),
  more = "",
} = {}) {
  const all =
    generator("time", variable('symbol="urn:sedml:symbol:time" taskReference="t"')) + reading("A", A) + generators;
  const sets = Array.from(
    all.matchAll(/<dataGenerator id="(\w+)"/g),
    ([, id]) => `<dataSet id="d_${id}" label="${id}" dataReference="${id}"/>`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>
<sedML xmlns="http://sed-ml.org/sed-ml/level1/version4" level="1" version="4">${more}
<listOfModels>${models}</listOfModels>
<listOfSimulations>${simulations}</listOfSimulations>
<listOfTasks>${tasks}</listOfTasks>
<listOfDataGenerators>${all}</listOfDataGenerators>
<listOfOutputs><report id="report"><listOfDataSets>${sets.join("")}</listOfDataSets></report>${outputs}</listOfOutputs>
</sedML>`;
}

export const zip = (files: Record<string, string | Uint8Array>) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, each]) => [name, typeof each === "string" ? strToU8(each) : each]),
    ),
  );

export function columnsIn(csv: string, separator = ","): Record<string, number[]> {
  const [header, ...rows] = csv
    .trimEnd()
    .split("\n")
    .map((line) => line.split(separator));
  return Object.fromEntries(
    header.map((name, i) => [name, rows.filter((row) => row[i] !== "").map((row) => Number(row[i]))]),
  );
}

export function expectClose(actual: ArrayLike<number>, expected: readonly number[], tolerance = 1e-6): void {
  expect(actual.length).toBe(expected.length);
  const scale = Math.max(...expected.map(Math.abs));
  for (const [i, value] of expected.entries())
    expect(Math.abs(actual[i] - value), `${Array.from(actual)} at ${i}, for ${value}`).toBeLessThanOrEqual(
      tolerance * scale,
    );
}

/** What `run --all` writes, and the notebook as it is stored, with its outputs. No cell may fail, or show nothing. */
export async function open(content: string | Uint8Array, files: Record<string, string> = { "m.xml": sbml() }) {
  const written = await runAll(content, { files, threads: 1 });
  const notebook = readNotebook(writeNotebook(sourceOf(content, files).notebook));
  const shown = await runAll(writeNotebook(notebook), { threads: 1 });
  expect(shown.problems.filter(({ severity }) => severity === "error")).toEqual([]);
  const outputOf = outputsOf(notebook, [], { runner: createLoneRunner() });
  return {
    ...written,
    notebook,
    outputOf,
    shown: shown.files,
    kinds: notebook.cells.map(({ kind }) => kind),
    said: written.problems.map(({ message }) => message).join("\n"),
    report: columnsIn(written.files["report.csv"] ?? ""),
  };
}
