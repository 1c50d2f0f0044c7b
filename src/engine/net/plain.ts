import { type Expr, ONE, ZERO } from "../expr/expr.ts";
import { parseFormula, parseRate } from "../expr/parse.ts";
import { InputError, within } from "../problem.ts";
import type { FlatEvent, FlatNet, PlaceGroup, TransitionFamily } from "./flat.ts";
import { chosenRates } from "./meaning.ts";
import {
  type Arc,
  arcsByTransition,
  type Formula,
  type Net,
  type Place,
  type Transition,
  type TransitionKind,
} from "./net.ts";
import { isWeighted } from "./rules.ts";
import { arcSubject } from "./structure.ts";
import type { Values } from "./values.ts";

const NO_PARAMS = new Float64Array(0);

export const parseMarking = ({ marking }: Place): Expr => (marking.trim() ? parseFormula(marking) : ZERO);
export const parseWeight = ({ kind, weight }: Arc): Expr =>
  isWeighted(kind) && weight.trim() ? parseFormula(weight) : ONE;

/** The rate, weight or delay of an uncoloured transition, or its begin, period and end. */
export function parsePlainRate(text: Formula, kind: TransitionKind): Expr[] {
  if (kind === "event" && !text.trim()) return [ZERO];
  const [{ predicate, parts }, ...more] = parseRate(text);
  if (more.length > 0 || (predicate && predicate.source.trim() !== "true")) {
    throw new InputError("rows with [predicates] or ++ need a coloured net", { offset: 0 });
  }
  if (kind === "scheduled" && parts.length !== 3)
    throw new InputError("a schedule is begin, period, end", { offset: 0 });
  // As one formula, a list fails at its comma.
  return kind === "scheduled" || parts.length === 1 ? parts : [parseFormula(text)];
}

/** An event's options, with its priority as `read` gives it. */
export function flatEvent({ event = {} }: Transition, read: (text: Formula) => Expr | undefined): FlatEvent {
  return { ...event, priority: event.priority?.trim() ? read(event.priority) : undefined };
}

export function flattenPlain(net: Net, values: Values): FlatNet {
  const places = net.places.map((place, first): PlaceGroup => {
    const { name, kind, fixed = false, signed = false } = place;
    const amount = within({ type: "place", name }, "marking", () => parseMarking(place));
    return { name, kind, fixed, signed, first, count: 1, marking: [{ amount }] };
  });
  const numberOf = new Map(places.map(({ name, first }) => [name, first]));
  const arcsOf = arcsByTransition(net);
  const rateOf = chosenRates(net, values);
  const transitions = net.transitions.map((transition, first): TransitionFamily => {
    const { name, kind, condition, reversible = false } = transition;
    const subject = { type: "transition", name } as const;
    const slotOf = new Map<number, number>();
    const arcs = (arcsOf.get(name) ?? []).map((arc) => {
      const place = numberOf.get(arc.place) as number;
      const slot = slotOf.get(place) ?? slotOf.size;
      slotOf.set(place, slot);
      return { kind: arc.kind, slot, weight: within(arcSubject(arc), "weight", () => parseWeight(arc)) };
    });
    const slots = [...slotOf.keys()];
    return {
      name,
      kind,
      reversible,
      first,
      count: 1,
      slots,
      places: Int32Array.from(slots),
      paramCount: 0,
      params: NO_PARAMS,
      arcs,
      rate: within(subject, "rates", () => parsePlainRate(rateOf(transition), kind)),
      condition: condition?.trim() ? within(subject, "condition", () => parseFormula(condition)) : undefined,
      ...(kind === "event" && { event: within(subject, "priority", () => flatEvent(transition, parseFormula)) }),
    };
  });
  return { places, transitions };
}
