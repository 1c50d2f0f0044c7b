import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkNet } from "../../src/engine/compile/check.ts";
import { readModel } from "../../src/formats/read.ts";
import { exportSbml } from "../../src/formats/sbml/own-net.ts";
import { read } from "../../src/library/read.ts";
import { curves } from "./curves.ts";
import {
  amount,
  cell,
  event,
  math,
  parameter,
  rate,
  reaction,
  sbml,
  species,
  valuesAt,
  withoutOwnNet,
} from "./documents.ts";

const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 6));
const AT_ONE = "(geq @time 1)";
const [a, b, n] = [parameter("a", 1), parameter("b", 2), parameter("n")];

test("an event fires each time that its trigger turns true, and only then", () => {
  const document = sbml(n, event("E", "(gt (sin @time) 0.5)", { n: "(plus n 1)" }));
  expect(valuesAt(14, document, ["n"])).toEqual([3]);
});

test("an event that undoes its own trigger repeats", () => {
  const document = sbml(a, n, rate("a", "1"), event("E", "(gt a 1.3)", { a: "1", n: "(plus n 1)" }));
  expect(valuesAt(10, document, ["n", "a"])).toEqual(near(33, 1.1));
});

test.each([
  [true, 0],
  [false, 5],
])("a trigger that holds from the start, with initialValue %s, gives %d", (initialValue, value) => {
  expect(valuesAt(1, sbml(n, event("E", "true", { n: "5" }, { initialValue })), ["n"])).toEqual([value]);
});

test("a trigger may hold for an instant only", () => {
  expect(valuesAt(3, sbml(n, event("E", "(eq @time 1.7)", { n: "@time" })), ["n"])).toEqual(near(1.7));
});

test("the assignments of one event are simultaneous, and may be negative", () => {
  expect(valuesAt(2, sbml(a, b, event("E", AT_ONE, { a: "b", b: "(minus a)" })), ["a", "b"])).toEqual([2, -1]);
});

test("an event may take a reacting species below zero", () => {
  const document = sbml(cell(1), amount("S", 0), reaction("R", "-> S", "1"), event("E", AT_ONE, { S: "(minus S 5)" }));
  expect(valuesAt(2, document, ["S"])).toEqual(near(-3));
});

test.each([
  [true, [2, 1]],
  [false, [2, 2]],
])("simultaneous events with useValuesFromTriggerTime %s give %j", (early, values) => {
  const document = sbml(a, b, event("E", AT_ONE, { a: "b" }, { early }), event("F", AT_ONE, { b: "a" }, { early }));
  expect(valuesAt(2, document, ["a", "b"])).toEqual(values);
  expect(checkNet(readModel(document).net)).toEqual([]);
});

test.each([
  [true, 2],
  [false, 1],
])("of two events that undo each other's trigger, with persistent %s, %d fire", (persistent, count) => {
  const rival = (id: string) =>
    event(id, `(and ${AT_ONE} (lt n 1))`, { n: "(plus n 1)" }, { persistent, early: false });
  expect(valuesAt(2, sbml(n, rival("E"), rival("F")), ["n"])).toEqual([count]);
});

test("a trigger that is true only between two events of a cascade is noticed", () => {
  const cascade = [event("up", AT_ONE, { a: "9" }), event("down", "(gt a 5)", { a: "1" })];
  expect(valuesAt(2, sbml(a, n, ...cascade, event("count", "(gt a 5)", { n: "1" })), ["a", "n"])).toEqual([1, 1]);
});

test("an event at time 0 triggers one whose initialValue is true", () => {
  const both = [event("E", "true", { a: "9" }, { initialValue: false }), event("F", "(gt a 5)", { n: "1" })];
  expect(valuesAt(1, sbml(a, n, ...both), ["n"])).toEqual([1]);
});

test("an event that is set off twice at once fires twice, and needs no places of its own", () => {
  const first = (priority: number) => ({ more: `<priority>${math(`${priority}`)}</priority>` });
  const toggles = [event("off", "(gt a 8)", { a: "3" }, first(2)), event("on", "(eq a 3)", { a: "7" }, first(2))];
  const noting = event("E", "(gt a 5)", { n: "(plus n 1)" }, { ...first(0), early: false });
  const document = sbml(a, n, event("start", AT_ONE, { a: "9" }), ...toggles, noting);
  expect(valuesAt(2, document, ["n"])).toEqual([2]);
  expect(readModel(document).net.places.map(({ name }) => name)).toEqual(["a", "n"]);
});

test("delayed events overlap, each with the values of its own time", () => {
  const late = event(
    "E",
    "(gt (sin (times 2 pi @time)) 0.5)",
    { n: "@time" },
    { more: `<delay>${math("2.5")}</delay>` },
  );
  expect([3, 4].flatMap((end) => valuesAt(end, sbml(n, late), ["n"]))).toEqual(near(1 / 12, 13 / 12));
});

test("a concentration that is assigned late fills the compartment as it is then", () => {
  const late = event("E", AT_ONE, { A: "(times 5 @time)" }, { more: `<delay>${math("2")}</delay>` });
  const document = sbml(cell(1), rate("cell", "1"), species("A", 'initialConcentration="0"'), late);
  expect(valuesAt(4, document, ["A"])).toEqual(near(5 * 4));
});

test("a notebook that holds two events as helper places, as imports once did, still swaps their values", () => {
  const { net } = read(readFileSync(new URL("../fixtures/sbml/helper-places.petribook.json", import.meta.url)));
  expect([...curves(net, ["a", "b"], { end: 2, intervals: 1 }).values()].flat()).toEqual([1, 2, 2, 1]);
});

test("a new size keeps amounts, and an assigned concentration refers to the old size", () => {
  const all = ["A", "B", "C"].map((id) => species(id, 'initialConcentration="3"'));
  const document = sbml(cell(2), ...all, rate("C", "1"), event("E", AT_ONE, { cell: "4", B: "5" }));
  expect(valuesAt(2, document, ["A", "[A]", "B", "[C]", "C"])).toEqual(near(6, 1.5, 10, 3, 12));
});

test.each([
  [{}, 5 * (2 / 4) + 1],
  [{ C: "(times 2 C)" }, 8 * (2 / 4) + 1],
])("a delayed change of size keeps its timing in an export, beside the assignments %j", (more, expected) => {
  const resize = event("E", AT_ONE, { cell: "(plus @time 3)", ...more }, { more: `<delay>${math("1")}</delay>` });
  const document = sbml(cell(2), species("C", 'initialConcentration="3"'), rate("C", "1"), resize);
  const { text, losses } = exportSbml(readModel(document).net);
  expect(losses).toEqual([]);
  for (const each of [document, withoutOwnNet(text)]) expect(valuesAt(3, each, ["[C]"])).toEqual(near(expected));
});

test.each([
  [0.5, 1.5],
  [2, 0],
])("a delay of %d that lapses with its trigger gives %d", (delay, value) => {
  const options = { persistent: false, early: false, more: `<delay>${math(`${delay}`)}</delay>` };
  expect(valuesAt(5, sbml(n, event("E", "(lt 1 @time 2)", { n: "@time" }, options)), ["n"])).toEqual(near(value));
});

test.each([
  ["(leq @time 0)", false, 1],
  ["(eq @time 0)", false, 1],
  ["(gt @time 0)", true, 1],
  ["(geq @time 0)", true, 0],
  ["@time", true, 1],
  ["(leq a 1)", false, 1],
  ["(gt a 1)", true, 1],
  ["(geq a 1)", true, 0],
  ["(lt a 1)", false, 0],
  ["(eq a 2)", true, 1],
  ["(neq a 2)", true, 1],
  ["(eq (floor a) 2)", true, 1],
  ["(lt (rem @time 1) 0.5)", true, 2],
  ["(gt (ceiling @time) 2)", true, 1],
])("with a = 1 + time, the trigger %s with initialValue %s fires %d times", (trigger, initialValue, count) => {
  const document = sbml(a, n, rate("a", "1"), event("E", trigger, { n: "(plus n 1)" }, { initialValue }));
  expect(valuesAt(2.9, document, ["n"])).toEqual([count]);
});

test.each([
  ["(geq a 5)", 1],
  ["(gt a 5)", 0],
  ["(eq a 5)", 1],
])("a falling value that is set to 5 makes %s fire %d times", (trigger, count) => {
  const both = [event("set", AT_ONE, { a: "5" }), event("count", trigger, { n: "(plus n 1)" })];
  expect(valuesAt(2, sbml(a, n, rate("a", "-1"), ...both), ["n"])).toEqual([count]);
});
