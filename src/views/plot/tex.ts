import type { ViewSpec } from "../../engine/spec/view.ts";
import type { Run } from "./typeset.ts";

/** As in "$5 or $6", a dollar beside a space or before a digit ends no formula. */
export const FORMULA = /\$([^\s$](?:[^$]*[^\s$])?)\$(?!\d)/;

let typesetter: typeof import("./typeset.ts") | undefined;

const labelsOf = ({ title, x, y, y2, z, curves = [] }: ViewSpec) =>
  [title, ...[x, y, y2, z, ...curves].map((each) => each?.label)].filter((text) => text !== undefined);

export const awaitsTex = (spec: ViewSpec) => !typesetter && labelsOf(spec).some((text) => FORMULA.test(text));

export async function loadTex(): Promise<void> {
  typesetter ??= await import("./typeset.ts");
}

/** Undefined for plain text. A formula that is faulty stays as it was typed. */
export function runsOf(text: string): Run[] | undefined {
  if (!typesetter || !FORMULA.test(text)) return undefined;
  const { typeset } = typesetter;
  return text.split(FORMULA).flatMap((part, index) => {
    const runs = index % 2 ? typeset(part) : undefined;
    return Array.isArray(runs) ? runs : part ? { text: runs ? `$${part}$` : part, size: 1, rise: 0 } : [];
  });
}

export const withoutTex = (text: string) => runsOf(text)?.reduce((all, run) => all + run.text, "") ?? text;

/** Why formulas in a view's labels are not typeset. */
export function texNotes(spec: ViewSpec): string[] {
  const formulas = labelsOf(spec).flatMap((text) => text.split(FORMULA).filter((_, index) => index % 2));
  return formulas.map((formula) => typesetter?.typeset(formula)).filter((made) => typeof made === "string");
}
