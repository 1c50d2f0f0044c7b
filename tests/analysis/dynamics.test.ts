import { expect, test } from "vitest";
import { invariantsOf, invariantText } from "../../src/engine/analysis/invariants.ts";
import { exploreStates } from "../../src/engine/analysis/reachability.ts";
import { readAndl } from "../../src/formats/andl/read.ts";

const netOf = (text) => readAndl(`hpn [n] { ${text} }`).net;
const sums = (text) => invariantsOf(netOf(text)).places.map((invariant) => invariantText(invariant));
const PLACES = "places: A = 3; B = 1; transitions:";

test.each([
  ["t : : [A := 0] & [B + A];", ["A + B = 4"]],
  ["t : : [A := B] & [B := A];", ["A + B = 4"]],
  ["t : : [A := 2];", ["B = 1"]],
  ["t : : [A - 1] & [A := A] & [A + 1] & [B - 1];", ["A + B = 4"]],
  ["event: e {when time > 1} : : [A - 1] & [B + 1] : 2;", ["A + B = 4"]],
  // By the time it fires, A may be another than the one that it adds.
  ["event: e {when time > 1} : : [A := 0] & [B + A] : 2;", []],
  ["event: e {when time > 1} {evaluatesOnFiring} : : [A := 0] & [B + A] : 2;", ["A + B = 4"]],
  ["t : : [A - poisson(1)] & [B + poisson(1)];", []],
])("the invariants of %s", (transitions, expected) => {
  expect(sums(`${PLACES} ${transitions}`)).toEqual(expected);
});

test("what is drawn at the start is not taken for its median", () => {
  expect(sums("places: A = poisson(3); B = 1; transitions: t : : [A - 1] & [B + 1];")).toEqual(["A + B"]);
  expect(sums(`constants: int n = poisson(1); ${PLACES} t : : [A - n] & [B + 1];`)).toEqual([]);
});

test("a solved place is in no invariant, and a fast transition keeps its own", () => {
  const net = `places: continuous: A = 3; B = 1; Z {solved} = 0; constraints: c : Z = A;
    transitions: continuous: t {rev} {fast} : [B] : [A - 1] & [B + 1] : A - B;`;
  expect(sums(net)).toEqual(["A + B = 4"]);
});

test("reachability follows assign arcs", () => {
  const { graph } = exploreStates(netOf("places: A = 6; transitions: t : [A >= 2] : [A := floor(A/2) - 1] & [A + 1];"));
  expect(graph.markings).toEqual([[6], [3], [1]]);
});

test.each([
  [`${PLACES} event: e {when A > 1} : : [B + 1];`, /the event e/],
  [`${PLACES} t : : [B + poisson(1)];`, /transition t: a weight is drawn/],
  [`${PLACES} t {if delay(A, 1) > 2} : : [A - 1];`, /transition t: .* depends on time/],
  ["places: A = poisson(1);", /place A: it is drawn/],
])("reachability refuses %s", (text, message) => {
  expect(() => exploreStates(netOf(text))).toThrow(message);
});
