import { css, html, nothing } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { counted } from "../../../engine/wording.ts";
import type { TaskOutput } from "../../../workers/tasks.ts";
import { controls } from "../../styles/controls.ts";
import { EditorPart } from "../editor-part.ts";
import { Task } from "../task.ts";

const MOST_ROWS = 200;

/** The bindings of a coloured transition that satisfy its guard, worked out when asked for. */
@customElement("pb-bindings")
export class Bindings extends EditorPart {
  static override styles = [
    controls,
    css`
      details[open] > summary { margin-bottom: var(--space-1); }
      .rows { max-height: 180px; overflow: auto; }
      td { padding-block: 0; }
      .notice { font-size: var(--text-xs); }
    `,
  ];

  @property() transition = "";
  @state() private open = false;
  private readonly task = new Task<TaskOutput<"bindings">>(this);

  private table({ variables, rows, count }: TaskOutput<"bindings">) {
    return html`<p class="hint">${counted(count, "binding")}${count > rows.length ? `; the first ${rows.length} are listed` : ""}</p>
      <div class="rows" tabindex="0" ?hidden=${variables.length === 0}>
        <table aria-label="Bindings of ${this.transition}">
          <thead><tr>${variables.map((name) => html`<th>${name}</th>`)}</tr></thead>
          <tbody class="mono">${rows.map((row) => html`<tr>${row.map((colour) => html`<td>${colour}</td>`)}</tr>`)}</tbody>
        </table>
      </div>`;
  }

  private list() {
    const { net, values, runner, meaning } = this.editing;
    const { transition } = this;
    if (!runner) return nothing;
    return this.task.render(
      transition + meaning,
      (signal) => runner.task("bindings", { net, values, transition, most: MOST_ROWS }, { signal }),
      (result) => this.table(result),
    );
  }

  protected override render() {
    return html`<details @toggle=${(event: ToggleEvent) => (this.open = event.newState === "open")}>
      <summary>Bindings</summary>
      ${this.open ? this.list() : nothing}
    </details>`;
  }
}
