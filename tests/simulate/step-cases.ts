import { expect } from "vitest";
import { hybrid } from "../support/nets.ts";
import { EXACT, expectMean, KEEPING_FLOWS, KEEPING_JUMPS, near } from "./support.ts";

const ROOT_PI = Math.sqrt(Math.PI);
/** The integral of the tent around x = 50, as x decays at the rate 0.01. */
const TENT = 100 * (51 * Math.log(51 / 50) - 49 * Math.log(50 / 49));
const BAND = { amounts: "x = 100; y = 0;", continuous: "decay : : [x - 1] : 0.01*x;" };

/** A flowing net in which a place ends within 0.2 % of a value. */
const reaching = (name, amounts, continuous, end, expected, column = "x") => ({
  name,
  net: hybrid({ amounts, continuous }),
  algorithms: KEEPING_FLOWS,
  check(run) {
    const { at, warnings } = run({ end });
    near(at(column) / expected, 1, 2.5);
    expect(warnings).toEqual([]);
  },
});

/** Nets with something that an integrator's error control alone would step over. */
export const STEP_CASES = [
  reaching(
    "a saturated enzyme stops with its substrate",
    "S = 1000; x = 0;",
    "t : : [S - 1] & [x + 1] : MichaelisMenten(1, 0.001);",
    2000,
    1000,
  ),
  reaching(
    "a steep Hill rate stops with its substrate",
    "S = 10; x = 0;",
    "t : : [S - 1] & [x + 1] : S^2/(1e-6 + S^2);",
    30,
    10,
  ),
  reaching("a saturated rate stops at a total", "x = 0;", "t : : [x + 1] : (1000 - x)/(1000.001 - x);", 2000, 1000),
  reaching(
    "noise in a titration does not blow up",
    "a = 1; b = 1; x = 0;",
    "t : : [a - 1] & [b - 1] & [x + 1] : MassAction(1e9);",
    1e6,
    1,
  ),
  reaching(
    "noise in a ratio is no pole",
    "S = 100; I = 1; x = 0;",
    "t : : [S - 1] & [I + 1] : 2*S*I/(S + I); u : : [I - 1] & [x + 1] : I;",
    300,
    101,
  ),
  // Twice the sine integral of √2.
  reaching(
    "a limit of 0/0 is no pole",
    "x = 0;",
    "t : : [x + 1] : sin(time - sqrt(2))/(time - sqrt(2));",
    2 * Math.SQRT2,
    2 * 1.266188,
  ),
  reaching(
    "a band of a decaying place is not stepped over",
    BAND.amounts,
    `${BAND.continuous} t : [x] : [y + 1] : max(0, 1 - abs(x - 50));`,
    1000,
    TENT,
    "y",
  ),
  reaching(
    "a pulse in a weight is not stepped over",
    "x = 0;",
    "t : : [x + exp(-((time - 503)/0.2)^2)] : 1;",
    1000,
    0.2 * ROOT_PI,
  ),
  reaching(
    "a low pulse on a baseline is not stepped over",
    "x = 0;",
    "in : : [x + 1] : 1 + 0.04*exp(-((time - 503)/0.5)^2); out : : [x - 1] : 1;",
    1000,
    0.02 * ROOT_PI,
  ),
  reaching(
    "a tiny seed among large places keeps its accuracy",
    "x = 1e-15; a = 1; b = 2;",
    "t : : [x + 1] : x; u : : [a + 1] & [b + 1] : 0.001;",
    12,
    1e-15 * Math.exp(12),
  ),
  reaching(
    "a flow that is infinite at time 0 brings its finite amount",
    "x = 0;",
    "t : : [x + 1] : time^(-0.75);",
    16,
    8,
  ),
  {
    name: "a hazard that is infinite at time 0 has its finite integral",
    net: hybrid({ tokens: "N = 0;", stochastic: "t : : [N + 1] : 1/sqrt(time);" }),
    algorithms: KEEPING_JUMPS,
    check: (run) => expectMean(run({ end: 4, runs: 60, intervals: 1 }).sample("N"), 4),
  },
  {
    name: "a hazard in a band of a decaying place is not stepped over",
    net: hybrid({ ...BAND, tokens: "N = 0;", stochastic: "t : [x] : [N + 1] : max(0, 1 - abs(x - 50));" }),
    algorithms: EXACT,
    check: (run) => expectMean(run({ end: 1000, runs: 40, intervals: 1 }).sample("N"), TENT),
  },
  {
    name: "a race is fair though it is over within the last digits of the time",
    net: hybrid({
      tokens: "A = 0; B = 0;",
      amounts: "x = 1;",
      continuous: "creep : : [x + 1] : 1e-20;",
      stochastic: "come : : [A + 1] : 1e-6; win : [x] : [A - 1] & [B + 1] : 3e8*x; lose : : [A - 1] : 1e8;",
    }),
    algorithms: EXACT,
    check: (run) => expectMean(run({ end: 1e8, runs: 20, intervals: 1 }).sample("B"), 75),
  },
];
