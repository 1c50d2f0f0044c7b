import { joinArcs } from "../../engine/convert/parallel-arcs.ts";
import { subjectKey } from "../../engine/edit/element.ts";
import { ARC_KINDS, type Arc, type ArcKind } from "../../engine/net/net.ts";
import { errorAt, type XmlElement } from "../xml.ts";
import { commentOf, type SnoopyDocument, sourceOf, textOf } from "./document.ts";
import type { Drawing } from "./read-graphics.ts";
import { type NodeEnd, selectedExpression } from "./read-nodes.ts";
import { EDGE_CLASSES } from "./vocabulary.ts";

const OLD_CLASSES = new Map([
  ["Test Edge", EDGE_CLASSES.read],
  ["Self-modifying arc", EDGE_CLASSES.input],
]);

function kindOf(className: string, element: XmlElement): ArcKind {
  const plain = className.replace(/, Continuous$/, "");
  const kind = ARC_KINDS.find(
    (each) => each !== "output" && each !== "assign" && EDGE_CLASSES[each] === (OLD_CLASSES.get(plain) ?? plain),
  );
  if (!kind) throw errorAt(element, `Arcs of Snoopy's class "${className}" are not supported`);
  return kind;
}

export function readArcs(document: SnoopyDocument, drawing: Drawing, ends: Map<string | undefined, NodeEnd>): Arc[] {
  const arcs = new Map<string, Arc>();
  for (const [className, elements] of document.edges) {
    // These only show which rates use a parameter.
    if (className.startsWith("Parameter ")) continue;
    for (const element of elements) {
      const drawn = kindOf(className, element);
      const [source, target] = ["source", "target"].map((end) => ends.get(element.attributes.get(end) ?? ""));
      if (!source || !target) {
        document.lose(
          element,
          "Arcs that lack a place or a transition at one end are left out",
          `line ${element.line}`,
        );
        continue;
      }
      const forward = source.type === "place";
      if (source.type === target.type || (!forward && drawn !== "input" && drawn !== "read")) {
        throw errorAt(
          element,
          `An arc of class "${className}" cannot run from the ${source.type} ${source.name} to the ${target.type} ${target.name}`,
        );
      }
      const [place, transition] = forward ? [source.name, target.name] : [target.name, source.name];
      const identity = { kind: forward || drawn === "read" ? drawn : "output", place, transition } as const;
      const weight = weightOf(document, element, drawn, `${source.name} to ${target.name}`);
      const list = document.coloured ? "ExpressionList" : "Multiplicity";
      const graphic = drawing.arcGraphic(
        element,
        place,
        transition,
        weight === "1" && !document.coloured ? undefined : list,
      );
      const arc = { ...identity, weight, ...commentOf(element), ...(Object.keys(graphic).length > 0 && { graphic }) };
      const subject = { type: "arc", ...identity } as const;
      const earlier = arcs.get(subjectKey(subject));
      arcs.set(subjectKey(subject), earlier ? joinArcs(earlier, arc, document.coloured, element) : arc);
      document.sourceMap.add(subject, element, { weight: sourceOf(element, list) });
    }
  }
  return [...arcs.values()];
}

function weightOf(document: SnoopyDocument, element: XmlElement, kind: ArcKind, owner: string): string {
  if (document.coloured) return selectedExpression(document, element, "ExpressionList", owner) || "dot";
  if (kind === "reset" || kind === "modifier") return "1";
  return textOf(element, "Multiplicity") || textOf(element, "Equation") || "1";
}
