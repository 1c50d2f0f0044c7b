import { expect, test } from "vitest";
import { forwardSensitivities } from "../../src/engine/sensitivity/forward.ts";
import { localSensitivities } from "../../src/engine/sensitivity/local.ts";
import { spread } from "../support/matrix.ts";
import { expectSlopes, specOf } from "./support.ts";

const SOLVERS = ["rk", "ark", "bdf", "adams"];

function followed(parts, names, settings) {
  const found = forwardSensitivities(specOf(parts, { intervals: 1, ...settings }), names);
  expect([...found.lost]).toEqual([]);
  return found;
}

test.each(spread("a delayed dose", SOLVERS))("a dose after a date and a delay, with %s", (solver) => {
  const found = followed(
    {
      constants: "double k = 0.5; double at = 1; double lag = 2; double d = 3;",
      amounts: "x = 1;",
      continuous: "c : : [x - 1] : k*x;",
      event: "e {when time > at} {evaluatesOnFiring} : : [x := x + d] : lag;",
    },
    ["k", "at", "lag", "d"],
    { end: 5, solver },
  );
  const dose = Math.exp(-1);
  const slopes = { "x/k": -5 * Math.exp(-2.5) - 6 * dose, "x/at": 1.5 * dose, "x/lag": 1.5 * dose, "x/d": dose };
  expectSlopes(found, slopes, 1e-5);
});

test("what is kept moves with the time of setting off", () => {
  // x reaches h at h/v, when y is h²/2v. That is added to z, and w then grows from x/2 later.
  const found = followed(
    {
      constants: "double v = 2; double h = 4;",
      amounts: "x = 0; y = 0; z = 0; w = 0;",
      continuous: "a : : [x + 1] : v; b : [x] : [y + 1] : x; c : [z] : [w + 1] : z;",
      event: "e {when x >= h} : : [z := y] : x/2; again {when z > 0} : : [y := 0];",
    },
    ["v", "h"],
    { end: 10 },
  );
  expectSlopes(found, { "z/v": -2, "z/h": 2, "w/v": -2 * 6 + 4 * 1, "w/h": 2 * 6 - 4 * 1, "y/h": -8 }, 1e-5);
});

test("each waiting execution has its own slopes", () => {
  const found = followed(
    {
      constants: "double p = 1;",
      amounts: "x = 0; z = 0;",
      continuous: "a : : [x + 1] : 1;",
      event: "reset {when x >= p} : : [x := 0]; e {when x >= p} : : [z + time^2] : 5.3;",
    },
    ["p"],
    { end: 8.5 },
  );
  expectSlopes(found, { "z/p": 2 * (1 + 4 + 9), "x/p": -8 });
});

test("an event that waits from the warm-up is left to differences", () => {
  const parts = {
    constants: "double d = 3;",
    amounts: "x = 0;",
    event: "e {firesAtStart} : : [x + d^2] : 3;",
  };
  const found = localSensitivities(specOf(parts, { settle: 2, end: 2, intervals: 1 }), ["d"]);
  expectSlopes(found, { "x/d": 6 }, 1e-4);
  expect(found.warnings.join()).toMatch(/an event still waits from the warm-up/);
});

test("a tie that matters has no tangents", () => {
  const event = "a {firesAtStart} {priority 1} : : [x := d]; b {firesAtStart} {priority 1} : : [x := 1];";
  const spec = specOf({ constants: "double d = 3;", amounts: "x = 0;", event });
  expect(() => forwardSensitivities(spec, ["d"])).toThrow(/Chance has a part/);
});
