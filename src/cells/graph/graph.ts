import type { Observer, Variable } from "@observablehq/runtime";
import { isJob, type Job } from "../kind.ts";
import type { Notebook } from "../notebook.ts";
import { type Given, messageOf, type Output, type Trust } from "../output.ts";
import { FIRST_SEED } from "../seeds.ts";
import { evaluateCell, inheritedTrust, withVerdict } from "./evaluate.ts";
import { promptRuntime } from "./runtime.ts";
import { type Services, Supervisor } from "./supervisor.ts";
import { upstreamOf, type Wire, type Wiring, wiringOf } from "./wiring.ts";

/** What a cell has made of its inputs. */
interface Evaluation {
  readonly trust: Trust;
  readonly made?: Given | Job;
  readonly error?: string;
}

const PENDING: Output = { status: "running", warnings: [] };

/** Whether two outputs hold the same things, so that an element need not draw again. */
function isAlike(a: unknown, b: unknown, depth = 4): boolean {
  if (a === b) return true;
  const isPlain = (value: unknown): value is Record<string, unknown> =>
    Array.isArray(value) || value?.constructor === Object;
  if (depth === 0 || !isPlain(a) || !isPlain(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => isAlike(a[key], b[key], depth - 1));
}

function reasonOf(name: string, { status, error, stopped, outdated }: Omit<Output, "warnings">): string | undefined {
  if (status === "failed") return `${name} has failed. ${error}`;
  if (status === "fresh") return undefined;
  if (stopped) return `${name} was stopped before its end.`;
  const state = status === "stale" ? "waiting to be run" : "still running";
  return `${name} is ${state}${outdated ? ", and its results are from before the last change" : ""}.`;
}

const failure = (name: string, error: string) =>
  ({ status: "failed", error, reason: reasonOf(name, { status: "failed", error }) }) as const;

/**
 * Keeps every cell's output up to date. `evaluation:NAME` reads the outputs of the cell's inputs, and hands any job to
 * the cell's supervisor, which is where an edit that changes no meaning stops. `output:NAME` joins that with what the
 * job has found, and `news:NAME` makes it look again.
 */
export class Graph {
  /** Of the notebook as it now is. */
  wiring: Wiring = new Map();
  /** How many milliseconds a cell's next job should wait, as when nobody can see its result. */
  patience: (name: string) => number = () => 0;
  private readonly runtime = promptRuntime();
  private readonly module = this.runtime.module();
  /** While its signature stays, a variable is left alone. */
  private readonly variables = new Map<string, { variable: Variable<unknown>; signature: readonly unknown[] }>();
  private readonly outputs = new Map<string, Output>();
  private readonly supervisors = new Map<string, Supervisor>();
  private changes = 0;
  private computed = 0;
  private hasNews = false;

  constructor(
    private readonly services: Services,
    private readonly onChange: () => void,
  ) {}

  get busy(): boolean {
    return this.computed < this.changes || [...this.outputs.values()].some(({ status }) => status === "running");
  }

  output(name: string): Output {
    return this.outputs.get(name) ?? PENDING;
  }

  hasJob(name: string): boolean {
    return this.supervisors.has(name);
  }

  /** Runs a cell's job, after those upstream that are not fresh. */
  start(name: string): void {
    const due = [...upstreamOf(this.wiring, name).keys()].filter((each) => this.output(each).status === "stale");
    for (const each of [...due, name]) this.supervisors.get(each)?.start();
  }

  /** Runs the job that an edit has just given a cell, once that is known. */
  startEdited(name: string): void {
    this.supervisors.get(name)?.hold();
    this.supervisors.get(name)?.start();
  }

  /** Stops a cell's job, and those that it waits for. */
  stop(name: string): void {
    for (const each of [name, ...upstreamOf(this.wiring, name).keys()]) this.supervisors.get(each)?.stop();
  }

  update(notebook: Notebook): void {
    const before = this.wiring;
    this.wiring = wiringOf(notebook);
    const kindIn = (wiring: Wiring, name: string) => wiring.get(name)?.cell.kind;
    // A cell that appears as another of its kind goes has been renamed, and takes over its work.
    for (const [name, supervisor] of [...this.supervisors].filter(([name]) => !this.wiring.has(name))) {
      const isHeir = (other: string) =>
        !before.has(other) && !this.supervisors.has(other) && kindIn(this.wiring, other) === kindIn(before, name);
      const heir = [...this.wiring.keys()].find(isHeir);
      if (heir) this.supervisors.set(heir, supervisor).delete(name);
    }
    for (const name of before.keys()) if (kindIn(before, name) !== kindIn(this.wiring, name)) this.remove(name);
    for (const wire of this.wiring.values()) this.defineCell(notebook, wire);
    this.markChange();
  }

  dispose(): void {
    for (const supervisor of this.supervisors.values()) supervisor.cancel();
    this.runtime.dispose();
  }

  private remove(name: string): void {
    this.supervisors.get(name)?.cancel();
    this.supervisors.delete(name);
    this.outputs.delete(name);
    for (const role of ["evaluation", "news", "output"]) {
      this.variables.get(`${role}:${name}`)?.variable.delete();
      this.variables.delete(`${role}:${name}`);
    }
  }

  private defineCell(notebook: Notebook, wire: Wire): void {
    const { name } = wire.cell;
    const wants = JSON.stringify(wire.wants);
    // The message for a loose end may suggest any cell's name.
    const outline = wire.isLoose && notebook.cells.map((cell) => `${cell.kind} ${cell.name}`).join();
    const inputs = wire.inputs.map((input) => `output:${input}`);
    this.define(`evaluation:${name}`, inputs, [wire.cell, wants, outline, wire.cycle?.join()], (...outputs: Output[]) =>
      this.evaluate(notebook, wire, outputs, wants),
    );
    if (this.variables.has(`output:${name}`)) return;
    this.define(`news:${name}`, [], [], () => undefined);
    const show = (output: Output) => {
      if (!this.wiring.has(name) || isAlike(output, this.outputs.get(name))) return;
      this.outputs.set(name, output);
      this.announce();
    };
    const outputOf = (evaluation: Evaluation) => this.outputOf(name, evaluation);
    this.define(`output:${name}`, [`evaluation:${name}`, `news:${name}`], [], outputOf, {
      fulfilled: show,
      rejected: (error) => show({ status: "failed", error: messageOf(error), warnings: [] }),
    });
  }

  /** One edit may change hundreds of outputs, which are told of together. */
  private announce(): void {
    if (this.hasNews) return;
    this.hasNews = true;
    queueMicrotask(() => {
      this.hasNews = false;
      this.onChange();
    });
  }

  private evaluate(notebook: Notebook, wire: Wire, outputs: readonly Output[], wants: string): Evaluation {
    const { name } = wire.cell;
    const trust = inheritedTrust(wire.cell, outputs);
    // The runtime may still call a definition that an edit has replaced; it then drops what that gives.
    if (this.wiring.get(name)?.cell !== wire.cell) return { trust };
    try {
      const made = evaluateCell(notebook, wire, outputs, FIRST_SEED);
      const supervisor = made && isJob(made) ? this.supervisorOf(name) : this.supervisors.get(name);
      if (made && isJob(made) && trust.status === "fresh") supervisor?.request(made, wants + JSON.stringify(wire.cell));
      else supervisor?.hold();
      return { trust, made };
    } catch (error) {
      this.supervisors.get(name)?.hold();
      return { trust, error: messageOf(error) };
    }
  }

  private supervisorOf(name: string): Supervisor {
    const supervisor: Supervisor =
      this.supervisors.get(name) ??
      new Supervisor(
        this.services,
        () => this.publish(supervisor),
        () => this.patience(this.nameOf(supervisor) ?? name),
      );
    this.supervisors.set(name, supervisor);
    return supervisor;
  }

  private outputOf(name: string, { trust, made, error }: Evaluation): Output {
    const inherited = trust.status !== "fresh";
    if (!made) {
      // The last table stays on show, marked as out of date.
      const { table, columns } = this.output(name);
      if (error === undefined) return { table, columns, ...trust, inherited };
      return { table, columns, ...trust, ...failure(name, error) };
    }
    const state = this.supervisors.get(name)?.state;
    if (!isJob(made)) return { ...made, ...trust, ...(made.fault ? failure(name, made.fault.message) : { inherited }) };
    if (!state) return PENDING;
    const { found, ...own } = state;
    const given = { ...made.give(found), ...withVerdict(trust, name, made.judge?.(found)), inherited };
    return inherited ? given : { ...given, ...own, reason: reasonOf(name, own) };
  }

  private nameOf(supervisor: Supervisor): string | undefined {
    return [...this.supervisors].find(([, each]) => each === supervisor)?.[0];
  }

  private publish(supervisor: Supervisor): void {
    const name = this.nameOf(supervisor);
    if (name !== undefined) this.define(`news:${name}`, [], [supervisor.state], () => undefined);
    this.markChange();
  }

  /** Definitions are synchronous, so all that were due have been computed one task after this variable is. */
  private markChange(): void {
    const change = ++this.changes;
    const settle = () => {
      this.computed = Math.max(this.computed, change);
      this.onChange();
    };
    this.define("settled", [], [change], () => void setTimeout(settle));
  }

  private define<Value>(
    name: string,
    inputs: readonly string[],
    closure: readonly unknown[],
    definition: (...inputs: never[]) => Value,
    observer: Observer<Value> = {},
  ): void {
    const signature = [inputs.join("\n"), ...closure];
    const known = this.variables.get(name);
    if (known && signature.every((part, i) => part === known.signature[i])) return;
    const variable = known?.variable ?? this.module.variable(observer);
    this.variables.set(name, { variable: variable.define(name, inputs, definition), signature });
  }
}
