import { describe, expect, test } from "vitest";
import { compileOdes } from "../../src/engine/compile/ode-code.ts";
import { planOf } from "../../src/engine/experiment/prepare.ts";
import { completeSettings } from "../../src/engine/spec/settings.ts";
import { readModel } from "../../src/formats/read.ts";
import { hybrid } from "../support/nets.ts";
import { expectMean, expectSameAsGeneral, INTEGRATORS, near, simulate } from "./support.ts";

const machineOf = (net) => planOf({ net, values: {}, settings: completeSettings({}) }).machine;

describe("a total that every instance reads", () => {
  const crowd = (size, transitions, kind = "continuous", start = 1) =>
    readModel(`colhpn [m] { colorsets: C = {1..${size}}; Dot = {dot}; variables: C : x;
      places: ${kind}: C P = ${start}\`all; discrete: Dot seen = 0; observers: T = P; transitions: ${transitions} }`)
      .net;
  const decay = (size) => `t : : [P - {x}] : P*T/${size};`;

  test("keeps links and the Jacobian linear in size", () => {
    const machine = machineOf(crowd(1000, `continuous: ${decay(1000)}`));
    expect(machine.program.flowReads.targets.length).toBe(2000);
    expect(machine.odes({ totals: [], hazard: false }).pattern().rows.length).toBe(3001);
  });

  test.each(INTEGRATORS)("flows rightly under %s, also past an intervention", (solver) => {
    const interventions = [{ time: 1, name: "P", formula: "2" }];
    const settings = { end: 2, intervals: 4, solver, interventions, columns: ["P_7"] };
    const run = simulate(crowd(200, `continuous: ${decay(200)}`), settings);
    near(run.at("P_7", 0.5), 2 / 3);
    near(run.at("P_7", 2), 2 / 3);
  });

  test.each(["stochastic", "hrssa", "dynamic"])("jumps rightly under %s", (algorithm) => {
    const net = crowd(200, `stochastic: ${decay(200)}`, "discrete");
    expectMean(simulate(net, { end: 1, intervals: 1, algorithm, runs: 20, columns: ["T"] }).sample("T"), 100);
  });

  test("is kept where molecules are counted, and saved in units", () => {
    const net = crowd(200, `continuous: ${decay(200)}`);
    const settings = { algorithm: "stochastic", moleculesPerUnit: 50, end: 1, intervals: 1 };
    expect(planOf({ net, values: {}, settings: completeSettings(settings) }).machine.program.keptTotals).toHaveLength(
      1,
    );
    const run = simulate(net, { ...settings, runs: 10, columns: ["T"], hooks: { savesEnd: true } });
    expectMean(run.sample("T"), 100);
    expect(run.traces[0].end[201]).toBe(1);
  });

  test("is the same on the fast path", () => {
    const net = crowd(200, `stochastic: ${decay(200)} b : : [P + {x}] : 5;`, "discrete");
    expectSameAsGeneral(net, { end: 1, intervals: 2 }, "largeNetLoop");
  });

  test("keeps its precision while the instances decay", () => {
    const net = crowd(200, "continuous: t : : [P - {x}] : 200*P*P/T;");
    const { at } = simulate(net, { end: 50, intervals: 1, atol: 1e-40, columns: ["P_1"] });
    near(Math.log(at("P_1")), -50, 2);
  });

  test("is 0 once every instance is empty", () => {
    const net = crowd(200, "continuous: t : : [P - {x}] : if(T > 0, 0.3 + P/T, 0);", "continuous", 0.1);
    const run = simulate(net, { end: 1, intervals: 1, semantics: "adaptive", columns: ["T", "t"] });
    near(run.at("T"), 0, 9);
    expect(run.at("t")).toBe(0);
  });

  test("is worked out once for all instances if it is a total rate", () => {
    const { program, memory } = machineOf(crowd(200, "continuous: u : : [P - {x}] : 2*P; t : : [P + {x}] : u/200;"));
    let reads = 0;
    const y = new Proxy(new Float64Array(200), { get: () => 1 + 0 * reads++ });
    const out = new Float64Array(200);
    compileOdes(program, memory, { totals: [], hazard: false }).derivative(0, y, out);
    expect([reads, ...new Set(out)]).toEqual([400, 0]);
  });

  test("is no part of a saved run", () => {
    const net = crowd(200, `continuous: ${decay(200)}`);
    const first = simulate(net, { end: 1, hooks: { savesEnd: true } });
    expect(first.simulation.savedLayout().places).toHaveLength(201);
    expect([...first.end.subarray(200)]).toEqual([0, 1]);
  });
});

describe("a formula of many pieces in time", () => {
  const upTo = (n) => Array.from({ length: n }, (_, i) => i);
  const fed = (rate) =>
    hybrid({ constants: "double k = 1;", amounts: "x = 0;", continuous: `t : : [x + 1] : ${rate};` });
  const N = 100;
  /** Each is i from time i to time i + 1. */
  const STAIRS = {
    piecewise: `piecewise(${upTo(N).map((i) => `${i}, time < ${i + 1}`)}, 0)`,
    "piecewise, latest first": `piecewise(${upTo(N).map((i) => `${N - 1 - i}*k, ${N - 1 - i} <= time`)}, 0)`,
    "nested if": upTo(N).reduceRight((rest, i) => `if(time <= ${i + 1}, ${i}, ${rest})`, "0"),
    windows: upTo(N)
      .map((i) => `${i}*(time >= ${i} & time < ${i + 1})`)
      .join(" + "),
    steps: upTo(N)
      .map((i) => `k*(time > ${i + 1})`)
      .join(" + "),
  };

  test.each(Object.entries(STAIRS))("as %s", (_, rate) => {
    const expected = upTo(N + 1).map((n) => expect.closeTo((n * (n - 1)) / 2, 6));
    expect(simulate(fed(rate), { end: N, intervals: N }).curve("x")).toEqual(expected);
  });

  test("reads only the switches on the way to its piece", () => {
    const { program, memory } = machineOf(fed(STAIRS.piecewise));
    let reads = 0;
    const u = new Proxy(memory.u, { get: () => 0 * reads++ });
    compileOdes(program, { ...memory, u }, { totals: [], hazard: false }).derivative(
      0,
      new Float64Array(1),
      new Float64Array(1),
    );
    expect(reads).toBe(Math.ceil(Math.log2(N)));
  });

  test.each(["exact", "accelerated", "hrssa"])("as a hazard under %s", (algorithm) => {
    const net = hybrid({ tokens: "n = 0;", stochastic: `t : : [n + 1] : (${STAIRS.piecewise})*time/1000;` });
    const mean = upTo(N).reduce((sum, i) => sum + (i * (i + 0.5)) / 1000, 0);
    expectMean(simulate(net, { end: N, intervals: 1, algorithm, runs: 10 }).sample("n"), mean);
  });

  test("holds in the instants that it names, however they are tested", () => {
    const forms = [
      (t) => `time = ${t}`,
      (t) => `time >= ${t} & time <= ${t}`,
      (t) => `!(time != ${t}) & time < ${t + 0.5}`,
    ];
    const due = upTo(60)
      .map((i) => `(${forms[i % 3](i + 1)})`)
      .join(" | ");
    const net = hybrid({
      tokens: "armed = 1; n = 0;",
      immediate: `dose {if ${due}} : : [armed - 1] & [n + 1] : 1; rearm {if !(${due})} : [armed < 1] : [armed + 1] : 1;`,
    });
    expect(simulate(net, { end: 61, intervals: 1 }).at("n")).toBe(60);
  });

  test("guards a piece that is not a number at its edge", () => {
    const rate = `piecewise(${upTo(N).map((i) => `(time - ${i})/(time - ${i}), time > ${i} & time <= ${i + 1}`)}, 1)`;
    near(simulate(fed(rate), { end: 10, intervals: 1 }).at("x"), 10);
  });

  test("is refused if it has very many tests that cannot be put in order", () => {
    const rate = upTo(10_001)
      .map((i) => `(time > k + ${i})`)
      .join(" + ");
    expect(() => machineOf(fed(rate))).toThrow(/over 10,000 tests on time/);
  });
});
