import { expect } from "vitest";
import { hybrid } from "../support/nets.ts";
import { expectMean, KEEPING_FLOWS, near } from "./support.ts";

/** A flowing net whose places end at these values. */
const endingAt = (name, parts, settings, expected, digits = 4) => ({
  name,
  net: hybrid(parts),
  algorithms: KEEPING_FLOWS,
  check(run) {
    const { at, work } = run(settings);
    for (const [column, value] of Object.entries(expected)) near(at(column), value, digits);
    expect(work.steps).toBeLessThan(3000);
  },
});

const SHORTEST = `ta {if a <= b & a <= c} : : [a + 1] : 1; tb {if b < a & b <= c} : : [b + 1] : 1; tc {if c < a & c < b} : : [c + 1] : 1;`;
const QUEUES = "a = 0; b = 1; c = 2;";
const alarm = (test) => ({ tokens: "N = 0;", immediate: `ring {if ${test}} : [N < 1] : [N + 1] : 1;` });

/** Nets that slide along thresholds that depend on each other, or that touch one without crossing it. */
export const THRESHOLD_CASES = [
  endingAt(
    "one threshold written three ways is one slide",
    {
      amounts: "x = 0; y = 0; z = 0;",
      continuous:
        "rise : : [y + 1] : 0.4; chase {if x < y & 2*y - 2*x > 0} : : [x + 1] : 1; rest {if y - x <= 0} : : [z + 1] : 1;",
    },
    { end: 5, columns: ["x", "z", "chase"] },
    { x: 2, z: 3, chase: 0.4 },
  ),
  endingAt(
    "a test that adaptive semantics repeats counts once",
    {
      amounts: "a = 0; idle = 0;",
      continuous: "in : : [a + 1] : 0.4; serve {if a > 0} : : [a - 1] : 1; wait {if a <= 0} : : [idle + 1] : 1;",
    },
    { end: 5, semantics: "adaptive" },
    { idle: 3 },
  ),
  endingAt(
    "a rate that is curved in a sliding test is averaged over its sides",
    {
      amounts: "x = 1; z = 0;",
      continuous: "out : : [x - 1] : 0.4; in : [x < 1] : [x + 1] : 1; t : [x] : [z + 1] : 8^(x < 1);",
    },
    { end: 5 },
    { z: 5 * (0.4 * 8 + 0.6) },
  ),
  endingAt(
    "the shortest of three queues is served",
    { amounts: QUEUES, continuous: SHORTEST },
    { end: 6 },
    { a: 3, b: 3, c: 3 },
  ),
  endingAt(
    "the shortest of three queues is found by min",
    {
      amounts: QUEUES,
      continuous:
        "ta {if a == min(a, b, c)} : : [a + 1] : 1; tb {if b < a & b - min(a, c) <= 0} : : [b + 1] : 1; tc {if c < min(a, b)} : : [c + 1] : 1;",
    },
    { end: 6 },
    { a: 3, b: 3, c: 3 },
  ),
  endingAt(
    "two queues stay level when a third leaves them",
    { amounts: QUEUES, continuous: `${SHORTEST} flood {if time > 6} : : [a + 1] : 2;` },
    { end: 10 },
    { a: 11, b: 5, c: 5 },
  ),
  endingAt(
    "places that decay side by side do not chatter",
    {
      amounts: "a = 2; b = 2;",
      continuous: "ta {if a >= b} : : [a - 1] : a/2; tb : : [b - 1] : b/2; more : [a >= 1] : [a - 1] : a/2;",
    },
    { end: 8 },
    { a: 2 * Math.exp(-4), b: 2 * Math.exp(-4) },
  ),
  ...[
    ["x >= 1", "x = 0;", "t : : [x + 1] : 1 - x;"],
    ["x >= 3", "x = 0;", "in : : [x + 1] : 0.3; out : : [x - 1] : 0.1*x;"],
    ["x <= 0", "x = 1;", "t : : [x - 1] : x;"],
    ["y >= 1", "x = 1; y = 0;", "t : : [x - 1] & [y + 1] : x;"],
    ["x <= y", "x = 3; y = 1;", "t : : [x - 1] & [y + 1] : x; u : : [y - 1] & [x + 1] : y;"],
  ].map(([test, amounts, continuous]) =>
    endingAt(`a limit does not meet ${test}`, { amounts, continuous, ...alarm(test) }, { end: 300 }, { N: 0 }),
  ),
  endingAt(
    "a tank that drains by the root of its level does run dry",
    { amounts: "x = 1;", continuous: "t : : [x - 1] : sqrt(x);", ...alarm("x <= 0 & abs(time - 2) < 0.01") },
    { end: 5 },
    { N: 1 },
  ),
  endingAt(
    "a reset to the threshold ends a strict test",
    {
      amounts: "x = 0.5; v {signed} = 1;",
      continuous: "move {rev} : [v] : [x + 1] : v;",
      immediate: "bounce {if x > 1} : [x] : [x = 1] & [v = -1] : 1;",
    },
    { end: 1 },
    { x: 0.5, v: -1 },
  ),
  ...[
    ["clamping", "[x = min(x, 1)] & [v = -1]", { x: 0.5, N: 1 }],
    ["adding nothing to", "[x + dose]", { x: 1.5, N: 1 }],
    ["multiplying by 1", "[x = x*v] & [v = 0.5]", { x: 1.25, N: 1 }],
    ["copying", "[x = x]", { x: 1.5, N: 1 }],
  ].map(([name, arcs, expected]) =>
    endingAt(
      `an event fires once on ${name} the place that sets it off`,
      {
        tokens: "armed = 1; N = 0;",
        amounts: "x = 0.5; v {signed} = 1; dose = 0;",
        continuous: "move {rev} : [v] : [x + 1] : v;",
        immediate: `hit {if x > 1} : [x] & [dose] : [armed - 1] & [N + 1] & ${arcs} : 1;
          rearm {if x <= 1} : [x] & [armed < 1] : [armed + 1] : 1;`,
      },
      { end: 1 },
      expected,
    ),
  ),
  endingAt(
    "setting a threshold to the value that it has leaves it passed",
    {
      tokens: "armed = 1; N = 0;",
      amounts: "limit = 1.5; x = 0;",
      continuous: "rise : [limit] : [x + 1] : limit;",
      immediate: `hit {if time > limit} : : [armed - 1] & [N + 1] & [limit = 2] : 1;
        rearm {if time <= limit} : [limit] & [armed < 1] : [armed + 1] : 1;`,
    },
    { end: 3 },
    { N: 2, x: 5.25 },
  ),
  endingAt(
    "a remainder of time passes through 0",
    {
      tokens: "N = 0;",
      amounts: "last = 0;",
      immediate: "t {if time % 2 == 0 & time > last + 0.5} : : [last = time] & [N + 1] : 1;",
    },
    { end: 10.5 },
    { N: 5, last: 10 },
  ),
  {
    name: "a fast queue slides along its capacity",
    net: hybrid({ tokens: "Q = 0;", stochastic: "in : [Q < 1000] : [Q + 1] : 2000; out : : [Q - 1] : 1000;" }),
    algorithms: ["dynamic"],
    check(run) {
      const { curve, work } = run();
      expect(curve("Q").slice(3)).toEqual(Array(98).fill(1000));
      expect(work.firings).toBeLessThan(2000);
    },
  },
  {
    name: "a place whose parity is tested stays whole",
    net: hybrid({
      tokens: "A = 500; N = 0;",
      stochastic: "t : : [A + 1] : 200; even {if A % 2 == 0} : [A] : [N + 1] : 8;",
    }),
    algorithms: ["dynamic"],
    check: (run) => expectMean(run({ end: 1, runs: 40, rateThreshold: 100 }).sample("N"), 4),
  },
];
