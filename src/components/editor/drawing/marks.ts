import { keyOf, subjectKey } from "../../../engine/edit/element.ts";
import type { Mark } from "../../net/layer.ts";
import type { Editing } from "../editing.ts";

/** The selection, and a ring on whatever has a problem. */
export function marksOf({ scene, selection, problems }: Editing): Map<string, Mark> {
  const faults = new Map<string, Mark>();
  for (const { subject, severity } of problems) {
    if (subject && faults.get(subjectKey(subject)) !== "error") faults.set(subjectKey(subject), severity);
  }
  const marks = new Map<string, Mark>();
  for (const { key, element } of faults.size > 0 ? [...scene.nodes, ...scene.arcs] : []) {
    const fault = element.type !== "subnet" && element.type !== "note" && faults.get(subjectKey(element));
    if (fault) marks.set(key, fault);
  }
  for (const element of selection) marks.set(keyOf(element), "selected");
  return marks;
}
