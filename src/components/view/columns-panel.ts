import { css, html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { repeat } from "lit/directives/repeat.js";
import { ArrowUp, X } from "lucide";
import { InputError } from "../../engine/problem.ts";
import { compilePattern } from "../../engine/results/pattern.ts";
import { foldingOf, hasFolding, isFormula, selectColumns } from "../../engine/results/select.ts";
import { hasCurves } from "../../engine/results/table.ts";
import type { Column } from "../../engine/spec/trace.ts";
import type { Selection } from "../../engine/spec/view.ts";
import { formatNumber } from "../../views/plot/numbers.ts";
import { isSweep, simulatedOverTime, stylesOf } from "../../views/plot/source.ts";
import { DEFAULT_WIDTH, WIDTHS } from "../../views/plot/svg.ts";
import { PRINT_THEME } from "../../views/plot/theme.ts";
import { textOf } from "../controls/events.ts";
import { icon } from "../controls/icon.ts";
import { select } from "../controls/select.ts";
import { controls } from "../styles/controls.ts";
import { checkbox, choicesOf, fieldStyles, numberInput, segmented, textInput } from "./fields.ts";
import "./formula-field.ts";
import { LINES, MARKS, Panel } from "./panel.ts";

const TYPES = choicesOf<Column["type"]>({
  place: "Places",
  transition: "Transitions",
  total: "Totals",
  observer: "Observers",
  constant: "Constants",
});
const FOLDINGS = choicesOf({ folded: "Folded", unfolded: "Unfolded", both: "Both" });
const SCOPES = choicesOf({
  usual: "in places and observers",
  places: "in places",
  transitions: "in transitions",
  observers: "in observers",
  all: "in all three",
});
const NO_PATTERN: Selection = { pattern: undefined, invert: undefined, nodes: undefined, earlier: undefined };
const MOST_LISTED = 200;
const MOST_STYLED = 50;

function problemWith(pattern: string): string | undefined {
  try {
    compilePattern(pattern);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** Chooses a view's columns from a list or by regular expression, and styles each curve. */
@customElement("pb-view-columns")
export class ColumnsPanel extends Panel {
  static override styles = [
    controls,
    fieldStyles,
    css`
      :host { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 400px), 1fr)); gap: var(--space-5); }
      section { min-width: 0; gap: var(--space-2); }
      header { min-height: 30px; }
      .segmented { max-width: 100%; overflow-x: auto; }
      .list {
        display: grid;
        grid-template-columns: repeat(auto-fill, minmax(115px, 1fr));
        gap: 0 var(--space-3);
        max-height: 190px;
        padding: var(--space-1) var(--space-2);
        overflow: auto;
        border: 1px solid var(--border);
        border-radius: var(--radius);
      }
      .list .check { min-height: 26px; white-space: normal; overflow-wrap: anywhere; }
      .list .hint { grid-column: 1 / -1; padding: var(--space-1) 0; }
      .pattern { flex: 1 1 130px; width: 130px; font-family: var(--font-mono); }
      .pattern::placeholder { font-family: var(--font); }
      .chosen { max-height: 300px; overflow: auto; }
      .curve { display: flex; flex-wrap: wrap; justify-content: end; align-items: center; gap: var(--space-1); padding: 2px 0; }
      .curve .name { flex: 1 1 36px; min-width: 0; padding-left: 2px; overflow: hidden; text-overflow: ellipsis; }
      .curve pb-formula-field { flex: 1 1 90px; }
      .curve input { flex: none; }
      .curve pb-number { flex: none; width: 48px; }
      .curve button.icon { width: 24px; }
    `,
  ];

  @state() private type: Column["type"] = "place";
  @state() private filter = "";
  /** A pattern that does not parse stays in the field, and out of the view. */
  @state() private draft?: string;

  private choose(part: Partial<Selection>, merge?: string): void {
    this.change("Choose columns", { selection: { ...this.spec.selection, ...part } }, merge);
  }

  private list(names: readonly string[]): void {
    this.draft = undefined;
    this.choose({ ...NO_PATTERN, names });
  }

  private add(name: string, chosen: readonly string[]): void {
    const { pattern, names = [] } = this.spec.selection;
    if (pattern) this.choose({ names: [...names, name] });
    else this.list([...chosen, name]);
  }

  private typePattern(event: Event): void {
    const pattern = textOf(event);
    this.draft = problemWith(pattern) ? pattern : undefined;
    if (this.draft !== undefined) return;
    const { names, earlier, colours, pattern: before } = this.spec.selection;
    if (pattern) this.choose(before ? { pattern } : { pattern, names: undefined, earlier: names }, "pattern");
    else if (before) {
      // Columns that were ticked beside the pattern stay too.
      const usual = selectColumns({ colours }, this.available).map(({ name }) => name);
      const restored = names && [...new Set([...(earlier ?? usual), ...names])];
      this.choose({ ...NO_PATTERN, names: restored ?? earlier }, "pattern");
    }
  }

  /** Only a simulation or a sweep has runs to work a formula out in. */
  private get canCalculate(): boolean {
    return (
      this.sources.some((each) => simulatedOverTime(each) || hasCurves(each.table)) &&
      this.available.some(({ type }) => type === "place")
    );
  }

  private get names(): string[] {
    return this.available.map(({ name }) => name);
  }

  private isOwnFormula(name: string): boolean {
    return isFormula(name) && this.canCalculate && !this.available.some((column) => column.name === name);
  }

  /** The curve keeps its place and its style. */
  private rewrite(from: string, to: string): void {
    const { selection, curves, xColumn } = this.spec;
    const now = (name: string) => (name === from ? to : name);
    this.change("Change a formula", {
      selection: { ...selection, names: [...new Set(selection.names?.map(now))] },
      curves: curves?.map((curve) => ({ ...curve, name: now(curve.name) })),
      xColumn: xColumn && now(xColumn),
    });
  }

  private renderAvailable(available: readonly Column[], chosen: readonly string[]) {
    const { pattern = "", invert = false, nodes } = this.spec.selection;
    const colours = foldingOf(this.spec.selection, available);
    const types = TYPES.filter(([type]) => available.some((column) => column.type === type));
    const type = types.some(([each]) => each === this.type) ? this.type : (types[0]?.[0] ?? "place");
    const offered = available.filter((column) => column.type === type && hasFolding(column, colours));
    const filter = offered.length > 12 ? this.filter.toLowerCase() : "";
    const found = filter ? offered.filter(({ name }) => name.toLowerCase().includes(filter)) : offered;
    const isChosen = new Set(chosen);
    const toggle = (name: string) => (on: boolean) =>
      on ? this.add(name, chosen) : this.list(chosen.filter((each) => each !== name));
    const problem = problemWith(this.draft ?? pattern);
    return html`<section class="stack" aria-label="Available columns">
      <header class="row">
        ${segmented("Kind of column", types, type, (type) => (this.type = type))}
        ${available.some((column) => column.folded || column.instanceOf) ? select("Coloured nodes", FOLDINGS, colours, (colours) => this.choose({ colours })) : nothing}
      </header>
      ${offered.length > 12 ? textInput("Find a column", this.filter, (text) => (this.filter = text ?? ""), "Find") : nothing}
      <div class="list">
        ${repeat(
          found.slice(0, MOST_LISTED),
          ({ name }) => name,
          ({ name }) => checkbox(name, isChosen.has(name), toggle(name)),
        )}
        ${found.length === 0 ? html`<p class="hint">None.</p>` : nothing}
        ${found.length > MOST_LISTED ? html`<p class="hint">And ${formatNumber(found.length - MOST_LISTED)} more: find them by name.</p>` : nothing}
      </div>
      <div class="row">
        <input
          class="pattern"
          aria-label="Regular expression"
          placeholder="Regular expression"
          spellcheck="false"
          aria-invalid=${problem !== undefined}
          .value=${live(this.draft ?? pattern)}
          @input=${this.typePattern}
        />
        ${
          pattern
            ? html`${select("Where to match", SCOPES, nodes ?? "usual", (scope) => this.choose({ nodes: scope === "usual" ? undefined : scope }))}
              ${checkbox("Invert", invert, (on) => this.choose({ invert: on || undefined }))}`
            : nothing
        }
      </div>
      ${problem ? html`<p class="notice error" role="alert">${problem}</p>` : nothing}
      ${this.canCalculate ? html`<pb-formula-field .names=${this.names} @formula-change=${({ detail }: CustomEvent<string>) => isChosen.has(detail) || this.add(detail, chosen)}></pb-formula-field>` : nothing}
    </section>`;
  }

  private renderCurve(name: string, index: number, chosen: readonly string[]) {
    const { xColumn, ...common } = this.spec;
    // A sweep's curves are styled by their points.
    const viewer = this.sources.some(isSweep) ? undefined : common.viewer;
    const style = stylesOf(this.spec).get(name);
    const order = viewer === "xy" ? chosen.slice(0, index).filter((each) => each !== xColumn).length : index;
    const width = { ...WIDTHS, placeholder: String(common.width ?? DEFAULT_WIDTH) };
    const fault = this.isOwnFormula(name) && this.sources.map(({ table }) => table.refused?.[name]).find(Boolean);
    return html`<div class="curve">
      <input
        type="color"
        aria-label="Colour of ${name}"
        ?hidden=${viewer !== "xy" && viewer !== "histogram"}
        .value=${style?.colour ?? PRINT_THEME.series(order)}
        @input=${(event: Event) => this.restyle(name, { colour: textOf(event) })}
      />
      ${
        this.isOwnFormula(name)
          ? html`<pb-formula-field .formula=${name} .names=${this.names} @formula-change=${({ detail }: CustomEvent<string>) => this.rewrite(name, detail)}></pb-formula-field>`
          : html`<span class="name" title=${name}>${name}</span>`
      }
      ${
        viewer === "xy"
          ? html`${select(`Marks of ${name}`, MARKS, style?.marks ?? common.marks ?? "lines", (marks) => this.restyle(name, { marks }))}
            ${select(`Line style of ${name}`, LINES, style?.line ?? common.line ?? "solid", (line) => this.restyle(name, { line }))}
            ${numberInput(`Width of ${name}`, style?.width, (width) => this.restyle(name, { width }), width)}`
          : nothing
      }
      <button class="icon" aria-label="Move ${name} up" ?disabled=${index === 0} @click=${() => this.list(chosen.toSpliced(index - 1, 2, name, chosen[index - 1]))}>${icon(ArrowUp)}</button>
      <button class="icon" aria-label="Remove ${name}" @click=${() => this.list(chosen.toSpliced(index, 1))}>${icon(X)}</button>
    </div>
    ${fault ? html`<p class="notice error" role="alert">${fault}</p>` : nothing}`;
  }

  protected override render() {
    const { available } = this;
    const { selection } = this;
    const usable = selection.pattern && problemWith(selection.pattern) ? { names: selection.names ?? [] } : selection;
    const chosen = [
      ...new Set([...(selection.names ?? []), ...selectColumns(usable, available).map(({ name }) => name)]),
    ];
    return html`${this.renderAvailable(available, chosen)}
      <section class="stack" aria-label="Shown columns">
        <header class="row">
          <h2>Shown</h2><span class="chip">${formatNumber(chosen.length)}</span><span class="spacer"></span>
          <button class="quiet" ?disabled=${chosen.length === 0} @click=${() => this.list([])}>Clear</button>
        </header>
        <div class="chosen">
          ${repeat(
            chosen.slice(0, MOST_STYLED),
            (name) => name,
            (name, index) => this.renderCurve(name, index, chosen),
          )}
          ${chosen.length > MOST_STYLED ? html`<p class="hint">And ${formatNumber(chosen.length - MOST_STYLED)} more.</p>` : nothing}
        </div>
      </section>`;
  }
}
