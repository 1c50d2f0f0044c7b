import { type Expr, number, visit } from "../../engine/expr/expr.ts";
import { calculate } from "../../engine/expr/maths.ts";
import { printFormula } from "../../engine/expr/print.ts";
import { errorAt, type XmlElement } from "../xml.ts";
import { type Document, idOf, membersOf, type Table, termOf, textOf } from "./document.ts";
import { AGGREGATES, type Aggregate, mathOf } from "./math.ts";
import { concentrationFor, readingOf, valueAtStart } from "./quantities.ts";
import type { Leg, Task, TaskContext } from "./tasks.ts";

interface Reduction {
  readonly aggregate: Aggregate;
  readonly skipsGaps: boolean;
  /** Over the rows of each repeat, over the repeats at each row, or over both. */
  readonly over: "rows" | "repeats" | "all";
}

export interface Variable {
  readonly task?: Task;
  /** What it reads in each leg that it is of: a number, the time, or a formula over the net's names. */
  readonly readings: ReadonlyMap<Leg, Expr>;
  /** If it is of no task. */
  readonly given?: readonly number[];
  readonly reduction?: Reduction;
}

export interface Generator {
  readonly id: string;
  readonly name?: string;
  /** Over the ids of the variables. */
  readonly formula: Expr;
  readonly variables: ReadonlyMap<string, Variable>;
}

/** A list of rows per repeat. */
export type Blocks = readonly (readonly number[])[];

/** KiSAO has each twice: as it is, and passing over NaN. */
const TERMS: Readonly<Record<Aggregate, readonly [number, number]>> = {
  mean: [841, 825],
  std: [842, 826],
  se: [843, 827],
  max: [830, 828],
  min: [840, 829],
  sum: [845, 844],
  product: [847, 846],
  count: [853, 852],
  length: [855, 854],
  median: [857, 856],
  variance: [859, 858],
};

function reductionOf(variable: XmlElement, task?: Task): Reduction | undefined {
  const given = textOf(variable, "dimensionTerm");
  const dimensions = membersOf(variable, "listOfAppliedDimensions").map(
    (each) => textOf(each, "target")?.replace(/^#/, "") ?? "",
  );
  if (!given) return undefined;
  const [aggregate, terms] = Object.entries(TERMS).find(([, terms]) => terms.includes(termOf(given))) ?? [];
  if (!terms) throw errorAt(variable, `the dimension term ${given} is not supported`);
  const loops = dimensions.filter((id) => task?.loops.has(id)).length;
  if (loops > 0 && loops !== task?.loops.size)
    throw errorAt(variable, "an aggregate over only some of the nested loops is not supported");
  const over = loops === dimensions.length ? (loops > 0 ? "repeats" : "all") : loops > 0 ? "all" : "rows";
  return { aggregate: aggregate as Aggregate, skipsGaps: termOf(given) === terms[1], over };
}

/** Before version 4, SED-ML has no way to ask for an amount, and the tools that solve ODEs give every species as a concentration. */
function readingIn({ model, simulation }: Leg, variable: XmlElement, document: Document): Expr {
  const isOld = Number(textOf(document.root, "version") ?? 1) < 4 && simulation.method.algorithm === "continuous";
  const other = isOld && concentrationFor(model, variable);
  if (!other) return readingOf(model, variable);
  const { net, overrides } = model;
  const isMoot = net.constants.some(({ name, values }) => name === printFormula(other.size) && values[0] === "1");
  if (isMoot && valueAtStart(net, overrides, other.size) === 1) return readingOf(model, variable);
  const remedy = "For amounts, use version 4 of SED-ML";
  document.warn(
    variable,
    `Species that the model counts as amounts are given as concentrations, as Tellurium and COPASI give them. ${remedy}.`,
  );
  return other.reading;
}

function variableOf(element: XmlElement, tasks: Table<Task>, { data, models, document }: TaskContext): Variable {
  const own = textOf(element, "target")?.replace(/^#/, "") ?? "";
  const given = data(own);
  if (given) return { readings: new Map(), given, reduction: reductionOf(element) };
  if (!textOf(element, "taskReference") && textOf(element, "modelReference")) {
    const model = models.referredBy(element, "modelReference");
    return { readings: new Map(), given: [valueAtStart(model.net, model.overrides, readingOf(model, element))] };
  }
  const task = tasks.referredBy(element, "taskReference");
  const ofModel = task.legs.filter(({ model }) => model.id === textOf(element, "modelReference"));
  const known = new Map<string, Expr>();
  function read(leg: Leg): Expr {
    const range = leg.ranges.get(own);
    if (range && range.kind !== "number")
      throw errorAt(element, `the range ${own} reads the model, and cannot be reported`);
    const key = `${leg.model.id} ${leg.simulation.id}`;
    if (!range && !known.has(key)) known.set(key, readingIn(leg, element, document));
    return range ?? (known.get(key) as Expr);
  }
  const legs = ofModel.length > 0 ? ofModel : task.legs;
  return { task, readings: new Map(legs.map((leg) => [leg, read(leg)])), reduction: reductionOf(element, task) };
}

export function readGenerator(element: XmlElement, tasks: Table<Task>, context: TaskContext): Generator {
  const declared = new Map(membersOf(element, "listOfVariables").map((each) => [idOf(each), each]));
  const formula = mathOf(element);
  const variables = new Map<string, Variable>();
  visit(formula, (part) => {
    if (part.kind !== "name" || variables.has(part.name)) return;
    const [variable, given] = [declared.get(part.name), context.data(part.name)];
    if (!variable && !given) throw errorAt(element, `its formula uses ${part.name}, which is not declared`);
    variables.set(part.name, variable ? variableOf(variable, tasks, context) : { readings: new Map(), given });
  });
  return { id: idOf(element), name: textOf(element, "name"), formula, variables };
}

const longest = (lists: readonly { readonly length: number }[]) =>
  lists.reduce((most, { length }) => Math.max(most, length), 0);

function reduced(blocks: Blocks, { aggregate, skipsGaps, over }: Reduction): Blocks {
  const reduce = (values: readonly number[]) =>
    AGGREGATES[aggregate](values.filter((value) => !skipsGaps || !Number.isNaN(value)));
  if (over === "all") return [[reduce(blocks.flat())]];
  if (over === "rows") return blocks.map((rows) => [reduce(rows)]);
  return [Array.from({ length: longest(blocks) }, (_, row) => reduce(blocks.map((rows) => rows[row] ?? Number.NaN)))];
}

/** The numbers of a data generator. A single repeat or row stands for all, and what is lacking otherwise is NaN. */
export function generate(
  { formula, variables }: Generator,
  read: (leg: Leg, reading: Expr) => readonly number[],
): Blocks {
  const known = new Map<Expr, Blocks>();
  function step(expr: Expr): Blocks {
    if (expr.kind === "number") return [[expr.value]];
    if (expr.kind === "call")
      return reduced(blocksOf(expr.args[0]), { aggregate: expr.name as Aggregate, skipsGaps: false, over: "all" });
    if (expr.kind === "name") {
      const { readings, given, reduction } = variables.get(expr.name) as Variable;
      const blocks = given ? [given] : [...readings].map(([leg, reading]) => read(leg, reading));
      return reduction ? reduced(blocks, reduction) : blocks;
    }
    if (expr.kind !== "op") return step(number(Number.NaN));
    const args = expr.args.map(blocksOf);
    const pick = <Item>(items: readonly Item[], index: number): Item | undefined =>
      items[items.length === 1 ? 0 : index];
    return Array.from({ length: longest(args) }, (_, repeat) => {
      const blocks = args.map((arg) => pick(arg, repeat) ?? []);
      return Array.from({ length: longest(blocks) }, (_, row) =>
        calculate(
          expr.op,
          blocks.map((rows) => pick(rows, row) ?? Number.NaN),
        ),
      );
    });
  }
  const blocksOf = (expr: Expr): Blocks => known.get(expr) ?? (known.set(expr, step(expr)).get(expr) as Blocks);
  return blocksOf(formula);
}
