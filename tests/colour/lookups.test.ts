import { expect, test } from "vitest";
import { exploreStates } from "../../src/engine/analysis/reachability.ts";
import { flatten } from "../../src/engine/compile/flatten.ts";
import { unfoldedNet } from "../../src/engine/convert/unfolded.ts";
import { sizeOf } from "../../src/engine/net/flat.ts";
import { readModel } from "../../src/formats/read.ts";
import { simulate } from "../simulate/support.ts";

const PATH = "{(a,b)++(b,c)++(c,d)}";
const RETURNED = `: : [Next - ${PATH}] & [Next + {(c,d)++(a,b)++(b,c)}] &`;

function hopping({ size = 60, arcs = RETURNED, marking = "[b = a + 1] 1`(a,b)", flags = "", more = "" } = {}) {
  return readModel(`colspn [n] { constants: int k = 0; colorsets: N = {1..${size}}; Pair = PROD(N,N);
    variables: N : a; N : b; N : c; N : d; places: Pair Next ${flags} = ${marking}; N At = 1\`1;
    transitions: hop ${arcs} [At - {a}] & [At + {d}] : 1; ${more} }`).net;
}

const instances = (net, values = {}) => sizeOf(flatten(net, values)).transitions;

test.each([
  ["taken and returned", {}],
  ["read", { arcs: `: [Next >= ${PATH}] :` }],
  ["used up", { arcs: `: : [Next - ${PATH}] &` }],
  ["fixed", { arcs: `: [Next >= ${PATH}] : [Next + {(d,a)}] &`, flags: "{fix}" }],
  ["counted by a constant, which may change", { marking: "[b = a + 1] k`(a,b)" }],
])("a table that is %s leaves the 57 paths of three steps in 1..60", (_, options) => {
  expect(instances(hopping(options))).toBe(57);
});

test("the pruned net reaches 1, 4, ..., 58", () => {
  expect(exploreStates(hopping())).toMatchObject({ states: 20, deadlocks: 1, complete: true });
});

test("a table is looked up, so that 500^4 combinations are no obstacle", () => {
  expect(instances(hopping({ size: 500 }))).toBe(497);
});

test.each([
  ["a transition adds colours", { more: "grow : : [Next + {(1,1)}] : 1;" }, 11 ** 4 + 1],
  ["the arc inhibits", { arcs: `: [Next < ${PATH}] :` }, 11 ** 4],
  ["its count may be 0", { arcs: ": [Next >= {k`(a,b) ++ k`(b,c)}] :" }, 11 ** 4],
  ["a term applies only to some bindings", { arcs: ": [Next >= {[a > 1](a,b) ++ (c,d)}] :" }, (11 + 9) * 10],
  ["a colour may lie outside the set", { arcs: ": [Next >= {(a,b+1) ++ (c,d)}] :" }, (10 + 11) * 10],
])("bindings stay if %s", (_, options, count) => {
  expect(instances(hopping({ size: 11, ...options }))).toBe(count);
});

test("a marking that is set joins the table", () => {
  const closed = { overrides: [{ name: "Next_60_1", value: 1 }] };
  expect(instances(hopping(), closed)).toBe(60);
  expect(instances(hopping({ size: 11 }), { overrides: [{ name: "Next", value: 1 }] })).toBe(11 ** 4);
  const { net, losses } = unfoldedNet(hopping(), closed);
  expect(net.transitions).toHaveLength(60);
  expect(losses.map(({ message }) => message)).toContainEqual(expect.stringMatching(/never lets fire.*: hop/));
});

test("a run gets the instances that its own settings of the table allow", () => {
  const net = hopping();
  const left = (settings) => simulate(net, { end: 1000, intervals: 1, columns: ["At_58"], ...settings }).at("At_58");
  const closed = { overrides: [{ name: "Next_60_1", value: 1 }] };
  const opened = { time: 500, name: "Next_60_1", formula: "1" };
  const fired = (settings) => simulate(net, { end: 1000, columns: ["#hop"], ...settings }).at("#hop");
  expect([left(), fired()]).toEqual([1, 19]);
  expect(fired({ values: closed })).toBeGreaterThan(800);
  expect(fired({ interventions: [opened] })).toBeGreaterThan(400);
});
