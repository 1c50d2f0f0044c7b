import { Random } from "../../src/engine/simulate/state/random.ts";
import { hybrid } from "./nets.ts";

const TOKENS = ["a", "b", "c"];
const AMOUNTS = ["x", "y", "z"];
export const PLACES = [...TOKENS, ...AMOUNTS];

/** Brings back the tokens that collect in one place. */
const CHURN = "ab : : [a - 1] & [b + 1] : a; bc : : [b - 1] & [c + 1] : b; ca : : [c - 1] & [a + 1] : c;";
/** Two tokens that pass to and fro for ever, too few to flow. */
const SHUTTLE = "there : : [left - 1] & [right + 1] : 4*left; back : : [right - 1] & [left + 1] : 4*right;";

/**
 * Every transition moves mass from one place to another, so the total is a place invariant. Many such nets come to
 * rest, which a `live` one never does. `steady` hazards read tokens alone.
 */
export function randomNet(seed, { live = false, steady = false } = {}) {
  const random = new Random();
  random.seed(seed, 0);
  const any = (items) => items[Math.floor(random.uniform() * items.length)];
  const transitions = (count, prefix, places, rateOf, read = PLACES) =>
    Array.from({ length: count }, (_, i) => {
      const from = any(places);
      const to = any(places.filter((place) => place !== from));
      const other = any(read.filter((place) => place !== from));
      const test = any(["", "", `[${other} >= ${any([1, 2, 3])}]`, `[${other} < ${any([2, 4, 6])}]`]);
      return `${prefix}${i} : ${test} : [${from} - 1] & [${to} + 1] : ${rateOf(from, any(read))};`;
    }).join("\n");
  const jumping = steady ? TOKENS : PLACES;
  return hybrid({
    tokens: TOKENS.map((name) => `${name} = 3;`).join(" ") + (live ? " left = 2; right = 0;" : ""),
    amounts: AMOUNTS.map((name) => `${name} = 3.5;`).join(" "),
    stochastic:
      transitions(
        5,
        "s",
        jumping,
        (from, other) =>
          any([`${from}`, `0.2*${from}*${other}`, `3/(1 + ${other}^2)`, steady ? "1.5" : "1 + sin(3*time)"]),
        jumping,
      ) + (live ? SHUTTLE + CHURN : ""),
    continuous: transitions(4, "f", AMOUNTS, (from, other) =>
      any([`0.7*${from}`, `0.2*${from}*${other}`, `2*${from}/(1 + ${from})`]),
    ),
    deterministic: transitions(1, "d", PLACES, () => "0.7"),
    scheduled: transitions(1, "p", PLACES, () => "0.5, 1, 9"),
  });
}
