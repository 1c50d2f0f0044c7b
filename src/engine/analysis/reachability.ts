import { flatten } from "../compile/flatten.ts";
import { instanceCount, placeName, transitionName } from "../net/flat.ts";
import type { Net } from "../net/net.ts";
import type { Values } from "../net/values.ts";
import { InputError } from "../problem.ts";
import { type Change, StateStore } from "./state-store.ts";
import { type FiringRule, untimedNet } from "./untimed.ts";

export const STATE_LIMIT = 1_000_000;
const GRAPH_LIMIT = 200;
/** Exploration also stops when the packed states take this much memory. */
const MAX_BYTES = 2 ** 28;
/** Places read and transitions tried between two reports of progress. */
const PULSE = 2 ** 21;

export interface ExploreOptions {
  /** The most states to visit. */
  readonly limit?: number;
  /** The graph is kept if it has at most this many states. */
  readonly graphLimit?: number;
  /** Called now and then with the states found so far. It may throw to cancel. */
  readonly onProgress?: (states: number) => void;
}

export interface StateGraph {
  /** One number per place. State 0 is the initial one. */
  readonly markings: readonly (readonly number[])[];
  readonly edges: readonly { readonly from: number; readonly to: number; readonly transition: string }[];
}

export interface StateSpace {
  /** False if the limit was reached. The counts and bounds are then lower bounds. */
  readonly complete: boolean;
  readonly states: number;
  /** Pairs of a state and a transition that is enabled in it. */
  readonly edges: number;
  /** States in which no transition is enabled. */
  readonly deadlocks: number;
  /** The names of the unfolded places, and the most tokens seen on each. */
  readonly places: readonly string[];
  readonly bounds: readonly number[];
  /** Transitions that are enabled in no state; empty unless `complete`. */
  readonly deadTransitions: readonly string[];
  readonly graph?: StateGraph;
}

/** Why a net has no reachability graph, if it has none. */
export function continuousPart(net: Net): string | undefined {
  const node = [...net.places, ...net.transitions].find(({ kind }) => kind === "continuous");
  if (node) return `Reachability needs a discrete net, but ${node.name} is continuous.`;
  const event = net.transitions.find(({ kind }) => kind === "event");
  return event && `Reachability looks only at markings, but the event ${event.name} also depends on what went before.`;
}

interface Instance {
  readonly rule: FiringRule;
  readonly row: number;
}

/** Transition instances by a place that they need a token from; the last list holds those that need none. */
function instancesByNeed(rules: readonly FiringRule[], placeCount: number): Instance[][] {
  const lists = Array.from({ length: placeCount + 1 }, (): Instance[] => []);
  for (const rule of rules) {
    const { places, slots, count } = rule.family;
    for (let row = 0; row < count; row++) {
      lists[rule.neededSlot < 0 ? placeCount : places[row * slots.length + rule.neededSlot]].push({ rule, row });
    }
  }
  return lists;
}

/**
 * Visits the markings that a discrete net can reach, breadth first. Time is ignored: any transition that its arcs
 * and its condition enable may fire, whatever its kind, rate or delay.
 */
export function exploreStates(net: Net, values: Values = {}, options: ExploreOptions = {}): StateSpace {
  const { limit = STATE_LIMIT, graphLimit = GRAPH_LIMIT, onProgress } = options;
  const obstacle = continuousPart(net);
  if (obstacle) throw new InputError(obstacle);
  const flat = flatten(net, values);
  const { initial, rules } = untimedNet(net, flat, values);
  const byNeed = instancesByNeed(rules, initial.length);
  const store = new StateStore(initial);
  const width = rules.reduce((most, { family }) => Math.max(most, family.slots.length), 0);
  const change: Change = { count: 0, places: new Int32Array(width), tokens: new Float64Array(width) };
  const marking = new Float64Array(initial.length);
  const bounds = Array.from(initial);
  const fired = new Uint8Array(instanceCount(flat.transitions));
  const arrows: [from: number, to: number, transition: number][] = [];
  let [complete, edges, deadlocks, work] = [true, 0, 0, 0];

  /** False if the state that the firing leads to cannot be kept. */
  function follow(state: number, transition: number): boolean {
    for (let k = 0; k < change.count; k++) if (change.tokens[k] > Number.MAX_SAFE_INTEGER) return false;
    const next = store.successor(state, marking, change, store.size < limit && store.bytes < MAX_BYTES);
    if (next < 0) return false;
    for (let k = 0; k < change.count; k++)
      bounds[change.places[k]] = Math.max(bounds[change.places[k]], change.tokens[k]);
    fired[transition] = 1;
    edges++;
    if (store.size <= graphLimit) arrows.push([state, next, transition]);
    return true;
  }

  for (let state = 0; state < store.size && complete; state++) {
    store.read(state, marking);
    const edgesBefore = edges;
    for (let place = 0; place < byNeed.length && complete; place++) {
      if (place < marking.length && marking[place] === 0) continue;
      work += byNeed[place].length;
      for (const { rule, row } of byNeed[place]) {
        if (complete && rule.fire(row, marking, change)) complete = follow(state, rule.family.first + row);
      }
    }
    if (complete && edges === edgesBefore) deadlocks++;
    work += byNeed.length;
    if (work < PULSE) continue;
    work = 0;
    onProgress?.(store.size);
  }

  const graphOf = (): StateGraph => ({
    markings: Array.from({ length: store.size }, (_, state) => {
      store.read(state, marking);
      return Array.from(marking);
    }),
    edges: arrows.map(([from, to, transition]) => ({ from, to, transition: transitionName(flat, transition) })),
  });
  const dead = complete ? [...fired.keys()].filter((transition) => !fired[transition]) : [];
  return {
    complete,
    states: store.size,
    edges,
    deadlocks,
    places: bounds.map((_, place) => placeName(flat, place)),
    bounds,
    deadTransitions: dead.map((transition) => transitionName(flat, transition)),
    ...(complete && store.size <= graphLimit && { graph: graphOf() }),
  };
}
