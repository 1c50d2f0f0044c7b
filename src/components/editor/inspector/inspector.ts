import { css, html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { arcFields, declaredFields, describes, type Field } from "../../../engine/edit/fields.ts";
import { rateTex } from "../../../engine/edit/rate-tex.ts";
import { updateNote, updateSubnet } from "../../../engine/edit/update.ts";
import type { Subnet } from "../../../engine/net/graphics.ts";
import { inSet, type Place, type Transition } from "../../../engine/net/net.ts";
import { capitalised } from "../../../engine/wording.ts";
import type { SceneItem, SceneNode } from "../../../views/net/scene.ts";
import { emit } from "../../controls/events.ts";
import { pageName } from "../../net/breadcrumb.ts";
import { controls } from "../../styles/controls.ts";
import type { Edit } from "../editing.ts";
import { EditorPart } from "../editor-part.ts";
import { fieldControl, problemsOf } from "../field-control.ts";
import { overrideNotes } from "../overrides.ts";
import { problemList, problemStyles } from "../problems.ts";
import type { TextField } from "../text-field.ts";
import { appearance } from "./appearance.ts";
import { constraintsOf } from "./constraints.ts";
import { notesOf } from "./notes.ts";
import "./bindings.ts";
import { selectionKinds } from "./kinds.ts";
import "./maths.ts";
import { netPanel } from "./net-panel.ts";

const styles = css`
  :host { display: block; overflow: hidden auto; scrollbar-width: thin; }
  .inspector.stack { gap: 10px; padding: var(--space-3); }
  header select { width: 140px; }
  h2 { margin: 0; font-size: var(--text-sm); font-weight: 600; overflow-wrap: anywhere; }
  .field { gap: 2px; }
  .flag { display: inline-flex; align-items: center; gap: 6px; min-height: 24px; }
  .flags { flex-wrap: wrap; }
  .flags:not(:has(label)) { display: none; }
  .described { display: grid; grid-template-columns: minmax(0, 2fr) minmax(0, 1fr); gap: var(--space-2); }
  .notes p { margin: var(--space-1) 0 0; font-size: var(--text-xs); overflow-wrap: anywhere; }
  .row { gap: var(--space-1) var(--space-3); }
  section.stack { gap: 10px; margin: 2px calc(-1 * var(--space-3)) 0; padding: var(--space-3) var(--space-3) 0; border-top: 1px solid var(--border); }
  .problems { padding: var(--space-1) var(--space-2); border-radius: var(--radius); background: var(--sunken); }
  dl { display: grid; grid-template-columns: 1fr auto; gap: 3px var(--space-2); margin: 0; font-size: var(--text-xs); }
  dd { margin: 0; text-align: right; }
  kbd { color: var(--muted); font: inherit; }
`;

function headingOf(item: SceneItem): string {
  if (item.type !== "node") return item.type === "arc" ? "Arc" : "Comment";
  if (item.kind === "event") return "Event";
  return capitalised(`${item.kind === "coarse" ? "coarse " : ""}${item.round ? "place" : "transition"}`);
}

/** The properties of the selection. Escape sends `inspector-leave`. */
@customElement("pb-inspector")
export class Inspector extends EditorPart {
  static override styles = [controls, problemStyles, styles];

  /** A rate that is being typed, for its preview. */
  @state() private draft?: string;
  @state() private rateSet = 0;

  /** Puts the focus into the field of a property, or else into the first. */
  async edit(property?: string): Promise<void> {
    await this.updateComplete;
    const within = this.renderRoot.querySelector(`[data-property="${property}"]`);
    await (
      within?.querySelector<TextField>("pb-text-field") ?? this.renderRoot.querySelector<TextField>("pb-text-field")
    )?.edit();
  }

  private field(field: Field) {
    const control = fieldControl(this.editing, field);
    if (field.kind === "flag")
      return html`<label class="flag" title=${field.hint ?? nothing}>${control}${field.label}</label>`;
    const { subject, property, value } = field;
    const notes =
      property === "marking" || property === "weight" ? overrideNotes(this.editing, subject, [value]) : nothing;
    return html`<div class="field" data-property=${property}><span title=${field.hint ?? nothing}>${field.label}</span>${control}${notes}</div>`;
  }

  private rates(transition: Transition, fields: readonly Field[]) {
    const tex = rateTex(this.editing.net, transition, this.draft?.trim() || inSet(transition.rates, this.rateSet));
    const hasRate = transition.kind === "stochastic" || transition.kind === "continuous";
    const watched = (field: Field) => html`<div
      @focusin=${() => (this.rateSet = field.set ?? 0)}
      @draft-change=${({ detail }: CustomEvent<string>) => (this.draft = detail)}
      @focusout=${() => (this.draft = undefined)}
    >${this.field(field)}</div>`;
    return html`<div class="field">
      ${fields.map(watched)}
      ${hasRate ? html`<pb-maths role="group" aria-label="Expanded rate" .tex=${tex ?? ""}></pb-maths>` : nothing}
      ${transition.kind === "scheduled" ? html`<p class="hint">Begin, period, end. A period of 0 means once.</p>` : nothing}
      ${overrideNotes(this.editing, fields[0].subject, transition.rates)}
    </div>`;
  }

  private copies({ element, border }: SceneNode, { graphics = [] }: Place | Transition) {
    if ((graphics.length < 2 && !border) || (element.type !== "place" && element.type !== "transition")) return nothing;
    const { editing } = this;
    const link = (
      copy: number,
    ) => html`<button class="quiet" aria-pressed=${copy === element.copy && !border} @click=${() => editing.reveal(element, copy)}>
      ${editing.net.subnets ? pageName(editing.net, graphics[copy].page) : `Copy ${copy + 1}`}
    </button>`;
    return html`<div class="field"><span>${graphics.length > 1 ? "Logical node, drawn at" : "Drawn at"}</span><div>${graphics.map((_, copy) => link(copy))}</div></div>`;
  }

  private nodePanel(item: SceneNode, node: Place | Transition) {
    const { editing } = this;
    const { net } = editing;
    const fields = "rates" in node ? declaredFields(net, "transition", node) : declaredFields(net, "place", node);
    const plain = (some: readonly Field[]) => some.map((field) => this.field(field));
    const rates = fields.filter(({ property }) => property === "rates");
    const first = rates.length > 0 ? fields.indexOf(rates[0]) : 1;
    const comment = fields.findIndex(({ property }) => property === "comment");
    const own = fields.slice(first + rates.length, comment);
    return html`${plain(fields.slice(0, first))}
      ${"rates" in node ? this.rates(node, rates) : nothing}
      ${problemList(editing, problemsOf(editing.problems, fields[0].subject), false)}
      ${plain(own.filter(({ kind }) => kind !== "flag"))}
      <div class="row flags">${plain(own.filter(({ kind }) => kind === "flag"))}</div>
      ${"marking" in node && node.solved ? constraintsOf(editing, node) : nothing}
      ${"rates" in node && net.colours ? html`<pb-bindings .editing=${editing} .transition=${node.name}></pb-bindings>` : nothing}
      ${this.field(fields[comment])}
      <div class="described">${plain(fields.filter(describes))}</div>
      ${notesOf(node)} ${this.copies(item, node)}`;
  }

  private text(label: string, value: string, multiline: boolean, edit: (text: string) => Edit) {
    const commit = (text: string) => this.editing.attempt(`Edit ${label.toLowerCase()}`, edit(text));
    return html`<div class="field"><span>${label}</span>
      <pb-text-field .label=${label} .value=${value} .multiline=${multiline} .readonly=${this.editing.readonly} .commit=${commit}></pb-text-field>
    </div>`;
  }

  private subnetPanel({ id, name, comment = "" }: Subnet) {
    return html`${this.text("Name", name, false, (text) => (net) => updateSubnet(net, id, { name: text || name }))}
      ${this.text("Comment", comment, true, (text) => (net) => updateSubnet(net, id, { comment: text || undefined }))}
      <div><button @click=${() => this.editing.open(id)}>Open subnet</button></div>`;
  }

  private itemPanel(item: SceneItem) {
    const { editing } = this;
    if (item.type === "node") return "id" in item.node ? this.subnetPanel(item.node) : this.nodePanel(item, item.node);
    if (item.type === "arc") {
      return html`<p class="hint">From ${item.source.node.name} to ${item.target.node.name}</p>
        ${arcFields(editing.net, item.arc).map((field) => this.field(field))}
        ${problemList(editing, problemsOf(editing.problems, item.element), false)}`;
    }
    const { index } = item.element;
    return this.text(
      "Text",
      editing.net.notes?.[index].text ?? "",
      true,
      (text) => (net) => updateNote(net, index, { text }),
    );
  }

  private keyDown(event: KeyboardEvent): void {
    if (event.key !== "Escape") return;
    event.preventDefault();
    event.stopPropagation();
    emit(this, "inspector-leave");
  }

  private content() {
    const { editing } = this;
    const items = editing.selectedItems;
    if (items.length === 0) return netPanel(editing);
    const lone = items.length === 1 ? items[0] : undefined;
    const heading = lone
      ? html`<header class="row"><h2 class="spacer">${headingOf(lone)}</h2>${selectionKinds(editing)}</header>`
      : html`<h2>${items.length} elements</h2>`;
    return html`${heading} ${lone ? this.itemPanel(lone) : selectionKinds(editing)} ${editing.readonly ? nothing : appearance(editing)}`;
  }

  protected override render() {
    return html`<div class="inspector stack" role="group" aria-label="Inspector" @keydown=${this.keyDown}>${this.content()}</div>`;
  }
}
