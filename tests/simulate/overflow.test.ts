import { describe, expect, test } from "vitest";
import { hybrid } from "../support/nets.ts";
import { expectSameAsGeneral, KEEPING_JUMPS, simulate } from "./support.ts";

const MOST = 2 ** 53;
const overflows = { kind: "blow-up", message: expect.stringContaining("more than 2^53 tokens in x") };

describe("a discrete place that would pass 2^53", () => {
  test.each(KEEPING_JUMPS)("stops the run under %s", (algorithm) => {
    const net = hybrid({ tokens: `x = ${MOST - 2};`, stochastic: "t : : [x + 1] : 1;" });
    const run = simulate(net, { end: 100, algorithm });
    expect(run.failure).toMatchObject(overflows);
    expect(run.work.firings).toBe(2);
  });

  test.each(["[x + 1]", "[x + one]", "[x - 1] & [x + 2]", `[x + ${MOST}]`])("stops it through %s", (arcs) => {
    const net = hybrid({ constants: "int one = 1;", tokens: `x = ${MOST - 2};`, deterministic: `t : : ${arcs} : 1;` });
    expect(simulate(net, { end: 5 }).failure).toMatchObject(overflows);
  });

  test("stops a burst where it stops the general path", () => {
    const net = hybrid({ tokens: "x = 0;", stochastic: "t : : [x + 1] : 1000;" });
    const settings = { end: 20, interventions: [{ time: 1, name: "x", formula: `${MOST - 8000}` }] };
    expectSameAsGeneral(net, settings, "smallBursts");
    expect(simulate(net, settings).failure).toMatchObject(overflows);
  });

  test("may reach it, and come back", () => {
    const net = hybrid({
      tokens: `x = ${MOST - 1};`,
      scheduled: "up : : [x + 1] : 1, 0, 1; down : : [x - 2] & [x + 1] : 2, 0, 2;",
    });
    expect(simulate(net, { end: 2, intervals: 2 }).curve("x")).toEqual([MOST - 1, MOST, MOST - 1]);
  });
});
