import { expect } from "vitest";
import { example, hybrid } from "../support/nets.ts";
import { ALL, EXACT, expectMean, expectShare, KEEPING_FLOWS, KEEPING_JUMPS, near, varianceOf } from "./support.ts";

const isZero = (value) => value === 0;
const CLOCK = "tick : : [x + 1] : 1;";

/** Nets with exact answers. `check` is given a function that runs the net with further settings. */
export const CASES = [
  {
    name: "the water tank",
    net: example("water-tank.andl"),
    algorithms: [...KEEPING_FLOWS, "dynamic"],
    check(run) {
      const { at } = run();
      for (const [time, level] of [
        [20, 2],
        [39, 0.1],
        [50, 2.2],
        [51, 3.1],
        [81, 0.1],
        [100, 2],
      ])
        near(at("Water_tank", time), level, 8);
      expect([at("Off", 20), at("On", 39), at("On", 81), at("Off", 100)]).toEqual([1, 1, 1, 1]);
    },
  },
  {
    name: "weights are evaluated on the marking before the firing",
    net: hybrid({
      tokens: "x = 10; y = 4; z = 0; once = 1;",
      immediate: "t : [x >= y] & [y < 5] : [z + x+y] & [once - 1] : 1;",
    }),
    algorithms: ALL,
    check: (run) => expect(run().at("z", 0)).toBe(14),
  },
  {
    name: "immediate transitions are drawn by weight, before a delay of 0",
    net: hybrid({
      tokens: "p = 1; a = 0; b = 0; c = 0;",
      immediate: "ta : : [p - 1] & [a + 1] : 2; tb : : [p - 1] & [b + 1] : 1;",
      deterministic: "tc : : [p - 1] & [c + 1] : 0;",
    }),
    algorithms: ALL,
    check(run) {
      const { sample } = run({ runs: 2000, intervals: 1 });
      expectShare(sample("a"), isZero, 1 / 3);
      expect(sample("c").every(isZero)).toBe(true);
    },
  },
  {
    name: "a hazard follows time between rows",
    net: hybrid({ tokens: "A = 0;", stochastic: "t : : [A + 1] : 2*time;" }),
    algorithms: KEEPING_JUMPS,
    check(run) {
      const counts = run({ runs: 400, end: 3, intervals: 1 }).sample("A");
      expectMean(counts, 9);
      expect(Math.abs(varianceOf(counts) - 9)).toBeLessThan(4 * Math.sqrt(171 / 400));
    },
  },
  {
    name: "a hazard follows a continuous place",
    net: hybrid({
      tokens: "P = 1; Q = 0;",
      amounts: "x = 0;",
      continuous: CLOCK,
      stochastic: "t : [x] : [P - 1] & [Q + 1] : x*P;",
    }),
    algorithms: EXACT,
    check: (run) => expectShare(run({ runs: 600, end: 1, intervals: 1 }).sample("Q"), isZero, Math.exp(-0.5)),
  },
  {
    name: "mass action counts pairs",
    net: hybrid({ tokens: "A = 2; B = 0;", stochastic: "t : : [A - 2] & [B + 1] : MassAction(1);" }),
    algorithms: KEEPING_JUMPS,
    check(run) {
      expectShare(run({ runs: 2000, end: 1, intervals: 1 }).sample("B"), isZero, Math.exp(-1));
      expect(run({ values: { overrides: [{ name: "A", value: 1 }] } }).work.firings).toBe(0);
    },
  },
  {
    name: "a discrete place stays in range beside a flow",
    net: hybrid({ tokens: "A = 3;", amounts: "x = 0;", continuous: CLOCK, stochastic: "t : : [A - 1] : 10*A;" }),
    algorithms: KEEPING_JUMPS,
    check(run) {
      const counts = run({ runs: 600, end: 0.1, intervals: 1 }).sample("A");
      expect([...new Set(counts)].sort()).toEqual([0, 1, 2, 3]);
      expectShare(counts, isZero, (1 - Math.exp(-1)) ** 3);
    },
  },
  {
    name: "a marking within round-off of a whole number is that number",
    net: hybrid({ tokens: "A = 0.29*100; B = 0;", stochastic: "t : : [A - 1] & [B + 1] : A;" }),
    algorithms: KEEPING_JUMPS,
    check: (run) => expect(run({ end: 50 }).at("B")).toBe(29),
  },
  {
    name: "a net that dies is flat to the end",
    net: hybrid({ tokens: "P = 1; Q = 1;", stochastic: "p : : [P - 1] : 0.3*P; q : : [Q - 1] : 0.6*Q;" }),
    algorithms: KEEPING_JUMPS,
    check(run) {
      const { work, rows, at } = run();
      expect([work.firings, rows, at("P"), at("Q")]).toEqual([2, 101, 0, 0]);
    },
  },
  {
    name: "a firing past the end is not applied",
    net: hybrid({ tokens: "A = 0;", stochastic: "t : : [A + 1] : 0.01;" }),
    algorithms: KEEPING_JUMPS,
    check: (run) => expectShare(run({ runs: 4000, end: 1, intervals: 1 }).sample("A"), isZero, Math.exp(-0.01)),
  },
  {
    name: "a path does not depend on the output grid",
    net: hybrid({ tokens: "A = 0;", stochastic: "t : : [A + 1] : 5;" }),
    algorithms: KEEPING_JUMPS,
    check: (run) =>
      expect(run({ runs: 5, end: 4, intervals: 2000 }).sample("A")).toEqual(
        run({ runs: 5, end: 4, intervals: 1 }).sample("A"),
      ),
  },
  {
    name: "a hybrid path does not depend on the output grid",
    net: example("t7.andl"),
    algorithms: [...EXACT, "dynamic"],
    check: (run) =>
      expect(run({ runs: 3, end: 40, intervals: 777 }).sample("struct")).toEqual(
        run({ runs: 3, end: 40, intervals: 1 }).sample("struct"),
      ),
  },
  {
    name: "every crossing between two rows is found",
    net: hybrid({
      tokens: "N = 0;",
      amounts: "x = 0;",
      continuous: CLOCK,
      immediate: "t : [x >= 0.3] : [x = 0] & [N + 1] : 1;",
    }),
    algorithms: [...KEEPING_FLOWS, "dynamic"],
    check(run) {
      const { at } = run({ end: 10, intervals: 1 });
      expect(at("N")).toBe(33);
      near(at("x"), 0.1, 8);
    },
  },
  {
    name: "simultaneous crossings all count, and a row at their time shows them",
    net: hybrid({
      tokens: "M = 0; N = 0;",
      amounts: "x = 0; y = 0;",
      continuous: "tick : : [x + 1] & [y + 1] : 1;",
      immediate: "m : [x >= 1] : [x = 0] & [M + 1] : 1; n : [y >= 1] : [y = 0] & [N + 1] : 1;",
    }),
    algorithms: KEEPING_FLOWS,
    check(run) {
      const { curve } = run({ end: 3.5, intervals: 7 });
      expect([curve("M"), curve("N")]).toEqual(Array(2).fill([0, 0, 1, 1, 2, 2, 3, 3]));
    },
  },
  {
    name: "a marking slides along a switch",
    net: hybrid({ amounts: "x = 0;", continuous: "fill : [x < 1] : [x + 1] : 2; drain : : [x - 1] : 1;" }),
    algorithms: KEEPING_FLOWS,
    check(run) {
      const { curve, at, work } = run({ columns: ["x", "fill", "#fill"] });
      for (const level of curve("x").slice(1)) near(level, 1, 9);
      near(at("fill", 50), 1, 9);
      near(at("#fill"), 101, 6);
      expect(work.steps).toBeLessThan(100);
    },
  },
  {
    name: "an empty place goes negative under bio semantics only",
    net: hybrid({ amounts: "x = 1;", continuous: "t : : [x - 1] : 1;" }),
    algorithms: KEEPING_FLOWS,
    check(run) {
      const bio = run({ end: 2 });
      near(bio.at("x"), -1, 9);
      expect(bio.warnings.map(({ message }) => message)).toEqual([
        expect.stringContaining("place x: at time 1, its marking goes negative"),
      ]);
      const adaptive = run({ end: 2, semantics: "adaptive" });
      expect([adaptive.at("x"), adaptive.warnings]).toEqual([0, []]);
    },
  },
  {
    name: "a declared name hides any built-in",
    net: hybrid({
      amounts: ["e", "gamma", "lambda", "constructor", "time", "pi", "__proto__"]
        .map((name) => `${name} = 10;`)
        .join(" "),
      continuous: ["e", "gamma", "lambda", "constructor", "time", "pi", "__proto__"]
        .map((name, i) => `t${i} : : [${name} - 1] : ${name};`)
        .join(" "),
    }),
    algorithms: KEEPING_FLOWS,
    check(run) {
      const { at, simulation } = run({ end: 1 });
      for (const { name } of simulation.columns) near(at(name), 10 / Math.E);
    },
  },
  {
    name: "a changed constant reaches the initial marking",
    net: hybrid({ constants: "double d = 1;", amounts: "x = 3*d;", continuous: "t : : [x - 1] : x;" }),
    algorithms: KEEPING_FLOWS,
    check(run) {
      for (const value of [1, 2, 4])
        near(run({ end: 1, values: { overrides: [{ name: "d", value }] } }).at("x"), (3 * value) / Math.E);
    },
  },
  {
    name: "a crossing that returns within a step is found",
    net: hybrid({
      tokens: "seen = 0;",
      amounts: "x = 0;",
      continuous: "arc : : [x + 1] : 2 - 2*time;",
      immediate: "t : [x >= 0.9999999] & [seen < 1] : [seen + 1] : 1;",
    }),
    algorithms: KEEPING_FLOWS,
    check: (run) => expect(run({ end: 1.9, intervals: 1, rtol: 1e-9 }).at("seen")).toBe(1),
  },
  {
    name: "a narrow pulse in a rate is not stepped over",
    net: hybrid({ amounts: "x = 0;", continuous: "t : : [x + 1] : if(abs(time - 50.3) < 1e-4, 1000, 0);" }),
    algorithms: KEEPING_FLOWS,
    check: (run) => near(run({ intervals: 1 }).at("x"), 0.2, 6),
  },
  {
    name: "a narrow pulse in a hazard is not stepped over",
    net: hybrid({ tokens: "A = 0;", stochastic: "t : : [A + 1] : 1000*(time > 50.3 & time < 50.31);" }),
    algorithms: KEEPING_JUMPS,
    check: (run) => expectMean(run({ runs: 100, intervals: 1 }).sample("A"), 10),
  },
  {
    name: "floor of time steps exactly",
    net: hybrid({ amounts: "x = 0;", continuous: "t : : [x + 1] : if(mod(time, 2) < 0.5, floor(time), 0);" }),
    algorithms: KEEPING_FLOWS,
    check: (run) => near(run({ end: 10, intervals: 1 }).at("x"), 0.5 * (2 + 4 + 6 + 8), 7),
  },
  {
    name: "a slide ends when a flow can no longer hold it",
    net: hybrid({ amounts: "x = 1;", continuous: "fill : [x < 1] : [x + 1] : 2; drain : : [x - 1] : time;" }),
    algorithms: KEEPING_FLOWS,
    check(run) {
      const { at } = run({ end: 3, intervals: 6 });
      near(at("x", 2), 1, 4);
      near(at("x", 3), 0.5, 4);
    },
  },
  {
    name: "a marking slides along two switches that affect each other",
    net: hybrid({
      amounts: "x = 0; y = 0; out = 0;",
      continuous: "a : [x < 1] : [x + 1] : 5; b : [y < 2] : [x - 1] & [y + 1] : 3; c : : [y - 1] & [out + 1] : 1;",
    }),
    algorithms: KEEPING_FLOWS,
    check(run) {
      const { at } = run({ end: 10, columns: ["x", "y", "a", "b", "#a"] });
      for (const [name, value] of Object.entries({ x: 1, y: 2, a: 1, b: 1, "#a": 13 })) near(at(name), value, 6);
    },
  },
  {
    name: "equal thresholds that are written differently are one switch",
    net: hybrid({
      constants: "double top = 1;",
      amounts: "x = 0;",
      continuous: "fill : [x < 1] : [x + 1] : 2; spill : [x >= top] : [x - 1] : 1;",
    }),
    algorithms: KEEPING_FLOWS,
    check: (run) => near(run({ columns: ["spill"] }).at("spill"), 2 / 3, 9),
  },
  {
    name: "a marking slides along a moving threshold",
    net: hybrid({ amounts: "x = 0; y = 1;", continuous: "chase : [x < y] : [x + 1] : 3; grow : : [y + 1] : 0.5*y;" }),
    algorithms: KEEPING_FLOWS,
    check(run) {
      const { at } = run({ end: 4, intervals: 4 });
      near(at("x", 3), Math.exp(1.5));
      near(at("x", 4), 6 + 3 * (4 - 2 * Math.log(6)));
    },
  },
  {
    name: "an empty place shares its inflow in proportion to the rates",
    net: hybrid({
      amounts: "x = 0; a = 0; b = 0;",
      continuous: "feed : : [x + 1] : 1; ta : : [x - 1] & [a + 1] : 3; tb : : [x - 1] & [b + 1] : 1;",
    }),
    algorithms: KEEPING_FLOWS,
    check(run) {
      const { at } = run({ end: 8, semantics: "adaptive" });
      for (const [name, value] of Object.entries({ x: 0, a: 6, b: 2 })) near(at(name), value, 8);
    },
  },
  {
    name: "a flow that stops itself at a threshold still triggers the test below it",
    net: hybrid({
      tokens: "low = 0;",
      amounts: "x = 1;",
      continuous: "t : [x >= 0.1] : [x - 1] : 1;",
      immediate: "alarm : [x < 0.1] & [low < 1] : [low + 1] : 1;",
    }),
    algorithms: KEEPING_FLOWS,
    check(run) {
      const { at } = run({ end: 2, intervals: 2 });
      expect([at("x"), at("low", 0), at("low", 1)]).toEqual([0.1, 0, 1]);
    },
  },
  {
    name: "a timer is discarded on disabling, and restarted after firing",
    net: hybrid({
      tokens: "on = 1; N = 0;",
      deterministic: "t : [on >= 1] : [N + 1] : 2;",
      scheduled: "stop : : [on - 1] : 3, 0, 3; resume : : [on + 1] : 3.5, 0, 3.5;",
    }),
    algorithms: ALL,
    check: (run) => expect(run({ end: 8, intervals: 8 }).curve("N")).toEqual([0, 0, 1, 1, 1, 1, 2, 2, 3]),
  },
  {
    name: "schedules and delays do not drift, and include their end",
    net: hybrid({
      tokens: "M = 0; N = 0;",
      scheduled: "m : : [M + 1] : 0, 0.1, 70.3;",
      deterministic: "n : : [N + 1] : 0.1;",
    }),
    algorithms: ALL,
    check(run) {
      const { curve } = run({ intervals: 1000 });
      expect(curve("M")).toEqual(Array.from({ length: 1001 }, (_, row) => Math.min(row + 1, 704)));
      expect(curve("N")).toEqual(Array.from({ length: 1001 }, (_, row) => row));
    },
  },
  {
    name: "timed transitions that are due together race fairly",
    net: hybrid({
      tokens: "p = 1; a = 0; b = 0;",
      deterministic: "ta : : [p - 1] & [a + 1] : 0.1 + 0.2;",
      scheduled: "tb : : [p - 1] & [b + 1] : 0.3, 0, 0.3;",
    }),
    algorithms: ALL,
    check(run) {
      const { sample } = run({ runs: 1000, intervals: 1 });
      expectShare(sample("a"), isZero, 0.5);
      expect(sample("a")).toEqual(sample("b").map((b) => 1 - b));
    },
  },
  {
    name: "a condition on time takes effect at its row, or just after it if it is strict",
    net: hybrid({
      tokens: "a = 0; b = 0; c = 0;",
      immediate:
        "ta {if time >= 2} : [a < 1] : [a + 1] : 1; tb {if time > 2} : [b < 1] : [b + 1] : 1; tc {if time = 2} : [c < 1] : [c + 1] : 1;",
    }),
    algorithms: ALL,
    check(run) {
      const { curve } = run({ end: 3, intervals: 3 });
      expect([curve("a"), curve("b"), curve("c")]).toEqual([
        [0, 0, 1, 1],
        [0, 0, 0, 1],
        [0, 0, 1, 1],
      ]);
    },
  },
  {
    name: "a stochastic transition waits for a continuous input",
    net: hybrid({ tokens: "N = 0;", amounts: "x = 0;", continuous: CLOCK, stochastic: "t : : [x - 2] & [N + 1] : 1;" }),
    algorithms: EXACT,
    check(run) {
      const { sample } = run({ runs: 300, end: 3, intervals: 3 });
      expect(sample("N", 2).every(isZero)).toBe(true);
      expectShare(sample("N", 3), isZero, Math.exp(-1));
    },
  },
  {
    name: "a negative hazard is 0, with a warning",
    net: hybrid({ tokens: "A = 0;", stochastic: "t : : [A + 1] : 5*sin(time);" }),
    algorithms: KEEPING_JUMPS,
    check(run) {
      const { sample, warnings } = run({ runs: 200, end: 2 * Math.PI, intervals: 1 });
      expectMean(sample("A"), 10);
      expect(warnings.map(({ kind }) => kind)).toEqual(["negative-rate"]);
    },
  },
  {
    name: "a hazard that grows by many orders is followed",
    net: hybrid({
      tokens: "P = 1;",
      amounts: "x = 0;",
      continuous: CLOCK,
      stochastic: "t : [x] : [P - 1] : exp(10*(x - 50));",
    }),
    algorithms: EXACT,
    check: (run) =>
      expectShare(run({ runs: 200, intervals: 1000 }).sample("P", 50.2), isZero, 1 - Math.exp(-Math.exp(2) / 10)),
  },
  {
    name: "amounts far below the absolute tolerance keep their accuracy",
    net: hybrid({ amounts: "x = 1e-15;", continuous: "t : : [x - 1] : x;" }),
    algorithms: KEEPING_FLOWS,
    check: (run) => near(run({ end: 100 }).at("x", 5) * 1e15 * Math.exp(5), 1),
  },
  {
    name: "smooth pulses and kinks are not stepped over in a long run, by time or by a clock place",
    net: hybrid({
      amounts: "x = 0; bell = 0; tent = 0;",
      continuous: `${CLOCK} a : : [bell + 1] : exp(-(time - 777)^2); b : [x] : [tent + 1] : max(0, 1 - abs(x - 4321));`,
    }),
    algorithms: ["auto"],
    check(run) {
      const { at, work } = run({ end: 10_000 });
      near(at("bell"), Math.sqrt(Math.PI));
      near(at("tent"), 1);
      expect(work.steps).toBeLessThan(1000);
    },
  },
  {
    name: "a smooth pulse in a hazard is not stepped over in a long run",
    net: hybrid({ tokens: "A = 0;", stochastic: "t : : [A + 1] : 20*exp(-(time - 777)^2);" }),
    algorithms: EXACT,
    check: (run) => expectMean(run({ runs: 12, end: 10_000, intervals: 1 }).sample("A"), 20 * Math.sqrt(Math.PI)),
  },
  {
    name: "decimal weights add up as written",
    net: hybrid({
      amounts: "x = 0.3; y = 0; z = 100;",
      deterministic: "a : : [x - 0.1] : 1; b : [y < 1] : [y + 0.1] : 1; c : : [z - 0.1] : 0.05;",
    }),
    algorithms: ["auto"],
    check(run) {
      const { at } = run({ columns: ["#a", "#b", "#c", "x", "y", "z"] });
      expect(["#a", "#b", "#c", "x", "y", "z"].map((name) => at(name))).toEqual([3, 10, 1000, 0, 1, 0]);
    },
  },
  {
    name: "a timer sees a threshold that is reached at its instant",
    net: hybrid({
      tokens: "N = 0;",
      amounts: "x = 0;",
      continuous: "fill : : [x + 1] : 0.7;",
      scheduled: "t : [x >= 0.07] : [x = 0] & [N + 1] : 0.1, 0.1, 10;",
    }),
    algorithms: KEEPING_FLOWS,
    check: (run) => expect(run({ end: 10 }).at("N")).toBe(100),
  },
  {
    name: "a schedule that began before time 0 keeps its attempt at 0",
    net: hybrid({ tokens: "N = 0;", scheduled: "t : : [N + 1] : -2.1, 0.7, 0.5;" }),
    algorithms: ["auto"],
    check: (run) => expect(run().at("N", 0)).toBe(1),
  },
  {
    name: "an immediate transition fires as soon as its weight is positive",
    net: hybrid({
      tokens: "p = 1; q = 1;",
      amounts: "x = 0; first = 0; second = 0;",
      continuous: CLOCK,
      immediate:
        "a : : [p - 1] & [first + time] : if(time >= 2, 1, 0); b : [x] : [q - 1] & [second + x] : max(0, x - 3);",
    }),
    algorithms: ["auto"],
    check(run) {
      const { at } = run();
      near(at("first"), 2, 8);
      near(at("second"), 3, 8);
    },
  },
  {
    name: "a test guards a formula that is not a number on its other side",
    net: hybrid({
      amounts: "x = 0; sinc = 0; s {signed} = 1; power = 0; a = 2; b = 0;",
      continuous: `${CLOCK} f : [x] : [sinc + 1] : if(x > 0, sin(x)/x, 1);
        fall : : [s - 1] : 1; g : [s] : [power + 1] : if(s > 0, s^1.5, 0);
        level {if a > b} : [b] : [a - 1] & [b + 1] : sqrt(a - b);`,
    }),
    algorithms: ["auto"],
    check(run) {
      const { at } = run({ end: 5 });
      near(at("sinc", 1), 0.946083);
      near(at("power"), 0.4);
      near(at("a"), 1);
    },
  },
  {
    name: "an arc guards a hazard that is not a number below its weight",
    net: hybrid({
      tokens: "A = 0;",
      amounts: "x = 1;",
      continuous: "fall : : [x - 1] : 1;",
      stochastic: "t : [x >= 0.5] : [A + 1] : 10*sqrt(x - 0.5);",
    }),
    algorithms: EXACT,
    check: (run) => expectMean(run({ runs: 100, end: 1, intervals: 1 }).sample("A"), (20 / 3) * 0.5 ** 1.5),
  },
  {
    name: "a fast loop of empty places loses nothing",
    net: hybrid({
      amounts: "a = 0; b = 0; z = 0;",
      continuous: `feed : : [a + 1] : (1 + sin(time))/4; leak : : [b - 1] & [z + 1] : 2;
        there : : [a - 1] & [b + 1] : 1000; back : : [b - 1] & [a + 1] : 2000;`,
    }),
    algorithms: ["auto"],
    check: (run) => near(run({ end: 10, semantics: "adaptive" }).at("z"), (11 - Math.cos(10)) / 4),
  },
  {
    name: "a stiff loop through an empty place keeps its slow decay",
    net: hybrid({
      amounts: "a = 0; y = 1;",
      continuous: "there : : [y - 1] & [a + 1] : 1e6*y; back : : [a - 1] & [y + 1] : 1e9; decay : : [y - 1] : 0.01*y;",
    }),
    algorithms: ["auto"],
    check: (run) => near(run({ semantics: "adaptive" }).at("y"), Math.exp(-1)),
  },
  {
    name: "a read arc is no switch on a rate that saturates by min",
    net: hybrid({
      constants: "double cap = 1;",
      tokens: "g = 1; p = 0;",
      stochastic: "make : [g >= 1] : [p + 1] : min(g, cap); decay : : [g - 1] : g;",
    }),
    algorithms: ["continuous"],
    check: (run) => near(run({ end: 20 }).at("p"), 1),
  },
  {
    name: "a strict test on tokens that flow is met",
    net: hybrid({
      tokens: "A = 5000; N = 0;",
      stochastic: "decay : : [A - 1] : A;",
      immediate: "refill : [A < 2000] : [A + 3000] & [N + 1] : 1;",
    }),
    algorithms: ["dynamic", "continuous"],
    check: (run) => expect(run({ end: 5 }).at("N")).toBe(5),
  },
  {
    name: "a weight may read tokens that flow",
    net: hybrid({
      tokens: "A = 50000; copy = 0;",
      stochastic: "decay : : [A - 1] : A;",
      scheduled: "measure : [A] : [copy + A] : 1, 0, 1;",
    }),
    algorithms: ["dynamic", "continuous"],
    check: (run) => near(run({ end: 2 }).at("copy") / 50000, Math.exp(-1)),
  },
  {
    name: "huge counts come back whole",
    net: hybrid({ tokens: "A = 1e13; B = 0;", stochastic: "t : : [A - 1] & [B + 1] : A;" }),
    algorithms: ["dynamic"],
    check: (run) => expect(run({ end: 60 }).at("A")).toBe(0),
  },
  {
    name: "a fraction keeps flowing, wherever it goes and whenever it comes",
    net: hybrid({
      amounts: "a = 0.5; b = 0; c = 0; dose = 0; taken = 0;",
      continuous: "s : : [a - 1] & [b + 1] : a; t : : [b - 1] & [c + 1] : b; u : : [dose - 1] & [taken + 1] : dose;",
      scheduled: "give : : [dose + 0.25] : 1, 0, 1;",
    }),
    algorithms: ["dynamic"],
    check(run) {
      const { at } = run({ end: 30 });
      near(at("c"), 0.5);
      near(at("taken", 3), 0.25 * (1 - Math.exp(-2)));
    },
  },
  {
    name: "a slide begins though a firing marks the arrival",
    net: hybrid({
      tokens: "alarms = 0; armed = 1;",
      amounts: "x = 0;",
      continuous: "fill : [x < 1] : [x + 1] : 2; drain : : [x - 1] : 1;",
      immediate: "alarm : [x >= 1] : [alarms + 1] & [armed - 1] : 1; arm : [x < 1] & [armed < 1] : [armed + 1] : 1;",
    }),
    algorithms: KEEPING_FLOWS,
    check(run) {
      const { at } = run({ end: 10 });
      expect([at("x"), at("alarms")]).toEqual([1, 1]);
    },
  },
  {
    name: "a place that stops on a threshold stays there",
    net: hybrid({
      amounts: "a = 2; b = 0; c = 0.5;",
      continuous: `s : : [a - 1] & [b + 1] : 0.5*a; fill : [c < 1] : [b - 1] & [c + 1] : 0.7*b;
        back : [c >= 1] : [b - 1] & [a + 1] : b;`,
      scheduled: "kick : : [a + 1] : 2, 0, 2;",
    }),
    algorithms: ["auto"],
    check(run) {
      const { at, work } = run({ end: 5 });
      expect(at("c")).toBe(1);
      expect(work.restarts).toBeLessThan(10);
    },
  },
  {
    name: "tiny amounts that start from nothing keep their accuracy",
    net: hybrid({ amounts: "x = 0;", continuous: "make : : [x + 1] : 1e-18; decay : : [x - 1] : x;" }),
    algorithms: ["auto"],
    check: (run) => near(run().at("x", 5) * 1e18, 1 - Math.exp(-5)),
  },
  {
    name: "a transition's name is the rate that an empty place allows",
    net: hybrid({
      amounts: "x = 1; meter = 0;",
      continuous: "drip : : [x + 1] : 1; drain : : [x - 1] : 2; count : : [meter + 1] : drain;",
    }),
    algorithms: ["auto"],
    check: (run) => near(run({ end: 4, semantics: "adaptive" }).at("meter"), 5),
  },
  {
    name: "a transition's name is the rate at which it flows",
    net: hybrid({
      tokens: "A = 10;",
      amounts: "meter = 0;",
      stochastic: "pair : : [A - 2] : MassAction(1);",
      continuous: "count : : [meter + 1] : 2*pair;",
    }),
    algorithms: ["continuous"],
    check: (run) => near(run({ end: 4 }).at("meter"), 10 - 10 / 41),
  },
  {
    name: "a cell of many tokens divides in few steps",
    net: hybrid({
      tokens: "A = 1000000; N = 0;",
      stochastic: "grow : : [A + 1] : A;",
      immediate: "divide : [A >= 2000000] : [A - floor(A/2)] & [N + 1] : 1;",
    }),
    algorithms: ["dynamic", "continuous"],
    check(run) {
      const { at, work } = run({ end: 5 });
      expect(at("N")).toBe(7);
      expect(work.steps).toBeLessThan(1000);
    },
  },
  {
    name: "an empty place waits for a flow to turn",
    net: hybrid({ amounts: "a = 1; b = 0;", continuous: "t {rev} : : [a - 1] & [b + 1] : 2*cos(time);" }),
    algorithms: ["auto"],
    check(run) {
      for (const turns of [1.5, 3.5, 7.5]) near(run({ end: turns * Math.PI, semantics: "adaptive" }).at("a"), 1);
    },
  },
  {
    name: "a change of regime at a threshold makes no tokens",
    net: hybrid({
      tokens: "A = 3000; B = 1000; C = 3000;",
      observers: "total = A + B + C;",
      stochastic: `s : : [B - 1] & [A + 1] : 3000; t : : [C - 1] & [B + 1] : 2*C + 3000;
        u : [C < 1500] : [A - 1] & [C + 1] : 5*A; v : [B >= 1500] : [A - 1] & [B + 1] : A*time;`,
      scheduled: "halve : : [A - floor(A/2)] & [C + floor(A/2)] : 0.5, 0.25, 2;",
    }),
    algorithms: ["dynamic"],
    check(run) {
      for (const total of run({ end: 2, runs: 4, rateThreshold: 500, columns: ["total"] }).sample("total"))
        near(total, 7000);
    },
  },
  {
    name: "a level is held through an empty pipe",
    net: hybrid({
      amounts: "pipe = 0; tank = 0;",
      continuous: `feed : [tank < 1] : [pipe + 1] : 2; pass : : [pipe - 1] & [tank + 1] : 3;
        use : : [tank - 1] : 1 + sin(time)/2;`,
    }),
    algorithms: ["auto"],
    check(run) {
      const { at, work } = run({ end: 10, semantics: "adaptive", columns: ["tank", "pipe", "#feed"] });
      near(at("tank"), 1);
      near(at("pipe"), 0);
      near(at("#feed"), 11 + (1 - Math.cos(10)) / 2);
      expect(work.restarts).toBeLessThan(50);
    },
  },
  {
    name: "a marking that spirals into the corner of two switches stays there",
    net: hybrid({
      amounts: "x {signed} = 1; y {signed} = 0.5;",
      continuous: "a {rev} : [y] : [x + 1] : 2*sign(y) - sign(x); b {rev} : [x] : [y + 1] : -2*sign(x) - sign(y);",
    }),
    algorithms: ["auto"],
    check(run) {
      const { at } = run({ end: 10 });
      near(Math.hypot(at("x"), at("y")), 0, 5);
    },
  },
  {
    name: "a slide ends when its flows are switched off",
    net: hybrid({
      tokens: "on = 1;",
      amounts: "x = 1; low = 0;",
      continuous: `fill : [on >= 1] & [x < 1] : [x + 1] : 2; drain : [on >= 1] : [x - 1] : 1;
        count : [x < 1] : [low + 1] : 1;`,
      scheduled: "stop : : [on - 1] : 4, 0, 4;",
    }),
    algorithms: ["auto"],
    check: (run) => near(run({ end: 10 }).at("low"), 2),
  },
  {
    name: "a trickle passes along empty places with equal rates",
    net: hybrid({
      amounts: "a = 0; b = 0; z = 0;",
      continuous: "feed : : [a + 1] : 1; s : : [a - 1] & [b + 1] : 3; t : : [b - 1] & [z + 1] : 3;",
    }),
    algorithms: ["auto"],
    check(run) {
      const { at, work } = run({ end: 10, semantics: "adaptive" });
      near(at("z"), 10);
      expect(work.restarts).toBeLessThan(10);
    },
  },
  {
    name: "a place that rests on a threshold leaves it the way that its flow sets in",
    net: hybrid({ amounts: "x = 1;", continuous: "grow : [x >= 1] : [x + 1] : max(0, time - 1.3);" }),
    algorithms: ["auto"],
    check(run) {
      for (const end of [3, 4, 5, 7]) near(run({ end }).at("x") / (1 + (end - 1.3) ** 2 / 2), 1);
    },
  },
  {
    name: "a level that is held with a lag chatters little, and is let go",
    net: hybrid({
      amounts: "a = 0; b = 0.5;",
      continuous: `feed : [b < 0.5] : [a + 1] : 2; back : [a < 0.5] : [b - 1] & [a + 1] : 0.7*max(0, sin(3*time))*b;
        pass : : [a - 1] & [b + 1] : 0.7*(1 + cos(2*time))*a;`,
    }),
    algorithms: ["auto"],
    check(run) {
      const { at, work } = run({ end: 5 });
      near(at("b", 0.5), 0.5);
      expect(at("b")).toBeGreaterThan(0.51);
      expect(work.restarts).toBeLessThan(2000);
    },
  },
  {
    name: "a root of a place that empties stays a number",
    net: hybrid({ amounts: "x = 1;", continuous: "t : : [x - 1] : sqrt(x);" }),
    algorithms: KEEPING_FLOWS,
    check(run) {
      const { at } = run({ end: 4 });
      near(at("x", 1), 0.25);
      near(at("x", 4), 0, 7);
    },
  },
];
