import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkNet } from "../../src/engine/compile/check.ts";
import type { Net } from "../../src/engine/net/net.ts";
import { InputError, type Problem } from "../../src/engine/problem.ts";
import { readAntimony } from "../../src/formats/antimony/read.ts";
import { writeAntimony } from "../../src/formats/antimony/write.ts";
import { readModel } from "../../src/formats/read.ts";
import { curves } from "../sbml/curves.ts";
import { FULL_MATRIX, longTest } from "../support/matrix.ts";
import { SAMPLES } from "./samples.ts";

function expectAtOne(net: Net, expected: Readonly<Record<string, number>>): void {
  const found = curves(net, Object.keys(expected), { end: 1, intervals: 1 });
  for (const [name, value] of Object.entries(expected)) expect(found.get(name)?.[1], name).toBeCloseTo(value, 6);
}

function faultOf(text: string): Problem | undefined {
  try {
    readAntimony(text);
  } catch (error) {
    if (error instanceof InputError) return error.problem;
    throw new Error(`On ${JSON.stringify(text)}`, { cause: error });
  }
}

test.each(Object.entries(SAMPLES))("%s: read, written and read again", (_, [text, atOne]) => {
  const { net } = readModel(text, "model.ant");
  expectAtOne(net, atOne);
  expectAtOne(readModel(writeAntimony(net).text).net, atOne);
});

describe("reading", () => {
  test("species outside any compartment are plain places", () => {
    const { net, losses } = readModel("bind: A + B -> C; k*A*B // fast\nA = 1; B = 2; C = 0; k = 3", "folder/pair.txt");
    expect(net).toMatchObject({ name: "pair", observers: [], constants: [{ name: "k" }] });
    expect(net.transitions).toEqual([{ name: "bind", kind: "continuous", rates: ["k*A*B"], comment: "fast" }]);
    expect(losses).toEqual([]);
  });

  test("a parameter without a value is an error at its line, and a species without one is named", () => {
    const { net, losses, locate } = readAntimony("A = 1\nA -> B; k1*A");
    expect(checkNet(net).map((problem) => locate?.(problem))).toMatchObject([
      { line: 2, message: expect.stringContaining("k1 is not declared") },
    ]);
    expect(losses.map(({ message }) => message)).toEqual(["These species have no value, and start at 0: B."]);
  });

  test("units say how many molecules an amount is", () => {
    const molecules = (units: string) =>
      readAntimony(`A in c; c = 1; A -> ; A\nA = 1\n${units}`).net.amountUnit?.molecules;
    expect(molecules("unit substance = 1e-9 mole")).toBeCloseTo(6.02214076e14, -1);
    expect(molecules("unit uM = 1e-6 moles/liter; A has uM; c has 1e-15 litre")).toBeCloseTo(602.214076, 6);
    expect(molecules("substanceOnly A; A has item")).toBe(1);
  });

  test("what is left out is named", () => {
    const { losses } = readAntimony(`model spare() y = 1 end
      x = 1; x < 2
      x identity "urn:a",
                 "urn:b"
      x notes \`\`\`two
        lines\`\`\`
      x.mean = 3`);
    expect(losses.map(({ message, line }) => `${line} ${message}`)).toEqual([
      "2 These constraints are not checked: x < 2.",
      "3 The annotations of these are left out: x.",
      "5 The notes of these are left out: x.",
      "7 These properties are left out: mean.",
      "1 The model is what stands outside any module, which does not use: spare.",
    ]);
  });

  const MODULE = "model m(x)\n x -> y; 1\nend\n";
  test.each([
    ["A = 1\nA <-> B; k1, k2", 2, 'no "<->"'],
    ["A -> B\nk = 1", 1, 'Expected ";" and the rate'],
    ["x = 1\ny = 0,5", 2, 'found ","'],
    ["k = 1\nA -> B; 2 k", 2, "write 2*k"],
    ["x = Sin(1)", 1, "Did you mean sin?"],
    ["x = 1\ny = exp(1, 2)", 2, "cannot take 2 arguments"],
    ["A -> B; 1\nA := 2", 2, "Write $A"],
    ["J: A -> B; 1\nJ -> C; 1", 2, "J is a reaction, so it cannot be a species"],
    ["time = 3", 1, "time is built in"],
    ["x = 1; y = 2\n0 = x + y - 1", 2, "could determine any of x, y"],
    ["function f(x) x*k end", 1, "k is not an argument"],
    ["model m()\n x = 1", 1, 'no "end"'],
    ["x = 1 /* open", 1, "never closed"],
    ['import "other.ant"', 1, "import is not supported"],
    ["J: -> A; 1\nmaximize J", 2, "flux balance"],
    ["--P1--G1--", 1, "DNA strands"],
    [`${MODULE}A: m(), timeconv = 60`, 4, "timeconv"],
    [`${MODULE}A: m()\nA.x * f is z`, 5, "Conversion factors"],
    [`${MODULE}A: m()\ndelete A.x`, 5, "not for A.x"],
    [`${MODULE}A: m()\nA.z = 1`, 5, "A.z is not an element"],
    ["model m()\n A: m()\nend", 2, "contains itself"],
    ["unit a = b; unit b = a\nx = 1 a", 1, "defined through itself"],
    [`x = ${"(".repeat(5000)}`, 1, "nested more than"],
  ])("%#: what cannot be read is refused at its line", (text, line, cause) => {
    expect(faultOf(text)).toMatchObject({ line, message: expect.stringContaining(cause) });
  });

  longTest("modules that double at each level end in a message", () => {
    const levels = Array.from({ length: 40 }, (_, i) => `model m${i + 1}()\nA: m${i}(); B: m${i}()\nend\n`);
    expect(faultOf(`model m0()\nx = 1\nend\n${levels.join("")}`)?.message).toContain("With its modules written out");
  });

  test("damaged text gives a net or a message with its place", () => {
    const texts = Object.values(SAMPLES).map(([text]) => text.split(/(\w+|\W)/).filter(Boolean));
    const word = fc.constantFrom(...new Set(texts.flat()), "", "constructor", "\0", "é");
    const slips = fc.array(fc.tuple(fc.nat(), fc.nat(1), word), { minLength: 1, maxLength: 3 });
    const property = fc.property(fc.constantFrom(...texts), slips, (words, changes) => {
      const damaged = changes.reduce((all, [at, count, other]) => all.toSpliced(at % all.length, count, other), words);
      const fault = faultOf(damaged.join(""));
      if (fault) expect(fault.line).toBeGreaterThan(0);
    });
    fc.assert(property, { seed: 1, numRuns: FULL_MATRIX ? 4000 : 200 });
  });
});

test("mass action is written as its law, and a reserved name is changed and named", () => {
  const { net } = readModel(`cpn [pair] { constants: double gamma = 1; places: A = 1; B = 0;
    transitions: join : : [A - 2] & [B + 1] : MassAction(gamma) * log(100)/log10(100)/log(10); }`);
  const { text, losses } = writeAntimony(net);
  expect(losses.map(({ message }) => message).join()).toContain("gamma as gamma_1");
  expectAtOne(readModel(text).net, { A: 1 / 3, B: 1 / 3 });
});
