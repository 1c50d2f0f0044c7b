import { flatten } from "../compile/flatten.ts";
import { groupOf, instanceCount, placeName, type TransitionFamily, transitionName } from "../net/flat.ts";
import type { Net, TransitionKind } from "../net/net.ts";
import type { Values } from "../net/values.ts";
import { CONSTANT_PART, type Effect, incidenceOf } from "./incidence.ts";
import { MOST_NODES } from "./invariants.ts";

const DECIDERS = {
  priority: "Priority: what fires in no time goes first.",
  weights: "Weights: one immediate transition is drawn, in proportion to its weight.",
  race: "A race: the first to fire wins, and a higher rate makes that likelier.",
  timers: "Timers: the one that is due first wins, and a tie is drawn at random.",
};
export type Decider = keyof typeof DECIDERS;
export const deciderText = (deciders: readonly Decider[]): string => deciders.map((each) => DECIDERS[each]).join(" ");

/** Transitions that need the tokens of these places, or take them from one that does. */
export interface Conflict {
  readonly transitions: readonly string[];
  readonly places: readonly string[];
  readonly decidedBy: readonly Decider[];
  /** The names of its nodes in the drawing. */
  readonly drawn: readonly string[];
}

function decidersOf(kinds: readonly TransitionKind[]): Decider[] {
  const count = (...wanted: TransitionKind[]) => kinds.filter((kind) => wanted.includes(kind)).length;
  const [immediate, stochastic, timed] = [count("immediate"), count("stochastic"), count("deterministic", "scheduled")];
  const applies: Record<Decider, boolean> = {
    priority: count("event") > 0 || (immediate > 0 && immediate < kinds.length),
    weights: immediate > 1,
    race: stochastic > 0 && stochastic + timed > 1,
    timers: timed > 1,
  };
  return (Object.keys(applies) as Decider[]).filter((each) => applies[each]);
}

/** Unless its effect is a plain gain, or none. */
const mayTake = (effect: Effect, place: number): boolean =>
  [...effect].some(([part, changes]) => {
    const [top, bottom] = changes.get(place) ?? [0n, 1n];
    return part === CONSTANT_PART ? top * bottom < 0n : top !== 0n;
  });

const needs = ({ arcs }: TransitionFamily, slot: number): boolean =>
  arcs.some(
    ({ kind, slot: own, weight }) =>
      own === slot &&
      (kind === "input" || kind === "read" || kind === "equal") &&
      !(weight.kind === "number" && weight.value === 0),
  );

/** The conflicts that the arcs allow, whether or not a reachable marking has them; undefined if the net is too large. */
export function conflictsOf(net: Net, values: Values = {}, limit?: number): Conflict[] | undefined {
  const flat = flatten(net, values, { limit });
  if (instanceCount(flat.places) + instanceCount(flat.transitions) > MOST_NODES) return undefined;
  const { effects } = incidenceOf(net, flat, values);
  const users = Array.from({ length: instanceCount(flat.places) }, () => ({
    takers: [] as number[],
    needers: [] as number[],
  }));
  for (const family of flat.transitions.filter(({ kind }) => kind !== "continuous")) {
    const { slots, places, first, arcs } = family;
    const needed = slots.map((_, slot) => needs(family, slot));
    const lowers = slots.map((_, slot) => arcs.some((arc) => arc.slot === slot && /input|reset|assign/.test(arc.kind)));
    for (const [cell, place] of places.entries()) {
      const [transition, slot] = [first + Math.floor(cell / slots.length), cell % slots.length];
      if (needed[slot]) users[place].needers.push(transition);
      if (lowers[slot] && mayTake(effects[transition], place)) users[place].takers.push(transition);
    }
  }
  const groups = new Map<string, { transitions: number[]; places: number[] }>();
  for (const [place, { takers, needers }] of users.entries()) {
    const transitions = [...new Set([...takers, ...needers])].sort((a, b) => a - b);
    if (takers.length === 0 || needers.length === 0 || transitions.length < 2) continue;
    const group = groups.get(transitions.join()) ?? { transitions, places: [] };
    groups.set(transitions.join(), group);
    group.places.push(place);
  }
  return [...groups.values()].map(({ transitions, places }) => {
    const families = transitions.map((j) => groupOf(flat.transitions, j));
    return {
      transitions: transitions.map((j) => transitionName(flat, j)),
      places: places.map((place) => placeName(flat, place)),
      decidedBy: decidersOf(families.map(({ kind }) => kind)),
      drawn: [...new Set([...families, ...places.map((place) => groupOf(flat.places, place))].map(({ name }) => name))],
    };
  });
}
