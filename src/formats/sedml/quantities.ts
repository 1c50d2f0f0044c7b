import { mul } from "../../engine/expr/algebra.ts";
import { TIME_NAMES } from "../../engine/expr/builtins.ts";
import { call, type Expr, named, number, rewrite, TIME, ZERO } from "../../engine/expr/expr.ts";
import { parseFormula } from "../../engine/expr/parse.ts";
import { constantEvaluator } from "../../engine/net/constants.ts";
import { type Net, namesOf } from "../../engine/net/net.ts";
import { overridingFormulas } from "../../engine/net/quantities.ts";
import { Scope } from "../../engine/net/scope.ts";
import type { Override } from "../../engine/net/values.ts";
import { InputError } from "../../engine/problem.ts";
import { RATE_OF } from "../sbml/operators.ts";
import type { Translator } from "../sbml/translator.ts";
import { errorAt, requiredAttribute, type XmlElement } from "../xml.ts";
import { termOf, textOf } from "./document.ts";
import { select, type Trail } from "./xpath.ts";

/** An SBML document as a net. */
export interface Translated {
  readonly root: XmlElement;
  readonly net: Net;
  readonly translator: Translator;
  /** The constant by which the model's clock is ahead of the run's, if it reads the time and the two can differ. */
  readonly clock?: string;
}

/** Something in a model that has a value. */
export interface Quantity {
  /** That of a local parameter is `reaction.parameter`. */
  readonly id: string;
  /** Of a species. Without it, its id means what it does in the model's formulas. */
  readonly as?: "amount" | "concentration" | "particles";
}

const SYMBOLS = new Map<string | number, Quantity["as"] | "time">([
  ...(["time", "amount", "concentration"] as const).map((name) => [name, name] as const),
  ["particleNumber", "particles"],
  [832, "time"],
  [836, "amount"],
  [837, "particles"],
  [838, "concentration"],
]);
export const VALUE_ATTRIBUTES = new Map<string, Quantity["as"]>([
  ...["value", "size", "volume"].map((name) => [name, undefined] as const),
  ["initialAmount", "amount"],
  ["initialConcentration", "concentration"],
]);
const [RATE_OF_CHANGE, FLUX] = [834, 639];
/** KiSAO's terms for a rate over time, with what it is the rate of. */
const RATES = new Map<number, Quantity["as"]>([
  [652, "concentration"],
  [654, "amount"],
  [655, undefined],
]);

/** COPASI writes a symbol as the term, too. */
function symbolOf(element: XmlElement, attribute = "symbol") {
  const named = (symbol = "") => SYMBOLS.get(termOf(symbol) || symbol.replace(/^.*:/, ""));
  const symbol = textOf(element, attribute);
  if (symbol && !named(symbol) && !RATES.has(termOf(symbol)) && termOf(symbol) !== FLUX)
    throw errorAt(element, `the symbol ${symbol} is not supported`);
  return named(symbol ?? (attribute === "symbol" ? textOf(element, "term") : undefined));
}

export const isTime = (variable: XmlElement): boolean => symbolOf(variable) === "time";

export function idAt(trail: Trail): string {
  const own = (element?: XmlElement) => textOf(element, "id") ?? textOf(element, "name") ?? "";
  const isLocal = trail.some(({ name }) => name === "kineticLaw");
  return (isLocal ? `${own(trail.find(({ name }) => name === "reaction"))}.` : "") + own(trail.at(-1));
}

/** What the `target` and `symbol` of an element point to. */
export function quantityAt(root: XmlElement, element: XmlElement): Quantity {
  const symbol = symbolOf(element);
  if (symbol === "time") throw errorAt(element, "the time cannot be set");
  const xpath = requiredAttribute(element, "target");
  const { trails, attribute } = select(root, xpath, element);
  const [trail, second] = trails.filter((each) => trails.length === 1 || !idAt(each).includes("."));
  if (!trail || second) throw errorAt(element, `${xpath} selects ${trails.length} elements, where one is needed`);
  if (attribute && !VALUE_ATTRIBUTES.has(attribute))
    throw errorAt(element, `the attribute ${attribute} is not a value of the model`);
  const as = symbol ?? VALUE_ATTRIBUTES.get(attribute ?? "");
  return { id: idAt(trail), as: /^species?$/.test(trail[trail.length - 1].name) ? as : undefined };
}

const measureOf = ({ translator }: Translated, { id, as }: Quantity) =>
  as ?? (translator.dilutedIn(id) === undefined ? "amount" : "concentration");

/** The constant, place or concentration that sets it. */
export function settableName(model: Translated, quantity: Quantity): string {
  const { model: sbml, localNames, names } = model.translator;
  const { id, as } = quantity;
  const local = localNames.get(id);
  if (local) return local;
  if (!sbml.quantities.has(id) || sbml.assignmentRules.has(id))
    throw new InputError(`${id} is worked out by the model, and cannot be set`);
  if (as === "particles") throw new InputError(`${id} cannot be set as a number of particles`);
  return measureOf(model, quantity) === "concentration" ? `[${id}]` : names.of(id);
}

function quantityOf(model: Translated, quantity: Quantity, at: XmlElement): Expr {
  const { net, translator } = model;
  const { id, as } = quantity;
  const local = translator.localNames.get(id);
  if (local) return named(local);
  if (!translator.model.quantities.has(id) && !translator.model.reactions.some((each) => each.id === id))
    throw errorAt(at, `${id || "its target"} has no value in the model`);
  if (!as) return translator.valueOf(id);
  if (as === "concentration") return named(translator.derived(id, "conc"));
  const molecules = as === "particles" ? net.amountUnit?.molecules : 1;
  if (molecules === undefined) throw errorAt(at, `the model does not say how many particles a unit of ${id} is`);
  return mul(named(translator.names.of(id)), number(molecules));
}

function rateOf(model: Translated, quantity: Quantity, at: XmlElement): Expr {
  const { translator, net } = model;
  const { id } = quantity;
  const rate = translator.translateResolved({ expr: call(RATE_OF, named(id)), at });
  const declared = new Set(namesOf(net.observers));
  const own = rewrite(rate, (part) =>
    part.kind === "name" && !declared.has(part.name) ? translator.draft.observers.get(part.name)?.formula : undefined,
  );
  if (measureOf(model, quantity) === measureOf(model, { id })) return own;
  const compartment = translator.model.quantities.get(id)?.species?.compartment ?? "";
  if (translator.isSet(compartment) || quantity.as === "particles")
    throw errorAt(at, `this rate of ${id} is not supported`);
  return { kind: "op", op: quantity.as === "amount" ? "mul" : "div", args: [own, translator.valueOf(compartment)] };
}

/** What a variable reads, over the net's names. */
export function readingOf(model: Translated, variable: XmlElement): Expr {
  if (isTime(variable)) return TIME;
  const quantity = quantityAt(model.root, variable);
  const term = textOf(variable, "term") ?? textOf(variable, "symbol") ?? "";
  const isRate = termOf(term) === RATE_OF_CHANGE || /:rateOfChange$/.test(term);
  const isOverTime = !textOf(variable, "target2") && (symbolOf(variable, "symbol2") ?? "time") === "time";
  if (RATES.has(termOf(term)) || (isRate && isOverTime))
    return rateOf(model, { ...quantity, as: RATES.get(termOf(term)) ?? quantity.as }, variable);
  if (!textOf(variable, "term") || SYMBOLS.has(termOf(term)) || termOf(term) === FLUX)
    return quantityOf(model, quantity, variable);
  throw errorAt(variable, `the term ${term} is not supported`);
}

/** The concentration of a species that a variable names without a symbol, where the model's formulas mean its amount. */
export function concentrationFor(model: Translated, variable: XmlElement): { reading: Expr; size: Expr } | undefined {
  if (textOf(variable, "symbol") || textOf(variable, "term")) return undefined;
  const { id, as } = quantityAt(model.root, variable);
  const species = model.translator.model.quantities.get(id)?.species;
  if (as || !species?.countsAmount) return undefined;
  return {
    reading: quantityOf(model, { id, as: "concentration" }, variable),
    size: model.translator.valueOf(species.compartment),
  };
}

/** The name by which a net's formulas read the time. */
export function timeNameIn({ places, transitions, constants, observers, functions }: Net): string {
  const declared = new Set(namesOf([...places, ...transitions, ...constants, ...observers, ...functions]));
  return TIME_NAMES.find((name) => !declared.has(name)) ?? TIME_NAMES[0];
}

/** The value of a formula before anything has happened. */
export function valueAtStart(net: Net, overrides: readonly Override[], formula: Expr): number {
  if (formula.kind === "number") return formula.value;
  const [constantAt, markings] = [constantEvaluator(net, { overrides }), overridingFormulas(net, { overrides })];
  function place(index: number): Expr {
    const { name, marking } = net.places[index];
    return scope.define({ type: "place", name }, "marking", () =>
      scope.resolve(parseFormula(markings.get(name) ?? marking)),
    );
  }
  const scope: Scope = new Scope(net, { constant: (index) => number(constantAt(index)), place, time: ZERO });
  const value = scope.resolve(formula);
  if (value.kind !== "number") throw new InputError("its formula has no value before the run");
  return value.value;
}
