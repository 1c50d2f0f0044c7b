import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readModel } from "../../src/formats/read.ts";
import { writeSbml } from "../../src/formats/sbml/write.ts";
import { assertClose, curves, moments } from "./curves.ts";
import { cell, rate, reaction, sbml, species, valuesAt } from "./documents.ts";
import { randomNet } from "./random-nets.ts";

const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 6));
const model = (name: string) => readModel(readFileSync(new URL(`../models/${name}`, import.meta.url))).net;
const exported = (andl: string) => writeSbml(readModel(andl).net);

test("the water tank keeps its switches, timers and schedule", () => {
  const { text } = writeSbml(model("water-tank.andl"));
  const levels = [20, 39, 50, 51, 81, 100].flatMap((time) => valuesAt(time, text, ["Water_tank"]));
  expect(levels).toEqual(near(2, 0.1, 2.2, 3.1, 0.1, 2));
});

test("an immediate transition fires for as long as it is enabled", () => {
  const { text } = exported("spn [n] { places: A = 7; B = 0; transitions: immediate: t : : [A - 2] & [B + 1] : 1; }");
  expect(valuesAt(1, text, ["A", "B"])).toEqual([1, 3]);
});

test("a timer restarts after each firing", () => {
  const { text } = exported("spn [n] { places: N = 0; transitions: deterministic: t : : [N + 1] : 0.3; }");
  expect(valuesAt(1, text, ["N"])).toEqual([3]);
});

test("stochastic mass action counts pairs, and the lost kind is reported", () => {
  const { text, losses } = exported("spn [n] { places: A = 2; transitions: t : : [A - 2] : MassAction(1); }");
  const settings = { algorithm: "stochastic", end: 1, intervals: 1, runs: 2000, seed: 1 } as const;
  const unfired = moments(readModel(text).net, ["A"], settings).mean.get("A")[1] / 2;
  expect(Math.abs(unfired - Math.exp(-1))).toBeLessThan(4 * Math.sqrt(0.2325 / 2000));
  expect(losses.map(({ message }) => message)).toContainEqual(expect.stringMatching(/is stochastic.*: t/));
});

test("mass action with a constant as its weight does not overflow", () => {
  const { text } = exported(
    "spn [n] { constants: int w = 2; places: A = 1000; transitions: t : [A >= w] : : MassAction(1); }",
  );
  expect([1, 2].flatMap((w) => valuesAt(1, text, ["t"], { w }))).toEqual([1000, 499_500]);
});

test("a rate that would be 0/0 is 0 while its transition is disabled", () => {
  const { text } = exported("spn [n] { places: A = 0; B = 0; transitions: t : [B] : [A - 1] : A/(A + B); }");
  expect(valuesAt(1, text, ["A", "t"])).toEqual([0, 0]);
});

test("chosen values are written, and formulas stay formulas", () => {
  const { net } = readModel("cpn [n] { constants: double a = 1; double b = 2*a; int c = 7/2; places: P = b + c; }");
  const { text } = writeSbml(net, { overrides: [{ name: "a", value: 1e-7 }] });
  expect(valuesAt(1, text, ["b"])).toEqual([2e-7]);
  expect(valuesAt(1, text, ["P"], { a: 5 })).toEqual([13]);
});

test("an imported model keeps its compartments", () => {
  const all = ["A", "B"].map((id) => species(id, 'initialConcentration="3"'));
  const { net } = readModel(sbml(cell(2), ...all, rate("cell", "2"), rate("B", "1"), reaction("R", "-> A", "4")));
  expect(valuesAt(1, writeSbml(net).text, ["A", "[A]", "B", "[B]"])).toEqual(near(10, 2.5, 16, 4));
});

test("a coloured net is unfolded", () => {
  const { text, losses } = writeSbml(model("repressilator.candl"));
  expect(readModel(text).net.places).toHaveLength(9);
  expect(losses.map(({ message }) => message)).toContainEqual(expect.stringContaining("unfolded"));
});

test("random hybrid nets give the same curves after writing and reading", () => {
  const columns = ["A", "time_", "pi", "On", "clock", "total"];
  const settings = { end: 4.001, intervals: 8 };
  const property = fc.property(randomNet, (net) => {
    const again = readModel(writeSbml(net).text).net;
    assertClose(curves(again, columns, settings), curves(net, columns, settings), (_, peak) => 1e-9 + 1e-6 * peak);
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});
