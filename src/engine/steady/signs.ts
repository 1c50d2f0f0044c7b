import { refusal } from "../compile/constraints.ts";
import { Trait } from "../compile/roles.ts";
import { OdeProblem, type ProblemSpec } from "../experiment/ode-problem.ts";
import { groupOf } from "../net/flat.ts";
import { placeQuantities } from "../net/quantities.ts";
import { Course } from "./course.ts";

const STEPS = 300;
/** A marking that goes below 0 by less than this share of its peak does so by integration error. */
const NOISE = 1e-3;

const known = new WeakMap<OdeProblem, Uint8Array>();

/**
 * Per component, whether a state may have it negative. SBML's species with a rate rule are signed places, though most are
 * concentrations. So a species may be negative only if it is seen to be, at first or early in a simulation.
 */
export function signsOf(problem: OdeProblem): Uint8Array {
  const { flowing, traits, flat, net } = problem.program;
  const signed = known.get(problem) ?? Uint8Array.from(flowing, (place) => traits[place] & Trait.SIGNED);
  if (known.has(problem)) return signed;
  known.set(problem, signed);
  const species = new Set(Array.from(placeQuantities(net).values(), ({ place }) => place));
  const doubtful = [...signed.keys()].filter((i) => signed[i] && species.has(groupOf(flat.places, flowing[i]).name));
  if (doubtful.length === 0) return signed;
  const [least, most] = [problem.stateOf(), problem.stateOf()];
  for (const course = new Course(problem, least, 1e-4); course.steps < STEPS && course.step(); ) {
    const { y } = course;
    for (const i of doubtful) [least[i], most[i]] = [Math.min(least[i], y[i]), Math.max(most[i], y[i])];
  }
  for (const i of doubtful) signed[i] = +(least[i] < -NOISE * most[i]);
  return signed;
}

/** The signs are those of the values that it comes with, whatever is followed later. */
export function problemOf(spec: ProblemSpec): OdeProblem {
  const problem = new OdeProblem(spec);
  const { rules = [], past } = problem.program.implied ?? {};
  const [rule] = [...rules, ...(past?.markings ?? [])];
  if (rule) {
    const cause =
      "steady states are not found for a net with constraints, fast transitions or delay(). Simulate it for a long time";
    throw refusal(rule.owner, cause);
  }
  signsOf(problem);
  return problem;
}
