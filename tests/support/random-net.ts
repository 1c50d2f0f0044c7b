import { Random } from "../../src/engine/simulate/state/random.ts";
import { hybrid } from "./nets.ts";

const TOKENS = ["a", "b", "c"];
const AMOUNTS = ["x", "y", "z"];
export const PLACES = [...TOKENS, ...AMOUNTS];

/** Every transition moves mass from one place to another, so the total is a place invariant. */
export function randomNet(seed) {
  const random = new Random();
  random.seed(seed, 0);
  const any = (items) => items[Math.floor(random.uniform() * items.length)];
  const transitions = (count, prefix, places, rateOf) =>
    Array.from({ length: count }, (_, i) => {
      const from = any(places);
      const to = any(places.filter((place) => place !== from));
      const other = any(PLACES.filter((place) => place !== from));
      const test = any(["", "", `[${other} >= ${any([1, 2, 3])}]`, `[${other} < ${any([2, 4, 6])}]`]);
      return `${prefix}${i} : ${test} : [${from} - 1] & [${to} + 1] : ${rateOf(from, any(PLACES))};`;
    }).join("\n");
  return hybrid({
    tokens: TOKENS.map((name) => `${name} = 3;`).join(" "),
    amounts: AMOUNTS.map((name) => `${name} = 3.5;`).join(" "),
    stochastic: transitions(5, "s", PLACES, (from, other) =>
      any([`${from}`, `0.2*${from}*${other}`, `3/(1 + ${other}^2)`, "1 + sin(3*time)"]),
    ),
    continuous: transitions(4, "f", AMOUNTS, (from, other) =>
      any([`0.7*${from}`, `0.2*${from}*${other}`, `2*${from}/(1 + ${from})`]),
    ),
    deterministic: transitions(1, "d", PLACES, () => "0.7"),
    scheduled: transitions(1, "p", PLACES, () => "0.5, 1, 9"),
  });
}
