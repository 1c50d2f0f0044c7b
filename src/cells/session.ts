import { Graph } from "./graph/graph.ts";
import type { Services } from "./graph/supervisor.ts";
import { History } from "./history.ts";
import type { Notebook } from "./notebook.ts";
import { revert } from "./revert.ts";

/**
 * An open notebook. It dispatches `edit` when the document changes, `change` when that or any output does, and
 * `refusal`, with the reason as its detail, when something cannot be undone or redone.
 */
export class Session extends EventTarget {
  readonly history = new History();
  readonly graph: Graph;
  private current: Notebook;

  constructor(
    notebook: Notebook,
    readonly services: Services,
  ) {
    super();
    this.current = notebook;
    this.graph = new Graph(services, () => this.dispatchEvent(new Event("change")));
    this.graph.update(notebook);
  }

  get notebook(): Notebook {
    return this.current;
  }

  /** One undo step, or part of the last if that had the same `merge` key. */
  edit(change: (notebook: Notebook) => Notebook, label: string, merge?: string): void {
    const next = change(this.current);
    if (next === this.current) return;
    this.history.record(this.current, label, merge);
    this.show(next);
  }

  /** Takes a state that is not this user's edit, such as another tab's. Undo and redo leave what it changes alone. */
  receive(notebook: Notebook): void {
    this.history.bypass(this.current);
    this.show(notebook);
  }

  /** Adds what follows from the edits so far, such as a result that a cell keeps. It is undone with the last of them. */
  amend(notebook: Notebook): void {
    this.show(notebook);
  }

  travel(direction: "undo" | "redo"): void {
    const label = this.history.peek(direction);
    const reached = this.history.travel(direction, this.current);
    if (reached) this.show(reached);
    else this.refuse(`Cannot ${direction} “${label}”: another tab has changed the same thing since.`);
  }

  /** Takes back one edit, whatever has been done since. */
  takeBack(before: Notebook, after: Notebook, label: string): void {
    const reverted = revert(before, after, this.current);
    if (this.current === after) this.travel("undo");
    else if (reverted) this.edit(() => reverted, `Take back “${label}”`);
    else this.refuse(`Cannot undo “${label}” alone: a later edit has changed the same thing.`);
  }

  private refuse(reason: string): void {
    this.dispatchEvent(new CustomEvent("refusal", { detail: reason }));
  }

  private show(notebook: Notebook): void {
    this.current = notebook;
    this.graph.update(notebook);
    this.dispatchEvent(new Event("edit"));
    this.dispatchEvent(new Event("change"));
  }
}
