import { css, html, nothing } from "lit";
import { customElement } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import { repeat } from "lit/directives/repeat.js";
import { X } from "lucide";
import { mergeValues } from "../../cells/edits.ts";
import { layered, startingPoint } from "../../cells/experiments/setup.ts";
import type { ValuesCell } from "../../cells/kinds/values.ts";
import type { Slider } from "../../cells/sliders.ts";
import { type SliderRow, sliderRows } from "../../cells/sliders.ts";
import { inSet, type Net } from "../../engine/net/net.ts";
import { givenQuantities } from "../../engine/net/quantities.ts";
import type { Values } from "../../engine/net/values.ts";
import { formatNumber } from "../../views/plot/numbers.ts";
import { textOf } from "../controls/events.ts";
import { icon } from "../controls/icon.ts";
import { asChoices, select } from "../controls/select.ts";
import { controls } from "../styles/controls.ts";
import { CellBody } from "./body.ts";
import "./slider.ts";

type Group = readonly [label: string, names: readonly string[]];

/** A select that acts as a button with a long list. */
function adder(label: string, groups: readonly Group[], add: (name: string) => void) {
  const filled = groups.filter(([, names]) => names.length > 0);
  const choose = (event: Event) => {
    add(textOf(event));
    (event.target as HTMLSelectElement).selectedIndex = 0;
  };
  if (filled.length === 0) return nothing;
  return html`<select class="adder" aria-label=${label} @change=${choose}>
    <option hidden>${label}</option>
    ${filled.map(([group, names]) => html`<optgroup label=${group}>${names.map((name) => html`<option value=${name}>${name}</option>`)}</optgroup>`)}
  </select>`;
}

@customElement("pb-values-cell")
export class ValuesCellBody extends CellBody<ValuesCell> {
  static override styles = [
    controls,
    css`
      :host { display: block; padding: 0 var(--space-3) var(--space-3) var(--space-4); }
      .sliders { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(400px, 100%), 1fr)); gap: var(--space-1) var(--space-5); }
      .sets { gap: var(--space-2) var(--space-4); }
      .rate { flex-wrap: nowrap; }
      .rate input { flex: 1; }
      .adder { field-sizing: content; margin-left: -9px; border-color: transparent; color: var(--muted); font-weight: 500; cursor: pointer; }
      .adder:hover { background-color: var(--sunken); }
      .adders { gap: var(--space-4); }
      .stack { gap: var(--space-2); }
    `,
  ];

  /** What holds where this cell changes nothing. */
  private get base(): Values {
    const { model, base } = this.output;
    return model && base ? startingPoint(model, base) : {};
  }

  private set(values: Values, label: string, merge?: string): void {
    this.change({ values: mergeValues(this.cell.values, values) }, label, merge);
  }

  private without(name: string): Values {
    const { values } = this.cell;
    const overrides = values.overrides?.filter((each) => each.name !== name);
    return mergeValues({ ...values, overrides }, {});
  }

  private renderSets(net: Net) {
    const { values } = this.cell;
    const { base } = this;
    const setsIn = ({ valueSets }: Values) => new Map(valueSets?.map(({ group, set }) => [group, set]));
    const chosen = setsIn(layered(base, values));
    const varied = net.constants.filter((constant) => constant.values.slice(1).some((formula) => formula.trim()));
    const groups = new Set([...varied.map(({ group }) => group), ...chosen.keys()]);
    const chooseValues = (group: string, set: string) => {
      const others = values.valueSets?.filter((each) => each.group !== group);
      const valueSets = set === (setsIn(base).get(group) ?? net.valueSets[0]) ? [] : [{ group, set }];
      this.change({ values: mergeValues({ ...values, valueSets: others }, { valueSets }) }, "Choose value set");
    };
    const chooseRates = (set: string) =>
      this.change(
        { values: { ...values, rateSet: set === (base.rateSet ?? net.rateSets[0]) ? undefined : set } },
        "Choose rate set",
      );
    const picker = (
      text: string,
      label: string,
      sets: readonly string[],
      set: string | undefined,
      choose: (set: string) => void,
    ) =>
      html`<label class="row"><span class="hint">${text}</span>${select(label, asChoices(sets), set ?? sets[0], choose)}</label>`;
    const pickers = [...groups].map((group) =>
      picker(group, `Value set of ${group}`, net.valueSets, chosen.get(group), (set) => chooseValues(group, set)),
    );
    if (net.rateSets.length > 1 || values.rateSet !== undefined) {
      pickers.push(picker("Rate set", "Rate set", net.rateSets, values.rateSet ?? base.rateSet, chooseRates));
    }
    return pickers.length > 0 ? html`<div class="row sets">${pickers}</div>` : nothing;
  }

  private renderSlider(row: SliderRow, rows: readonly SliderRow[]) {
    const { name } = row.slider;
    const sliders = rows.map(({ slider }) => slider);
    const override = ({ detail: value }: CustomEvent<number | null>) =>
      value === null
        ? this.change({ values: this.without(name) }, `Reset ${name}`)
        : this.set({ overrides: [{ name, value }] }, `Set ${name}`, name);
    const setRange = ({ detail }: CustomEvent<Slider>) =>
      this.change({ sliders: sliders.map((slider) => (slider.name === name ? detail : slider)) }, "Change range");
    const remove = () =>
      this.change(
        { sliders: sliders.filter((slider) => slider.name !== name), values: this.without(name) },
        "Remove slider",
      );
    return html`<pb-slider .row=${row} .readonly=${this.readonly} @override=${override} @range-change=${setRange} @slider-remove=${remove}></pb-slider>`;
  }

  private renderRate({ transition, rate }: NonNullable<Values["rates"]>[number]) {
    const { values } = this.cell;
    const rates = values.rates?.filter((each) => each.transition !== transition);
    const remove = () => this.change({ values: mergeValues({ ...values, rates }, {}) }, "Restore rate");
    return html`<div class="row rate">
      <span>Rate of ${transition}</span>
      <input class="mono" aria-label="Rate of ${transition}" spellcheck="false" .value=${rate} ?readonly=${this.readonly}
        @change=${(event: Event) => this.set({ rates: [{ transition, rate: textOf(event) }] }, "Replace rate")} />
      ${this.readonly ? nothing : html`<button class="icon" aria-label="Restore the rate of ${transition}" title="Back to the model's rate" @click=${remove}>${icon(X)}</button>`}
    </div>`;
  }

  private renderAdders(net: Net, rows: readonly SliderRow[]) {
    const { rates = [], rateSet } = this.cell.values;
    const used = new Set([...rows.map(({ slider }) => slider.name), ...rates.map(({ transition }) => transition)]);
    const unused = (elements: readonly { name: string }[]) =>
      elements.map(({ name }) => name).filter((name) => !used.has(name));
    const addSlider = (name: string) =>
      this.change({ sliders: sliderRows(net, this.cell, this.base, [name]).map(({ slider }) => slider) }, "Add slider");
    const addRate = (transition: string) => {
      const drawn = net.transitions.find(({ name }) => name === transition)?.rates ?? [];
      this.set({ rates: [{ transition, rate: inSet(drawn, net.rateSets.indexOf(rateSet ?? "")) }] }, "Replace rate");
    };
    return html`<div class="row adders">
      ${adder(
        "Add slider",
        [
          ["Constants", unused(net.constants)],
          ["Initial markings", givenQuantities(net).filter((name) => !used.has(name))],
        ],
        addSlider,
      )}
      ${adder("Replace a rate", [["Transitions", unused(net.transitions)]], addRate)}
    </div>`;
  }

  private renderStart() {
    const after = this.output.base?.after;
    if (!after) return nothing;
    const time = after.ends ? `, at time ${formatNumber(after.ends.time, 8)}` : "";
    return html`<p class="hint">Each run goes on where ${after.cell} left it${time}, with its values and timers. The solver's times count from there.</p>`;
  }

  protected override render() {
    const net = this.output.model;
    if (!net) return nothing;
    const rows = sliderRows(net, this.cell, this.base);
    const { rates, rateSet } = this.cell.values;
    const names = rows.map(({ slider }) => slider.name).join();
    const width = Math.min(16, Math.max(3, ...rows.map(({ slider }) => slider.name.length)));
    if (rows.length + net.constants.length + net.places.length + net.transitions.length === 0) {
      return html`<p class="hint">The model's constants and initial markings get their sliders here.</p>`;
    }
    return html`<div class="stack">
      ${this.renderStart()}${this.renderSets(net)}
      <div class="sliders" style="--name-width: ${width + 0.5}ch" ?hidden=${rows.length === 0}>
        ${repeat(
          rows,
          ({ slider }) => slider.name,
          (row) => this.renderSlider(row, rows),
        )}
      </div>
      ${repeat(
        rates ?? [],
        ({ transition }) => transition,
        (rate) => this.renderRate(rate),
      )}
      ${this.readonly ? nothing : guard([net, rates, rateSet, names], () => this.renderAdders(net, rows))}
    </div>`;
  }
}
