import type { Arc, Net, PlaceKind, TransitionKind } from "../net/net.ts";
import { connectionProblem, isOutgoing } from "../net/rules.ts";
import { describeSubject, InputError, type Problem, warning } from "../problem.ts";
import { type Added, type ArcStyle, DEFAULT_RATES, DEFAULT_TRIGGER, defaultWeight } from "./add.ts";
import type { Outcome } from "./change.ts";
import { arcElement, arcKey, keysOf, type NetElement, namesOf } from "./element.ts";
import { patched, update } from "./update.ts";

const MOST_NAMED = 3;

/** Refuses a conversion that breaks the rules for one of these arcs. */
function requireLegal(net: Net, arcs: readonly Arc[]): void {
  const places = new Map(net.places.map(({ name, kind }) => [name, kind]));
  const transitions = new Map(net.transitions.map(({ name, kind }) => [name, kind]));
  const broken = arcs.flatMap((arc) => {
    const [place, transition] = [places.get(arc.place), transitions.get(arc.transition)];
    const problem = place && transition && connectionProblem(arc.kind, place, transition);
    return problem ? [{ arc, problem }] : [];
  });
  if (broken.length === 0) return;
  const named = broken.slice(0, MOST_NAMED).map(({ arc }) => `the ${describeSubject(arcElement(arc))}`);
  const more = broken.length > MOST_NAMED ? ` and ${broken.length - MOST_NAMED} more` : "";
  throw new InputError(`Not converted, because of ${named.join(", ")}${more}: ${broken[0].problem}.`);
}

export function convertPlaces(net: Net, elements: readonly NetElement[], kind: PlaceKind): Outcome {
  const names = namesOf(elements, "place");
  const places = net.places.map((place) => {
    if (!names.has(place.name) || place.kind === kind) return place;
    const marking = Number(place.marking);
    if (place.solved)
      throw new InputError(`Not converted: ${place.name} is solved, which only a continuous place can be.`);
    if (kind === "discrete" && (marking < 0 || marking % 1 > 0)) {
      throw new InputError(`Not converted: ${place.name} holds ${marking}, and a discrete place holds whole tokens.`);
    }
    return patched(place, { kind, signed: undefined });
  });
  const converted = { ...net, places };
  requireLegal(
    converted,
    net.arcs.filter((arc) => names.has(arc.place)),
  );
  return { net: converted };
}

const hasRate = (kind: TransitionKind) => kind === "stochastic" || kind === "continuous";
const hasDelay = (kind: TransitionKind) => kind === "deterministic" || kind === "event";

/** A rate stays a rate, and a delay a delay. All else starts from its default, with a log entry. */
export function convertTransitions(net: Net, elements: readonly NetElement[], kind: TransitionKind): Outcome {
  const names = namesOf(elements, "transition");
  const log: Problem[] = [];
  const transitions = net.transitions.map((transition) => {
    if (!names.has(transition.name) || transition.kind === kind) return transition;
    const { name, rates, condition } = transition;
    const note = (text: string) =>
      log.push(
        warning(`${name} is now ${kind === "event" ? "an event" : kind}: ${text}.`, {
          subject: { type: "transition", name },
        }),
      );
    const kept = hasRate(kind) && hasRate(transition.kind);
    const stays = kept || (hasDelay(kind) && hasDelay(transition.kind) && Boolean(rates[0]?.trim()));
    if (!stays && rates.some((rate) => rate && rate !== DEFAULT_RATES[transition.kind])) {
      note(`${rates.filter(Boolean).join(" and ")} was replaced by ${DEFAULT_RATES[kind] || "no delay"}`);
    }
    if (transition.fast) note("it is no longer at equilibrium");
    if (transition.kind === "event" && condition)
      note("its trigger is a condition, so it may fire for as long as that holds");
    if (transition.event) note("its priority and its options as an event are gone");
    if (kept && transition.reversible) note("it is no longer reversible, and a negative rate counts as 0");
    const weighted = (arc: Arc) => arc.transition === name && /input|read/.test(arc.kind) && Number(arc.weight) > 1;
    if (kept && rates.some((rate) => rate.includes("MassAction")) && net.arcs.some(weighted)) {
      note(`for a weight w above 1, MassAction now uses ${kind === "continuous" ? "m^w" : "the binomial C(m, w)"}`);
    }
    return patched(transition, {
      kind,
      rates: stays ? rates : [DEFAULT_RATES[kind]],
      condition: kind === "event" ? condition || DEFAULT_TRIGGER : condition,
      ...{ reversible: undefined, fast: undefined, event: undefined },
    });
  });
  const converted = { ...net, transitions };
  requireLegal(
    converted,
    net.arcs.filter((arc) => names.has(arc.transition)),
  );
  return { net: converted, log };
}

export function convertArcs(net: Net, elements: readonly NetElement[], style: ArcStyle): Added {
  const keys = keysOf(elements);
  const changed: Arc[] = [];
  const taken = new Set(net.arcs.map(arcKey));
  const arcs = net.arcs.map((arc) => {
    if (!keys.has(arcKey(arc))) return arc;
    const refuse = (reason: string) =>
      new InputError(`Not converted: the ${describeSubject(arcElement(arc))} ${reason}.`);
    const leaves = isOutgoing(arc.kind);
    const kind = style !== "standard" ? style : leaves ? "output" : "input";
    if (leaves !== isOutgoing(kind))
      throw refuse(
        leaves
          ? "leaves a transition, which only a standard or assign arc can"
          : "leaves a place, which an assign arc cannot",
      );
    const result: Arc = { ...arc, kind, weight: arc.weight.trim() || (net.colours ? "all" : "1") };
    if (kind !== arc.kind && taken.has(arcKey(result))) throw refuse(`would double the ${style} arc beside it`);
    taken.add(arcKey(result));
    changed.push(result);
    return result;
  });
  requireLegal(net, changed);
  return {
    net: { ...net, arcs },
    elements: [...elements.filter(({ type }) => type !== "arc"), ...changed.map(arcElement)],
  };
}

/** Gives a place another colour set. Its marking and arcs follow, as far as they still have their defaults. */
export function setColourSet(net: Net, name: string, colourSet: string): Net {
  const place = net.places.find((candidate) => candidate.name === name);
  if (!place) return net;
  const [before, after] = [defaultWeight(net, place), defaultWeight(net, { ...place, colourSet })];
  const arcs = net.arcs.map((arc) =>
    arc.place === name && arc.weight.replace(/^1`/, "") === before ? { ...arc, weight: after } : arc,
  );
  return update({ ...net, arcs }, "place", name, {
    colourSet,
    marking: place.marking.replace(/^([^`]+)`dot$/, "$1`all"),
  });
}
