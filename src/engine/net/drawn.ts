import { DISTRIBUTIONS } from "../expr/distributions.ts";
import { NAME_PATTERN } from "../expr/spelling.ts";
import { chosenRates, chosenValues } from "./meaning.ts";
import { type ArcKind, type Formula, type Net, namesOf, type TransitionKind } from "./net.ts";
import { isUpdate } from "./rules.ts";
import type { Values } from "./values.ts";

/** Whether such a transition may draw its delay, and whether it may draw the weight of such an arc. */
export const drawsDelay = (kind: TransitionKind): boolean => kind === "deterministic" || kind === "event";
export const drawsWeight = (kind: TransitionKind, arc: ArcKind): boolean => kind !== "continuous" && isUpdate(arc);

const WORD = new RegExp(`(${NAME_PATTERN})(\\s*\\()?`, "gu");

/** A function that tells whether a formula draws, itself or through the net's functions. It need not parse. */
function drawing({ functions, colours }: Net): (formula?: Formula) => boolean {
  const hidden = new Set([...namesOf(functions), ...namesOf(colours?.functions)]);
  const builtIn = new Set(Object.keys(DISTRIBUTIONS).filter((name) => !hidden.has(name)));
  const own = new Set<string>();
  const draws = (formula = ""): boolean =>
    [...formula.matchAll(WORD)].some(([, name, isCall]) => own.has(name) || (isCall && builtIn.has(name)));
  for (let known = -1; known < own.size; ) {
    known = own.size;
    for (const { name, body } of functions) if (draws(body)) own.add(name);
  }
  return draws;
}

/** The names of the elements that have a draw, as their texts show. What `values` sets draws no more. */
export function drawingElements(net: Net, values: Values = {}) {
  const draws = drawing(net);
  const set = new Set(namesOf(values.overrides));
  const [formulaOf, rateOf] = [chosenValues(net, values), chosenRates(net, values)];
  const weighing = new Set(net.arcs.filter(({ weight }) => draws(weight)).map(({ transition }) => transition));
  return {
    constants: namesOf(net.constants.filter((each) => !set.has(each.name) && draws(formulaOf(each)))),
    places: namesOf(net.places.filter(({ name, marking }) => !set.has(name) && draws(marking))),
    transitions: namesOf(
      net.transitions.filter((each) => weighing.has(each.name) || draws(rateOf(each)) || draws(each.event?.priority)),
    ),
  };
}
