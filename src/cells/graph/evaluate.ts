import { InputError } from "../../engine/problem.ts";
import { concerns, type Inputs, type Job, type Verdict } from "../kind.ts";
import { type Cell, kindOf } from "../kinds/index.ts";
import type { Notebook } from "../notebook.ts";
import type { Given, Output, Ports, Trust, Warning } from "../output.ts";
import { findCell, kindsGiving, refsOf } from "../resolve.ts";
import { storedSeed } from "../seeds.ts";
import type { Wire } from "./wiring.ts";

/** Thrown where an input has failed. The error stays in the cell that needs mending. */
const BLOCKED = Symbol("blocked");

export function cycleError(cycle: readonly string[]): InputError {
  const steps = cycle.slice(1).map((name) => `needs ${name}`);
  return new InputError(`These cells form a cycle: ${cycle[0]} ${steps.join(", which ")}.`);
}

/** Those that bear on what `taker` takes, each once. They then bear on all that it gives. */
function inheritedWarnings(taker: Cell, inputs: readonly Output[]): Warning[] {
  const isTaken = (warning: Warning) =>
    refsOf(taker).some((ref) => ref.cell === warning.cell && concerns(warning, ref));
  const taken = inputs
    .flatMap(({ warnings }) => warnings)
    .filter((each) => (each.about ?? each.spares) === undefined || isTaken(each));
  return [...new Map(taken.map(({ cell, message }) => [`${cell} ${message}`, { cell, message }])).values()];
}

/** The least of the inputs' trust. */
export function inheritedTrust(taker: Cell, inputs: readonly Output[]): Trust {
  const halted = inputs.find(({ status }) => status === "stale" || status === "failed");
  const running = inputs.find(({ status }) => status === "running");
  return {
    status: halted ? "stale" : running ? "running" : "fresh",
    reason: (halted ?? running)?.reason,
    seed: inputs.find(({ seed }) => seed !== undefined)?.seed,
    warnings: inheritedWarnings(taker, inputs),
  };
}

/** With what a cell's own job adds. */
export function withVerdict(trust: Trust, cell: string, { seed = trust.seed, warnings = [] }: Verdict = {}): Trust {
  const own = warnings.map((each) => (typeof each === "string" ? { cell, message: each } : { cell, ...each }));
  return { ...trust, seed, warnings: [...own, ...trust.warnings] };
}

/** What a cell makes of its inputs' outputs; undefined if one that it needs has failed. It throws the cell's own faults. */
export function evaluateCell(
  notebook: Notebook,
  wire: Wire,
  outputs: readonly Output[],
  spareSeed?: number,
): Given | Job | undefined {
  if (wire.cycle) throw cycleError(wire.cycle);
  const inputs: Inputs = {
    wants: wire.wants,
    seed: inheritedTrust(wire.cell, outputs).seed,
    drawnSeed: kindOf(wire.cell).drawsSeed ? (storedSeed(wire.cell) ?? spareSeed) : undefined,
    output: (name, ...ports) => outputs[wire.inputs.indexOf(findCell(notebook, name, kindsGiving(...ports)).name)],
    take(port, name) {
      const output = inputs.output(name, port);
      if (output.status === "failed" || output[port] === undefined) throw BLOCKED;
      return output[port] as Ports[typeof port];
    },
  };
  try {
    return kindOf(wire.cell).evaluate(wire.cell, inputs) as Given | Job;
  } catch (error) {
    if (error === BLOCKED) return undefined;
    throw error;
  }
}
