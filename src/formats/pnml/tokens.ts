import type { Arc, ArcKind, ColourDeclarations, Place } from "../../engine/net/net.ts";
import type { LossList } from "../loss-list.ts";
import type { XmlElement } from "../xml.ts";
import type { NamedNumbers } from "./named-numbers.ts";

/** An arc with its ends known. */
export interface Link extends Pick<Arc, "kind" | "place" | "transition"> {
  readonly element: XmlElement;
}

/** What an arc's inscription makes of it. */
export interface Inscribed {
  readonly kind: ArcKind;
  readonly weight: string;
  /** What the arc asks for beyond its weight. */
  readonly condition?: string;
  /** Formulas for how many times over the place could give what an input arc takes. */
  readonly degrees?: readonly string[];
}

/** A net as far as it is known before its markings and inscriptions are read. */
export interface Skeleton {
  readonly element: XmlElement;
  readonly places: ReadonlyMap<XmlElement, string>;
  readonly transitions: ReadonlyMap<XmlElement, string>;
  readonly links: readonly Link[];
  readonly numbers: NamedNumbers;
  readonly losses: LossList;
}

/** One way of writing tokens: as numbers, as terms of a symmetric net, or as SNAKES' values. */
export interface Tokens {
  readonly colours?: ColourDeclarations;
  marking(place: XmlElement): Pick<Place, "marking" | "colourSet">;
  inscribed(link: Link): Inscribed;
  guard?(transition: XmlElement): string | undefined;
  /** One of PIPE's formulas in our spelling, if it can be read. */
  formula?(text: string, transition: string): string | undefined;
  /** For each transition, the places that the formulas so far have read. */
  readonly placesRead?: ReadonlyMap<string, ReadonlySet<string>>;
}

/** PIPE takes a weight that has fallen to 0 as a degree of 0. */
export function degreeOf(marking: string, weight: string): string {
  if (weight === "1") return marking;
  return /^\d+$/.test(weight) ? `floor(${marking}/${weight})` : `if(${weight} > 0, floor(${marking}/(${weight})), 0)`;
}
