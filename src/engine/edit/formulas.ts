import { NAME_PATTERN } from "../expr/spelling.ts";
import type { Net } from "../net/net.ts";
import type { Subject } from "../problem.ts";
import { arcElement } from "./element.ts";
import { patched } from "./update.ts";

/** Where a formula stands. */
export interface FormulaSite {
  readonly subject: Subject;
  /** It is a colour expression. Other formulas are so only between square brackets. */
  readonly colour: boolean;
  /** A function's parameters, which hide other names. */
  readonly locals?: readonly string[];
}

export interface NameUse {
  readonly name: string;
  readonly called: boolean;
  readonly bracketed: boolean;
}

// Strings and numbers are matched only to be passed over: the `e` of `1e5` is no name.
const TOKEN = new RegExp(String.raw`"[^"]*"|\d+\.?\d*(?:[eE][+-]?\d+)?|[[\]]|(${NAME_PATTERN})(?=(\s*\()|)`, "gu");

/** Replaces names and keeps all else as typed, even in a formula that does not parse. */
export function replaceNames(text: string, replace: (use: NameUse) => string | undefined): string {
  let depth = 0;
  return text.replace(TOKEN, (token, name?: string, bracket?: string) => {
    if (token === "[") depth++;
    if (token === "]") depth--;
    return (name && replace({ name, called: Boolean(bracket), bracketed: depth > 0 })) ?? token;
  });
}

export function namesIn(text: string): string[] {
  return [...text.matchAll(TOKEN)].flatMap(([, name]) => name ?? []);
}

/** Changes every formula and every mention of a colour set. */
export function mapFormulas(net: Net, change: (text: string, site: FormulaSite) => string): Net {
  const coloured = net.colours !== undefined;
  const at = (type: Exclude<Subject["type"], "arc">, name: string, colour: boolean, locals?: readonly string[]) => {
    return (text: string) => change(text, { subject: { type, name }, colour, locals });
  };
  return patched(net, {
    places: net.places.map((place) => {
      const changed = at("place", place.name, coloured);
      return patched(place, {
        marking: changed(place.marking),
        colourSet: place.colourSet && changed(place.colourSet),
      });
    }),
    transitions: net.transitions.map((transition) => {
      const { name, rates, condition, guard, event } = transition;
      const changed = at("transition", name, false);
      return patched(transition, {
        rates: rates.map(changed),
        condition: condition && changed(condition),
        event: event?.priority ? { ...event, priority: changed(event.priority) } : event,
        guard: guard && at("transition", name, true)(guard),
      });
    }),
    arcs: net.arcs.map((arc) => ({
      ...arc,
      weight: change(arc.weight, { subject: arcElement(arc), colour: coloured }),
    })),
    constants: net.constants.map((each) => ({ ...each, values: each.values.map(at("constant", each.name, false)) })),
    functions: net.functions.map((each) => ({
      ...each,
      body: at("function", each.name, false, each.parameters)(each.body),
    })),
    observers: net.observers.map((each) => ({ ...each, formula: at("observer", each.name, false)(each.formula) })),
    constraints: net.constraints?.map((each) => ({
      ...each,
      formula: at("constraint", each.name, false)(each.formula),
    })),
    colours: net.colours && {
      sets: net.colours.sets.map((each) => ({
        ...each,
        definition: at("colourSet", each.name, true)(each.definition),
      })),
      variables: net.colours.variables.map((each) => ({
        ...each,
        colourSet: at("variable", each.name, true)(each.colourSet),
      })),
      functions: net.colours.functions.map(({ returns, parameters, body, ...rest }) => {
        const typed = at("colourFunction", rest.name, true);
        return {
          ...rest,
          returns: typed(returns),
          parameters: parameters.map((parameter) => ({ ...parameter, colourSet: typed(parameter.colourSet) })),
          body: at(
            "colourFunction",
            rest.name,
            true,
            parameters.map(({ name }) => name),
          )(body),
        };
      }),
    },
  });
}

/** The colours that enumerations declare by name. */
export function namedColours(net: Net): string[] {
  const constants = new Set(net.constants.map(({ name }) => name));
  return (net.colours?.sets ?? [])
    .filter(({ definition }) => definition.trim().startsWith("{"))
    .flatMap(({ definition, type }) => namesIn(definition).filter((name) => type === "enum" || !constants.has(name)));
}
