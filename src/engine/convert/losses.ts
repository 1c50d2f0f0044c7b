import type { Net } from "../net/net.ts";
import { type Problem, warning } from "../problem.ts";

const MOST_NAMES = 12;

export function listed(names: readonly string[]): string {
  const distinct = [...new Set(names)];
  const more = distinct.length - MOST_NAMES;
  return `${distinct.slice(0, MOST_NAMES).join(", ")}${more > 0 ? ` and ${more} more` : ""}`;
}

/** One warning that names the elements it is about, or none if there are none. */
export function lossOf(message: string, elements: readonly (string | { readonly name: string })[]): Problem[] {
  const names = elements.map((element) => (typeof element === "string" ? element : element.name));
  return names.length > 0 ? [warning(`${message}: ${listed(names)}.`)] : [];
}

/** A net made from another, and warnings that name whatever was not carried over. */
export interface Converted {
  readonly net: Net;
  readonly losses: readonly Problem[];
}
