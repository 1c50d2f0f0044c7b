import { readingUnits } from "../compile/molecules.ts";
import { markingScope, perUnitIndex } from "../compile/names.ts";
import type { Program } from "../compile/program.ts";
import { Role, Trait } from "../compile/roles.ts";
import { evaluation, mul, reading, sum } from "../expr/algebra.ts";
import { type Expr, number, ref } from "../expr/expr.ts";
import { snapToWhole } from "../expr/maths.ts";
import { parseFormula } from "../expr/parse.ts";
import { groupOf } from "../net/flat.ts";
import { instancesOf, type Range } from "../net/instances.ts";
import { namesOf } from "../net/net.ts";
import { markingFor, placeQuantities } from "../net/quantities.ts";
import { Scope } from "../net/scope.ts";
import { InputError } from "../problem.ts";
import type { Assignment } from "../simulate/events/interventions.ts";
import { endOfInstant } from "../spec/instant.ts";
import { MAX_STEP_MARKS } from "../spec/limits.ts";
import type { Incident, StepMark } from "../spec/trace.ts";
import { didYouMean } from "../suggest.ts";
import { withCommas } from "../wording.ts";
import { changesAlong, courseWarnings } from "./course.ts";
import { type Change, type Intervention, isCourse, type Time } from "./spec.ts";
import { checkTiming } from "./timing.ts";

const MOST_CHANGES = 200_000;

export interface Context {
  readonly program: Program;
  /** The constants that decide what a coloured net unfolds to. */
  readonly shaping: readonly string[];
  /** From the beginning of the run to its end. */
  readonly span: readonly [number, number];
  /** Those that the run begins with. */
  readonly constants: Float64Array;
  /** The constants that have a draw, and with `varying` also those that follow from them. */
  readonly drawn: readonly string[];
  readonly varying: ReadonlySet<string>;
  /** All constants of the program, with these set. */
  constantsWith(overrides: { name: string; value: number }[]): Float64Array;
}

/** The constants that follow from this one are worked out again, unless they were set themselves or drawn. */
export function constantSetter(
  name: string,
  { shaping, constantsWith, drawn, program }: Context,
): Assignment["assign"] {
  if (shaping.includes(name))
    throw new InputError(`${name} decides what the net unfolds to, so it cannot change in a run`);
  // The runs of an ensemble mostly set the same values.
  let last: { key: string; all: Float64Array } | undefined;
  const held = drawn.map((each) => [each, namesOf(program.net.constants).indexOf(each)] as const);
  return (value, { c }, constants) => {
    for (const [each, index] of held) constants.set(each, c[index]);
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

/** What a change does, whenever it is made. */
function effectOf(
  { name: given, formula: written }: Change,
  context: Context,
): Pick<Assignment, "formula" | "target" | "assign"> {
  const { program } = context;
  const { net, flat } = program;
  const quantity = placeQuantities(net).get(given);
  const [name, text] = quantity ? [quantity.place, markingFor(quantity, written)] : [given, written];
  const drawn = markingScope(net, flat, () => {
    throw new InputError("the formula cannot use a transition's rate");
  }).resolve(parseFormula(text));
  const formula = readingUnits(net, program.traits)(drawn);
  if (net.constants.some((constant) => constant.name === name))
    return { formula, target: name, assign: constantSetter(name, context) };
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
  return { formula, target: places, assign: markingSetter(places, program) };
}

function resolved(time: Time, { program: { net }, varying }: Context): Expr {
  if (typeof time === "number") return number(time);
  const constant = (index: number): Expr => {
    const { name } = net.constants[index];
    if (!varying.has(name)) return ref("constant", index);
    throw new InputError(`${name} is drawn at random, but a step has one time in all runs. Use an event`);
  };
  return new Scope(net, { constant }).resolve(parseFormula(time));
}

const numberOf = (time: Time, context: Context): number =>
  evaluation(({ index }) => context.constants[index])(resolved(time, context));

/** On the run's clock, and within its span. */
function timesOf({ time, every, until }: Change, context: Context, room: number): number[] {
  const [origin, end] = context.span;
  const [first = 0, period, last = Infinity] = [time, every, until].map((each) =>
    each === undefined ? undefined : numberOf(each, context),
  );
  checkTiming(first, period, last);
  if (period === undefined) return origin + first <= endOfInstant(end) ? [origin + first] : [];
  const length = Math.max(0, Math.floor((endOfInstant(Math.min(end, origin + last)) - origin - first) / period) + 1);
  if (length > room) throw new InputError(`a run can have at most ${withCommas(MOST_CHANGES)} changes`);
  // Without round-off, so that changes of one instant keep their order.
  return Array.from({ length }, (_, i) => origin + Number((first + i * period).toPrecision(15)));
}

export interface Protocol {
  /** In order of time. */
  readonly assignments: readonly Assignment[];
  readonly steps: readonly StepMark[];
  readonly warnings: readonly Incident[];
}

/** What cannot be done is refused before any run. */
export function protocolOf(interventions: readonly Intervention[], context: Context): Protocol {
  const [origin, end] = context.span;
  const assignments: Assignment[] = [];
  const steps: StepMark[] = [];
  const warnings: string[] = [];
  function add(change: Change, label: string, marks?: StepMark[]): void {
    const named = `${change.every === undefined ? `at ${change.time}` : `every ${change.every}`}, ${label}`;
    try {
      const effect = effectOf(change, context);
      const times = timesOf(change, context, MOST_CHANGES - assignments.length);
      if (times.length === 0) warnings.push(`${named}: the run ends before this step`);
      const [first, period] = [change.time, change.every ?? 0].map((time) => resolved(time, context));
      for (const [i, time] of times.entries()) {
        assignments.push({ ...effect, time, timing: sum([first, mul(number(i), period)]), label });
        marks?.push({ time, label });
      }
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${named}: ${error.message}`) : error;
    }
  }
  // Courses go first, so that a step reads the value that a constant has from that time on.
  for (const course of interventions.filter(isCourse)) {
    for (const change of changesAlong(course, context.span)) add(change, `the data for ${course.name}`);
    warnings.push(...courseWarnings(course, end - origin));
  }
  for (const change of interventions) if (!isCourse(change)) add(change, `${change.name} = ${change.formula}`, steps);
  const byTime = (a: { time: number }, b: { time: number }) => a.time - b.time;
  return {
    assignments: assignments.sort(byTime),
    steps: steps.sort(byTime).slice(0, MAX_STEP_MARKS),
    warnings: warnings.length > 0 ? [{ kind: "protocol", time: origin, message: warnings.join("; ") }] : [],
  };
}
