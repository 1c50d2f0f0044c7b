import type { Names } from "../sbml/names.ts";
import type { XmlElement } from "../xml.ts";
import { BASE_UNITS, MODEL_UNITS } from "./vocabulary.ts";
import { get, idOf, is, members } from "./write-elements.ts";

function unitText(definition: XmlElement | undefined): string {
  const factors = members(definition, "Units").map((unit) => {
    const size = Number(get(unit, "multiplier") ?? 1) * 10 ** Number(get(unit, "scale") ?? 0);
    const base = `${size === 1 ? "" : `${Number(size.toPrecision(15))} `}${get(unit, "kind")}`;
    const exponent = Number(get(unit, "exponent") ?? 1);
    return exponent === 1 ? base : `${size === 1 ? base : `(${base})`}^${exponent}`;
  });
  return factors.join(" * ");
}

/** The model's own units, those that the `quantities` have, and which has which. */
export function unitLines(
  model: XmlElement,
  quantities: readonly XmlElement[],
  names: Names,
  nameFor: (quantity: XmlElement) => string,
): string[] {
  const defined = members(model, "UnitDefinitions").filter(unitText);
  // In a quotient, libAntimony takes a final s for a plural, and may then define the singular twice.
  const divided = new Set(
    quantities.map((each) => get(each, each.name === "compartment" ? "units" : "substanceUnits")),
  );
  const freshName = (id: string) => names.fresh(divided.has(id) ? id.replace(/s$/, "s_") : id);
  const units = new Map(defined.map((each) => [idOf(each), { name: freshName(idOf(each)), text: unitText(each) }]));
  const nameOf = (id = "") => units.get(id)?.name ?? (BASE_UNITS.has(id) ? id : undefined);
  const whole = [...MODEL_UNITS].flatMap(([name, attribute]) => {
    const id = get(model, attribute) ?? "";
    return nameOf(id) ? `unit ${name} = ${units.get(id)?.text ?? id};` : [];
  });
  const used = new Set<string>();
  const uses = quantities.flatMap((each) => {
    const id = get(each, "units") ?? get(each, "substanceUnits") ?? "";
    const unit = nameOf(id);
    if (!unit) return [];
    used.add(id);
    if (each.name !== "species" || is(each, "hasOnlySubstanceUnits")) return `${nameFor(each)} has ${unit};`;
    const compartment = members(model, "Compartments").find((other) => idOf(other) === get(each, "compartment"));
    return `${nameFor(each)} has ${unit}/${nameOf(get(compartment, "units")) ?? (nameOf(get(model, "volumeUnits")) ? "volume" : "litre")};`;
  });
  const definitions = [...units].flatMap(([id, { name, text }]) => (used.has(id) ? `unit ${name} = ${text};` : []));
  return [...whole, ...definitions, ...uses];
}
