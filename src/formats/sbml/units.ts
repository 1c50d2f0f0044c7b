import type { AmountUnit } from "../../engine/net/net.ts";
import { children, type XmlElement } from "../xml.ts";
import { type Tag, tag } from "../xml-writer.ts";
import { idOf, numeric } from "./attributes.ts";
import type { SbmlModel } from "./model.ts";

const AVOGADRO = 6.02214076e23;
/** The base units that count molecules. `avogadro` has the value that SBML fixes for it. */
const MOLECULES = new Map([
  ["mole", AVOGADRO],
  ["item", 1],
  ["dimensionless", 1],
  ["avogadro", 6.02214179e23],
]);

function unitOf(id: string, model: XmlElement): AmountUnit {
  const definition = children(model, "listOfUnitDefinitions", "unitDefinition").find((each) => idOf(each) === id);
  // Before Level 3, `substance` is the mole unless it is defined.
  if (!definition) return id === "substance" ? unitOf("mole", model) : { name: id, molecules: MOLECULES.get(id) };
  const molecules = children(definition, "listOfUnits", "unit").reduce((product, unit) => {
    const base = MOLECULES.get(unit.attributes.get("kind")?.trim() ?? "") ?? Number.NaN;
    const size = base * (numeric(unit, "multiplier") ?? 1) * 10 ** (numeric(unit, "scale") ?? 0);
    return product * size ** (numeric(unit, "exponent") ?? 1);
  }, 1);
  if (!(molecules > 0 && molecules < Infinity)) return { name: id };
  const name =
    id === "substance" && molecules !== 1 ? `units of ${Number((molecules / AVOGADRO).toPrecision(12))} mole` : id;
  return { name, molecules: Number(molecules.toPrecision(15)) };
}

/** That of the species that reactions change, if any is declared. */
export function amountUnitOf({ quantities, reactions, at }: SbmlModel, level: number): AmountUnit | undefined {
  const reacting = new Set(
    reactions.flatMap(({ reactants, products }) => [...reactants, ...products].map(({ species }) => species)),
  );
  const changed = [...reacting].flatMap((id) => quantities.get(id) ?? []).filter(({ species }) => !species?.boundary);
  const usual = at.attributes.get("substanceUnits") ?? (level < 3 ? "substance" : undefined);
  const ids = new Set(
    changed.map(({ at }) => (at.attributes.get("substanceUnits") ?? at.attributes.get("units") ?? usual)?.trim()),
  );
  const units = [...ids].flatMap((id) => (id ? unitOf(id, at) : []));
  if (units.length === 0) return undefined;
  const isConverted = changed.some(({ species }) => species?.conversionFactor !== undefined);
  const isOne = units.length === ids.size && units.every(({ molecules }) => molecules === units[0].molecules);
  if (isOne && !isConverted) return units[0].molecules === undefined ? { name: units[0].name } : units[0];
  return { name: `${units.map(({ name }) => name).join(" and ")}${isConverted ? ", with conversion factors" : ""}` };
}

/** The definition of a unit that is so many molecules. */
export function writeAmountUnit(id: string, molecules: number): Tag {
  const size =
    molecules === 1
      ? { kind: "item", multiplier: 1 }
      : { kind: "mole", multiplier: Number((molecules / AVOGADRO).toPrecision(15)) };
  return tag("unitDefinition", { id }, tag("listOfUnits", {}, tag("unit", { ...size, exponent: 1, scale: 0 })));
}
