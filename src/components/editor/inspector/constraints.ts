import { html, nothing } from "lit";
import { Plus } from "lucide";
import { constrain, constraintsOn } from "../../../engine/edit/declarations.ts";
import { declaredFields } from "../../../engine/edit/fields.ts";
import type { Constraint, Place } from "../../../engine/net/net.ts";
import { icon } from "../../controls/icon.ts";
import type { Editing } from "../editing.ts";
import { fieldControl, problemsOf } from "../field-control.ts";
import { problemList } from "../problems.ts";

/** The constraints that name a solved place, and a way to add the one that it lacks. */
export function constraintsOf(editing: Editing, place: Place) {
  const { net, problems, readonly } = editing;
  const own = constraintsOn(net, place.name);
  const entry = (constraint: Constraint) => {
    const [, equation] = declaredFields(net, "constraint", constraint);
    const label = `Constraint ${constraint.name}`;
    return html`<div class="field"><span>${label}</span>${fieldControl(editing, equation, label)}</div>
      ${problemList(editing, problemsOf(problems, equation.subject), false)}`;
  };
  const isShort = own.length === 0 && (net.constraints?.length ?? 0) < net.places.filter(({ solved }) => solved).length;
  const add = () => editing.apply("Add constraint", (current) => constrain(current, place));
  return html`${own.map(entry)}
    ${isShort && !readonly ? html`<div><button @click=${add}>${icon(Plus)}Add constraint</button></div>` : nothing}`;
}
