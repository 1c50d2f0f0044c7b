import { InputError, type Problem } from "../../engine/problem.ts";
import { didYouMean } from "../../engine/suggest.ts";
import { MissingFiles } from "../files.ts";
import { readNumber } from "../sbml/mathml.ts";
import { unreadParts, vocabulary } from "../unread.ts";
import { child, children, errorAt, parseXml, requiredAttribute, warningAt, type XmlElement } from "../xml.ts";

const BASE = "@id @name @metaid notes annotation";
const CALCULATION = `${BASE} listOfVariables listOfParameters math`;
const PLOT = `${BASE} @legend @height @width xAxis yAxis`;
const CURVE = `${BASE} @xDataReference @logX @logY @order @style @yAxis`;

/** The members of the other lists are read or refused one by one. */
const WORDS = vocabulary({
  sedML: `${BASE} @level @version listOfDataDescriptions listOfModels listOfSimulations listOfTasks listOfDataGenerators
    listOfOutputs listOfStyles listOfAlgorithmParameters`,
  listOfModels: `${BASE} model*`,
  model: `${BASE} @language @source listOfChanges`,
  listOfSimulations: `${BASE} uniformTimeCourse* oneStep* steadyState* analysis*`,
  uniformTimeCourse: `${BASE} @initialTime @outputStartTime @outputEndTime @numberOfPoints @numberOfSteps algorithm`,
  listOfTasks: `${BASE} task* repeatedTask* parameterEstimationTask*`,
  task: `${BASE} @modelReference @simulationReference`,
  repeatedTask: `${BASE} @range @resetModel @concatenate @modelReference @simulationReference listOfRanges listOfChanges listOfSubTasks`,
  "repeatedTask>listOfChanges": `${BASE} setValue*`,
  listOfSubTasks: `${BASE} subTask*`,
  subTask: `${BASE} @task @order listOfChanges`,
  listOfDataGenerators: `${BASE} dataGenerator*`,
  dataGenerator: CALCULATION,
  listOfOutputs: `${BASE} report* plot2D* plot3D* figure* parameterEstimationReport* parameterEstimationResultPlot* waterfallPlot*`,
  report: `${BASE} listOfDataSets`,
  listOfDataSets: `${BASE} dataSet*`,
  plot2D: `${PLOT} rightYAxis listOfCurves`,
  plot3D: `${PLOT} zAxis listOfSurfaces`,
  listOfCurves: `${BASE} curve* shadedArea*`,
  curve: `${CURVE} @yDataReference @type @xErrorUpper @xErrorLower @yErrorUpper @yErrorLower`,
});

export const textOf = (element: XmlElement | undefined, attribute: string): string | undefined =>
  element?.attributes.get(attribute)?.trim() || undefined;
export const idOf = (element: XmlElement): string => textOf(element, "id") ?? element.name;
export const isTrue = (element: XmlElement | undefined, attribute: string): boolean =>
  /^(true|1)$/i.test(textOf(element, attribute) ?? "");

export function numberOf(element: XmlElement, attribute: string): number {
  const value = readNumber(requiredAttribute(element, attribute), element);
  if (!Number.isFinite(value)) throw errorAt(element, `its ${attribute} is not a finite number`);
  return value;
}

/** The members of a list, whatever they are called. */
export const membersOf = (parent: XmlElement | undefined, list: string): XmlElement[] =>
  children(parent, list).flatMap((each) =>
    each.children.filter(({ name }) => name !== "notes" && name !== "annotation"),
  );

/** The number of a KiSAO term, however it is spelt. */
export const termOf = (text = ""): number => Number(/KISAO[:_](\d+)$/i.exec(text)?.[1]);

const MOST_NESTED = 50;

/** A SED-ML file, and what has been left out of it so far. */
export class Document {
  readonly root: XmlElement;
  readonly losses: Problem[];
  /** The first reason why something was left out. */
  fault?: InputError;
  readonly #told = new Set<string>();
  readonly #reading = new Set<XmlElement>();

  constructor(text: string) {
    this.root = parseXml(text);
    if (this.root.name !== "sedML") throw errorAt(this.root, `This is not SED-ML: its root is <${this.root.name}>`);
    if ((textOf(this.root, "level") ?? "1") !== "1") throw errorAt(this.root, "Only Level 1 of SED-ML is supported");
    this.losses = unreadParts(this.root, WORDS);
    if (Number(textOf(this.root, "version")) > 4) this.warn(this.root, "This version of SED-ML is read as version 4.");
  }

  warn(at: XmlElement, message: string): void {
    if (this.#told.size < this.#told.add(message).size) this.losses.push(warningAt(at, message));
  }

  /** What cannot be read is left out by name, and the rest goes on. */
  attempt<T>(element: XmlElement, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof MissingFiles) throw error;
      const at =
        error.problem.line === undefined
          ? element
          : { ...element, line: error.problem.line, column: error.problem.column ?? 1 };
      const cause = error.message.replace(/(?<![.?])$/, ".");
      this.fault ??= errorAt(at, `In the ${element.name} ${idOf(element)}: ${cause}`);
      this.warn(at, `The ${element.name} ${idOf(element)} is left out: ${cause}`);
      return undefined;
    }
  }

  /** Reads the members of a list by their ids, each once, and when it is first referred to. */
  table<T>(list: string, what: string, read: (element: XmlElement) => T) {
    const elements = new Map<string, XmlElement>();
    for (const element of membersOf(this.root, list)) {
      if (elements.has(idOf(element))) this.warn(element, `Only the first ${what} called ${idOf(element)} is read.`);
      else elements.set(idOf(element), element);
    }
    const known = new Map<XmlElement, T | undefined>();
    const find = (element: XmlElement): T | undefined => {
      if (this.#reading.has(element)) throw errorAt(element, `the ${what} ${idOf(element)} refers to itself`);
      if (this.#reading.size > MOST_NESTED)
        throw errorAt(element, `over ${MOST_NESTED} elements each refer to the next`);
      if (!known.has(element)) {
        this.#reading.add(element);
        known.set(
          element,
          this.attempt(element, () => read(element)),
        );
        this.#reading.delete(element);
      }
      return known.get(element);
    };
    const get = (id: string, at: XmlElement): T => {
      const element = elements.get(id);
      if (!element) throw errorAt(at, `there is no ${what} ${id}.${didYouMean(id, elements.keys())}`);
      const found = find(element);
      if (found === undefined) throw errorAt(at, `it needs the ${what} ${id}`);
      return found;
    };
    const referredBy = (at: XmlElement, attribute: string) => get(requiredAttribute(at, attribute).trim(), at);
    return { elements, find, get, referredBy };
  }

  /** Without their markup. */
  get notes(): string {
    const plain = ({ name, content }: XmlElement): string =>
      content.map((part) => (typeof part === "string" ? part.replace(/\s+/g, " ") : plain(part))).join("") +
      (/^(p|div|li|h\d)$/.test(name) ? "\n\n" : "");
    const notes = child(this.root, "notes");
    return notes ? plain(notes).replace(/^ +/gm, "").trim() : "";
  }
}

export type Table<T> = ReturnType<typeof Document.prototype.table<T>>;
