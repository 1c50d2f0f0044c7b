import { flatten } from "../compile/flatten.ts";
import { groupOf, instanceCount, placeName, transitionName } from "../net/flat.ts";
import { type Net, namesOf } from "../net/net.ts";
import type { Values } from "../net/values.ts";
import { InputError } from "../problem.ts";
import { Edges } from "./liveness.ts";
import { StateStore } from "./state-store.ts";
import { changeFor, type FiringRule, type Instance, untimedNet } from "./untimed.ts";

export const STATE_LIMIT = 1_000_000;
const GRAPH_LIMIT = 200;
const MOST_DEAD_STATES = 1000;
/** Exploration also stops when the packed states take this much memory. */
const MAX_BYTES = 2 ** 28;
/** Places read and transitions tried between two reports of progress. */
const PULSE = 2 ** 21;

export interface ExploreOptions {
  /** The most states to visit. */
  readonly limit?: number;
  /** The graph is kept if it has at most this many states. */
  readonly graphLimit?: number;
  /** The number of a state to describe. */
  readonly wanted?: number;
  /** Called now and then with the states found so far. It may throw to cancel. */
  readonly onProgress?: (states: number) => void;
}

export interface StateGraph {
  /** One number per place. State 0 is the initial one. */
  readonly markings: readonly (readonly number[])[];
  readonly edges: readonly { readonly from: number; readonly to: number; readonly transition: string }[];
}

/** A state, with a shortest firing sequence to it. States are numbered in the order of those sequences' lengths. */
export interface Way {
  readonly state: number;
  readonly marking: readonly number[];
  readonly path: readonly string[];
  /** By their names in the drawing. */
  readonly enabled: readonly string[];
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
  readonly initial: Way;
  readonly wanted?: Way;
  /** The nearest one, and the numbers of the first few. */
  readonly deadlock?: Way;
  readonly deadStates: readonly number[];
  /** Every transition can fire again from every state. Absent if that is not known. */
  readonly live?: boolean;
  /** Those that cannot, unless a deadlock stops them all. */
  readonly mortalTransitions: readonly string[];
  readonly reversible?: boolean;
  /** The drawing's places, in order, and its transitions that have no instance that is ever enabled. */
  readonly drawn: {
    readonly places: readonly { readonly name: string; readonly count: number; readonly coloured: boolean }[];
    readonly dead: readonly string[];
  };
  readonly graph?: StateGraph;
}

/** Why a net has no reachability graph, if it has none. */
export function continuousPart(net: Net): string | undefined {
  const node = [...net.places, ...net.transitions].find(({ kind }) => kind === "continuous");
  if (node) return `Reachability needs a discrete net, but ${node.name} is continuous.`;
  const event = net.transitions.find(({ kind }) => kind === "event");
  return event && `Reachability looks only at markings, but the event ${event.name} also depends on what went before.`;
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
  const { limit = STATE_LIMIT, graphLimit = GRAPH_LIMIT, wanted, onProgress } = options;
  const obstacle = continuousPart(net);
  if (obstacle) throw new InputError(obstacle);
  const flat = flatten(net, values);
  const { initial, rules } = untimedNet(net, flat, values);
  const byNeed = instancesByNeed(rules, initial.length);
  const store = new StateStore(initial);
  const change = changeFor(rules);
  const marking = new Float64Array(initial.length);
  const bounds = Array.from(initial);
  const fired = new Uint8Array(instanceCount(flat.transitions));
  const arrows = new Edges();
  /** Per state: where it was first reached from, and by which transition. */
  const [parents, causes] = [[0], [0]];
  const deadStates: number[] = [];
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
    if (next === parents.length) {
      parents.push(state);
      causes.push(transition);
    }
    // A deadlock settles liveness and reversibility.
    if (deadlocks === 0 || store.size <= graphLimit) arrows.add(next, transition);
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
    if (complete && edges === edgesBefore && ++deadlocks <= MOST_DEAD_STATES) deadStates.push(state);
    arrows.endState();
    work += byNeed.length;
    if (work < PULSE) continue;
    work = 0;
    onProgress?.(store.size);
  }

  const nameOf = (transition: number) => transitionName(flat, transition);
  function markingOf(state: number): number[] {
    store.read(state, marking);
    return Array.from(marking);
  }

  function wayTo(state: number): Way {
    const path: string[] = [];
    for (let at = state; at > 0; at = parents[at]) path.push(nameOf(causes[at]));
    const tokens = markingOf(state);
    const ready = byNeed.flat().filter(({ rule, row }) => rule.fire(row, marking, change));
    const enabled = [...new Set(ready.map(({ rule }) => rule.family.name))];
    return { state, marking: tokens, path: path.reverse(), enabled };
  }

  function graphOf(): StateGraph {
    const states = [...parents.keys()];
    return {
      markings: states.map(markingOf),
      edges: states.flatMap((from) =>
        arrows.from(from).map(({ to, transition }) => ({ from, to, transition: nameOf(transition) })),
      ),
    };
  }

  const dead = complete ? [...fired.keys()].filter((transition) => !fired[transition]) : [];
  const used = new Set([...fired.keys()].filter((j) => fired[j]).map((j) => groupOf(flat.transitions, j).name));
  const liveness = complete && deadlocks === 0 ? arrows.liveness(fired.length) : undefined;
  return {
    complete,
    states: store.size,
    edges,
    deadlocks,
    places: bounds.map((_, place) => placeName(flat, place)),
    bounds,
    deadTransitions: dead.map(nameOf),
    initial: wayTo(0),
    deadStates,
    mortalTransitions: liveness?.mortal.map(nameOf) ?? [],
    ...(liveness && { live: liveness.mortal.length === 0, reversible: liveness.reversible }),
    ...(deadlocks > 0 && { deadlock: wayTo(deadStates[0]), live: false, reversible: store.size === 1 }),
    ...(wanted !== undefined && wanted < store.size && { wanted: wayTo(wanted) }),
    drawn: {
      places: flat.places.map(({ name, count, colours }) => ({ name, count, coloured: colours !== undefined })),
      dead: complete ? namesOf(net.transitions).filter((name) => !used.has(name)) : [],
    },
    ...(complete && store.size <= graphLimit && { graph: graphOf() }),
  };
}
