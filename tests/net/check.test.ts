import { expect, test } from "vitest";
import { checkNet } from "../../src/engine/compile/check.ts";
import { evaluateConstants } from "../../src/engine/net/constants.ts";
import { meaningOf } from "../../src/engine/net/meaning.ts";
import { createNet } from "../../src/engine/net/net.ts";
import { example, hybrid } from "../support/nets.ts";

test.each(["t7.andl", "vilar.andl", "water-tank.andl", "repressilator.candl", "diffusion.candl"])(
  "%s has no problem",
  (name) => {
    expect(checkNet(example(name))).toEqual([]);
  },
);

test.each([
  [{ tokens: "A = -1;" }, "place A: the initial marking is -1, but it cannot be negative"],
  [{ tokens: "A = 2.5;" }, "place A: the initial marking is 2.5, but a discrete place holds whole numbers"],
  [
    { tokens: "A = 1;", continuous: "t : : [A - 1] : 1;" },
    "arc from A to t: a continuous transition cannot change a discrete place",
  ],
  [
    { amounts: "x = 1;", stochastic: "t : [x = 1] : : 1;" },
    "equal arc from x to t: an equal arc cannot start at a continuous place",
  ],
  [{ amounts: "x = 1;", continuous: "t : : [x = 0] : 1;" }, "a reset arc cannot end at a continuous transition"],
  [{ tokens: "A = 1;", stochastic: "t : : [A - 0.5] : 1;" }, "the weight is 0.5"],
  [
    { constants: "double decay = 1;", stochastic: "t : : : decya;" },
    "transition t: decya is not declared. Did you mean decay?",
  ],
  [{ constants: "double a = b; double b = a;" }, "defined through itself"],
  [{ constants: "double a = A;", tokens: "A = 1;" }, "constant a: A is a place, which cannot be used here"],
  [{ deterministic: "t : : : -1;" }, "transition t: a time cannot be -1"],
  [{ scheduled: "t : : : 1;" }, "a schedule is begin, period, end"],
])("%j is an error", (parts, message) => {
  expect(checkNet(hybrid(parts))[0]).toMatchObject({ severity: "error", message: expect.stringContaining(message) });
});

test("names are unique across kinds", () => {
  const net = hybrid({ tokens: "A = 1;", stochastic: "t : : : 1;" });
  expect(checkNet({ ...net, transitions: [{ ...net.transitions[0], name: "A" }] })[0].message).toBe(
    "transition A: the place A has the same name",
  );
});

test("a place that is not a pre-place is a warning, with the modifier arc as its fix", () => {
  expect(checkNet(hybrid({ tokens: "A = 1; B = 0;", stochastic: "t : : [B + 1] : 2*A;" }))).toEqual([
    expect.objectContaining({
      severity: "warning",
      offset: 2,
      fix: { type: "addModifierArc", place: "A", transition: "t" },
    }),
  ]);
});

test("functions that multiply a formula's size without bound are refused", () => {
  const net = hybrid({ tokens: "A = 1;", stochastic: "t : [A] : : f40(A);" });
  const functions = Array.from({ length: 41 }, (_, i) => ({
    name: `f${i}`,
    parameters: ["x"],
    body: i ? `f${i - 1}(x) + f${i - 1}(x + 1)` : "x",
  }));
  expect(checkNet({ ...net, functions }).at(-1).message).toContain("with its functions written out");
});

test.each([
  ["constants", (name, next) => ({ name, type: "double", group: "all", values: [`${next} + 1`] })],
  ["observers", (name, next) => ({ name, formula: `${"abs(".repeat(60)}${next}${")".repeat(60)}` })],
  ["functions", (name, next) => ({ name, parameters: [], body: `${next}() + 1` })],
])("an endless line of %s, each defined by the next, is refused", (list, link) => {
  const line = Array.from({ length: 3000 }, (_, i) => link(`a${i}`, `a${i + 1}`));
  expect(checkNet(createNet({ [list]: line }))[0].message).toContain("nested too deeply; the limit is 500");
});

test("among thousands of unknown names, each is reported and only the first get a suggestion", () => {
  const places = Array.from({ length: 3000 }, (_, i) => ({ name: `place${i}`, kind: "discrete", marking: `plce${i}` }));
  const problems = checkNet(createNet({ places }));
  expect(problems).toHaveLength(3000);
  expect(problems[0].message).toContain("Did you mean place0?");
  expect(problems.filter(({ message }) => message.includes("Did you mean")).length).toBeLessThan(100);
});

test("constants follow value sets, overrides and each other", () => {
  const net = hybrid({
    constants: "valuesets[Main:Big] size: int D = [5:8]; int middle = D/2*2; rates: double k = [middle/8:2];",
  });
  const valuesOf = (values) => [...evaluateConstants(net, values).values()];
  expect(valuesOf({})).toEqual([5, 4, 0.5]);
  expect(valuesOf({ valueSets: [{ group: "size", set: "Big" }] })).toEqual([8, 8, 1]);
  expect(valuesOf({ overrides: [{ name: "D", value: 3 }] })).toEqual([3, 2, 0.25]);
  expect(() => valuesOf({ overrides: [{ name: "D", value: 2.5 }] })).toThrow(
    "constant D: it is an int, so it cannot be 2.5",
  );
  expect(() => valuesOf({ valueSets: [{ group: "size", set: "big" }] })).toThrow(
    "There is no value set big. Did you mean Big?",
  );
});

test("a net's meaning leaves out layout, comments and the sets that are not chosen", () => {
  const net = example("t7.andl");
  const edited = {
    ...net,
    rateSets: ["Main", "Other"],
    places: net.places.map((place) => ({ ...place, comment: "moved", graphics: [{ x: 1, y: 2 }] })),
    transitions: net.transitions.map((transition) => ({ ...transition, rates: [...transition.rates, "1"] })),
  };
  expect(meaningOf(edited, {})).toEqual(meaningOf(net, {}));
  expect(meaningOf(edited, { rateSet: "Other" })).not.toEqual(meaningOf(net, {}));
});
