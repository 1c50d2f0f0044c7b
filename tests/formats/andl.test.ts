import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkNet } from "../../src/engine/compile/check.ts";
import { createNet } from "../../src/engine/net/net.ts";
import { readAndl } from "../../src/formats/andl/read.ts";
import { writeAndl } from "../../src/formats/andl/write.ts";
import { EVERY_COLOUR, modelText, problemOf } from "./samples.ts";

const arcsOf = (transition) =>
  readAndl(`spn [n] { places: p = 1; q = 0; transitions: t ${transition}; }`).net.arcs.map(
    ({ kind, place, weight }) => `${kind} ${place} ${weight}`,
  );

test.each([
  [": [p >= 2] & [q < 3] & [p = 4] & [q] :", ["read p 2", "inhibitor q 3", "equal p 4", "modifier q 1"]],
  [": : [p - 1] & [p + 2*q]", ["input p 1", "output p 2*q"]],
  [": : [p = 0] & [q = 4]", ["reset p 1", "reset q 1", "output q 4"]],
  [": [2 <= p < 5] :", ["read p 2", "inhibitor p 5"]],
  [": [p >= 1] & [p >= 3] : [q - 1] & [q - 2]", ["read p max(1, 3)", "input q 1 + (2)"]],
])("t %s", (transition, arcs) => {
  expect(arcsOf(transition)).toEqual(arcs);
});

test("the class gives the kinds where no label does, and a missing rate is 1", () => {
  const read = (netClass) => readAndl(`${netClass} [n] { places: p = 1; transitions: t : : [p - 1]; }`).net;
  expect(read("cpn")).toMatchObject({ places: [{ kind: "continuous" }], transitions: [{ kind: "continuous" }] });
  expect(read("pn")).toMatchObject({
    places: [{ kind: "discrete" }],
    transitions: [{ kind: "stochastic", rates: ["1"] }],
  });
  expect(read("pn")).not.toHaveProperty("colours");
});

test("value sets and groups", () => {
  const { net } = readAndl(
    "spn [n] { constants: valuesets[Main:V-Set 0:C] int a = [1::3]; rates: double b = [a+1::]; }",
  );
  expect(net.valueSets).toEqual(["Main", "V-Set 0", "C"]);
  expect(net.constants).toEqual([
    { name: "a", type: "int", group: "all", values: ["1", "", "3"] },
    { name: "b", type: "double", group: "rates", values: ["a+1"] },
  ]);
});

test("a comment belongs to the element below it or before it on its line", () => {
  const { net } = readAndl("// net\nspn [n] { places:\n // above\n p = 1 /* in */ + 2; // after\n q = 0; }");
  expect([net.comment, ...net.places.map(({ comment }) => comment)]).toEqual(["net", "above\nin\nafter", undefined]);
  expect(net.places[0].marking.replace(/ +/g, " ")).toBe("1 + 2");
});

test.each([
  ["hnp [n] {}", 1, 1, /Did you mean hpn/],
  ["spn [n] {\nplaces:\n p = 1\n q = 2; }", 3, 7, /Expected ";" at the end of this line/],
  [
    "spn [n] {\nplaces: p = 1;\ntransition:\n t : : [p - 1]; }",
    3,
    1,
    /no section or kind called transition. Did you mean transitions/,
  ],
  ["spn [n] {\ntransitions:\nstochstic:\n t : : ; }", 3, 1, /Did you mean stochastic/],
  [
    "spn [n] { places: Prey = 1;\ntransitions: t : : [Pray - 1]; }",
    2,
    21,
    /place Pray is not declared. Did you mean Prey/,
  ],
  ["spn [n] { places: p = (1 + 2; }", 1, 23, /"\(" is not closed/],
  ["spn [n] { places: p = 1; transitions: t : [p - 1] : ; }", 1, 46, /Updates come after the second colon/],
  ["spn [n] { places: p = 1; transitions: t : [p > 1] : ; }", 1, 46, /Expected ">=", "<" or "="/],
  ["spn [n] { constants: int k = [1:2]; }", 1, 33, /2 entries here, but valuesets\[...\] names 1/],
  ["spn [n] { colorsets: A = {1..2}; }", 1, 11, /change the class to colspn/],
  ["colspn [n] { colorsets:\n A = {$RANGE$}; }", 2, 7, /cannot contain "\$"/],
  ["colspn [n] { colorsets:\n A = {1..DX}; }", 2, 10, /constant DX is not declared/],
  ["spn [n] { places: p = 1;", 1, 25, /file ends/],
  ["spn [n] {} x", 1, 12, /nothing after/],
  ["spn [n] { /* x", 1, 11, /comment is not closed/],
])("%j is refused at %i:%i", (text, line, column, message) => {
  expect(problemOf(() => readAndl(text))).toMatchObject({ line, column, message: expect.stringMatching(message) });
});

test("a formula's fault is placed in the file, past comments and line ends", () => {
  const { net, locate } = readAndl(
    "spn [n] {\nplaces: p = 1;\ntransitions: ratesets[Main:Fast]\n t : : [p - 1] : 2 // c\n * kk : 100 * p;\n}",
  );
  expect(checkNet(net).map(locate)).toMatchObject([{ line: 5, column: 4 }]);
});

test("a net that needs no more is written as plain ANDL", () => {
  const text = `hpn [tank]
{
constants:
all:
  double k = 0.1;

places:
discrete:
  On = 1;
continuous:
  Level = 0;

transitions:
continuous:
  fill : [On >= 1] : [Level + 1] : k;
scheduled:
  flush : : [Level = 0] : 5, 10, 100;
}
`;
  expect(writeAndl(readAndl(text).net)).toEqual({ text, losses: [] });
});

test.each([EVERY_COLOUR, ...["t7.andl", "water-tank.andl", "diffusion.candl", "repressilator.candl"].map(modelText)])(
  "a model has no faults, and reads back the same (%#)",
  (text) => {
    const { net } = readAndl(text);
    expect(checkNet(net).filter(({ severity }) => severity === "error")).toEqual([]);
    expect(readAndl(writeAndl(net).text).net).toEqual(net);
  },
);

test("the examples of the manual have no faults", () => {
  const manual = readFileSync(new URL("../../docs/andl.md", import.meta.url), "utf8");
  const problems = [...manual.matchAll(/```andl\n(.*?)```/gs)].map(([, text]) => checkNet(readAndl(text).net));
  expect(problems).toEqual([[], [], []]);
});

test("a half-finished net is written, with a warning for what will not read back", () => {
  const place = (name, marking) => ({ name, kind: "discrete", marking });
  const unfinished = createNet({ places: [place("no name yet", ""), place("p", "2 *")] });
  expect(readAndl(writeAndl(unfinished).text).net).toEqual(unfinished);
  expect(writeAndl(createNet({ places: [place("p", "1; q = 2")] })).losses[0].message).toMatch(/"1; q = 2" of p/);
});
