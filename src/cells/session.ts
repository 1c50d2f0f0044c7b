import { Graph } from "./graph/graph.ts";
import type { Services } from "./graph/supervisor.ts";
import { History } from "./history.ts";
import type { Notebook } from "./notebook.ts";

/** An open notebook. It dispatches `edit` when the document changes, and `change` when that or any output does. */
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

  travel(direction: "undo" | "redo"): void {
    this.show(this.history.travel(direction, this.current));
  }

  private show(notebook: Notebook): void {
    this.current = notebook;
    this.graph.update(notebook);
    this.dispatchEvent(new Event("edit"));
    this.dispatchEvent(new Event("change"));
  }
}
