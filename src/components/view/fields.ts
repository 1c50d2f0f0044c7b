import { css, html, nothing } from "lit";
import { live } from "lit/directives/live.js";
import "../controls/number-field.ts";
import { textOf } from "../controls/events.ts";

type Choices<Value extends string> = readonly (readonly [value: Value, label: string])[];

export const choicesOf = <Value extends string>(labels: Readonly<Record<Value, string>>) =>
  Object.entries(labels) as [Value, string][];

export const fieldStyles = css`
  .check { display: inline-flex; align-items: center; gap: 6px; min-height: 30px; white-space: nowrap; }
  .inline { display: inline-flex; align-items: center; gap: 6px; min-width: 0; max-width: 100%; }
  .inline > span { color: var(--muted); white-space: nowrap; }
  .inline > select { max-width: 200px; }
  h2 { margin: 0; font-size: var(--text-sm); font-weight: 600; }
`;

interface NumberOptions {
  readonly placeholder?: string;
  readonly min?: number;
  readonly max?: number;
  readonly integer?: boolean;
  readonly required?: boolean;
}

export function numberInput(
  label: string,
  value: number | undefined,
  change: (value?: number) => void,
  options: NumberOptions = {},
) {
  return html`<pb-number
    label=${label}
    placeholder=${options.placeholder ?? (options.required ? "" : "auto")}
    .value=${value}
    .min=${options.min}
    .max=${options.max}
    ?integer=${options.integer}
    ?optional=${!options.required}
    @value-change=${(event: CustomEvent<number | undefined>) => {
      event.stopPropagation();
      change(event.detail);
    }}
  ></pb-number>`;
}

export function textInput(
  label: string,
  value: string | undefined,
  change: (value?: string) => void,
  placeholder?: string,
) {
  return html`<input
    aria-label=${label}
    placeholder=${placeholder ?? nothing}
    .value=${value ?? ""}
    @input=${(event: Event) => change(textOf(event) || undefined)}
  />`;
}

export function checkbox(label: string, checked: boolean, change: (checked: boolean) => void, name = label) {
  return html`<label class="check">
    <input type="checkbox" aria-label=${name} .checked=${live(checked)} @change=${() => change(!checked)} />${label}
  </label>`;
}

export function segmented<Value extends string>(
  label: string,
  choices: Choices<Value>,
  value: Value,
  change: (value: Value) => void,
) {
  return html`<div class="segmented" role="group" aria-label=${label}>
    ${choices.map(([each, text]) => html`<button aria-pressed=${each === value} @click=${() => each !== value && change(each)}>${text}</button>`)}
  </div>`;
}

/** A caption above a control. */
export const field = (caption: string, control: unknown) =>
  html`<label class="field"><span>${caption}</span>${control}</label>`;

/** A caption beside a control. */
export const inline = (caption: string, control: unknown) =>
  html`<label class="inline"><span>${caption}</span>${control}</label>`;
