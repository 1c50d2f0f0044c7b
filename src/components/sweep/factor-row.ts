import { groups } from "d3-array";
import { css, html, LitElement, nothing, type PropertyValues } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { X } from "lucide";
import { levelsOf } from "../../engine/experiment/design.ts";
import { InputError } from "../../engine/problem.ts";
import { type Factor, factorName } from "../../engine/results/sweep.ts";
import { formatList, parseList } from "../controls/decimal.ts";
import { textOf } from "../controls/events.ts";
import { icon } from "../controls/icon.ts";
import { select } from "../controls/select.ts";
import { controls } from "../styles/controls.ts";
import { checkbox, choicesOf, fieldStyles, inline, numberInput } from "../view/fields.ts";
import { keyOf, type Variable } from "./plan-edits.ts";
import { rowStyles } from "./row.ts";

type Numeric = Extract<Factor, { name: string }>;

const SPACINGS = choicesOf({ linear: "Linear range", log: "Log range", list: "List" });
const MOST_LISTED = 20;

function respaced(factor: Numeric, spacing: (typeof SPACINGS)[number][0]): Factor {
  const { name } = factor;
  if (spacing === "list") {
    const fewer = factor.kind === "range" ? { ...factor, count: Math.min(factor.count, MOST_LISTED) } : factor;
    return { kind: "list", name, values: levelsOf(fewer).map((level) => Number(Number(level).toPrecision(4))) };
  }
  const { from, to, count } =
    factor.kind === "range"
      ? factor
      : { from: Math.min(...factor.values), to: Math.max(...factor.values), count: Math.max(2, factor.values.length) };
  if (spacing === "linear") return { kind: "range", name, from, to, count };
  const top = to > 0 ? to : 1;
  return { kind: "range", name, from: from > 0 ? from : top / 100, to: top, count, log: true };
}

/** One thing that a sweep varies. It emits `row-change` with the new factor, or `null` to be removed. */
@customElement("pb-factor-row")
export class FactorRow extends LitElement {
  static override styles = [controls, fieldStyles, rowStyles, css`.check { margin-right: var(--space-2); }`];

  @property({ attribute: false }) factor!: Factor;
  /** Those that no other row has taken. */
  @property({ attribute: false }) variables: readonly Variable[] = [];
  /** A Latin hypercube has no steps. */
  @property({ type: Boolean }) sampled = false;
  @state() private draft?: { readonly text: string; readonly problem?: string };

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("factor")) this.draft = undefined;
  }

  private send(detail?: Factor): void {
    this.dispatchEvent(new CustomEvent("row-change", { detail }));
  }

  private typeList(name: string, text: string): void {
    try {
      this.send({ kind: "list", name, values: parseList(text) });
      this.draft = undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.draft = { text, problem: error.message };
    }
  }

  private renderNumbers(factor: Numeric) {
    const { name } = factor;
    const spacing = select(
      `Spacing of ${name}`,
      SPACINGS,
      factor.kind === "list" ? "list" : factor.log ? "log" : "linear",
      (next) => this.send(respaced(factor, next)),
    );
    if (factor.kind === "list") {
      return html`${spacing}<input
          class="text"
          aria-label="Values of ${name}"
          aria-invalid=${this.draft?.problem !== undefined}
          .value=${live(this.draft?.text ?? formatList(factor.values))}
          @input=${(event: Event) => (this.draft = { text: textOf(event) })}
          @change=${(event: Event) => this.typeList(name, textOf(event))}
        />`;
    }
    const number = (caption: string, key: "from" | "to" | "count", options = {}) =>
      inline(
        caption,
        numberInput(`${name} ${caption}`, factor[key], (value) => this.send({ ...factor, [key]: value }), {
          required: true,
          ...options,
        }),
      );
    return html`${spacing}${number("from", "from")}${number("to", "to")}${this.sampled ? nothing : number("points", "count", { integer: true, min: 1 })}`;
  }

  private renderSets(factor: Exclude<Factor, Numeric>, variable?: Variable) {
    const known = variable ? levelsOf(variable.suggest()).map(String) : [];
    const all = [...new Set([...known, ...factor.sets])];
    const toggle = (set: string) => (on: boolean) =>
      this.send({ ...factor, sets: all.filter((each) => (each === set ? on : factor.sets.includes(each))) });
    return all.map((set) => checkbox(set, factor.sets.includes(set), toggle(set)));
  }

  protected override render() {
    const { factor, variables } = this;
    const key = keyOf(factor);
    const variable = variables.find((each) => each.key === key);
    const choose = (event: Event) =>
      this.send(variables.find((each) => each.key === textOf(event))?.suggest() ?? factor);
    const options = groups(variables, ({ heading }) => heading).map(
      ([heading, members]) => html`<optgroup label=${heading}>
        ${members.map((each) => html`<option value=${each.key} .selected=${live(each.key === key)}>${each.label}</option>`)}
      </optgroup>`,
    );
    return html`<div class="row">
        <select aria-label="What to vary" @change=${choose}>
          ${variable ? nothing : html`<option value=${key} selected>${factorName(factor)}</option>`}${options}
        </select>
        ${"name" in factor ? this.renderNumbers(factor) : this.renderSets(factor, variable)}
      </div>
      <button class="icon" aria-label="Stop varying ${factorName(factor)}" @click=${() => this.send()}>${icon(X)}</button>
      ${this.draft?.problem ? html`<p class="hint problem" role="alert">${this.draft.problem}</p>` : nothing}`;
  }
}
