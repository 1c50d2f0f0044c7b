import { canonical } from "../../cells/canonical.ts";
import { netKey } from "../../cells/experiments/key.ts";
import { upstreamOf, wiringOf } from "../../cells/graph/wiring.ts";
import type { GameCell } from "../../cells/kinds/game.ts";
import type { Notebook } from "../../cells/notebook.ts";
import { modelFileOf } from "../../cells/to-model.ts";
import type { Question, Verdict } from "../../engine/game/question.ts";
import { InputError } from "../../engine/problem.ts";
import { digestOf } from "../../engine/spec/saved.ts";
import { prefer, preference } from "../app/preferences.ts";

/** The last right answer to a question. The browser keeps it, so a notebook that is passed on arrives unsolved. */
export interface Solution {
  /** Its `answerDigest`. */
  readonly answer: string;
  readonly verdicts: readonly Verdict[];
}

/** It leaves out the measures, which change when a node is renamed. */
const keyOf = ({ prompt, checks }: Question) =>
  `solved-${digestOf(canonical([prompt, checks.map(({ min, max }) => [min, max])]))}` as const;

export function solutionOf(question: Question): Solution | undefined {
  try {
    const stored = JSON.parse(preference(keyOf(question)) ?? "null");
    return Array.isArray(stored?.verdicts) ? stored : undefined;
  } catch {
    return undefined;
  }
}

export function keepSolution(question: Question, solution: Solution | undefined): void {
  prefer(keyOf(question), JSON.stringify(solution ?? null));
}

/** The same for as long as the verdicts must be. Undefined if the game has nothing to run. */
export function answerDigest(notebook: Notebook, { name, question }: GameCell): string | undefined {
  try {
    const { net, values = {}, settings, valuesCell } = modelFileOf(notebook, name);
    // Values that are computed, as by a fit, are known by the cells that they come from.
    const upstream = valuesCell ? upstreamOf(wiringOf(notebook), name) : undefined;
    const makers = notebook.cells.filter((cell) => cell.kind !== "model" && upstream?.has(cell.name));
    const numbers = canonical([question?.checks, question?.runs, values.overrides ?? [], settings, makers]);
    return digestOf(netKey(net, values) + numbers);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
