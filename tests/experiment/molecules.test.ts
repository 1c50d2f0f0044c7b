import { describe, expect, test } from "vitest";
import { sliderRows } from "../../src/cells/sliders.ts";
import { read, simulate as run, sweep, write } from "../../src/index.ts";
import { expectMean, expectShare, near, simulate, varianceOf } from "../simulate/support.ts";
import { hybrid } from "../support/nets.ts";
import { sbmlDecay, unit } from "../support/sbml-decay.ts";
import { inLegs } from "./support.ts";

const decay = (options) => read(sbmlDecay(options));

const P = Math.exp(-1);
const expectVariance = (values, exact) =>
  expect(Math.abs(varianceOf(values) / exact - 1)).toBeLessThan(4 * Math.sqrt(2 / values.length));

describe.each(["stochastic", "dynamic"])("under %s", (algorithm) => {
  const settings = { algorithm, end: 1, intervals: 1, runs: 1000, rateThreshold: 1e9 };

  test("a zeptomole is 602 molecules, each of which decays on its own", () => {
    const { net } = decay({ units: unit("mole", -21) });
    const { sample, warnings } = simulate(net, {
      ...settings,
      moleculesPerUnit: "declared",
      columns: ["A", "[A]", "r", "#r"],
    });
    expectMean(sample("A"), (602 * P) / 602.214);
    expectVariance(sample("A"), (602 * P * (1 - P)) / 602.214 ** 2);
    const [amount, concentration, rate, total] = ["A", "[A]", "r", "#r"].map((name) => sample(name)[0]);
    for (const each of [2 * concentration, rate, 602 / 602.214076 - total]) near(each, amount, 12);
    expect(warnings).toEqual([]);
  });

  test("mass action pairs molecules, and a catalyst needs only one", () => {
    const net = hybrid({
      amounts: "A = 0.2; B = 0; E = 0.1; C = 0;",
      continuous:
        "pair : : [A - 2] & [B + 1] : MassAction(5); make : [E >= 1] : [C + 1] : MassAction(2); idle : : [E - 1] : 0;",
    });
    const { sample } = simulate(net, { ...settings, moleculesPerUnit: 10 });
    // Two molecules meet at 10 · 5 · (2/10) · (1/10).
    expectShare(sample("B"), (amount) => amount === 0, P);
    expectMean(sample("C"), 0.2);
  });
});

test.each(["exact", "accelerated", "hrssa", "stochastic"])(
  "under %s, thresholds, doses and changes stay in units",
  (algorithm) => {
    const net = hybrid({
      tokens: "A = 0; on = 1;",
      stochastic: "make : [A < 2] : [A + 1] : 100;",
      deterministic: "dose : : [on - 1] & [A + 3] : 1;",
    });
    const settings = {
      algorithm,
      moleculesPerUnit: 50,
      times: [0.9, 1, 2],
      interventions: [{ time: 2, name: "A", formula: "A/2" }],
    };
    expect(simulate(net, settings).curve("A")).toEqual([2, 5, 2.5]);
    expect(inLegs(net, [0.5], { ...settings, interventions: [] }).curve("A")).toEqual([2, 5, 5]);
  },
);

test("a flow reads and feeds a counted place in units", () => {
  const net = hybrid({
    amounts: "x = 0; y = 0;",
    continuous: "feed : : [x + 1] : 2; sum : [x] : [y + 1] : x;",
    stochastic: "never : : [x - 1] : 0;",
  });
  const { at } = simulate(net, { moleculesPerUnit: 1e6, end: 3 });
  near(at("x"), 6);
  near(at("y"), 9);
});

test("a model in moles that jumps whole units is warned of, by its unit", () => {
  const warned = (options, settings) =>
    simulate(decay(options).net, { algorithm: "stochastic", ...settings }).warnings.map(({ message }) => message);
  expect(warned({ units: unit("mole", -21) })).toEqual([expect.stringMatching(/Amounts are in u, .* 602.214/)]);
  expect(warned({ level: 2 })).toEqual([expect.stringContaining("Amounts are in mole")]);
  expect(warned({ level: 2 }, { moleculesPerUnit: 2.4 })).toEqual([
    expect.stringContaining("its 2.4 molecules are rounded to 2"),
  ]);
  expect(
    [
      warned({}),
      warned({ units: unit("item") }),
      warned({ level: 2 }, { algorithm: "auto" }),
      warned({ level: 2 }, { moleculesPerUnit: 1 }),
    ].flat(),
  ).toEqual([]);
  expect(() => warned({}, { moleculesPerUnit: "declared" })).toThrow("it declares no unit");
  expect(() => warned({ units: unit("gram") }, { moleculesPerUnit: "declared" })).toThrow("its amounts are in u");
});

test("SBML keeps the unit, and other formats name it as lost", async () => {
  const model = decay({ units: unit("mole", -21) });
  near(read((await write(model, "sbml")).text).net.amountUnit.molecules, 602.214076, 6);
  expect((await write(model, "andl")).losses.map(({ message }) => message)).toContainEqual(
    expect.stringMatching(/unit of the amounts is not kept: u/),
  );
});

test("a sweep over the molecules per unit shows the noise shrink", async () => {
  const options = {
    algorithm: "stochastic",
    end: 1,
    runs: 1000,
    seed: 1,
    threads: 1,
    measures: [{ kind: "value", of: "A" }],
  };
  const { points } = await sweep(decay(), { ...options, vary: { "molecules-per-unit": [1, 100] } });
  for (const { at, estimates } of points) near(estimates[0].error / Math.sqrt((P * (1 - P)) / at[0] / 1000), 1, 0.7);
  await expect(
    sweep(decay(), { ...options, vary: { A: [1] }, measures: [{ kind: "value", of: "A", at: 1 }] }),
  ).rejects.toThrow("no field at");
});

test("a concentration can be set, swept and changed, and is the slider's quantity if the file gives it", async () => {
  const model = decay({ given: 'initialConcentration="1"' });
  const options = { end: 1, intervals: 1, threads: 1, columns: ["[A]"] };
  const curve = async (more) => [...(await run(model, { ...options, ...more })).series[0].mean];
  expect(await curve({ set: { "[A]": 4, cell: 5 } })).toEqual([4, expect.closeTo(4 * P, 4)]);
  expect((await curve({ at: [{ time: 1, name: "[A]", formula: "1 + 2" }] }))[1]).toBe(3);
  const { points } = await sweep(model, { ...options, vary: { "[A]": [1, 2] } });
  expect(points.map(({ result }) => result.series[0].mean[1])).toEqual(
    [P, 2 * P].map((value) => expect.closeTo(value, 4)),
  );
  const values = { overrides: [{ name: "[A]", value: 4 }] };
  expect((await run(read((await write({ ...model, values }, "sbml")).text), options)).series[0].mean[0]).toBe(4);

  const sliders = ({ net }, values = {}) => {
    const bare = { ...net, constants: net.constants.map((constant) => ({ ...constant, values: ["1 + 1"] })) };
    return sliderRows(bare, { values }).map(({ slider, value }) => [slider.name, value]);
  };
  expect([sliders(model), sliders(model, values), sliders(decay())]).toEqual([[["[A]", 1]], [["[A]", 4]], [["A", 1]]]);
  expect(sliders(decay({ given: 'initialConcentration="0"' }))).toEqual([["[A]", 0]]);
});
