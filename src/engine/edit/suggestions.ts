import { BUILTINS } from "../expr/builtins.ts";
import { DISTRIBUTION_LIST } from "../expr/distributions.ts";
import type { Net } from "../net/net.ts";
import { isOutgoing, isUpdate } from "../net/rules.ts";
import type { Field } from "./fields.ts";
import { namedColours } from "./formulas.ts";

export interface Suggestion {
  /** A function's ends in `()`. */
  readonly text: string;
  readonly detail: string;
}

const PATTERNS: readonly Suggestion[] = [
  { text: "MassAction()", detail: "pattern (k)" },
  { text: "MichaelisMenten()", detail: "pattern (V, K)" },
  { text: "LevelInterpretation()", detail: "pattern (k, N)" },
];

const DRAWS: readonly Suggestion[] = DISTRIBUTION_LIST.map(({ name, parameters }) => ({
  text: `${name}()`,
  detail: `draw (${Object.keys(parameters).join(", ")})`,
}));

const named = (items: readonly { name: string }[] | undefined, detail: string): Suggestion[] =>
  (items ?? []).map(({ name }) => ({ text: name, detail }));

function colourNames(net: Net): Suggestion[] {
  if (!net.colours) return [];
  return [
    ...net.colours.variables.map(({ name, colourSet }) => ({ text: name, detail: `variable of ${colourSet}` })),
    ...namedColours(net).map((text) => ({ text, detail: "colour" })),
    { text: "all", detail: "every colour" },
    ...net.colours.functions.map(({ name }) => ({ text: `${name}()`, detail: "colour function" })),
    ...named(net.colours.sets, "colour set"),
  ];
}

const constants = (net: Net): Suggestion[] =>
  net.constants.map(({ name, values }) => ({ text: name, detail: `constant = ${values[0] ?? ""}` }));

const functions = (net: Net): Suggestion[] => [
  ...net.functions.map(({ name, parameters }) => ({
    text: `${name}()`,
    detail: `function (${parameters.join(", ")})`,
  })),
  ...[...BUILTINS.keys()].map((name) => ({ text: `${name}()`, detail: "function" })),
];

const TIME: Suggestion = { text: "time", detail: "simulated time" };

/** Every name that a formula of the net could use. */
export function allSuggestions(net: Net): Suggestion[] {
  const observed = [...named(net.places, "place"), ...named(net.observers, "observer")];
  return [...observed, ...constants(net), ...colourNames(net), ...PATTERNS, TIME, ...functions(net), ...DRAWS];
}

/** What may be typed into a field, the likeliest first. */
export function suggestionsFor(net: Net, { subject, property, kind, options }: Field): Suggestion[] {
  if (kind !== "formula") return (options ?? []).map((text) => ({ text, detail: "" }));
  const isColourExpression = /guard|definition/.test(property) || subject.type === "colourFunction";
  if (isColourExpression) return [...colourNames(net), ...constants(net)];
  if (net.colours && property === "marking") return [...colourNames(net), ...constants(net), ...DRAWS];
  if (subject.type === "observer" || subject.type === "constraint") {
    const nodes = [
      ...named(net.places, "place"),
      ...named(net.transitions, "rate"),
      ...named(net.observers, "observer"),
    ];
    return [...nodes, ...constants(net), TIME, ...functions(net)];
  }
  if (subject.type !== "arc" && subject.type !== "transition") return [...constants(net), ...functions(net), ...DRAWS];
  const transition = subject.type === "arc" ? subject.transition : subject.name;
  const before = net.arcs.filter((arc) => arc.transition === transition && !isOutgoing(arc.kind));
  const prePlaces = [...new Set(before.map(({ place }) => place))].map((text) => ({ text, detail: "pre-place" }));
  const owner = net.transitions.find(({ name }) => name === transition)?.kind;
  const hasRate = owner === "stochastic" || owner === "continuous";
  const readsAny =
    owner === "event" || property === "condition" || (subject.type === "arc" && subject.kind === "assign");
  const mayDraw =
    subject.type === "arc"
      ? owner !== "continuous" && isUpdate(subject.kind)
      : property !== "condition" && (owner === "event" || owner === "deterministic");
  const others = readsAny ? net.places.filter(({ name }) => !before.some(({ place }) => place === name)) : [];
  return [
    ...(subject.type === "arc" ? colourNames(net) : []),
    ...prePlaces,
    ...named(others, "place"),
    ...(property === "rates" && hasRate ? PATTERNS : []),
    ...constants(net),
    ...named(net.observers, "observer"),
    TIME,
    ...functions(net),
    ...(mayDraw ? DRAWS : []),
  ];
}
