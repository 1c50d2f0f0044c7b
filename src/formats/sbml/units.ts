import type { AmountUnit, Net } from "../../engine/net/net.ts";
import { listed } from "./attributes.ts";
import type { SbmlModel } from "./model.ts";
import { MODEL_UNITS, UnitTable } from "./unit-table.ts";
import { type Marker, outlineOf } from "./write-marks.ts";

const AVOGADRO = 6.02214076e23;
/** The base units that count molecules. `avogadro` has the value that SBML fixes for it. */
const MOLECULES = new Map([
  ["mole", AVOGADRO],
  ["item", 1],
  ["dimensionless", 1],
  ["avogadro", 6.02214179e23],
]);

function unitOf(id: string, units: UnitTable): AmountUnit {
  const molecules = (units.factors(id) ?? [{ kind: "", size: 1, exponent: 1 }]).reduce(
    (product, { kind, size, exponent }) => product * ((MOLECULES.get(kind) ?? Number.NaN) * size) ** exponent,
    1,
  );
  // Before Level 3, `substance` is the mole unless it is defined.
  if (id === "substance" && !units.definitions.some(({ attributes }) => attributes.id === id))
    return unitOf("mole", units);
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
  const table = new UnitTable(listed(at, "listOfUnitDefinitions"));
  const units = [...ids].flatMap((id) => (id ? unitOf(id, table) : []));
  if (units.length === 0) return undefined;
  const isConverted = changed.some(({ species }) => species?.conversionFactor !== undefined);
  const isOne = units.length === ids.size && units.every(({ molecules }) => molecules === units[0].molecules);
  if (isOne && !isConverted) return units[0].molecules === undefined ? { name: units[0].name } : units[0];
  return { name: `${units.map(({ name }) => name).join(" and ")}${isConverted ? ", with conversion factors" : ""}` };
}

/** The model's attributes that name a unit, with definitions in the marker's table. */
export function writeModelUnits(net: Net, marker: Marker): Record<string, string | undefined> {
  const [{ units }, outline] = [marker, outlineOf(net)];
  const ids = Object.fromEntries(
    [...MODEL_UNITS.keys()].map((name) => {
      const then = outline?.attributes.get(name);
      return [name, units.idFor(name === "timeUnits" ? net.description?.unit : units.text(then), then)];
    }),
  );
  if (net.description?.unit && !ids.timeUnits) marker.unknownUnits.push(`${net.description.unit} of the time`);
  const { molecules } = net.amountUnit ?? {};
  if (molecules === undefined || outline) return ids;
  const size = Number((molecules / AVOGADRO).toPrecision(15));
  const id = units.define(
    [{ exponent: 1, ...(molecules === 1 ? { kind: "item", size: 1 } : { kind: "mole", size }) }],
    "substance",
  );
  return { ...ids, substanceUnits: id, extentUnits: id };
}
