import { css, html, nothing, type PropertyValues } from "lit";
import { customElement, state } from "lit/decorators.js";
import { Download, LayoutPanelLeft, Plus, Ruler } from "lucide";
import type { FigureCell } from "../../cells/kinds/figure.ts";
import { CELL_KINDS, type Cell } from "../../cells/kinds/index.ts";
import { messageOf } from "../../cells/output.ts";
import { contentsOf, hasPictures, picturesOf } from "../../cells/pictures.ts";
import { type Composed, compose } from "../../views/figure/compose.ts";
import { letterOf, sizeOf } from "../../views/figure/spec.ts";
import { CellBody } from "../cells/body.ts";
import { icon } from "../controls/icon.ts";
import "../controls/menu.ts";
import { controls } from "../styles/controls.ts";
import type { ImageFormat } from "../view/export.ts";
import { fieldStyles } from "../view/fields.ts";
import { layoutFields, panelList, settingsStyles } from "./settings.ts";

/** In milliseconds. A figure waits for a moving slider to rest, so that the plots stay live. */
const REST = 120;

@customElement("pb-figure-cell")
export class FigureCellBody extends CellBody<FigureCell> {
  static override styles = [
    controls,
    fieldStyles,
    settingsStyles,
    css`
      :host { display: flex; flex-direction: column; gap: var(--space-2); padding: 0 var(--space-4) var(--space-3); container-type: inline-size; }
      .sheet > svg { display: block; max-width: 100%; height: auto; margin: auto; }
      .empty .row { justify-content: center; margin-top: var(--space-3); }
      .tools { gap: 2px; margin-left: auto; }
      .settings { margin-top: var(--space-1); padding-top: var(--space-4); border-top: 1px solid var(--border); }
      @media print { .controls, .settings, .empty, .advice { display: none; } }
    `,
  ];

  @state() private composed?: Composed;
  @state() private problem?: string;
  @state() private open?: "panels" | "layout";
  /** The cells on show. How they show their results is no part of their outputs. */
  private shown: readonly (Cell | undefined)[] = [];
  private timer?: ReturnType<typeof setTimeout>;
  private readonly onEdit = () => this.requestUpdate();

  override connectedCallback(): void {
    super.connectedCallback();
    this.session.addEventListener("edit", this.onEdit);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.session.removeEventListener("edit", this.onEdit);
  }

  protected override willUpdate(changed: PropertyValues): void {
    const shown = this.cell.panels.map(({ cell }) => this.session.notebook.cells.find(({ name }) => name === cell));
    if (!changed.has("cell") && !changed.has("output") && shown.every((cell, i) => cell === this.shown[i])) return;
    this.shown = shown;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.draw(), this.composed ? REST : 0);
  }

  private compose(onPage: boolean): Promise<Composed> {
    return compose(this.cell, contentsOf(this.cell, this.output, this.session.notebook), document, onPage);
  }

  private async draw(): Promise<void> {
    const { timer, cell } = this;
    const made = cell.panels.length > 0 && this.output.shown ? await this.compose(true).catch(messageOf) : undefined;
    if (timer !== this.timer) return;
    [this.composed, this.problem] = typeof made === "string" ? [undefined, made] : [made, undefined];
    for (const part of this.composed?.svg.children ?? []) part.setAttribute("aria-hidden", "true");
  }

  private async export(format: ImageFormat): Promise<void> {
    try {
      const [{ exportPicture }, { svg, isProvisional }] = await Promise.all([
        import("../view/export.ts"),
        this.compose(false),
      ]);
      await exportPicture(
        format,
        this.cell.name + (isProvisional ? "-provisional" : ""),
        svg,
        sizeOf(this.cell, "dpi"),
      );
      this.problem = undefined;
    } catch (error) {
      this.problem = `Nothing was exported. ${messageOf(error)}`;
    }
  }

  private get candidates() {
    return this.session.notebook.cells.filter(hasPictures).map(({ name, kind }) => ({
      label: name,
      hint: CELL_KINDS[kind].label,
      action: async () => {
        this.change({ panels: [...this.cell.panels, { cell: name }] }, "Add a panel");
        await this.updateComplete;
        this.renderRoot.querySelector<HTMLElement>(".controls > pb-menu")?.focus();
      },
    }));
  }

  private renderSettings() {
    const change = this.change.bind(this);
    if (this.readonly || !this.open) return nothing;
    if (this.open === "layout") return html`<div class="settings">${layoutFields(this.cell, change)}</div>`;
    const pictures = this.shown.map((cell) => {
      const output = cell && this.output.shown?.get(cell.name);
      return output ? [...picturesOf(cell, output).keys()] : [];
    });
    const cells = this.candidates.map(({ label }) => label);
    return html`<div class="settings stack">${panelList(this.cell, { cells, pictures, legends: this.composed?.legends }, change)}</div>`;
  }

  protected override render() {
    const { cell, composed, candidates, readonly } = this;
    if (cell.panels.length === 0)
      return html`<div class="empty">
        ${readonly ? "This figure has no panels." : candidates.length > 0 ? "Choose the first panel." : "Add a model or a view first."}
        <div class="row">${readonly ? nothing : candidates.map(({ label, action }) => html`<button @click=${action}>${icon(Plus)}${label}</button>`)}</div>
      </div>`;
    const opener = (part: "panels" | "layout", label: string, shape: typeof Ruler) =>
      html`<button class="quiet" aria-pressed=${this.open === part} @click=${() => (this.open = this.open === part ? undefined : part)}>${icon(shape)}${label}</button>`;
    const exports = [
      { label: "PDF", hint: "Vector, with its fonts", action: () => this.export("pdf") },
      { label: "SVG", hint: "Vector, to edit", action: () => this.export("svg") },
      { label: "PNG", hint: `${sizeOf(cell, "dpi")} dpi`, action: () => this.export("png") },
    ];
    const subject = cell.panels.map((panel, index) => `${letterOf(index, cell)}: ${panel.cell}`).join(", ");
    return html`<div class="sheet" role="img" aria-label="Figure. ${subject}">${composed?.svg}</div>
      ${this.problem ? html`<p class="notice error" role="alert">${this.problem}</p>` : nothing}
      ${readonly ? nothing : composed?.advice.map((text) => html`<p class="notice warning advice">${text}</p>`)}
      <div class="row controls">
        ${readonly ? nothing : html`<pb-menu label="Add panel" .icon=${Plus} .items=${candidates}></pb-menu>`}
        <span class="hint">${sizeOf(cell, "width")} mm wide, ${sizeOf(cell, "typeSize")} pt</span>
        <div class="row tools">
          ${readonly ? nothing : [opener("panels", "Panels", LayoutPanelLeft), opener("layout", "Layout", Ruler)]}
          <pb-menu label="Export" .icon=${Download} .items=${exports}></pb-menu>
        </div>
      </div>
      ${this.renderSettings()}`;
  }
}
