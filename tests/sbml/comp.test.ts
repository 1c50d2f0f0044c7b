import { expect, test } from "vitest";
import { filesGiven } from "../../src/formats/files.ts";
import { readModel } from "../../src/formats/read.ts";
import { externalSources } from "../../src/formats/sbml/recognise.ts";
import { needsLayout, withLayout } from "../../src/views/net/layout.ts";
import { curves } from "./curves.ts";
import {
  amount,
  cell,
  event,
  initially,
  inLists,
  math,
  parameter,
  rate,
  reaction,
  rule,
  valuesAt,
} from "./documents.ts";

const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 6));
const list = (name: string, ...members: string[]) => `<c:listOf${name}>${members.join("")}</c:listOf${name}>`;
const submodel = (id: string, model: string, attributes = "", inside = "") =>
  `<c:submodel c:id="${id}" c:modelRef="${model}" ${attributes}>${inside}</c:submodel>`;
const holding = (...submodels: string[]) => list("Submodels", ...submodels);
const external = (id: string, source: string, more = "") =>
  list("ExternalModelDefinitions", `<c:externalModelDefinition c:id="${id}" c:source="${source}" ${more}/>`);
const inside = (element: string, content: string) => element.replace(/^<(\w+)(.*)\/>$/, `<$1$2>${content}</$1>`);
const replacing = (element: string, reference: string, deeper = "") =>
  inside(
    element,
    list("ReplacedElements", `<c:replacedElement c:submodelRef="A" ${reference}>${deeper}</c:replacedElement>`),
  );

function composed(main: string, definitions: Record<string, string> = {}, more = ""): string {
  const all = Object.entries(definitions).map(
    ([id, body]) => `<c:modelDefinition id="${id}">${body}</c:modelDefinition>`,
  );
  return `<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1" c:required="true"
    xmlns:c="http://www.sbml.org/sbml/level3/version1/comp/version1">
    <model id="main">${main}</model>${list("ModelDefinitions", ...all)}${more}</sbml>`;
}

const decay = inLists(cell(1), amount("S", 8), parameter("k", 1), reaction("R", "S ->", "(times k S)"));
const A = (attributes = "", content = "") => holding(submodel("A", "inner", attributes, content));

test("each submodel is a copy of its own, drawn in a subnet", async () => {
  const main =
    inLists(replacing(parameter("fast", 2), 'c:idRef="k"')) + holding(submodel("A", "inner"), submodel("B", "inner"));
  const document = composed(main, { inner: decay });
  expect(valuesAt(1, document, ["A__S", "B__S"])).toEqual(near(8 * Math.exp(-2), 8 * Math.exp(-1)));
  const { net, losses } = readModel(document);
  expect(losses).toEqual([]);
  expect(net.subnets?.map(({ name }) => name)).toEqual(["A", "B"]);
  const drawn = await withLayout(net);
  const [place, transition] = [drawn.places[1], drawn.transitions[1]].map(({ graphics }) => graphics[0]);
  expect([place.page, transition.page, needsLayout(drawn)]).toEqual([2, 2, false]);
  expect(Math.hypot(place.x - transition.x, place.y - transition.y)).toBeGreaterThan(20);
});

test("a port and a nested reference reach into a submodel's submodel", () => {
  const port = list("Ports", '<c:port c:id="way" c:idRef="B"/>');
  const main = inLists(replacing(parameter("q", 3), 'c:portRef="way"', '<c:sBaseRef c:idRef="k"/>')) + A();
  const document = composed(main, { inner: holding(submodel("B", "core")) + port, core: decay });
  expect(valuesAt(1, document, ["A__B__S"])).toEqual(near(8 * Math.exp(-3)));
  expect(readModel(document).net.subnets).toMatchObject([{ id: 1 }, { id: 2, page: 1 }]);
});

test("what an element is replaced by goes by its id, with the submodel's value", () => {
  const own = inside(parameter("q", 100), '<c:replacedBy c:submodelRef="A" c:idRef="k"/>');
  expect(valuesAt(1, composed(inLists(own) + A(), { inner: decay }), ["q", "A__S"])).toEqual(near(1, 8 / Math.E));
});

test("deleting a local parameter uncovers the global one", () => {
  const local = '<listOfLocalParameters><localParameter id="k" metaid="own" value="5"/></listOfLocalParameters>';
  const inner = inLists(cell(1), amount("S", 0), parameter("k", 2), reaction("R", "-> S", "k", local));
  const deleting = list("Deletions", '<c:deletion c:metaIdRef="own"/>');
  expect([A(), A("", deleting)].flatMap((main) => valuesAt(1, composed(main, { inner }), ["A__S"]))).toEqual(
    near(5, 2),
  );
});

test("a conversion factor applies to what reads a value and to what sets it", () => {
  const inner = inLists(
    parameter("x"),
    parameter("y"),
    parameter("z"),
    initially("x", "2"),
    rate("x", "3"),
    rule("y", "x"),
    rule("z", "(@rateOf x)"),
  );
  const main = inLists(parameter("f", 10), replacing(parameter("X"), 'c:idRef="x" c:conversionFactor="f"')) + A();
  expect(valuesAt(1, composed(main, { inner }), ["X", "A__y", "A__z"])).toEqual(near(50, 5, 3));
});

test("factors of time and extent multiply through the levels", () => {
  const late = event("E", "(geq @time 1)", { fired: "@time" }, { early: false, more: `<delay>${math("0.5")}</delay>` });
  const values = ["clock", "flux", "fired"].map((id) => parameter(id));
  const core = inLists(
    cell(1),
    amount("S", 0),
    ...values,
    rate("clock", "1"),
    rule("flux", "R"),
    reaction("R", "-> S", "7"),
    late,
  );
  const factors = 'c:timeConversionFactor="t" c:extentConversionFactor="x"';
  const inner = inLists(parameter("t", 3), parameter("x", 5)) + holding(submodel("B", "core", factors));
  const document = composed(inLists(parameter("t", 2), parameter("x", 10)) + A(factors), { inner, core });
  const columns = ["clock", "S", "flux", "fired"].map((id) => `A__B__${id}`);
  expect(valuesAt(12, document, columns)).toEqual(near(2, 7 * 2 * 50, 7, 1.5));
});

test("a submodel's id that is taken gets another", () => {
  const document = composed(inLists(parameter("A__k", 9)) + A(), { inner: decay });
  expect(valuesAt(1, document, ["A__k", "A__S"])).toEqual(near(9, 8 / Math.E));
});

const using = (source: string) => composed(A(), {}, external("inner", source));
const open = (document: string, files: Record<string, string>) =>
  readModel(document, "main.xml", filesGiven(Object.entries(files)));

test("external models are found from the file that names them", () => {
  const files = { "parts/one.xml": using("the%20core.xml"), "parts/the core.xml": composed(decay) };
  const { net } = open(using("parts/one.xml"), files);
  expect(curves(net, ["A__A__S"], { end: 1, intervals: 1 }).get("A__A__S")).toEqual(near(8, 8 / Math.E));
  expect(externalSources(files["parts/one.xml"])).toEqual(["the core.xml"]);
});

const doubling = Object.fromEntries(
  Array.from({ length: 40 }, (_, k) => [
    k ? `m${k}` : "inner",
    k < 39 ? holding(submodel("L", `m${k + 1}`), submodel("R", `m${k + 1}`)) : "",
  ]),
);

test.each([
  ["gone.xml is not among the files given", using("gone.xml"), {}],
  ["is an address, and nothing is fetched", using("https://example.org/model.xml"), {}],
  ["In bad.xml, line 1: The XML is not well formed", using("bad.xml"), { "bad.xml": "<sbml>" }],
  ["holds itself as a submodel: main → main", using("b.xml"), { "b.xml": using("b.xml") }],
  [
    "holds itself as a submodel: inner → other → inner",
    composed(A(), { inner: holding(submodel("B", "other")), other: A() }),
    {},
  ],
  ["in a circle: main.xml → main.xml", composed(A(), {}, external("inner", "main.xml", 'c:modelRef="inner"')), {}],
  ["has no model inner. Did you mean inne?", composed(A(), { inne: decay }), {}],
  [
    "idRef kk names nothing in the submodel A",
    composed(inLists(replacing(parameter("q"), 'c:idRef="kk"')) + A(), { inner: decay }),
    {},
  ],
  ["timeConversionFactor t is not a parameter", composed(A('c:timeConversionFactor="t"'), { inner: decay }), {}],
  ["over 20,000 submodels", composed(A(), doubling), {}],
])("a refusal says: %s", (words, document, files) => {
  expect(() => open(document, files)).toThrow(words);
});
