import type { Net } from "../net/net.ts";
import type { Problem, QuickFix } from "../problem.ts";
import { connect } from "./add.ts";
import { declare } from "./declarations.ts";
import { nodeElement, subjectKey } from "./element.ts";
import { mapFormulas } from "./formulas.ts";
import { renameInFormula } from "./rename.ts";

export function describeFix(fix: QuickFix): string {
  if (fix.type === "addModifierArc") return `Add a modifier arc from ${fix.place}`;
  return fix.type === "replaceName" ? `Change to ${fix.to}` : `Declare constant ${fix.name}`;
}

/** A name that is near another may be a slip, or else a new constant. */
export function fixesOf({ fix }: Problem): QuickFix[] {
  if (fix?.type === "replaceName" && fix.declarable) return [fix, { type: "declareConstant", name: fix.from }];
  return fix ? [fix] : [];
}

export function applyFix(net: Net, { fix, subject }: Problem): Net {
  if (!fix) return net;
  if (fix.type === "declareConstant") return declare(net, "constant", fix.name);
  if (fix.type === "addModifierArc") {
    return connect(net, "modifier", nodeElement("place", fix.place), nodeElement("transition", fix.transition)).net;
  }
  return mapFormulas(net, (text, site) =>
    !subject || subjectKey(site.subject) === subjectKey(subject) ? renameInFormula(text, fix.from, fix.to) : text,
  );
}
