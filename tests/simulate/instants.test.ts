import { describe, expect, test } from "vitest";
import { hybrid } from "../support/nets.ts";
import { INTEGRATORS, near, simulate } from "./support.ts";

/** An SBML event: it fires when its trigger turns true. */
const event = (trigger, arcs) =>
  `dose {if ${trigger}} : : [armed - 1] & [n + 1] ${arcs} : 1; rearm {if !(${trigger})} : [armed < 1] : [armed + 1] : 1;`;

describe("a test that holds only in the instant of a floor's jump", () => {
  test.each([
    "mod(X, p) = 0",
    "piecewise(1, X < 0, mod(X, p)) = 0",
    "piecewise(X - p*ceil(X/p), xor(X < 0, p < 0), X - p*floor(X/p)) = 0",
    "if(X < 0, 1, if(X > 1e9, 2, 3 + mod(X, p))) = 3",
    "rem(X, p) <= 0",
    "60*mod(X, p) = 0",
    "mod(X, p)/p = 0",
    "abs(mod(X, p)) = 0",
    "mod(X, p)^2 = 0",
    "sin(mod(X, p)/p) = 0",
    "min(mod(X, p), 5) = 0",
    "!mod(X, p)",
  ])("%s", (trigger) => {
    for (const subject of ["time", "clock"]) {
      const net = hybrid({
        constants: "double p = 1;",
        tokens: "armed = 0; n = 0;",
        amounts: "clock = 0;",
        continuous: "tick : : [clock + 1] : 1;",
        immediate: event(trigger.replaceAll("X", subject), ""),
      });
      for (const p of [12, 0.1, 0.7, 86400 / 7]) {
        const values = { overrides: [{ name: "p", value: p }] };
        expect([subject, p, simulate(net, { end: 30.5 * p, intervals: 1, values }).curve("n")[1]]).toEqual([
          subject,
          p,
          30,
        ]);
      }
    }
  });
});

describe("events that take the marking back by less every time", () => {
  // x is set back to 1 whenever it meets y, which falls to 1 at time 1.
  const chase = (test, speed) =>
    hybrid({
      tokens: "armed = 1; n = 0;",
      amounts: "x = 1; y = 2;",
      continuous: `rise : : [x + 1] : ${speed}; fall : : [y - 1] : 1;`,
      immediate: event(`x ${test} y`, "& [x = 0] & [x + 1]"),
    });

  test.each([">", ">="].flatMap((test) => [0.001, 0.05, 1, 3].map((speed) => [test, speed])))(
    "go on from their limit: x %s y at speed %d",
    (test, speed) => {
      for (const solver of INTEGRATORS) {
        const run = simulate(chase(test, speed), { end: 1.5, intervals: 3, solver });
        expect(run.failure).toBeUndefined();
        near(run.at("x"), 1 + speed / 2, 4);
      }
    },
  );

  test("are warned of", () => {
    expect(simulate(chase(">", 1), { end: 1.5 }).warnings).toMatchObject([{ kind: "events-pile-up" }]);
  });

  test("still stop a ball that would fall through the floor", () => {
    const ball = hybrid({
      tokens: "armed = 1; n = 0;",
      amounts: "h {signed} = 1; v {signed} = 0;",
      continuous: "move : [v] : [h + 1] : v; pull : : [v - 1] : 2;",
      immediate: event("h < 0", "& [h = 0] & [v = 0] & [v + -v/2]"),
    });
    const { failure } = simulate(ball, { end: 5 });
    expect(failure?.kind).toBe("events-pile-up");
    near(failure.time, 3);
  });
});
