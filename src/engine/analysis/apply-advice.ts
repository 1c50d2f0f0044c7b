import { type Arc, arcsByTransition, type Net, type Transition } from "../net/net.ts";

export interface NodeAdvice {
  readonly name: string;
  readonly continuous: boolean;
  readonly reason: string;
}

export interface TransitionAdvice extends NodeAdvice {
  /** Π w!, by which a stochastic `MassAction` is below the continuous one. */
  readonly divisor: number;
}

/** About each discrete place and each stochastic transition. */
export interface Advice {
  readonly places: readonly NodeAdvice[];
  readonly transitions: readonly TransitionAdvice[];
  /** The share of the trial's firings that would become flow. */
  readonly saving: number;
}

/** A standard arc with an equal one back: together they are a read arc. */
export const isLoop = (arc: Arc, arcs: readonly Arc[]): boolean =>
  arcs.some(
    ({ kind, place, weight }) =>
      place === arc.place &&
      weight.trim() === arc.weight.trim() &&
      [kind, arc.kind].sort().join() === "input,output" &&
      !arcs.some((other) => other.kind === "read" && other.place === place),
  );

export function applyAdvice(net: Net, advice: Advice): Net {
  const places = new Set(advice.places.filter(({ continuous }) => continuous).map(({ name }) => name));
  const flows = new Map(advice.transitions.filter(({ continuous }) => continuous).map((each) => [each.name, each]));
  const arcsOf = arcsByTransition(net);
  const asFlow = (transition: Transition, { divisor }: TransitionAdvice): Transition => ({
    ...transition,
    kind: "continuous",
    rates: transition.rates.map((rate) => (divisor > 1 && rate.includes("MassAction") ? `${rate}/${divisor}` : rate)),
  });
  return {
    ...net,
    places: net.places.map((place) => (places.has(place.name) ? { ...place, kind: "continuous" } : place)),
    transitions: net.transitions.map((transition) => {
      const flow = flows.get(transition.name);
      return flow ? asFlow(transition, flow) : transition;
    }),
    arcs: net.arcs.flatMap((arc): Arc[] => {
      if (!flows.has(arc.transition) || !isLoop(arc, arcsOf.get(arc.transition) ?? [])) return [arc];
      return arc.kind === "input" ? [{ ...arc, kind: "read" }] : [];
    }),
  };
}
