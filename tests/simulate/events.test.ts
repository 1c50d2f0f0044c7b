import { describe, expect, test, vi } from "vitest";
import { checkNet } from "../../src/engine/compile/check.ts";
import { EventLocator } from "../../src/engine/simulate/checks/event-locator.ts";
import { EventQueue } from "../../src/engine/simulate/events/event-queue.ts";
import { readAndl } from "../../src/formats/andl/read.ts";
import { endsOf } from "../experiment/support.ts";
import { longTest, spread } from "../support/matrix.ts";
import { enlarged, hybrid } from "../support/nets.ts";
import {
  ALL,
  expectMean,
  expectSameAsGeneral,
  expectShare,
  INTEGRATORS,
  KEEPING_FLOWS,
  KEEPING_JUMPS,
  near,
  simulate,
} from "./support.ts";

const RISING = { amounts: "x = 0; y = 0; z = 0;", continuous: "rise : : [x + 1] : 1;" };
const STILL = { amounts: "x = 0; y = 0; z = 0;" };
/** Appends a digit to y, which so spells the order of firings. */
const logs = (digit) => `{evaluatesOnFiring} : : [y := 10*y + ${digit}]`;

/** The net, and what its places hold at some times. Those with flows of their own do not run as `stochastic`. */
const CASES = {
  "only the edge of a trigger counts": [
    { ...RISING, event: "e {when x >= 1} : : [y + 1];" },
    { "y 0.5": 0, "y 1": 1, "y 10": 1 },
  ],
  "a trigger that holds from the start": [
    { ...STILL, event: "a {when x < 1} : : [y + 1]; b {when x < 1} {firesAtStart} : : [z + 1];" },
    { "y 10": 0, "z 0": 1, "z 10": 1 },
  ],
  "tests on time": [
    {
      ...STILL,
      event: "a {when time >= 2} : : [x + 1]; b {when time > 2} : : [y + 1]; c {when time == 2.5} : : [z + 1];",
    },
    { "x 2": 1, "y 2": 0, "y 2.5": 1, "z 2": 0, "z 2.5": 1, "z 10": 1 },
  ],
  "a strict test that starts on its threshold": [
    { ...RISING, event: "a {when time > 0} : : [y + 1]; b {when x > 0} : : [z + 1];" },
    { "y 0": 0, "y 0.5": 1, "z 0.5": 1, "z 10": 1 },
  ],
  "a strict test delays to just after a row": [
    { ...RISING, event: "a {when time > 1} : : [y + 1] : 2; b {when x > 0} : : [z + 1] : 3;" },
    { "y 3": 0, "y 3.5": 1, "z 3": 0, "z 3.5": 1 },
  ],
  "a strict test on a flow follows the row too": [
    { ...RISING, event: "a {when x > 1} : : [y + 1]; b {when 2*x > 3} : : [z + 1] : 2;" },
    { "y 1": 0, "y 1.5": 1, "z 3.5": 0, "z 4": 1 },
  ],
  "strict tests that coincide go by priority": [
    {
      ...RISING,
      event: `a {when x > 2} {priority 1} ${logs(4)}; b {when time > 2} {priority 2} ${logs(3)};
        c {when x > 1} {priority 3} ${logs(2)} : 1; d {when time > 0.5} {priority 4} ${logs(1)} : 1.5;`,
    },
    { "y 2": 0, "y 2.5": 1234 },
  ],
  "strict tests follow a firing at their threshold": [
    {
      ...RISING,
      event: `a {when x > 2} {priority 2} ${logs(3)}; b {when time > 2} {priority 3} ${logs(2)};
        c {when time >= 2} {priority 1} ${logs(1)};`,
    },
    { "y 2": 1, "y 2.5": 123 },
  ],
  "an equality that a flow passes": [{ ...RISING, event: "e {when x == 1.25} : : [y := time];" }, { "y 10": 1.25 }],
  "a threshold that is reached and not passed": [
    {
      ...STILL,
      continuous: "rise : [x < 1] : [x + 1] : 1;",
      event: "a {when x >= 1} : : [y + 1]; b {when time >= 2 && x > 1} : : [z + 1];",
    },
    { "y 10": 1, "z 10": 0 },
  ],
  "a sawtooth": [
    { ...RISING, event: "e {when x > 0.3} : : [x := 0] & [y + 1];" },
    { "y 10": 33, "x 10": 0.1 },
  ],
  "an assignment that changes nothing": [
    { ...RISING, event: "e {when x > 1} : : [x := min(x, 5)] & [y + 1];" },
    { "y 10": 1, "x 10": 10 },
  ],
  "weights agree with the trigger": [
    { ...RISING, event: "e {when x > 1} : : [y := if(x > 1, 1, 2)] & [z := (1 >= x) + 5];" },
    { "y 10": 1, "z 10": 5 },
  ],
  "assignments are made at once": [
    { amounts: "x = 1; y = 2;", event: "e {when time >= 1} : : [x := y] & [y := x];" },
    { "x 1": 2, "y 1": 1 },
  ],
  "values from setting off, or from firing": [
    {
      ...RISING,
      amounts: "x = 0; y = 0; z = 0; w = 0;",
      event: `a {when x >= 1} : : [y := x] & [w := 100*x + onFiring(x)] : 2*x;
        b {when x >= 1} {evaluatesOnFiring} : : [z := x] : 2;`,
    },
    { "y 2.5": 0, "y 3.5": 1, "z 3.5": 3, "w 3.5": 103 },
  ],
  "several executions wait, and overtake each other": [
    { ...STILL, event: "e {when mod(time, 1) < 0.5 && time < 3.2} : : [y := time] & [z + 1] : 10 - 2*time;" },
    { "z 6.5": 0, "y 7.5": 3, "y 8.5": 2, "y 9.5": 1, "z 10": 3 },
  ],
  "a cancellable event needs its trigger throughout": [
    {
      ...STILL,
      observers: "on = time >= 1 && time < 2 || time >= 2.5 && time < 6;",
      event: "a {when on} {cancellable} : : [x + 1] : 2; b {when on} : : [y + 1] : 2;",
    },
    { "x 4": 0, "x 4.5": 1, "x 10": 1, "y 3": 1, "y 10": 2 },
  ],
  "priorities, and then the order of the net": [
    {
      ...STILL,
      event: `a {when time >= 1} ${logs(1)}; b {when time >= 1} ${logs(2)};
        c {when time >= 1} {priority -5} ${logs(3)}; d {when time >= 0.5} {priority 2} ${logs(4)} : 0.5;`,
    },
    { "y 1": 4312 },
  ],
  "priorities are worked out again": [
    {
      ...STILL,
      event: `a {when time >= 1} {priority 10} ${logs(1)}; b {when time >= 1} {priority 5} ${logs(2)};
        c {when time >= 1} {priority 7*y} ${logs(3)};`,
    },
    { "y 1": 132 },
  ],
  "a cascade joins the queue by its priority": [
    {
      ...STILL,
      event: `a {when time >= 1} {priority 3} ${logs(1)}; b {when time >= 1} {priority 1} ${logs(2)};
        c {when y > 0} {priority 2} ${logs(3)}; d {when time >= 1 && y < 1} {priority 0} {cancellable} ${logs(4)};`,
    },
    { "y 1": 132 },
  ],
  "set off twice in one instant": [
    {
      ...STILL,
      event: `up {when time >= 1 && x == 0 && z < 2} {priority 2} : : [x := 1] & [z + 1];
        down {when x == 1} {priority 2.5} : : [x := 0]; late {when x == 1} {priority 1} : : [y := 10*onFiring(y) + z];`,
    },
    { "y 1": 12 },
  ],
  "a delay ends in the instant of a date": [
    {
      ...STILL,
      event: `a {when time >= 0.1} {priority 1} ${logs(1)} : 0.7; b {when time >= 0.8} {priority 2} ${logs(2)};`,
    },
    { "y 1": 21 },
  ],
  "a date and two crossings in one instant": [
    {
      ...RISING,
      event: `a {when x >= 2} {priority 1} ${logs(1)}; b {when time >= 2} {priority 2} ${logs(2)};
        c {when 2*x >= 4} {priority 3} ${logs(3)};`,
    },
    { "y 2": 321 },
  ],
  "after immediate transitions, and before timed ones": [
    {
      ...STILL,
      tokens: "once = 1; twice = 1;",
      deterministic: "d : : [twice - 1] & [y := 10*y + 3] : 1;",
      event: `e {when time >= 1} ${logs(2)};`,
      immediate: "i {if time >= 1} : : [once - 1] & [y := 10*y + 1] : 1;",
    },
    { "y 1": 123 },
  ],
  "arcs are part of the trigger": [
    {
      ...STILL,
      tokens: "A = 0;",
      scheduled: "s : : [A + 1] : 1, 1, 100;",
      event: "e : : [A - 2] & [y + 1] : 0.5; f : [A >= 2] & [y < 1] : [z + 1];",
    },
    { "y 2": 0, "y 2.5": 1, "A 2.5": 0, "y 10": 4, "z 10": 1 },
  ],
};

describe.each(Object.entries(CASES))("%s", (name, [parts, expected]) => {
  const net = hybrid(parts);
  const algorithm = "continuous" in parts ? KEEPING_FLOWS : ALL;
  test("under each algorithm and integrator", () => {
    expect(checkNet(net).filter(({ severity }) => severity === "error")).toEqual([]);
    const methods = algorithm.flatMap((algorithm) => INTEGRATORS.map((solver) => ({ algorithm, solver })));
    for (const settings of spread(name, methods)) {
      const run = simulate(net, { ...settings, end: 10, intervals: 20 });
      expect(run.failure).toBeUndefined();
      expect(!run.simulation.random || run.isCertain).toBe(true);
      for (const [cell, value] of Object.entries<number>(expected)) {
        const [place, time] = cell.split(" ");
        expect(run.at(place, Number(time)), `${cell} with ${JSON.stringify(settings)}`).toBeCloseTo(value, 5);
      }
    }
  });

  test("in legs", () => {
    const whole = simulate(net, { end: 10, intervals: 1 });
    let from = endsOf(net, { end: 1 });
    for (const end of [2, 2.7, 5]) from = endsOf(net, { from, start: from.time, end });
    const last = simulate(net, { from, start: 5, end: 10, intervals: 1 });
    for (const { name } of net.places) near(last.at(name), whole.at(name), 5);
  });
});

test.each([1e-20, 1e20])("an assignment of %d is exact, whatever the place held", (value) => {
  const net = hybrid({ amounts: "x = 1;", event: `e {when time >= 1} : : [x := ${value}];` });
  expect(simulate(net, { end: 2 }).at("x")).toBe(value);
});

describe("chance", () => {
  const rivals = (first, second, place = "y") =>
    hybrid({
      ...STILL,
      event: `a {when time >= 1} ${first} : : [y := 1]; b {when time >= 1} ${second} : : [${place} := 2];`,
    });

  test("equal priorities go in random order", () => {
    const { sample, simulation, isCertain } = simulate(rivals("{priority 1}", "{priority 1}"), { end: 2, runs: 400 });
    expect([simulation.random, isCertain]).toEqual([true, undefined]);
    expectShare(sample("y"), (y) => y === 1, 0.5);
  });

  test("events that cannot tie, or cannot affect each other, are not random", () => {
    for (const net of [
      rivals("", ""),
      rivals("{priority 1}", "{priority 2}"),
      rivals("{priority 1}", "{priority 1}", "z"),
    ])
      expect(simulate(net).simulation.random).toBe(false);
    expect(simulate(rivals("{priority 1}", "{priority time + 1}")).isCertain).toBe(true);
  });

  // Each arrival stays for 2, so the number present is Poisson.
  const queueing = hybrid({
    tokens: "door = 0; inside = 0;",
    stochastic: "come : : [door + 1] : 3;",
    event:
      "enter : : [door - 1] & [inside + 1]; leave {when door > 0} {evaluatesOnFiring} : : [inside := inside - 1] : 2;",
  });

  test.each(spread("queueing", KEEPING_JUMPS))("stochastic firings set events off under %s", (algorithm) => {
    expectMean(simulate(queueing, { algorithm, end: 5, intervals: 1, runs: 200 }).sample("inside"), 6);
  });

  longTest("a warm-up hands on the executions that wait", () => {
    const { sample } = simulate(queueing, { settle: 5, end: 1, intervals: 1, runs: 200 });
    for (const time of [0, 1]) expectMean(sample("inside", time), 6);
  });

  test("the fast paths change no bit", () => {
    const net = hybrid({
      tokens: "A = 0; B = 0; n = 0;",
      stochastic: "a : : [A + 1] : 900; b : : [A - 1] & [B + 1] : A; c : : [B - 1] : B;",
      event: "cut {when B > 300} : : [B := floor(B/2)] & [n + poisson(3)] : 0.1; wash {when time >= 7} : : [A := 0];",
    });
    expectSameAsGeneral(net, { end: 15 }, "smallBursts");
    expectSameAsGeneral(enlarged(net), { end: 10 }, "largeNetLoop");
  });

  test.each(["stochastic", "dynamic"])("a cell halves its whole tokens under %s", (algorithm) => {
    const net = hybrid({
      tokens: "A = 500; n = 0;",
      stochastic: "make : : [A + 1] : 1000;",
      event: "divide {when A >= 1000} : : [A := floor(A/2)] & [n + 1];",
    });
    const { at, failure } = simulate(net, { algorithm, end: 5.25, intervals: 1 });
    expect([failure, at("n")]).toEqual([undefined, 10]);
  });

  test("a stochastic transition may assign", () => {
    const net = hybrid({ tokens: "A = 5; B = 0;", stochastic: "t : : [B := A - 1] & [A := 0] : 1;" });
    expect(simulate(net, { end: 50 }).failure?.message).toMatch(/t: .* firing would leave -1 in B/);
    expect(() => simulate(net, { algorithm: "continuous" })).toThrow(/it has an assign arc/);
  });
});

test("each colour has its own trigger, delay, priority and values", () => {
  const { net } = readAndl(`colhpn [cells] {
    colorsets: Cell = {1..3}; variables: Cell : c;
    places: continuous: Cell x = 0\`all; Cell y = 7\`all; Dot order = 0\`dot;
    transitions:
    continuous: rise : : [x + {c}] : c;
    event:
      split {when x >= 6} : : [x := {0\`c}] & [y := {(time + c)\`c}] : 0.1*c;
      note {when time >= 1} {priority c} {evaluatesOnFiring} : [y >= {0.5\`c}] : [order := {(10*order + c)\`dot}];
  }`);
  expect(checkNet(net)).toEqual([]);
  const { at } = simulate(net, { end: 4, intervals: 4, columns: ["x_2", "y_1", "y_2", "y_3", "order"] });
  for (const [name, value] of Object.entries({ x_2: 1.6, y_1: 7, y_2: 5, y_3: 5, order: 321 }))
    near(at(name), value, 6);
});

describe("with an experiment", () => {
  const net = hybrid({
    constants: "double level = 5; double dose = 1;",
    ...RISING,
    event: "e {when x > level} : : [y + dose] : 1;",
  });

  test("a step of a protocol sets it off, and later steps leave its values alone", () => {
    const interventions = [
      { time: 1, name: "level", formula: "0" },
      { time: 1.5, name: "dose", formula: "9" },
    ];
    const { at } = simulate(net, { interventions, end: 3, intervals: 6, columns: ["y", "#e", "e"] });
    expect([at("y", 1.5), at("y", 2), at("#e"), at("e", 2), at("e")]).toEqual([0, 1, 1, 1, 0]);
  });

  test("a net is not at rest while an event waits", () => {
    const slow = hybrid({ ...STILL, event: "e {when x < 1} {firesAtStart} : : [y + 1] : 1e7;" });
    expect(simulate(slow, { settle: true, end: 1 }).curve("y")).toEqual(expect.not.arrayContaining([0, 2]));
  });

  test("an execution that the next net cannot take over is reported", () => {
    const from = endsOf(net, { end: 5.5 });
    const other = { ...net, arcs: net.arcs.map((arc) => (arc.place === "y" ? { ...arc, place: "z" } : arc)) };
    const { warnings, at } = simulate(other, { from, start: 5.5, end: 7 });
    expect([at("z"), warnings[0].message]).toEqual([0, expect.stringMatching(/event e was waiting/)]);
  });
});

describe("what goes wrong is named", () => {
  const failureOf = (parts) => simulate(hybrid({ ...STILL, ...parts }), { end: 10 }).failure?.message;

  test("a delay or a priority that cannot be used", () => {
    expect(failureOf({ event: "e {when time >= 2} : : [y + 1] : 1 - time;" })).toMatch(/e: at time 2, its delay is -1/);
    expect(failureOf({ event: "e {when time >= 2} {priority x/y} : : [y + 1];" })).toMatch(/priority is not a number/);
  });

  test("tokens that are gone", () => {
    const net = hybrid({
      tokens: "A = 1;",
      event: "a {firesAtStart} : : [A - 1] : 1; b {firesAtStart} : : [A - 1] : 2;",
    });
    const { at, warnings } = simulate(net, { end: 3 });
    expect([at("A"), warnings[0].message]).toEqual([0, expect.stringMatching(/b: at time 2, .* are gone/)]);
  });

  test("events that pile up", () => {
    const event = "a {when x == 0} {firesAtStart} : : [x := 1] : (1 - time)/2; b {when x == 1} : : [x := 0];";
    expect(failureOf({ event })).toMatch(/at time 1, its events pile up/);
  });
});

test.each(spread("doses", ["", "first + "]))("a step looks at few of many doses at %sn", (offset) => {
  const doses = Array.from({ length: 300 }, (_, i) => `e${i} {when time >= ${offset}${i + 1}} : : [x := x + 1];`);
  const net = hybrid({
    constants: "double first = 0;",
    ...STILL,
    continuous: "c : : [x - 1] : x;",
    event: doses.join(""),
  });
  const [looks, triggers] = [vi.spyOn(EventLocator.prototype, "crossingOf"), vi.spyOn(EventQueue.prototype, "update")];
  const { at, work } = simulate(net, { end: 300, intervals: 1 });
  near(at("x"), 1 / (1 - Math.exp(-1)), 5);
  expect(looks.mock.calls.length).toBeLessThan(4 * work.steps);
  expect(triggers.mock.calls.length).toBeLessThanOrEqual(3 * doses.length);
  expect(work.steps).toBeLessThan(10 * doses.length);
  vi.restoreAllMocks();
});

test("a protocol can move many dates", () => {
  const doses = Array.from({ length: 40 }, (_, i) => `e${i} {when time >= 50 + gap*${i}} : : [x + time];`);
  const net = hybrid({ constants: "double gap = 1;", ...STILL, event: doses.join("") });
  const { at } = simulate(net, { interventions: [{ time: 5, name: "gap", formula: "-1" }], end: 60 });
  near(at("x"), 40 * 50 - (39 * 40) / 2, 9);
});

longTest("events that set each other off in no time are named", () => {
  const net = hybrid({ ...STILL, event: "a {when x == 0} {firesAtStart} : : [x := 1]; b {when x == 1} : : [x := 0];" });
  expect(simulate(net).failure?.message).toMatch(/an endless chain of firings takes no time: a, b/);
});
