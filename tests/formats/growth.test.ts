// Ten times the net makes about ten times the file, or is refused by name.
import { expect, test } from "vitest";
import { readModel } from "../../src/formats/read.ts";
import { writerFor } from "../../src/formats/write.ts";
import { valuesAt, withoutOwnNet } from "../sbml/documents.ts";

const written = (model: string, format: string) => withoutOwnNet(writerFor(format).writer.write(readModel(model)).text);
const nested = (depth: number, name = "f") => `${`${name}(`.repeat(depth)}x${")".repeat(depth)}`;
const decaying = (rate: string, functions = "f(a) = a/(1 + a);") =>
  `cpn [n] { functions: ${functions} places: x = 1; transitions: t {rev} : : [x - 1] : ${rate}; }`;

function wide(size: number, placeKind: string, kind: string, rate: string): string {
  const names = Array.from({ length: size }, (_, k) => `p${k}`);
  return `hpn [n] { places: ${placeKind}: ${names.map((name) => `${name} = 1;`).join(" ")}
    transitions: ${kind}: t : : ${names.map((name) => `[${name} - 1]`).join(" & ")} : ${rate}; }`;
}

test.each(["sbml", "odes", "odes-latex", "latex", "andl", "snoopy", "pnml"])("%s grows with the net", (format) => {
  for (const model of [
    (size: number) => decaying(nested(size / 10)),
    (size: number) => wide(size, "continuous", "continuous", "MassAction(1)"),
    (size: number) => wide(size, "discrete", "stochastic", "MassAction(1)"),
    (size: number) => wide(size, "discrete", "scheduled", "1, 1, 5"),
  ]) {
    expect(written(model(300), format).length).toBeLessThan(12 * written(model(30), format).length);
  }
});

test("f(a) = a/(1 + a), 30 times over, is 1/31 at 1 after SBML", () => {
  expect(valuesAt(1e-9, written(decaying(nested(30)), "sbml"), ["t"])[0]).toBeCloseTo(1 / 31, 8);
});

test("an SBML function gets what else it reads as arguments", () => {
  const model = `cpn [n] { constants: double k = 2; functions: ramp(t) = t*k*time; both(k) = ramp(k) + one + x; one() = 1;
    decay(k) = MassAction(k); places: x = 5; y = 1; observers: o = both(10); transitions: r : : [y - 1] : decay(one); }`;
  const text = written(model, "sbml");
  expect(readModel(text).net.functions.map(({ name }) => name)).toEqual(["ramp", "one", "both"]);
  expect(valuesAt(3, text, ["o", "y"])).toEqual([10 * 2 * 3 + 1 + 5, expect.closeTo(Math.exp(-3), 6)]);
});

test("a long rate is defined once, also in the report", () => {
  const model = wide(100, "continuous", "continuous", "MassAction(2)");
  expect(written(model, "odes").split("\n")).toEqual(
    expect.arrayContaining(["dp7/dt = -t", expect.stringMatching(/^t = 2\*p0\*p1\*/)]),
  );
  expect(written(model, "latex")).toMatch(/\\textit\{t\} = /);
});

test("a schedule with many arcs fires while they all allow it", () => {
  const text = written(wide(40, "discrete", "scheduled", "1, 1, 5"), "sbml");
  expect([0.5, 4.5].flatMap((end) => valuesAt(end, text, ["p39"]))).toEqual([1, 0]);
});

test.each([
  ["sbml", decaying(nested(30, "round"))],
  ["odes", decaying(nested(30), "f(a) = MassAction(a)/(1 + a);")],
])("%s refuses a formula that it would have to multiply out", (format, model) => {
  expect(() => written(model, format)).toThrow(/^transition t: .* over 100,000 parts/);
});
