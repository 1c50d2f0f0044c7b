import { hybrid } from "../support/nets.ts";

const PLACES = ["a", "b", "c", "d", "e"];

/** A generator with one seed, in [0, 1). */
export function randomNumbers(seed) {
  let state = Math.imul(seed, 0x9e3779b9) >>> 0;
  return () => {
    state = (state + 0x6d2b79f5) >>> 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}

export const PLAIN_UNITS = { time: 1, ...Object.fromEntries(PLACES.map((name) => [name, 1])) };

/** Amounts from 1e-24 to 1e24, each on its own, and a time from 1e-9 to 1e9. */
export function randomUnits(seed, { farFromTokens = false } = {}) {
  const random = randomNumbers(seed + 1e6);
  const power = (most) => 10 ** Math.max(-most, Math.min(most, Math.round((2.4 * random() - 1.2) * most)));
  const amount = () => {
    const unit = power(24);
    return farFromTokens && unit > 1e-6 && unit < 1e15 ? amount() : unit;
  };
  return { time: power(9), ...Object.fromEntries(PLACES.map((name) => [name, amount()])) };
}

/** One random net for each seed, written in the given units. Its curves are of size 1 or so until time 8. */
export function scaledNet(seed, units, { withHazard = false, withDrain = false } = {}) {
  const random = randomNumbers(seed);
  const number = (low, high) => low + (high - low) * random();
  const pick = (items) => items[Math.floor(random() * items.length)];
  const plain = (name) => `(${name}/${units[name]})`;
  const takes = (name) => [name, "-"];
  const gives = (name) => [name, "+"];
  const level = (name) => number(0.1, 0.6) * units[name];
  const flows = [];
  // The rate is in the smallest unit among its places, and the weights convert it.
  const flow = (tests, arcs, rate, condition = "") => {
    const unit = Math.min(...arcs.map(([name]) => units[name]));
    const written = arcs.map(([name, sign]) => `[${name} ${sign} ${units[name] / unit}]`).join(" & ");
    flows.push(`f${flows.length} ${condition} : ${tests} : ${written} : (${rate})*${unit / units.time};`);
  };
  flow("[on >= 1]", [gives("a")], number(0.5, 2));
  for (const [i, name] of PLACES.entries()) {
    flow("", [takes(name)], `${number(0.2, 1.5)}*${plain(name)}`);
    if (i === 0) continue;
    const from = PLACES[Math.floor(number(0, i))];
    const other = pick(PLACES.filter((each) => each !== from && each !== name));
    const [x, y, k] = [plain(from), plain(other), number(0.5, 2)];
    const both = [takes(from), gives(name)];
    pick([
      () => flow("", both, `${k}*${x}`),
      () => flow("", both, `${100 * k}*${x} - ${50 * k}*${plain(name)}`),
      () => flow("", both, `${k}*${x}/(0.05 + ${x})`),
      () => flow("", [gives(name)], `${k}*${x}^2/(0.2 + ${x}^2)`),
      () => flow("", [gives(name)], `${k}*sqrt(${x})`),
      () => flow("", both, `${k}*${x}*(0.3 + ${y})`),
      () => flow(`[${from} >= ${level(from) / 2}]`, [gives(name)], k),
      () => flow(`[${name} < ${level(name)}]`, [gives(name)], k),
      () => flow("", [gives(name)], k, `{if ${x} > ${number(0.5, 2)}*${plain(name)}}`),
      () => flow("", [gives(name)], `${k}*max(0, ${x} - 0.1)`),
      () => flow("", [gives(name)], `${k}*exp(-(4*(time/${units.time} - 5))^2)`),
    ])();
  }
  const drained = pick(PLACES);
  if (withDrain) flow("", [takes(drained)], 0.3);
  const amounts = PLACES.map((name) => `${name} = ${random() < 0.6 ? 0 : number(0.2, 2) * units[name]};`);
  const start = number(0.5, 2) * units.time;
  const [read, raised] = [pick(PLACES), pick(PLACES)];
  return hybrid({
    tokens: "on = 0; n = 0;",
    amounts: amounts.join(" "),
    continuous: flows.join("\n"),
    scheduled: `start : : [on + 1] : ${start}, 0, ${start};`,
    stochastic: withHazard
      ? `hit : : [n + 1] & [${raised} + ${0.3 * units[raised]}] : ${plain(read)}/(1 + ${plain(read)})/${units.time};`
      : "",
  });
}

/** The largest distance of a curve from the plain one, as a part of its peak. */
export function worstError(scaled, units, plain) {
  const errors = PLACES.map((name) => {
    const [curve, expected] = [scaled.curve(name), plain.curve(name)];
    const peak = Math.max(0.01, ...expected.map(Math.abs));
    return Math.max(...curve.map((value, row) => Math.abs(value / units[name] - expected[row]))) / peak;
  });
  return Math.max(...errors);
}
