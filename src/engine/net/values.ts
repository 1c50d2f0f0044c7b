import type { Formula } from "./net.ts";

/** Which numbers to run a net with. Whatever is absent is the net's `Main` value. */
export interface Values {
  readonly valueSets?: readonly { readonly group: string; readonly set: string }[];
  readonly rateSet?: string;
  /** Constants and initial markings. A coloured place's name sets each of its instances. The last entry wins. */
  readonly overrides?: readonly { readonly name: string; readonly value: number }[];
  /** Replacements for transitions' rates, weights, delays or schedules. */
  readonly rates?: readonly { readonly transition: string; readonly rate: Formula }[];
}
