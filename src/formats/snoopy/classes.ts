import { timingOf } from "../../engine/convert/class.ts";
import type { Net } from "../../engine/net/net.ts";

const TITLES = { pn: "", xpn: "Extended ", spn: "Stochastic ", cpn: "Continuous ", hpn: "Hybrid " };

export interface SnoopyClass {
  readonly timing: keyof typeof TITLES;
  readonly coloured: boolean;
  readonly title: string;
}

/** By extension, which is all that Snoopy goes by. */
export const SNOOPY_CLASSES: ReadonlyMap<string, SnoopyClass> = new Map(
  [false, true].flatMap((coloured) =>
    (Object.keys(TITLES) as (keyof typeof TITLES)[]).map((timing) => [
      `.${coloured ? "col" : ""}${timing}`,
      { timing, coloured, title: `${coloured ? "Colored " : ""}${TITLES[timing]}Petri Net` },
    ]),
  ),
);

export function snoopyExtension(net: Net): string {
  return `.${net.colours ? "col" : ""}${timingOf(net)}`;
}
