import { html, nothing } from "lit";
import { ARC_STYLES, styleOf } from "../../../engine/edit/add.ts";
import type { Outcome } from "../../../engine/edit/change.ts";
import { convertArcs, convertPlaces, convertTransitions } from "../../../engine/edit/convert.ts";
import type { NetElement } from "../../../engine/edit/element.ts";
import { type Net, PLACE_KINDS, TRANSITION_KINDS } from "../../../engine/net/net.ts";
import { capitalised } from "../../../engine/wording.ts";
import type { Editing } from "../editing.ts";
import { picker } from "../field-control.ts";

export type Convertible = "place" | "transition" | "arc";

/** Shows the kind that the elements share, and converts them all to another. */
export function kindPicker(
  editing: Editing,
  type: Convertible,
  label: string,
  kinds: readonly string[],
  elements: readonly NetElement[],
) {
  const choice = <Kind extends string>(
    options: readonly Kind[],
    convert: (net: Net, elements: readonly NetElement[], kind: Kind) => Outcome,
  ) => {
    const choose = (kind: Kind) => editing.apply(`Convert to ${kind}`, (net) => convert(net, elements, kind));
    return picker(
      label,
      new Set(kinds).size === 1 ? kinds[0] : "Mixed",
      options,
      choose,
      editing.readonly,
      capitalised,
    );
  };
  if (type === "arc") return choice(ARC_STYLES, convertArcs);
  return type === "place" ? choice(PLACE_KINDS, convertPlaces) : choice(TRANSITION_KINDS, convertTransitions);
}

/** One picker for each of the places, transitions and arcs in the selection. */
export function selectionKinds(editing: Editing) {
  const items = editing.selectedItems;
  return (["place", "transition", "arc"] as const).map((type) => {
    const kinds = items.flatMap((item) =>
      item.element.type !== type || item.type === "note"
        ? []
        : [item.type === "arc" ? styleOf(item.arc.kind) : item.kind],
    );
    if (kinds.length === 0) return nothing;
    const label = items.length === 1 ? "Kind" : `Kind of ${type}s`;
    const control = kindPicker(editing, type, label, kinds, editing.selection);
    return items.length === 1 ? control : html`<label class="field"><span>${label}</span>${control}</label>`;
  });
}
