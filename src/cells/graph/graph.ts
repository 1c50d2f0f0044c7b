import { type Observer, Runtime, type Variable } from "@observablehq/runtime";
import type { Runner } from "../../workers/runner.ts";
import { type Cell, cellsOf, createNotebook, type Notebook, type RunCell } from "../notebook.ts";
import { mentionedBy, outputOf, requestOf } from "./evaluate.ts";
import { type CellOutput, messageOf, type RunState } from "./output.ts";
import { type ResultCache, Run } from "./run.ts";

export interface Services {
  readonly runner: Runner;
  readonly cache?: ResultCache;
}

interface Node {
  readonly variable: Variable<unknown>;
  /** What the definition closes over, and its inputs. While these stay, the variable is left alone. */
  readonly signature: readonly unknown[];
}

const PENDING: CellOutput = { status: "running" };
/** The runtime connects only the first of two equal inputs that are defined after their user. */
const distinct = (cells: readonly Cell[]) => [...new Set(cells)];
const runs = (cell: Cell): cell is RunCell => cell.kind === "simulation" || cell.kind === "sweep";

/** The runtime would wait for an animation frame at each step, which costs a slider two, and stops a hidden tab. */
function promptRuntime(): Runtime {
  const runtime = new Runtime();
  runtime._computeSoon = () => Promise.resolve().then(() => (runtime._disposed ? undefined : runtime._computeNow()));
  return runtime;
}

/**
 * Keeps every cell's output up to date. Each cell has the variables `cell:NAME` (its data) and `output:NAME`.
 * A simulation or sweep also has `request:NAME`, which tells its `Run` what is wanted, and `run:NAME`, which the
 * `Run` sets. That gap is where an edit that changes no meaning stops.
 */
export class Graph {
  private readonly runtime = promptRuntime();
  private readonly module = this.runtime.module();
  private readonly nodes = new Map<string, Node>();
  private readonly outputs = new Map<string, CellOutput>();
  private readonly runs = new Map<string, Run>();
  private changes = 0;
  private computed = 0;

  constructor(
    private readonly services: Services,
    private readonly onChange: () => void,
  ) {}

  get busy(): boolean {
    return this.computed < this.changes || [...this.runs.values()].some((run) => run.state.status === "running");
  }

  output(name: string): CellOutput {
    return this.outputs.get(name) ?? PENDING;
  }

  run(name: string): Run | undefined {
    return this.runs.get(name);
  }

  update(notebook: Notebook): void {
    const cells = new Map(notebook.cells.map((cell) => [cell.name, cell]));
    const mentions = new Map(notebook.cells.map((cell) => [cell, mentionedBy(cell)]));
    const inputsOf = (cell: Cell) => mentions.get(cell)?.flatMap((name) => cells.get(name) ?? []) ?? [];
    this.assignRuns(cellsOf(notebook, "simulation", "sweep"));
    const wanted = new Set(["settled"]);
    for (const cell of notebook.cells) {
      const { name } = cell;
      // A live value of a values cell is worked out from that cell's model.
      const indirect = cell.kind === "text" ? inputsOf(cell).filter(({ kind }) => kind === "values") : [];
      const inputs = distinct([cell, ...inputsOf(cell), ...indirect.flatMap(inputsOf)]);
      this.define(`cell:${name}`, [], cell, () => cell);
      this.defineOutput(name, inputs);
      wanted.add(`cell:${name}`).add(`output:${name}`);
      const run = this.runs.get(name);
      if (!run) continue;
      this.publish(run);
      const showing = notebook.cells.filter((other) => mentions.get(other)?.includes(name));
      this.defineRequest(run, distinct([...inputs, ...showing]));
      wanted.add(`run:${name}`).add(`request:${name}`);
    }
    for (const [name, { variable }] of this.nodes) {
      if (!wanted.has(name) && this.nodes.delete(name)) variable.delete();
    }
    for (const name of this.outputs.keys()) if (!cells.has(name)) this.outputs.delete(name);
    this.markChange();
  }

  dispose(): void {
    for (const run of this.runs.values()) run.cancel();
    this.runtime.dispose();
  }

  /** A cell that appears as another goes has been renamed, and takes over its work. */
  private assignRuns(cells: readonly RunCell[]): void {
    const gone = [...this.runs].filter(([name]) => !cells.some((cell) => cell.name === name));
    const added = cells.filter(({ name }) => !this.runs.has(name));
    const renamed = gone.length === 1 && added.length === 1 ? gone[0][1] : undefined;
    for (const [name, run] of gone) {
      this.runs.delete(name);
      if (run !== renamed) run.cancel();
    }
    for (const { name } of added) {
      const run: Run = renamed ?? new Run(this.services.runner, this.services.cache, () => this.publish(run));
      this.runs.set(name, run);
    }
  }

  private publish(run: Run): void {
    const { state } = run;
    for (const [name, each] of this.runs) if (each === run) this.define(`run:${name}`, [], state, () => state);
    this.markChange();
  }

  private defineRequest(run: Run, cells: readonly Cell[]): void {
    const inputs = cells.map(({ name }) => `cell:${name}`);
    this.define(`request:${cells[0].name}`, inputs, run, (cell: RunCell, ...scope: Cell[]) => {
      try {
        run.request(requestOf(createNotebook("", scope), cell));
      } catch (error) {
        run.refuse(error);
      }
    });
  }

  private defineOutput(name: string, cells: readonly Cell[]): void {
    const running = cells.filter(runs).map((cell) => cell.name);
    const inputs = [...cells.map((cell) => `cell:${cell.name}`), ...running.map((each) => `run:${each}`)];
    const evaluate = (...values: (Cell & RunState)[]): CellOutput => {
      const states = new Map(running.map((each, i) => [each, values[cells.length + i]]));
      return outputOf(createNotebook("", values.slice(0, cells.length)), values[0], states);
    };
    const show = (output: CellOutput) => {
      if (!this.nodes.has(`output:${name}`)) return;
      this.outputs.set(name, output);
      this.onChange();
    };
    this.define(`output:${name}`, inputs, undefined, evaluate, {
      fulfilled: show,
      rejected: (error) => show({ status: "failed", error: messageOf(error) }),
    });
  }

  /** Definitions are synchronous, so all that were due have been computed one task after this variable is. */
  private markChange(): void {
    const change = ++this.changes;
    const settle = () => {
      this.computed = change;
      this.onChange();
    };
    this.define("settled", [], change, () => void setTimeout(settle));
  }

  private define<Value>(
    name: string,
    inputs: readonly string[],
    closure: unknown,
    definition: (...inputs: never[]) => Value,
    observer: Observer<Value> = {},
  ): void {
    const signature = [closure, inputs.join("\n")];
    const node = this.nodes.get(name);
    if (node?.signature.every((part, i) => part === signature[i])) return;
    const variable = node?.variable ?? this.module.variable(observer);
    this.nodes.set(name, { variable: variable.define(name, inputs, definition), signature });
  }
}
