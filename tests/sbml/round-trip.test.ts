import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { rename } from "../../src/engine/edit/rename.ts";
import { captionsOf, timeUnitOf } from "../../src/engine/net/descriptions.ts";
import type { Net } from "../../src/engine/net/net.ts";
import { readModel } from "../../src/formats/read.ts";
import { exportSbml } from "../../src/formats/sbml/own-net.ts";
import { parseUnit } from "../../src/formats/sbml/unit-table.ts";
import { netSchema } from "../../src/formats/schema/net.ts";
import { child, children, parseXml, type XmlElement } from "../../src/formats/xml.ts";
import { withLayout } from "../../src/views/net/layout.ts";
import { longTest } from "../support/matrix.ts";
import { assertClose, curves } from "./curves.ts";
import { valuesAt, withoutOwnNet } from "./documents.ts";

const text = (path: string) => readFileSync(new URL(path, import.meta.url), "utf8");
const stored = (net: Net) => netSchema.parse(JSON.parse(JSON.stringify(net)));

describe("an imported model", () => {
  const original = text("../fixtures/sbml/annotated.xml");
  const net = stored(readModel(original).net);

  /** By metaid: the element, its SBO term, name, notes and annotation. */
  function marksIn(sbml: string) {
    const found: Record<string, unknown[]> = {};
    const words = (element?: XmlElement): string =>
      element
        ? [element.namespace, ...element.attributes.values(), element.text, ...element.children.map(words)].join(" ")
        : "";
    function visit(element: XmlElement): void {
      const [metaid, ...rest] = ["metaid", "sboTerm", "name"].map((name) => element.attributes.get(name));
      const remarks = ["notes", "annotation"].map((name) => child(element, name)?.children.map(words).join() ?? "");
      if (metaid) found[metaid] = [element.name.replace("localP", "p"), ...rest, ...remarks];
      element.children.forEach(visit);
    }
    visit(parseXml(withoutOwnNet(sbml)));
    return found;
  }

  test("has units and display names for its columns", () => {
    const captions = captionsOf(net);
    expect(["G", "[G]", "cell", "uptake", "uptake_k"].map((column) => captions.get(column))).toEqual([
      { label: "Glucose <free>", unit: "nmol" },
      { label: "Glucose <free>", unit: "nmol/l" },
      { unit: "l" },
      { label: "Uptake", unit: "nmol/min" },
      { unit: "1/min" },
    ]);
    expect(timeUnitOf(net)).toBe("min");
  });

  test("keeps the marks of every element, also after renames", () => {
    const renames = [
      ["place", "G"],
      ["place", "feed"],
      ["constant", "cell"],
      ["observer", "uptake"],
      ["constant", "uptake_k"],
    ] as const;
    const renamed = renames.reduce((now, [type, name]) => rename(now, type, name, `${name}2`), net);
    expect(Object.keys(marksIn(original))).toHaveLength(26);
    for (const each of [net, renamed]) {
      const written = exportSbml(each);
      expect(marksIn(written.text)).toEqual(marksIn(original));
      expect(written.losses).toEqual([]);
    }
  });

  test("is written with its own elements, and so reads as it did", () => {
    const written = withoutOwnNet(exportSbml(net).text);
    const model = child(parseXml(written), "model");
    const ids = (...path: string[]) => children(model, ...path).map(({ attributes }) => attributes.get("id"));
    expect(ids("listOfReactions", "reaction")).toEqual(["uptake"]);
    expect(ids("listOfParameters", "parameter")).toEqual(["dose", "total"]);
    expect(written).toMatch(
      /<species id="G" compartment="cell" initialConcentration="3" hasOnlySubstanceUnits="false"/,
    );
    const [before, after] = [net, readModel(written).net].map((each) =>
      curves(each, ["G", "[P]", "feed", "total", "uptake"], { end: 5 }),
    );
    assertClose(after, before, (_, peak) => 1e-7 * peak);
  });

  test("gives a copy of an element its own metaid, and names damaged XML", () => {
    const [first] = net.places;
    const copies = [
      { ...first, name: "copy" },
      { ...first, name: "bad", description: { notes: "<p>open" } },
    ];
    const { text: written, losses } = exportSbml({ ...net, places: [...net.places, ...copies] });
    expect(marksIn(written).m_G_2[4]).toContain("#m_G_2");
    expect(losses[0].message).toMatch(/not well-formed.*: bad/);
  });
});

test.each([
  ["mM", "mole 0.001 1, litre 1 -1"],
  ["1/min", "dimensionless 1 1, second 60 -1"],
  ["umol/(l*h)", "mole 0.000001 1, litre 1 -1, second 3600 -1"],
  ["(2.5 s)^2", "second 2.5 2"],
  ["kg m^-3", "kilogram 1 1, metre 1 -3"],
  ["barrels", undefined],
])("the unit %s is %s", (typed, factors) => {
  expect(
    parseUnit(typed)
      ?.map(({ kind, size, exponent }) => `${kind} ${size} ${exponent}`)
      .join(", "),
  ).toBe(factors);
});

describe("an export of our own", () => {
  const tank = readModel(text("../models/water-tank.andl")).net;

  test.each(["water-tank.andl", "repressilator.candl", "t7.andl"])(
    "%s comes back as it was, with its layout",
    async (name) => {
      const net = stored(await withLayout(readModel(text(`../models/${name}`)).net));
      expect(readModel(exportSbml(net).text)).toEqual({ net, losses: [] });
    },
  );

  test("comes back with a value and a name that another tool has changed", async () => {
    const { net } = readModel(
      "spn [n] { constants: double k = 2; places: A = 7; transitions: t : : [A - 1] : MassAction(k); }",
    );
    const drawn = await withLayout(net);
    const changed = exportSbml(drawn)
      .text.replace('value="2"', 'value="3" name="speed"')
      .replace('initialAmount="7"', 'initialAmount="9"');
    expect(readModel(changed).net).toMatchObject({
      constants: [{ values: ["3"], description: { label: "speed" } }],
      places: [{ ...drawn.places[0], marking: "9" }],
      transitions: drawn.transitions,
    });
  });

  test("is read as it stands where a change does not fit the net", () => {
    const { net } = readModel("spn [n] { places: N = 0; transitions: deterministic: t : : [N + 1] : 0.3; }");
    const changed = exportSbml(net).text.replace("<plus/>", "<minus/>");
    expect(valuesAt(1, changed, ["N"])).toEqual([-3]);
    expect(readModel(changed).losses[0].message).toContain("no longer matches");
  });

  test("does not believe an annotation that is damaged, or that belongs to another model", () => {
    const own = /<net xmlns.*<\/net>/;
    const other = exportSbml(readModel("cpn [n] { places: A = 5; }").net).text;
    for (const annotation of [own.exec(exportSbml(tank).text)[0], '<net xmlns="urn:petribook:sbml:1">AAAA</net>'])
      expect(readModel(other.replace(own, annotation)).net.places).toMatchObject([{ name: "A", marking: "5" }]);
  });

  longTest(
    "of 10,000 immediate transitions in a chain comes back",
    () => {
      const steps = Array.from({ length: 10_000 }, (_, k) => k);
      const places = steps.map((k) => `P${k + 1} = 0;`).join(" ");
      const chain = steps.map((k) => `t${k} : : [P${k} - 1] & [P${k + 1} + 1] : 1;`).join(" ");
      const { net } = readModel(`spn [n] { places: P0 = 1; ${places} transitions: immediate: ${chain} }`);
      expect(readModel(exportSbml(net).text).net).toEqual(net);
    },
    120_000,
  );
});

test("a species that a reaction lists twice keeps both mentions", () => {
  const mention = (metaid, count) =>
    `<speciesReference metaid="${metaid}" species="A" stoichiometry="${count}" constant="true"/>`;
  const { net } =
    readModel(`<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2"><model id="m">
    <listOfCompartments><compartment id="c" size="1" constant="true"/></listOfCompartments>
    <listOfSpecies><species id="A" compartment="c" initialAmount="9" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/></listOfSpecies>
    <listOfReactions><reaction id="r" reversible="false"><listOfReactants>${mention("one", 1)}${mention("two", 2)}</listOfReactants>
      <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>A</ci></math></kineticLaw></reaction></listOfReactions>
  </model></sbml>`);
  const mentionsIn = (each) =>
    [...exportSbml(each).text.matchAll(/<speciesReference [^>]*>/g)].map(([text]) =>
      ["metaid", "stoichiometry"].map((name) => new RegExp(`${name}="(\\w+)"`).exec(text)?.[1]).join(),
    );
  expect(mentionsIn(net)).toEqual(["one,1", "two,2"]);
  expect(mentionsIn({ ...net, arcs: net.arcs.map((arc) => ({ ...arc, weight: "4" })) })).toEqual(["one,4"]);
});
