import { type Expr, number } from "../../engine/expr/expr.ts";
import type { Override } from "../../engine/net/values.ts";
import { withCommas } from "../../engine/wording.ts";
import { readNumber } from "../sbml/mathml.ts";
import { children, errorAt, requiredAttribute, type XmlElement } from "../xml.ts";
import { type Document, idOf, isTrue, membersOf, numberOf, type Table, textOf } from "./document.ts";
import { calculated } from "./math.ts";
import type { Model, ModelContext } from "./models.ts";
import { isTime, quantityAt, readingOf, settableName, valueAtStart } from "./quantities.ts";
import type { Simulation } from "./simulations.ts";

export interface Assignment {
  readonly name: string;
  /** A number, unless it reads the state that an earlier leg has left. */
  readonly value: Expr;
}

/** One simulation of one model. */
export interface Leg {
  readonly model: Model;
  readonly simulation: Simulation;
  /** The leg whose end it begins at. Without one, it begins at the model's initial state. */
  readonly after?: Leg;
  readonly changes: readonly Assignment[];
  /** The model's time at its beginning. */
  readonly origin: number;
  readonly ranges: ReadonlyMap<string, Expr>;
}

/** A task with its loops written out. */
export interface Task {
  readonly id: string;
  readonly legs: readonly Leg[];
  /** The ids of the repeated tasks in it, its own too. */
  readonly loops: ReadonlySet<string>;
}

export interface TaskContext extends Pick<ModelContext, "ownValue"> {
  readonly document: Document;
  readonly models: Table<Model>;
  readonly simulations: Table<Simulation>;
  readonly data: (id: string) => number[] | undefined;
}

const MOST_LEGS = 100_000;

export const overridesOf = (changes: readonly Assignment[]): Override[] =>
  changes.flatMap(({ name, value }) => (value.kind === "number" ? { name, value: value.value } : []));

const endOf = (leg?: Leg): number => (leg ? leg.origin + (leg.simulation.isSteady ? 0 : leg.simulation.span.end) : 0);

/** Undefined for a functional range. */
function valuesOf(range: XmlElement, { data }: TaskContext): number[] | undefined {
  if (range.name === "functionalRange") return undefined;
  if (range.name === "vectorRange") return children(range, "value").map((value) => readNumber(value.text, value));
  if (range.name === "dataRange") {
    const source = textOf(range, "sourceReference") ?? requiredAttribute(range, "sourceRef");
    const values = data(source.replace(/^#/, ""));
    if (values) return values;
    throw errorAt(range, `there is no data source ${source}`);
  }
  if (range.name !== "uniformRange") throw errorAt(range, `<${range.name}> is not a range`);
  const [start, end] = [numberOf(range, "start"), numberOf(range, "end")];
  const steps = numberOf(range, range.attributes.has("numberOfSteps") ? "numberOfSteps" : "numberOfPoints");
  if (!Number.isInteger(steps) || steps < 0 || steps > MOST_LEGS)
    throw errorAt(range, `a range can have from 0 to ${withCommas(MOST_LEGS)} steps, but not ${steps}`);
  const isLog = /^log/i.test(textOf(range, "type") ?? "");
  if (isLog && !(start * end > 0)) throw errorAt(range, "a logarithmic range cannot include 0");
  return Array.from({ length: steps + 1 }, (_, i) => {
    const part = i / (steps || 1);
    return Number((isLog ? start * (end / start) ** part : start * (1 - part) + end * part).toPrecision(15));
  });
}

/** Goes through a task as a simulator would, and notes each simulation in place of running it. */
class Walk {
  readonly legs: Leg[] = [];
  readonly loops = new Set<string>();
  readonly #states = new Map<Model, { last?: Leg; changes: Assignment[] }>();
  readonly #names = new Map<XmlElement, string>();
  readonly #open = new Set<XmlElement>();

  constructor(
    private readonly context: TaskContext,
    private readonly tasks: ReadonlyMap<string, XmlElement>,
  ) {}

  #stateOf(model: Model) {
    const state = this.#states.get(model) ?? { changes: [] };
    this.#states.set(model, state);
    return state;
  }

  #subtasksOf(task: XmlElement): [subtask: XmlElement, task: XmlElement][] {
    const orderOf = (subtask: XmlElement) => Number(textOf(subtask, "order") ?? Number.MAX_VALUE);
    const subtasks = children(task, "listOfSubTasks", "subTask").sort((a, b) => orderOf(a) - orderOf(b));
    if (subtasks.length === 0) throw errorAt(task, `${idOf(task)} has no subtask`);
    return subtasks.map((subtask) => {
      const inner = this.tasks.get(requiredAttribute(subtask, "task").trim());
      if (!inner) throw errorAt(subtask, `there is no task ${textOf(subtask, "task")}`);
      return [subtask, inner];
    });
  }

  #modelsOf(task: XmlElement): Model[] {
    const all = new Set([task]);
    for (const each of all)
      if (each.name === "repeatedTask") for (const [, inner] of this.#subtasksOf(each)) all.add(inner);
    return [
      ...new Set(
        [...all].flatMap((each) =>
          each.name === "task" ? this.context.models.referredBy(each, "modelReference") : [],
        ),
      ),
    ];
  }

  #modelAt(element: XmlElement, otherwise: Model): Model {
    return textOf(element, "modelReference") ? this.context.models.referredBy(element, "modelReference") : otherwise;
  }

  /** A formula that may read the present state of `own`. */
  #calculate(element: XmlElement, own: Model, rangeOf: (id: string) => Expr | undefined): Expr {
    const read = (variable: XmlElement): Expr => {
      const given = rangeOf(textOf(variable, "target")?.replace(/^#/, "") ?? "") ?? this.context.ownValue(variable);
      if (given) return given;
      const model = this.#modelAt(variable, own);
      const { last, changes } = this.#stateOf(model);
      if (isTime(variable)) return number(endOf(last));
      const reading = readingOf(model, variable);
      if (!last) return number(valueAtStart(model.net, [...model.overrides, ...overridesOf(changes)], reading));
      if (model === own) return reading;
      throw errorAt(variable, `a value cannot be handed from a simulation of ${model.id} to ${own.id}`);
    };
    return calculated(element, read, rangeOf);
  }

  #set(change: XmlElement, ranges: Leg["ranges"], models: readonly Model[]): [Model, Assignment] {
    const model = this.#modelAt(change, models[0]);
    const name = this.#names.get(change) ?? settableName(model, quantityAt(model.root, change));
    this.#names.set(change, name);
    const range = children(change, "math").length === 0 && ranges.get(textOf(change, "range") ?? "");
    const value = range || this.#calculate(change, model, (id) => ranges.get(id));
    if (
      value.kind === "number"
        ? !Number.isFinite(value.value)
        : !this.#stateOf(model).last ||
          (models.length > 1 && [...ranges.values()].some(({ kind }) => kind !== "number"))
    )
      throw errorAt(change, `the new value of ${name} cannot be worked out as a finite number`);
    this.#stateOf(model).changes.push({ name, value });
    return [model, { name, value }];
  }

  /** `standing` is what the enclosing loops have set. A reset keeps that, as in the tools that write such scans. */
  run(task: XmlElement, outer: Leg["ranges"] = new Map(), standing: readonly [Model, Assignment][] = []): void {
    if (this.legs.length >= MOST_LEGS) throw errorAt(task, `it has over ${withCommas(MOST_LEGS)} simulations`);
    if (task.name === "task") {
      const model = this.context.models.referredBy(task, "modelReference");
      const simulation = this.context.simulations.referredBy(task, "simulationReference");
      const { last: after, changes } = this.#stateOf(model);
      const leg = { model, simulation, after, changes, origin: simulation.origin ?? endOf(after), ranges: outer };
      this.legs.push(leg);
      this.#states.set(model, { last: leg, changes: [] });
      return;
    }
    if (task.name !== "repeatedTask") throw errorAt(task, `<${task.name}> is not supported`);
    if (this.#open.has(task) || this.#open.size > 20)
      throw errorAt(task, `${idOf(task)} is a subtask of itself, or nested too deeply`);
    this.#open.add(task);
    this.loops.add(idOf(task));
    const [subtasks, models] = [this.#subtasksOf(task), this.#modelsOf(task)];
    if (models.length === 0) throw errorAt(task, "it simulates no model");
    const own = new Map(
      membersOf(task, "listOfRanges").map((range) => [idOf(range), { range, values: valuesOf(range, this.context) }]),
    );
    let master = own.get(textOf(task, "range") ?? [...own.keys()][0]);
    for (let left = own.size; master && !master.values && left > 0; left--)
      master = own.get(textOf(master.range, "range") ?? "");
    if (!master?.values?.length) throw errorAt(task, `the range of ${idOf(task)} is missing or empty`);

    for (const index of master.values.keys()) {
      if (isTrue(task, "resetModel"))
        for (const model of models) {
          const changes = standing.flatMap(([owner, change]) => (owner === model ? change : []));
          if (overridesOf(changes).length < changes.length)
            throw errorAt(task, "it resets a model whose values come from an earlier simulation");
          this.#states.set(model, { changes });
        }
      const ranges = new Map(outer);
      const pending = new Map(own);
      const rangeOf = (id: string): Expr | undefined => {
        const { range, values } = pending.get(id) ?? {};
        pending.delete(id);
        if (range && values && index >= values.length)
          throw errorAt(range, `the range ${id} is shorter than the one that ${idOf(task)} follows`);
        if (range) ranges.set(id, values ? number(values[index]) : this.#calculate(range, models[0], rangeOf));
        return ranges.get(id);
      };
      for (const id of own.keys()) rangeOf(id);
      const setBy = (owner: XmlElement) =>
        children(owner, "listOfChanges", "setValue").map((change) => this.#set(change, ranges, models));
      const changes = [...standing, ...setBy(task)];
      for (const [subtask, inner] of subtasks) this.run(inner, ranges, [...changes, ...setBy(subtask)]);
    }
    this.#open.delete(task);
  }
}

export function tasksOf(context: TaskContext): Table<Task> {
  let count = 0;
  const tasks: Table<Task> = context.document.table("listOfTasks", "task", (element) => {
    if (count >= 2 * MOST_LEGS)
      throw errorAt(element, `the file asks for over ${withCommas(2 * MOST_LEGS)} simulations`);
    const walk = new Walk(context, tasks.elements);
    try {
      walk.run(element);
    } finally {
      count += walk.legs.length;
    }
    return { id: idOf(element), legs: walk.legs, loops: walk.loops };
  });
  return tasks;
}
