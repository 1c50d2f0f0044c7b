import { perUnitIndex } from "../compile/names.ts";
import type { Program } from "../compile/program.ts";
import { mayJump, Trait } from "../compile/roles.ts";
import type { Start } from "../compile/start.ts";
import { instanceCount } from "../net/flat.ts";
import { InputError } from "../problem.ts";
import { Incidents, shortNumber } from "../simulate/state/incidents.ts";
import { MOLECULES_PER_UNIT } from "../spec/settings.ts";
import type { Incident } from "../spec/trace.ts";
import type { SimulationSpec } from "./spec.ts";

/** Rounding to whole molecules is worth a warning if it moves a marking by more than this part. */
const NOTICEABLE = 0.01;

/** Undefined if nobody has said. */
export function moleculesPerUnit({ net, values, settings }: SimulationSpec): number | undefined {
  const given =
    values.overrides?.findLast(({ name }) => name === MOLECULES_PER_UNIT)?.value ?? settings.moleculesPerUnit;
  if (given !== "declared") {
    if (given === undefined || given > 0) return given;
    throw new InputError(`${MOLECULES_PER_UNIT} is ${given}, but must be a number above 0`);
  }
  const { name, molecules } = net.amountUnit ?? {};
  if (molecules !== undefined) return molecules;
  const cause = name ? `its amounts are in ${name}, which is no one number of molecules` : "it declares no unit";
  throw new InputError(`The molecules per unit cannot be taken from the model: ${cause}. Give a number.`);
}

/** The marking as a run holds it, given that in units. */
export function toMolecules({ net, traits }: Program, { constants, marking }: Start): Float64Array {
  const perUnit = constants[perUnitIndex(net)];
  return perUnit === 1
    ? marking
    : marking.map((value, place) => (traits[place] & Trait.COUNTED ? Math.round(value * perUnit) + 0 : value));
}

/** In place. What follows the marking is left alone. */
export function toUnits({ net, flat, traits }: Program, { constants, marking }: Start): void {
  const perUnit = constants[perUnitIndex(net)];
  const count = perUnit === 1 ? 0 : instanceCount(flat.places);
  for (let place = 0; place < count; place++) if (traits[place] & Trait.COUNTED) marking[place] /= perUnit;
}

/** `start` is in units. */
export function unitWarnings(program: Program, start: Start, perUnit: number | undefined): Incident[] {
  const { net, flat, behaviours } = program;
  const incidents = new Incidents(flat);
  const held = toMolecules(program, start);
  for (const place of held === start.marking ? [] : held.keys()) {
    const exact = start.marking[place] * (perUnit ?? 1);
    if (program.traits[place] & Trait.COUNTED && Math.abs(held[place] - exact) > NOTICEABLE * exact)
      incidents.warn(
        "fractional-marking",
        { place },
        0,
        `its ${shortNumber(exact)} molecules are rounded to ${held[place]}`,
      );
  }
  const unit = net.amountUnit;
  if (perUnit !== undefined || !unit || unit.molecules === 1 || !behaviours.some(({ role }) => mayJump(role)))
    return incidents.warnings;
  const advice =
    unit.molecules === undefined ? "to a number" : `to "declared", which is ${shortNumber(unit.molecules)}`;
  const message = `Amounts are in ${unit.name}, and a jump moves a whole unit as if it were one molecule. Set the molecules per unit ${advice}.`;
  return [{ kind: "unit", time: 0, message }];
}
