import { css, html, nothing } from "lit";
import { customElement } from "lit/decorators.js";
import { withLayout } from "../../views/net/layout.ts";
import type { TaskOutput } from "../../workers/tasks.ts";
import { emit } from "../controls/events.ts";
import "../net/net-view.ts";
import { sizeText } from "../../engine/wording.ts";
import { controls } from "../styles/controls.ts";
import { EditorPart } from "./editor-part.ts";
import { Task } from "./task.ts";

/** A drawing of more nodes and arcs than this is not worth the wait. */
const MOST_ELEMENTS = 3000;

/** The unfolded net, or just its size if it is large. */
@customElement("pb-unfolded")
export class Unfolded extends EditorPart {
  static override styles = [
    controls,
    css`
      :host { display: flex; flex-direction: column; min-height: 0; }
      :host > p { margin: auto; max-width: 34rem; font-size: var(--text-sm); }
      header { min-height: 39px; padding: var(--space-1) var(--space-3); border-bottom: 1px solid var(--border); }
      pb-net-view { flex: 1; height: auto; min-height: 300px; }
    `,
  ];

  private readonly task = new Task<TaskOutput<"unfolded">>(this);

  private show({ size, net, losses }: TaskOutput<"unfolded">) {
    const add = async () => net && emit(this, "add-model", { net: await withLayout(net), log: losses });
    return html`<header class="row">
        <span>Unfolds to ${sizeText(size)}</span>
        <span class="spacer"></span>
        ${net && !this.editing.readonly ? html`<button class="quiet" @click=${add}>Add as a new model</button>` : nothing}
      </header>
      ${net ? html`<pb-net-view label="Unfolded net" .net=${net}></pb-net-view>` : html`<p class="empty">This is too large to draw. It can be simulated all the same.</p>`}`;
  }

  protected override render() {
    const { net, values, runner, meaning } = this.editing;
    if (!runner) return nothing;
    return this.task.render(
      meaning,
      (signal, onReport) => runner.task("unfolded", { net, values, most: MOST_ELEMENTS }, { signal, onReport }),
      (result) => this.show(result),
    );
  }
}
