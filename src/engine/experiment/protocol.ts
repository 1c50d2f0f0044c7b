import { readingUnits } from "../compile/molecules.ts";
import { markingScope, perUnitIndex } from "../compile/names.ts";
import type { Program } from "../compile/program.ts";
import { Role, Trait } from "../compile/roles.ts";
import { reading } from "../expr/algebra.ts";
import { snapToWhole } from "../expr/maths.ts";
import { parseFormula } from "../expr/parse.ts";
import { groupOf } from "../net/flat.ts";
import { instancesOf, type Range } from "../net/instances.ts";
import { markingFor, placeQuantities } from "../net/quantities.ts";
import { InputError } from "../problem.ts";
import type { Assignment } from "../simulate/events/interventions.ts";
import { endOfInstant } from "../spec/instant.ts";
import { didYouMean } from "../suggest.ts";
import type { Intervention } from "./spec.ts";

interface Context {
  readonly program: Program;
  /** The constants that decide what a coloured net unfolds to. */
  readonly shaping: readonly string[];
  /** From the beginning of the run to its end. */
  readonly span: readonly [number, number];
  /** All constants of the program, with these set. */
  constantsWith(overrides: { name: string; value: number }[]): Float64Array;
}

/** The constants that follow from this one are worked out again, unless they were set themselves. */
function constantSetter(name: string, { shaping, constantsWith }: Context): Assignment["assign"] {
  if (shaping.includes(name))
    throw new InputError(`${name} decides what the net unfolds to, so it cannot change in a run`);
  // The runs of an ensemble mostly set the same values.
  let last: { key: string; all: Float64Array } | undefined;
  return (value, { c }, constants) => {
    const key = [...constants.set(name, value)].join();
    if (last?.key !== key) last = { key, all: constantsWith([...constants].map(([name, value]) => ({ name, value }))) };
    c.set(last.all);
  };
}

function markingSetter({ first, count }: Range, { traits, roles, flat, net }: Program): Assignment["assign"] {
  const { kind, signed } = groupOf(flat.places, first);
  const holdsTokens = kind === "discrete" && (roles.includes(Role.EITHER) || !(traits[first] & Trait.FLOWING));
  return (value, { m, c }) => {
    const held =
      traits[first] & Trait.COUNTED
        ? Math.round(value * c[perUnitIndex(net)]) + 0
        : holdsTokens
          ? snapToWhole(value)
          : value;
    if (held < 0 && !signed) throw new InputError("a marking cannot be negative");
    if (holdsTokens && !(Number.isInteger(held) && held <= 2 ** 53))
      throw new InputError("a discrete place holds whole numbers, up to 2^53");
    m.fill(held, first, first + count);
  };
}

function assignmentOf(
  { time, name: given, formula: written }: Intervention,
  context: Context,
): Omit<Assignment, "label"> {
  const { program, span } = context;
  const { net, flat } = program;
  if (!(endOfInstant(time) >= span[0] && time <= endOfInstant(span[1])))
    throw new InputError(`the time is outside the run, ${span[0]} to ${span[1]}`);
  const quantity = placeQuantities(net).get(given);
  const [name, text] = quantity ? [quantity.place, markingFor(quantity, written)] : [given, written];
  const drawn = markingScope(net, flat, () => {
    throw new InputError("the formula cannot use a transition's rate");
  }).resolve(parseFormula(text));
  const formula = readingUnits(net, program.traits)(drawn);
  if (net.constants.some((constant) => constant.name === name))
    return { time, formula, assign: constantSetter(name, context) };
  const instances = instancesOf(flat);
  const first = instances.place(name);
  const places = instances.places.get(name) ?? (first === undefined ? undefined : { first, count: 1 });
  if (!places) {
    const known = [...net.constants, ...net.places].map((each) => each.name);
    throw new InputError(`there is no constant or place ${name} to change.${didYouMean(name, known)}`);
  }
  const isOwn = reading(
    ({ space, index }) => space === "place" && index >= places.first && index < places.first + places.count,
  );
  if (places.count > 1 && isOwn(formula))
    throw new InputError(`${name} would mean each colour on the left, but their total on the right. Name one instance`);
  return { time, formula, assign: markingSetter(places, program) };
}

/** In order of time. What cannot be done is refused before any run. */
export function assignmentsOf(interventions: readonly Intervention[], context: Context): Assignment[] {
  const assignments = interventions.map((intervention) => {
    const label = `${intervention.name} = ${intervention.formula}`;
    try {
      return { ...assignmentOf(intervention, context), label };
    } catch (error) {
      throw error instanceof InputError ? new InputError(`at ${intervention.time}, ${label}: ${error.message}`) : error;
    }
  });
  return assignments.sort((a, b) => a.time - b.time);
}
