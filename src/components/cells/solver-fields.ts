import { html } from "lit";
import { FIELD_LABELS, type SolverCell } from "../../cells/kinds/solver.ts";
import { type SolverSettings, withDefaults } from "../../engine/spec/settings.ts";
import "../controls/number-field.ts";
import { select } from "../controls/select.ts";
import { CellBody } from "./body.ts";
import { CHOICES, type ChoiceKey, NUMBERS, type NumberKey } from "./solver-options.ts";

/** The controls that a solver has both open and collapsed. */
export abstract class SolverFields extends CellBody<SolverCell> {
  protected get settings(): SolverSettings {
    return withDefaults(this.cell.settings);
  }

  protected set(key: keyof SolverSettings, value: unknown): void {
    this.change({ settings: { ...this.cell.settings, [key]: value } }, "Change solver");
  }

  protected picker(key: ChoiceKey) {
    const { label, options } = CHOICES[key];
    const choices = Object.entries(options).map(([name, [text]]) => [name, text] as const);
    return select(label, choices, this.settings[key], (name) => this.set(key, name));
  }

  protected field(key: NumberKey) {
    const { absent, integer } = NUMBERS[key];
    return html`<pb-number optional label=${FIELD_LABELS[key]} placeholder=${absent ?? ""} ?integer=${integer} .value=${this.settings[key]}
      @value-change=${({ detail }: CustomEvent<number | undefined>) => this.set(key, detail)}></pb-number>`;
  }
}
