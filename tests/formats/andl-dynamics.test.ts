import { expect, test } from "vitest";
import { fromEquation, toEquation } from "../../src/engine/net/equation.ts";
import { structureProblems } from "../../src/engine/net/structure.ts";
import { beyondAndl } from "../../src/formats/andl/additions.ts";
import { readAndl } from "../../src/formats/andl/read.ts";
import { writeAndl } from "../../src/formats/andl/write.ts";
import { DOSING } from "../support/dynamics.ts";
import { problemOf } from "./samples.ts";

test("events, constraints, fast transitions and labels are read, and written as they were typed", () => {
  const { net } = readAndl(DOSING);
  expect(net.constraints).toEqual([{ name: "binding", formula: "Free + Free/(K + Free) - (Drug)" }]);
  expect(net.places[0].description).toEqual({ label: "Drug in blood", unit: "mg" });
  expect(net.places.filter(({ solved }) => solved)).toMatchObject([{ name: "Free" }]);
  expect(net.transitions.slice(1)).toEqual([
    { name: "swap", kind: "continuous", rates: ["2*A - B"], reversible: true, fast: true },
    {
      ...{ name: "dose", kind: "event", rates: ["lag"], condition: "Drug < 2" },
      event: { priority: "2*K", cancellable: true, firesAtStart: true },
    },
  ]);
  expect(net.arcs).toContainEqual({ kind: "assign", place: "Drug", transition: "dose", weight: "Drug + 5" });
  expect(writeAndl(net).text).toBe(DOSING);
  expect(beyondAndl(net).map(({ message }) => message.replace(/.*: /, ""))).toEqual([
    "Free.",
    "binding.",
    "swap.",
    "dose.",
    "dose.",
  ]);
});

test("a coloured event without a delay reads back", () => {
  const { net } = readAndl(`colhpn [n] { colorsets: C = {1..2}; variables: C : x; places: C P = 1\`all;
    transitions: event: e [x > 1] {when P[x] > 0, evaluatesOnFiring} : : [P := {0\`x}]; }`);
  expect(net.transitions).toMatchObject([{ guard: "x > 1", condition: "P[x] > 0", rates: [""] }]);
  expect(readAndl(writeAndl(net).text).net).toEqual(net);
});

test("labels that are hidden from other tools read back", () => {
  const { net } = readAndl(String.raw`spn [n] { places: A {label "a */ \"b\"", unit mM} {fix} = 1; }`);
  const { text } = writeAndl(net, { hidesLabels: true });
  expect(text.replace(/ \/\*.*?\*\//, "")).toContain("A {fix} = 1;");
  expect(readAndl(text).net).toEqual(net);
});

test("the new words are still free as names", () => {
  const { net } = readAndl(`colspn [n] { constants: constraints: inner: int a = 1; constraints: int b = 2;
    colorsets: constraints = {1..2}; variables: constraints : x, y; places: Dot when = 0\`dot;
    transitions: event : : ; constraints : : ; }`);
  expect(net.constants.map(({ group }) => group)).toEqual(["inner", "constraints"]);
  expect(net.colours.variables).toHaveLength(2);
  expect(net.transitions).toMatchObject([{ name: "event", kind: "stochastic" }, { name: "constraints" }]);
  expect(readAndl(writeAndl(net).text).net).toEqual(net);
});

test.each([
  ["A + B = 10", "A + B - (10)"],
  ["A - (B) = 0", "A - (B)", "A = B"],
  ["0 = A*B", "A*B", "A*B = 0"],
  ["A > 1 = B + 1", "(A > 1) - (B + 1)", "(A > 1) = B + 1"],
  ["if(A = 1, 2, 3) == B", "if(A = 1, 2, 3) - (B)", "if(A = 1, 2, 3) = B"],
  ["A * - (B)", "A * - (B)", "A * - (B) = 0"],
  ["A - (B)*(C) = 0", "A - (B)*(C)"],
])("the equation %s", (typed, formula, shown = typed) => {
  expect(fromEquation(typed).formula).toBe(formula);
  expect(toEquation(formula)).toBe(shown);
  expect(typed[fromEquation(typed).offsetOf(formula.lastIndexOf("B"))]).toBe("B");
});

test.each([
  ["transitions: t {when A > 1} : : ;", /Only an event has \{when\}, and t is stochastic/],
  ["transitions: event: t {priority 1} {priority 2} : : ;", /t has a priority already/],
  ["transitions: event: t : [A := 1] : ;", /Updates come after the second colon/],
  ["transitions: event: t : : [A := 1] & [A := 2];", /assign arc from t to A is given twice/],
  ["constraints: A + 1 = 2;", /Write a constraint as name : /],
])("%s is refused in place", (text, message) => {
  const problem = problemOf(() => readAndl(`hpn [n] { places: A = 1;\n${text} }`));
  expect(problem).toMatchObject({ line: 2, message: expect.stringMatching(message) });
});

test("a feature on the wrong kind of node is named", () => {
  const { net } = readAndl(`hpn [n] { places: A {solved} = 1; continuous: B = 1;
    transitions: t {fast} : : ; continuous: u : : [B := 1]; }`);
  expect([...structureProblems(net)].map(({ message }) => message)).toEqual([
    "assign arc from u to B: an assign arc cannot start at a continuous transition",
    "place A: only a continuous place can be solved",
    "transition t: only a continuous transition can be fast",
  ]);
});
