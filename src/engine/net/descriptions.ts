import type { Description, Net } from "./net.ts";

/** How a column is shown to people. */
export type Caption = Pick<Description, "label" | "unit">;

/** The display name and the unit of each column that has either, by its name and by its alias. */
export function captionsOf(net: Net): Map<string, Caption> {
  const captions = new Map<string, Caption>();
  for (const element of [...net.places, ...net.transitions, ...net.constants, ...net.observers]) {
    const { label, unit } = element.description ?? {};
    if (!label && !unit) continue;
    const caption = { ...(label && { label }), ...(unit && { unit }) };
    captions.set(element.name, caption);
    if ("alias" in element && element.alias) captions.set(element.alias, caption);
  }
  return captions;
}

/** The unit of a net as a whole is that of its time. */
export const timeUnitOf = (net: Net): string | undefined => net.description?.unit;
