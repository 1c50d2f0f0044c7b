import { flatten } from "../compile/flatten.ts";
import { groupOf, instanceCount, placeName, transitionName } from "../net/flat.ts";
import { numbersIn } from "../net/instances.ts";
import { type Net, namesOf } from "../net/net.ts";
import type { Values } from "../net/values.ts";
import type { Fraction } from "./fraction.ts";
import { CONSTANT_PART, type Effect, incidenceOf } from "./incidence.ts";
import { minimalSemiflows, type Vector } from "./semiflows.ts";

export const MOST_NODES = 200_000;

export interface Member {
  readonly name: string;
  /** The name of the node in the drawing, which differs in a coloured net. */
  readonly drawn: string;
  readonly weight: bigint;
}

export interface Invariant {
  readonly members: readonly Member[];
  /** For places: their weighted sum, in every reachable marking, unless the start is drawn at random. */
  readonly total?: number;
}

/** The minimal non-negative invariants of the unfolded net. A list is absent if it is too large to work out. */
export interface Invariants {
  readonly places?: readonly Invariant[];
  readonly transitions?: readonly Invariant[];
  /** Transitions whose effect depends on the marking. They are in no transition invariant. */
  readonly varying: readonly string[];
}

type Entries = (readonly [index: number, weight: bigint])[];

/** A sum is conserved if it is by each part of each effect. */
function placeMatrix(effects: readonly Effect[], placeCount: number): Map<number, Fraction>[] {
  const matrix = Array.from({ length: placeCount }, () => new Map<number, Fraction>());
  for (const [column, changes] of effects.flatMap((effect) => [...effect.values()]).entries())
    for (const [place, change] of changes) matrix[place].set(column, change);
  return matrix;
}

/** Members in the net's order, and invariants in the order of their members. */
function inOrder(vectors: readonly Vector[] | undefined): Entries[] | undefined {
  const compare = (a: Entries, b: Entries) => {
    const at = a.findIndex(([index], k) => index !== b[k]?.[0]);
    return at < 0 ? 0 : a[at][0] - (b[at]?.[0] ?? -1);
  };
  return vectors?.map((vector) => [...vector].sort(([a], [b]) => a - b)).sort(compare);
}

export function invariantsOf(net: Net, values: Values = {}, limit?: number): Invariants {
  const flat = flatten(net, values, { limit });
  if (instanceCount(flat.places) + instanceCount(flat.transitions) > MOST_NODES) return { varying: [] };
  const { marking, effects } = incidenceOf(net, flat, values);
  const varies = effects.map((effect) => [...effect.keys()].some((part) => part !== CONSTANT_PART));
  const steady = [...effects.keys()].filter((transition) => !varies[transition]);
  const transitionMatrix = steady.map((transition) => effects[transition].get(CONSTANT_PART) ?? new Map());
  // The constraints may move each solved place by itself.
  const solved = new Set(namesOf(net.places.filter((place) => place.solved)));
  const solving = flat.places
    .flatMap((group) => (solved.has(group.name) ? numbersIn(group) : []))
    .map((place): Effect => new Map([[CONSTANT_PART, new Map([[place, [1n, 1n]]])]]));
  return {
    places: inOrder(minimalSemiflows(placeMatrix([...effects, ...solving], instanceCount(flat.places))))?.map(
      (entries) => ({
        members: entries.map(([i, weight]) => ({
          name: placeName(flat, i),
          drawn: groupOf(flat.places, i).name,
          weight,
        })),
        total: marking && entries.reduce((sum, [place, weight]) => sum + Number(weight) * marking[place], 0),
      }),
    ),
    transitions: inOrder(minimalSemiflows(transitionMatrix))?.map((entries) => ({
      members: entries.map(([row, weight]) => ({
        name: transitionName(flat, steady[row]),
        drawn: groupOf(flat.transitions, steady[row]).name,
        weight,
      })),
    })),
    varying: [...new Set([...effects.keys()].filter((j) => varies[j]).map((j) => groupOf(flat.transitions, j).name))],
  };
}

/** Such as `2·A + B = 10`, or `t1 + 3·t2`. */
export function invariantText({ members, total }: Invariant, most = Infinity): string {
  const terms = members.slice(0, most).map(({ name, weight }) => (weight === 1n ? name : `${weight}·${name}`));
  const rest = members.length > most ? [`${members.length - most} more`] : [];
  return [...terms, ...rest].join(" + ") + (total === undefined ? "" : ` = ${Number(total.toPrecision(15))}`);
}
