import { describe, expect, test } from "vitest";
import { methodsFor } from "../support/methods.ts";
import { hybrid } from "../support/nets.ts";
import { EXACT, simulate } from "./support.ts";

const FAILURES = [
  {
    name: "endless immediate firings",
    net: hybrid({
      tokens: "a = 0; b = 0;",
      scheduled: "go : : [a + 1] : 2.5, 0, 2.5;",
      immediate: "ping : : [a - 1] & [b + 1] : 1; pong : : [b - 1] & [a + 1] : 1;",
    }),
    methods: [{}],
    kind: "endless-firing",
    message: /at time 2.5, .*p[io]ng, p[io]ng/,
    rows: 3,
  },
  {
    name: "an endless delay of 0",
    net: hybrid({ tokens: "a = 0;", deterministic: "spin : : [a + 1] : 0;" }),
    methods: [{}],
    kind: "endless-firing",
    message: /spin/,
    rows: 0,
  },
  {
    name: "delays that halve",
    net: hybrid({ tokens: "n = 0;", deterministic: "zeno : [n] : [n + 1] : 2.25*0.5^n;" }),
    kind: "events-pile-up",
    message: /transition zeno: at time 4.5/,
    rows: 5,
  },
  {
    name: "two tanks that are served ever faster",
    net: hybrid({
      tokens: "left = 1; right = 0;",
      amounts: "x = 2.25; y = 2.25;",
      continuous:
        "dx : : [x - 1] : 1; dy : : [y - 1] : 1; fx : [left >= 1] : [x + 1] : 1.3; fy : [right >= 1] : [y + 1] : 1.3;",
      immediate: "toY : [y < 1] : [left - 1] & [right + 1] : 1; toX : [x < 1] : [right - 1] & [left + 1] : 1;",
    }),
    kind: "events-pile-up",
    message: /at time 3.571/,
    rows: 4,
  },
  ...["tan(time)", "1/(2.4 - time^2)^2", "(x + 1)/(1.55 - time)"].map((rate) => ({
    name: `the pole of ${rate}`,
    net: hybrid({ amounts: "x = 0;", continuous: `t : [x] : [x + 1] : ${rate};` }),
    kind: "blow-up",
    message: /at time 1.5[457]/,
    rows: 2,
  })),
  {
    name: "a rate that brings an infinite amount at time 0",
    net: hybrid({ amounts: "x = 0;", continuous: "t : : [x + 1] : 1/time;" }),
    kind: "blow-up",
    message: /transition t: at time 0, its rate is infinite/,
    rows: 0,
  },
  {
    name: "an input weight that is not a number",
    net: hybrid({ tokens: "A = 0; B = 1;", scheduled: "t : [A] : [B - A/A] : 1.5, 0, 1.5;" }),
    methods: [{}],
    kind: "bad-value",
    message: /transition t: at time 1.5, firing would leave NaN in B/,
    rows: 2,
  },
  {
    name: "a continuous blow-up",
    net: hybrid({ amounts: "calm = 1; x = 0.4;", continuous: "t : : [x + 1] : x^2; u : : [calm - 1] : calm;" }),
    kind: "blow-up",
    message: /place x: at time 2.(5|49)/,
    rows: 3,
  },
  {
    name: "a stochastic blow-up",
    net: hybrid({ tokens: "A = 10;", stochastic: "t : : [A + 1] : A^2;" }),
    methods: [{ algorithm: "stochastic" }, { algorithm: "hrssa" }],
    kind: "blow-up",
    message: /transition t/,
    rows: 1,
  },
  {
    name: "a flow that stops being a number",
    net: hybrid({ amounts: "x = 0;", continuous: "fine : : [x + 1] : 1; root : : [x + 1] : sqrt(2.5 - time);" }),
    kind: "not-a-number",
    message: /transition root: at time 2.5, its rate is not a number/,
    rows: 3,
  },
  {
    name: "a hazard that stops being a number",
    net: hybrid({
      tokens: "A = 0;",
      amounts: "x = 0;",
      continuous: "tick : : [x + 1] : 1;",
      stochastic: "root : [x] : [A + 1] : sqrt(2.5 - x);",
    }),
    kind: "not-a-number",
    message: /transition root: at time 2.5/,
    rows: 3,
  },
  {
    name: "a hazard of 0/0",
    net: hybrid({ tokens: "A = 0; B = 0;", stochastic: "t : [B] : [A + 1] : A/(A + B);" }),
    kind: "not-a-number",
    message: /transition t: at time 0/,
    rows: 0,
  },
  {
    name: "a step size that collapses",
    net: hybrid({ amounts: "x = 2;", continuous: "t : : [x - 1] : 0.8/x;" }),
    kind: "step-collapsed",
    message: /place x: at time 2.(5|49)/,
    rows: 3,
  },
  {
    name: "half a token",
    net: hybrid({ tokens: "A = 3;", scheduled: "halve : : [A - A/2] : 1.5, 0, 1.5;" }),
    kind: "fractional-marking",
    message: /transition halve: at time 1.5, firing would leave 1.5 in A/,
    rows: 2,
  },
];

describe.each(FAILURES)("$name", ({ name, net, methods = methodsFor(name, EXACT), kind, message, rows }) => {
  test.each(methods)("stops %j, names the cause and keeps the rows", (method) => {
    const result = simulate(net, { end: 10, intervals: 10, ...method });
    expect(result.failure).toMatchObject({ kind, message: expect.stringMatching(message) });
    expect(result.rows).toBe(rows);
  });
});

test("a long chain of immediate firings that ends is no failure", () => {
  const net = hybrid({ tokens: "A = 5000000; B = 0;", immediate: "t : : [A - 1] & [B + 1] : 1;" });
  expect(simulate(net).at("B", 0)).toBe(5e6);
});

test("a burst of stochastic firings that ends is no failure", () => {
  const net = hybrid({ tokens: "A = 3000000;", stochastic: "t : : [A - 1] : 1e6*A;" });
  expect(simulate(net).at("A")).toBe(0);
});

test("a rate need not be defined past the end", () => {
  const net = hybrid({ amounts: "x = 0;", continuous: "t : [x < 100] : [x + 1] : sqrt(4 - time);" });
  const { at, failure } = simulate(net, { end: 4 });
  expect(failure).toBeUndefined();
  expect(at("x")).toBeCloseTo(16 / 3, 3);
});

test("an explicit integrator on a very stiff net gives up, and says what to choose", () => {
  const net = hybrid({ amounts: "x = 0;", continuous: "t : : [x + 1] : 1e12*(1 - x);" });
  expect(simulate(net, { solver: "rk" }).failure.message).toMatch(/place x: .*stiff/);
  expect(simulate(net).at("x")).toBeCloseTo(1, 6);
});
