// What a Snoopy or ANDL file holds, and the reader has no use for, is named.
import { expect, test } from "vitest";
import { readModel } from "../../src/formats/read.ts";
import { metadata, node, snoopy, table } from "./snoopy-xml.ts";

const rows = (...cells) => table([["", ""], cells]);
const stochastic = (...elements) => snoopy("Stochastic Petri Net", ...elements);
const place = (attributes, inner = "") => node("Place", 'id="1"', { Name: "p", ...attributes }, inner);
const transition = (attributes) => node("Transition", 'id="2"', { Name: "t", ...attributes });

test.each([
  [/attribute "Capacity" is unknown.*: p/, stochastic(place({ Capacity: 3 }))],
  [/attribute "DelayList" is unknown.*: t/, stochastic(transition({ DelayList: rows("Main", "2") }))],
  [/attribute "GuardList" is unknown.*: t/, stochastic(transition({ GuardList: rows("Main", "false") }))],
  [/attribute "FunctionList" is unknown.*: t/, snoopy("Petri Net", transition({ FunctionList: rows("Main", "2") }))],
  [/run forward only: t/, stochastic(transition({ Reversible: 1 }))],
  [/element <marking> is unknown/, stochastic(place({}, "<marking>3</marking>"))],
  [/classes are unknown.*: "Event Class"/, stochastic(metadata("Event Class", { Name: "e" }))],
  [/lack a name or a formula.*: k/, stochastic(metadata("Constant Class", { Name: "k" }))],
  [
    /type "string" is read as double: k/,
    stochastic(metadata("Constant Class", { Name: "k", Type: "string", ValueList: rows("Main", "1") })),
  ],
  [
    /not used: Epsilon 2/,
    stochastic(metadata("Simulation Properties", { "simulator properties": rows("Epsilon", "2") })),
  ],
  [/needs a MarkingList.*: p/, snoopy("Colored Petri Net", place({ Marking: 3 }))],
  [/type int was ignored in: half/, "spn [n] { functions: int half(x) = x/2; }"],
])("a warning matches %s", (message, text) => {
  expect(readModel(text).losses).toMatchObject([{ message: expect.stringMatching(message), line: expect.any(Number) }]);
});

test.each([
  [/FunctionList of t must be a table/, stochastic(transition({ FunctionList: "2*k" }))],
  [/Marking of p must be text/, stochastic(place({ Marking: rows("Main", "2") }))],
  [/Fixed is "yes" for p/, stochastic(place({ Fixed: "yes" }))],
  [/valuesets differ/, "spn [n] { constants: valuesets[Main:A] int a = [1:2]; constants: valuesets[Main:B] }"],
])("a refusal matches %s", (message, text) => {
  expect(() => readModel(text)).toThrow(message);
});
