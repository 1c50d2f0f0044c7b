import type { Notebook } from "./notebook.ts";

interface Step {
  readonly notebook: Notebook;
  readonly label: string;
}

const MAX_STEPS = 500;
/** A pause this long ends a run of typing or nudging. */
const MERGE_MS = 1500;

/** Undo and redo for a whole notebook. Its states are immutable and share whatever an edit left alone. */
export class History {
  private readonly steps = { undo: [] as Step[], redo: [] as Step[] };
  private last?: { readonly merge: string; readonly time: number };

  /** Notes the state before an edit. Edits in quick succession with one `merge` key are one step. */
  record(before: Notebook, label: string, merge?: string, time = Date.now()): void {
    const merged = merge !== undefined && this.last?.merge === merge && time - this.last.time < MERGE_MS;
    this.last = merge === undefined ? undefined : { merge, time };
    this.steps.redo.length = 0;
    if (!merged) this.steps.undo.push({ notebook: before, label });
    if (this.steps.undo.length > MAX_STEPS) this.steps.undo.shift();
  }

  /** The label of the next step in this direction, if there is one. */
  peek(direction: "undo" | "redo"): string | undefined {
    return this.steps[direction].at(-1)?.label;
  }

  travel(direction: "undo" | "redo", current: Notebook): Notebook {
    const step = this.steps[direction].pop();
    if (!step) return current;
    this.last = undefined;
    this.steps[direction === "undo" ? "redo" : "undo"].push({ notebook: current, label: step.label });
    return step.notebook;
  }
}
