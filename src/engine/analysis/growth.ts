import { type FlatNet, placeName, transitionName } from "../net/flat.ts";
import type { Net } from "../net/net.ts";
import type { Values } from "../net/values.ts";
import { StateStore } from "./state-store.ts";
import { changeFor, type FiringRule, type Instance, untimedNet } from "./untimed.ts";

/** Places compared and transitions tried. */
const MOST_WORK = 2e7;
const MOST_NUMBERS = 4e6;

/** After `path`, the firings of `loop` can be repeated for ever, and each round adds tokens to `places`. */
export interface Growth {
  readonly path: readonly string[];
  readonly loop: readonly string[];
  readonly places: readonly string[];
}

interface Visit {
  readonly marking: Float64Array;
  readonly total: number;
  /** The least total on the way here. */
  readonly least: number;
  readonly last?: Step;
}

interface Step {
  readonly from: Visit;
  readonly fired: Instance;
}

const stepsTo = (visit: Visit, first?: Visit) => {
  const steps: Step[] = [];
  for (let at = visit; at !== first && at.last; at = at.last.from) steps.push(at.last);
  return steps.reverse();
};

const instancesOf = (rule: FiringRule): Instance[] =>
  Array.from({ length: rule.family.count }, (_, row) => ({ rule, row }));

/**
 * Looks for a proof that a net is unbounded: firings that leave more tokens than they found, and that more tokens cannot
 * disturb. They are possible with priority and delays too, since none passes over a transition that might come first.
 */
export function findGrowth(net: Net, flat: FlatNet, values: Values, mostWork = MOST_WORK): Growth | undefined {
  const { initial, rules } = untimedNet(net, flat, values);
  const all = rules.flatMap(instancesOf);
  const urgent = all.filter(({ rule }) => rule.family.kind !== "stochastic");
  const [change, unused] = [changeFor(rules), changeFor(rules)];
  const rivalsOf = (fired: Instance) =>
    fired.rule.family.kind === "immediate" ? [] : urgent.filter((other) => other !== fired);
  let work = 0;

  function isEnabled({ rule, row }: Instance, marking: Float64Array): boolean {
    work++;
    return rule.fire(row, marking, unused);
  }

  function repeats(steps: readonly Step[], growing: ReadonlySet<number>): boolean {
    const isDisturbed = ({ rule, row }: Instance) => rule.watched(row).some((place) => growing.has(place));
    return steps.every(({ from, fired }) => {
      work += initial.length;
      if (isDisturbed(fired)) return false;
      const plenty = from.marking.map((tokens, place) => (growing.has(place) ? Infinity : tokens));
      return !rivalsOf(fired).some((rival) => isDisturbed(rival) || isEnabled(rival, plenty));
    });
  }

  function growthAt(last: Visit): Growth | undefined {
    for (let first = last.last?.from; first && first.least < last.total; first = first.last?.from) {
      const before = first.marking;
      work += before.length;
      if (first.total >= last.total || before.some((tokens, place) => tokens > last.marking[place])) continue;
      const growing = [...before.keys()].filter((place) => before[place] < last.marking[place]);
      const steps = stepsTo(last, first);
      work += 20 + steps.length;
      if (!repeats(steps, new Set(growing))) continue;
      const name = ({ fired: { rule, row } }: Step) => transitionName(flat, rule.family.first + row);
      const places = growing.map((place) => placeName(flat, place));
      return { path: stepsTo(first).map(name), loop: steps.map(name), places };
    }
    return undefined;
  }

  function visitOf(marking: Float64Array, last?: Step): Visit {
    const total = marking.reduce((sum, tokens) => sum + tokens, 0);
    return { marking, total, least: Math.min(total, last?.from.least ?? total), last };
  }

  const store = new StateStore(initial);
  const visits = [visitOf(initial)];
  for (const [state, from] of visits.entries()) {
    const ready = urgent.filter((each) => isEnabled(each, from.marking));
    for (const fired of all) {
      if (++work > mostWork || visits.length * (initial.length + 40) > MOST_NUMBERS) return undefined;
      const { kind } = fired.rule.family;
      if (kind === "scheduled" || (kind !== "immediate" && ready.some((other) => other !== fired))) continue;
      if (!fired.rule.fire(fired.row, from.marking, change)) continue;
      const marking = from.marking.slice();
      for (let k = 0; k < change.count; k++) marking[change.places[k]] = change.tokens[k];
      const visit = visitOf(marking, { from, fired });
      work += marking.length;
      if (visit.total > Number.MAX_SAFE_INTEGER) continue;
      const growth = growthAt(visit);
      if (growth) return growth;
      if (store.successor(state, from.marking, change, true) === visits.length) visits.push(visit);
    }
  }
  return undefined;
}
