import { lossOf } from "../../engine/convert/losses.ts";
import { isName } from "../../engine/expr/spelling.ts";
import { MAIN_SET, type Net } from "../../engine/net/net.ts";
import type { Problem } from "../../engine/problem.ts";

/** Where the text of a net needs syntax of our own, or is read wrongly elsewhere. */
export function beyondAndl(net: Net): Problem[] {
  const needs = (syntax: string, elements: Parameters<typeof lossOf>[1]) =>
    lossOf(`Snoopy and Spike lack our ${syntax}, and will not read the file. It is used for`, elements);
  const labels = [...net.valueSets, ...net.constants.map(({ group }) => group)];
  return [
    ...needs("ratesets[...]", net.rateSets.length > 1 || net.rateSets[0] !== MAIN_SET ? net.rateSets : []),
    ...needs(
      "{alias ...}",
      net.observers.filter(({ alias }) => alias !== undefined),
    ),
    ...needs('"columns:"', net.defaultColumns ?? []),
    ...needs(
      "{if ...}",
      net.transitions.filter(({ kind, condition }) => kind !== "event" && condition?.trim()),
    ),
    ...needs(
      "{signed}",
      net.places.filter(({ signed }) => signed),
    ),
    ...needs(
      "{solved}",
      net.places.filter(({ solved }) => solved),
    ),
    ...needs('"constraints:"', net.constraints ?? []),
    ...needs(
      "{fast}",
      net.transitions.filter(({ fast }) => fast),
    ),
    ...needs(
      '"event:"',
      net.transitions.filter(({ kind }) => kind === "event"),
    ),
    ...needs(
      "assign arc, :=",
      net.arcs.filter(({ kind }) => kind === "assign").map(({ transition }) => transition),
    ),
    ...needs(
      "quoting of names",
      labels.filter((label) => !isName(label)),
    ),
    ...lossOf(
      "Snoopy and Spike may not read our spelling of these string, index or union colour sets",
      (net.colours?.sets ?? []).filter(
        ({ type, definition }) => type === "string" || type === "index" || /^[^{[(]*\+|^\{\s*"/.test(definition),
      ),
    ),
    ...lossOf(
      "Snoopy's uncoloured nets have no bool constants, so it may refuse",
      net.colours ? [] : net.constants.filter(({ type }) => type === "bool"),
    ),
    ...lossOf(
      "Snoopy's ANDL import misreads the equal arcs of",
      net.arcs.filter(({ kind }) => kind === "equal").map(({ transition }) => transition),
    ),
  ];
}
