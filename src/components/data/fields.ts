import { html, nothing } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { withColumn } from "../../formats/data/edits.ts";
import { type DataSheet, isKey, isSpread, labelOf } from "../../formats/data/sheet.ts";
import { textOf } from "../controls/events.ts";
import { fitText } from "../controls/fit-text.ts";
import { select } from "../controls/select.ts";
import type { Edit } from "./commands.ts";

/** It reports its text when it is left, and nothing for none. What is being typed survives a redraw. */
export function textField(
  label: string,
  value: string | undefined,
  onChange: (text?: string) => void,
  hints: { placeholder?: string; list?: string; invalid?: boolean } = {},
) {
  return html`<label class="field"><span>${label}</span>
    <input .value=${value ?? ""} placeholder=${hints.placeholder ?? nothing} list=${hints.list ?? nothing} aria-invalid=${hints.invalid ?? nothing}
      spellcheck="false" @change=${(event: Event) => onChange(textOf(event).trim() || undefined)} />
  </label>`;
}

function columnFields(sheet: DataSheet, column: number, edit: Edit) {
  const own = sheet.columns[column];
  const field = (label: string, key: "label" | "condition" | "unit", placeholder: string) =>
    textField(label, own[key], (text) => edit((now) => withColumn(now, column, { [key]: text }), "Describe column"), {
      placeholder,
    });
  const measures = own.role === "value" || isSpread(own);
  if (!measures && !isKey(own)) return nothing;
  return html`<fieldset>
    <legend>Column ${own.header || column + 1}</legend>
    <div class="fields">
      ${own.role === "time" ? nothing : field(isSpread(own) ? "Belongs to" : "Measures", "label", labelOf(sheet, column))}
      ${measures ? field("Condition", "condition", "none") : nothing}${field("Unit", "unit", "none")}
    </div>
  </fieldset>`;
}

/** The settings of the selected column, and of the whole sheet. */
export function renderFields(sheet: DataSheet, column: number, edit: Edit) {
  const set = (fields: Partial<DataSheet>, label: string) => edit((now) => ({ ...now, ...fields }), label);
  const bars = [
    ["", "As given, or SD"],
    ["sd", "SD"],
    ["se", "Standard error"],
  ] as const;
  const marks = [
    ["", "Automatic"],
    ["point", "Point: 1,234.5"],
    ["comma", "Comma: 1.234,5"],
  ] as const;
  return html`${keyed(column, columnFields(sheet, Math.min(column, sheet.columns.length - 1), edit))}
    <fieldset>
      <legend>Whole table</legend>
      <div class="fields">
        <label class="field"><span>Error bars</span>
          ${select("Error bars", bars, sheet.bars ?? "", (kind) => set({ bars: kind || undefined }, "Choose error bars"))}
        </label>
        <label class="field"><span>Decimal mark</span>
          ${select("Decimal mark", marks, sheet.decimal === "unknown" ? "" : (sheet.decimal ?? ""), (mark) => set({ decimal: mark || undefined }, "Choose decimal mark"))}
        </label>
        <label class="field wide"><span>Title</span>
          <textarea ${fitText()} rows="1" .value=${sheet.title ?? ""} placeholder="Where the data come from"
            @change=${(event: Event) => set({ title: textOf(event).trim() || undefined }, "Edit title")}></textarea>
        </label>
      </div>
    </fieldset>`;
}
