import { html } from "lit";
import { live } from "lit/directives/live.js";
import { checkNet } from "../../engine/compile/check.ts";
import { outcomeOf } from "../../engine/edit/change.ts";
import { subjectKey } from "../../engine/edit/element.ts";
import type { Field } from "../../engine/edit/fields.ts";
import { suggestionsFor } from "../../engine/edit/suggestions.ts";
import type { Net } from "../../engine/net/net.ts";
import { InputError, type Problem, type Subject } from "../../engine/problem.ts";
import { textOf } from "../controls/events.ts";
import type { Editing } from "./editing.ts";
import { tidyNumber } from "./numbers.ts";
import "./text-field.ts";

export function problemsOf(problems: readonly Problem[], subject: Subject): Problem[] {
  const key = subjectKey(subject);
  return problems.filter((problem) => problem.subject && subjectKey(problem.subject) === key);
}

/** A problem in any set but the first ends with that set's name. */
function fieldProblems(problems: readonly Problem[], { subject, property, set = 0 }: Field, net: Net): Problem[] {
  const sets = property === "rates" ? net.rateSets : net.valueSets;
  const setOf = ({ message }: Problem) =>
    Math.max(
      0,
      sets.findIndex((name) => message.endsWith(` set ${name})`)),
    );
  return problemsOf(problems, subject).filter((problem) => problem.field === property && setOf(problem) === set);
}

/** What would be wrong if the field held `text`. */
function checkDraft(editing: Editing, field: Field, text: string): Problem | undefined {
  try {
    const { net } = outcomeOf(field.edit(editing.net, tidyNumber(text, field)));
    return field.kind === "formula" ? fieldProblems(checkNet(net), field, net)[0] : undefined;
  } catch (error) {
    if (error instanceof InputError) return error.problem;
    throw error;
  }
}

/** A select that shows `value` again if the choice is refused. */
export function picker<Value extends string>(
  label: string,
  value: string,
  options: readonly Value[],
  choose: (value: Value) => void,
  disabled: boolean,
  textFor: (value: Value) => string = String,
) {
  const known = options.some((option) => option === value);
  return html`<select aria-label=${label} ?disabled=${disabled} @change=${(event: Event) => choose(textOf(event) as Value)}>
    ${known ? "" : html`<option value="" disabled .selected=${live(true)}>${value}</option>`}
    ${options.map((option) => html`<option value=${option} .selected=${live(option === value)}>${textFor(option)}</option>`)}
  </select>`;
}

/** The control that edits a field. `bare` is for a table's cell. */
export function fieldControl(editing: Editing, field: Field, label = field.label, bare = false) {
  const { kind, value, property } = field;
  const step =
    property === "name" ? "Rename" : `Edit ${field.set === undefined ? field.label.toLowerCase() : property}`;
  const apply = (text: string) => editing.apply(step, (net) => field.edit(net, text));
  if (kind === "choice") return picker(label, value, field.options ?? [], apply, editing.readonly);
  if (kind === "flag") {
    return html`<input
      type="checkbox"
      aria-label=${label}
      ?disabled=${editing.readonly}
      .checked=${live(value !== "")}
      @change=${() => apply(value ? "" : "true")}
    />`;
  }
  const invalid = fieldProblems(editing.problems, field, editing.net).some(({ severity }) => severity === "error");
  return html`<pb-text-field
    .label=${label}
    .value=${value}
    .placeholder=${field.placeholder ?? ""}
    .readonly=${editing.readonly}
    .invalid=${invalid}
    .multiline=${property === "comment"}
    ?mono=${kind === "formula"}
    ?bare=${bare}
    .commit=${(text: string) => editing.attempt(step, (net) => field.edit(net, tidyNumber(text, field)))}
    .check=${(text: string) => checkDraft(editing, field, text)}
    .suggest=${kind === "formula" || field.options ? () => suggestionsFor(editing.net, field) : undefined}
  ></pb-text-field>`;
}
