import { evaluation } from "../expr/algebra.ts";
import { type Expr, ref } from "../expr/expr.ts";
import { parseFormula } from "../expr/parse.ts";
import type { Net } from "../net/net.ts";
import { Scope } from "../net/scope.ts";
import { InputError } from "../problem.ts";
import { MEASURE_KINDS, type Measure, measureName } from "../results/measure.ts";
import { formProblem, refuseTermless, termsIn } from "../results/parse-measure.ts";
import { isFormula } from "../results/select.ts";
import { didYouMean } from "../suggest.ts";
import type { SimulationSpec } from "./spec.ts";

export const needsWatching = ({ kind }: Measure) => kind === "ever" || kind === "passage" || kind === "fraction";
export const needsPath = (term: Measure) =>
  !needsWatching(term) && term.kind !== "value" && term.kind !== "probability";
export const namesColumn = (term: Measure) =>
  term.kind !== "probability" && !needsWatching(term) && !isFormula(term.of);

/** A measure as the simple ones that it is made of. */
export interface Recipe {
  readonly terms: readonly Measure[];
  /** From their values in one run. NaN stands for none. */
  combine(values: readonly number[]): number;
}

/** A constant outside any measure stands for its value at the end. */
function combination(net: Net, text: string): Recipe {
  const found = termsIn(text);
  if (found.length === 0) refuseTermless(text);
  const terms = found.map(({ measure }) => measure);
  const locals = new Map<string, Expr>(found.map((_, i) => [`_measure_${i}`, ref("param", i)]));
  const plain = found.reduceRight(
    (rest, { from, to }, i) => `${rest.slice(0, from)}(_measure_${i})${rest.slice(to)}`,
    text,
  );
  const outside = (name: string): never => {
    throw new InputError(`${name} changes within a run, so it needs a measure, as in value(${name})`);
  };
  const formula = new Scope(net, {
    constant: (index) => ref("param", terms.push({ kind: "value", of: net.constants[index].name }) - 1),
    place: (index) => outside(net.places[index].name),
    transition: (index) => outside(net.transitions[index].name),
  }).resolve(parseFormula(plain), undefined, locals);
  return {
    terms,
    combine(values) {
      // A comparison would make a missing value look like false.
      const value = values.some(Number.isNaN) ? Number.NaN : evaluation(({ index }) => values[index])(formula);
      return Number.isFinite(value) ? value : Number.NaN;
    },
  };
}

function checkTerm({ net, settings: { start, end } }: Pick<SimulationSpec, "net" | "settings">, term: Measure): void {
  const { of, time, until } = term;
  const problem = formProblem(term);
  if (problem) throw new InputError(problem);
  const kind = net.transitions.find(({ name }) => name === of)?.kind;
  if (needsPath(term) && kind && kind !== "stochastic" && kind !== "continuous")
    throw new InputError(
      `${of} is ${kind === "event" ? "an event" : kind}, so it has no rate to follow. #${of} counts its firings`,
    );
  if (time !== undefined && !(time >= start && time <= end))
    throw new InputError(`the time is outside the recorded span, ${start} to ${end}`);
  if (until !== undefined && !(until > start && until < Infinity))
    throw new InputError(`until must be a finite time after the start, ${start}`);
  if (!namesColumn(term)) parseFormula(withoutAliases(net, of));
}

/** `[S]`, the concentration of a species, is an observer's other name. */
export function withoutAliases({ observers }: Net, formula: string): string {
  return formula.replace(/\[[^[\]]*\]/g, (text) => observers.find(({ alias }) => alias === text)?.name ?? text);
}

/** What the library may be handed. */
function checkFields({ kind, of, time, until, name, ...others }: Measure): void {
  const [stray] = Object.keys(others);
  if (stray) throw new InputError(`A measure has no field ${stray}, only kind, of, time, until and name.`);
  if (!MEASURE_KINDS.includes(kind))
    throw new InputError(`There is no measure called ${kind}.${didYouMean(kind, MEASURE_KINDS)}`);
  if (typeof of !== "string" || of.trim() === "")
    throw new InputError(`The measure ${kind} needs a name or formula to measure`);
}

/** Runs `work`, and puts `what` before any fault that it finds. */
export function naming<T>(what: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${what}: ${error.message}`) : error;
  }
}

/** Refuses a measure that cannot be taken at any point. */
export function recipeOf(model: Pick<SimulationSpec, "net" | "settings">, measure: Measure): Recipe {
  checkFields(measure);
  return naming(`measure ${measureName(measure)}`, () => {
    const problem = formProblem(measure);
    if (problem) throw new InputError(problem);
    const recipe: Recipe =
      measure.kind === "formula"
        ? combination(model.net, measure.of)
        : { terms: [measure], combine: ([value]) => value };
    for (const term of recipe.terms) checkTerm(model, term);
    return recipe;
  });
}
