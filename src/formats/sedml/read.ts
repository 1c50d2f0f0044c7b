import { number } from "../../engine/expr/expr.ts";
import type { InputError, Problem } from "../../engine/problem.ts";
import { type Files, readLoosely } from "../files.ts";
import { children, errorAt, type XmlElement } from "../xml.ts";
import { dataOf } from "./data.ts";
import { Document, idOf, isTrue, membersOf, textOf } from "./document.ts";
import { readGenerator } from "./generators.ts";
import { isSbml, type Model, modelsOf } from "./models.ts";
import { type Output, readOutput, stylesOf } from "./outputs.ts";
import { readSimulation } from "./simulations.ts";
import { type Task, tasksOf } from "./tasks.ts";

/** What a SED-ML file asks for, over nets. */
export interface Experiment {
  readonly models: readonly Model[];
  /** Those that an output reads, or that are part of no other. */
  readonly tasks: readonly Task[];
  readonly outputs: readonly Output[];
  readonly notes: string;
  /** The paths of the files that it refers to. */
  readonly paths: readonly string[];
  readonly losses: readonly Problem[];
  /** Why the first thing that is left out could not be read. */
  readonly fault?: InputError;
}

function movesClock(root: XmlElement): boolean {
  const goesOn = (task: XmlElement) => !isTrue(task, "resetModel") || membersOf(task, "listOfSubTasks").length > 1;
  const beginsLater = (course: XmlElement) => Number(textOf(course, "initialTime")) !== 0;
  return (
    children(root, "listOfTasks", "repeatedTask").some(goesOn) ||
    children(root, "listOfSimulations", "uniformTimeCourse").some(beginsLater)
  );
}

/** Reads Level 1 up to version 4. What cannot be done is left out by name, with all that depends on it. */
export function readSedml(text: string, path: string, files: Files): Experiment {
  const document = new Document(text);
  const { root } = document;
  const declared = membersOf(root, "listOfModels");
  const isFile = (element: XmlElement, source: string) =>
    !source.startsWith("#") && !declared.some((other) => other !== element && idOf(other) === source);
  const references = [...declared.filter(isSbml), ...membersOf(root, "listOfDataDescriptions")].flatMap((element) => {
    const source = textOf(element, "source");
    return source && isFile(element, source) ? source : [];
  });
  const sources = readLoosely(files, references, path, (message) => document.warn(root, message));
  const data = dataOf(document, sources);
  function ownValue(variable: XmlElement) {
    const values = data(textOf(variable, "target")?.replace(/^#/, "") ?? "");
    if (values && values.length !== 1)
      throw errorAt(variable, `${idOf(variable)} has ${values.length} values, where one is needed`);
    return values && number(values[0]);
  }
  const models = modelsOf({ document, files, sources, ownValue, movesClock: movesClock(root) });
  const simulations = document.table("listOfSimulations", "simulation", (element) => readSimulation(element, document));
  const context = { document, models, simulations, data, ownValue };
  const tasks = tasksOf(context);
  const generators = document.table("listOfDataGenerators", "data generator", (element) =>
    readGenerator(element, tasks, context),
  );
  const styles = stylesOf(document);
  const outputs = membersOf(root, "listOfOutputs").flatMap(
    (element) => document.attempt(element, () => readOutput(element, document, generators, styles)) ?? [],
  );

  const read = outputs.flatMap(({ columns }) => columns.flatMap(({ generator }) => [...generator.variables.values()]));
  const inner = new Set(
    children(root, "listOfTasks", "repeatedTask", "listOfSubTasks", "subTask").map((each) => textOf(each, "task")),
  );
  const outer = [...tasks.elements].flatMap(([id, element]) => (inner.has(id) ? [] : (tasks.find(element) ?? [])));
  const all = new Set([...read.flatMap(({ task }) => task ?? []), ...outer]);
  return {
    models: [...models.elements.values()].flatMap((element) => models.find(element) ?? []),
    tasks: [...all],
    outputs,
    notes: document.notes,
    paths: [...sources.values()].map((source) => source.path),
    losses: document.losses,
    fault: document.fault,
  };
}
