import { TINY } from "./stepper.ts";

// The 5(4) pair of Dormand and Prince (1980). Its last stage is the new state, so that slope also opens the next step.
const NODES = [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
// Weights of k1 − k0, k2 − k0, ...: as differences, they follow a constant slope without round-off.
const STAGES = [
  [],
  [],
  [9 / 40],
  [-56 / 15, 32 / 9],
  [-25360 / 2187, 64448 / 6561, -212 / 729],
  [-355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
];
// Four times the usual estimate, which is too hopeful about the dense output.
const ERROR = [0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40].map((weight) => 4 * weight);
const QUARTIC = [
  0,
  87487479700 / 32700410799,
  -10690763975 / 1880347072,
  701980252875 / 199316789632,
  -1453857185 / 822651844,
  69997945 / 29380423,
];

/** The stages after the first slope. */
export const LATER_STAGES = [1, 2, 3, 4, 5, 6];

/** How code names one component: its index, its value, its first slope, and a later slope less the first. */
export interface Component {
  readonly i: string;
  readonly y: string;
  readonly k: string;
  change(stage: number): string;
}

export const inLocals = (i: number): Component => ({
  i: `${i}`,
  y: `y_${i}`,
  k: `k_${i}`,
  change: (s) => `d${s}_${i}`,
});

// These texts are for a step from `t` to `end`, of length `h`.

export const stageTime = (s: number): string => (NODES[s] === 1 ? "end" : `t + ${NODES[s]} * h`);

/** The newest slope comes in last, so that the processor can sum the rest while it waits for it. */
export function stageValue(s: number, c: Component): string {
  const older = `${c.y} + h * (${[`${NODES[s]} * ${c.k}`, ...terms(STAGES[s].slice(0, -1), c)].join(" + ")})`;
  return s === 1 ? older : `${older} + h * ${STAGES[s].at(-1)} * ${c.change(s - 1)}`;
}

/** Declares `error`, in tolerances, given `atol` and `rtol`. The term 0 * to makes an overflow count as an error. */
export function errorText(c: Component, next: string): string {
  return `const from = Math.abs(${c.y}), to = Math.abs(${next});
    const tolerance = atol[${c.i}] + ${TINY} + rtol * (from > to ? from : to);
    const error = Math.abs(h * (${terms(ERROR, c).join(" + ")})) / tolerance + 0 * to;`;
}

/** Fills in the component's `coefficients`, of which there are `size` for each power. */
export function denseText(c: Component, size: string): string {
  const powers = [c.y, `h * ${c.k}`, "3 * bend - turn + quartic", "turn - 2 * (bend + quartic)", "quartic"];
  return `const bend = h * (${terms(STAGES[6], c).join(" + ")}), turn = h * ${c.change(6)};
    const quartic = h * (${terms(QUARTIC, c).join(" + ")});
    ${powers.map((value, power) => `coefficients[${power} * ${size} + ${c.i}] = ${value};`).join(" ")}`;
}

function terms(weights: readonly number[], c: Component): string[] {
  return weights.flatMap((weight, j) => (weight === 0 ? [] : [`${weight} * ${c.change(j + 1)}`]));
}
