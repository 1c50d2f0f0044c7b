import { html } from "lit";
import { live } from "lit/directives/live.js";
import { textOf } from "./events.ts";

/** A native select among `[value, text]` pairs. A value that is not among them is shown as missing. */
export function select<Value extends string>(
  label: string,
  choices: readonly (readonly [Value, string])[],
  value: Value,
  onChange: (value: Value) => void,
) {
  const known = choices.some(([each]) => each === value);
  const all = known ? choices : [[value, value ? `${value} (missing)` : "Choose…"], ...choices];
  return html`<select aria-label=${label} aria-invalid=${!known} @change=${(event: Event) => onChange(textOf(event) as Value)}>
    ${all.map(([each, text]) => html`<option value=${each} .selected=${live(each === value)}>${text}</option>`)}
  </select>`;
}

export const asChoices = (names: readonly string[]) => names.map((name) => [name, name] as const);
