import { css, html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { addDerivedModel } from "../../cells/edits.ts";
import { logOf } from "../../cells/from-model.ts";
import type { ModelCell } from "../../cells/kinds/model.ts";
import type { ValuesCell } from "../../cells/kinds/values.ts";
import { cellsOf } from "../../cells/notebook.ts";
import type { DraftChange, NetChange, ReactionsChange } from "../../engine/edit/change.ts";
import { alike } from "../../engine/net/alike.ts";
import type { Net } from "../../engine/net/net.ts";
import type { Problem, Subject } from "../../engine/problem.ts";
import { controls } from "../styles/controls.ts";
import { CellBody } from "./body.ts";
import "./model-tools.ts";
import { whenNeeded } from "./when-needed.ts";

const loadEditor = () => Promise.all([import("../../cells/rename-elements.ts"), import("../editor/model-editor.ts")]);

@customElement("pb-model-cell")
export class ModelCellBody extends CellBody<ModelCell> {
  static override styles = [
    controls,
    css`
      :host { display: block; overflow: clip; border-top: 1px solid var(--border); border-radius: 0 0 var(--radius-lg) var(--radius-lg); }
      .empty { display: grid; place-content: center; height: var(--editor-height, 500px); }
    `,
  ];

  /** What the editor should show. */
  @state() sought?: Subject;
  @state() private edits?: Awaited<ReturnType<typeof loadEditor>>[0];
  @state() private failed = false;
  @state() private valuesCells: readonly ValuesCell[] = [];

  private readonly followValues = (): void => {
    const { notebook } = this.session;
    // A rename changes both at once, and the editor must not get the new values with the old net.
    this.cell = cellsOf(notebook, "model").find(({ name }) => name === this.cell.name) ?? this.cell;
    const own = cellsOf(notebook, "values").filter(({ model }) => model === this.cell.name);
    if (!alike(own, this.valuesCells)) this.valuesCells = own;
  };

  override connectedCallback(): void {
    super.connectedCallback();
    this.session.addEventListener("edit", this.followValues);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.session.removeEventListener("edit", this.followValues);
  }

  protected override willUpdate(): void {
    this.followValues();
  }

  protected override async firstUpdated(): Promise<void> {
    await whenNeeded(this, this.session);
    try {
      [this.edits] = await loadEditor();
    } catch {
      this.failed = true;
    }
  }

  private onNetChange({ detail }: CustomEvent<NetChange>): void {
    const { edits, cell } = this;
    const merge = detail.merge && `${cell.name} ${detail.merge}`;
    if (edits) this.session.edit((notebook) => edits.changeNet(notebook, cell.name, detail), detail.label, merge);
  }

  private onTextChange({ detail }: CustomEvent<DraftChange>): void {
    const { draft, draftBase, source } = detail.text;
    this.change({ draft, draftBase, source }, detail.label, detail.merge);
  }

  private onAddModel({ detail }: CustomEvent<{ net: Net; log?: readonly Problem[] }>): void {
    const log = logOf(detail.log ?? []);
    this.session.edit(
      (notebook) => addDerivedModel(notebook, this.cell.name, "unfolded", detail.net, log),
      "Add model",
    );
  }

  protected override render() {
    if (!this.edits) {
      return html`<p class="empty">${this.failed ? "The editor could not be loaded. Reload the page to try again." : nothing}</p>`;
    }
    return html`<pb-model-editor
      .net=${this.cell.net}
      .valuesCells=${this.valuesCells}
      .text=${this.cell}
      .reactions=${this.cell.reactions}
      .log=${this.cell.log ?? []}
      .runner=${this.session.services.runner}
      .readonly=${this.readonly}
      .sought=${this.sought}
      @net-change=${this.onNetChange}
      @text-change=${this.onTextChange}
      @reactions-change=${({ detail: { reactions, label, merge } }: CustomEvent<ReactionsChange>) => this.change({ reactions }, label, merge)}
      @add-model=${this.onAddModel}
      @history-request=${({ detail }: CustomEvent<"undo" | "redo">) => this.session.travel(detail)}
    ></pb-model-editor>`;
  }
}
