import { expect, test } from "vitest";
import { child, MAX_XML_DEPTH, MAX_XML_ELEMENTS, parseXml } from "../../src/formats/xml.ts";
import { cdata, tag, writeXml } from "../../src/formats/xml-writer.ts";
import { problemOf } from "./samples.ts";

test("prefixes are resolved, and elements know their place", () => {
  const root = parseXml(
    '\n<?xml version="1.0"?>\n<s:a xmlns:s="u" xmlns:o="v">😀\n  <s:b s:id="1" o:id="2">1<s:sep/>3</s:b></s:a>',
  );
  const b = child(root, "b");
  expect(b).toMatchObject({ namespace: "u", line: 4, column: 3, content: ["1", { name: "sep" }, "3"] });
  expect(Object.fromEntries(b.attributes)).toEqual({ id: "1", "o:id": "2" });
});

test("a fault has its line and column", () => {
  expect(problemOf(() => parseXml("<a>\n <b></c></a>"))).toMatchObject({
    line: 2,
    column: 5,
    message: expect.stringMatching(/end tag for element b/),
  });
});

test("no entity of a document type is expanded", () => {
  for (const entity of ['SYSTEM "secret.txt"', '"text"']) {
    expect(() => parseXml(`<!DOCTYPE a [<!ENTITY e ${entity}>]><a>&e;</a>`)).toThrow(/entity isn't defined: &e;/);
  }
});

test.each([MAX_XML_DEPTH + 1, 200_000])("nesting %i deep is refused", (depth) => {
  expect(() => parseXml("<a>".repeat(depth) + "</a>".repeat(depth))).toThrow(/nested more than 1000/);
});

test("too many elements are refused before parsing", () => {
  expect(() => parseXml(`<a>${"<b/>".repeat(MAX_XML_ELEMENTS)}`)).toThrow(/limit of 2500000 elements/);
});

test("any text stays text", () => {
  const text = "<b>&amp; ]]> \"x\"\n\t'y'";
  const root = parseXml(writeXml(tag("a", { title: text }, tag("b", {}, text), tag("c", {}, cdata(`${text}\0`)))));
  expect([root.attributes.get("title"), ...root.children.map((each) => each.text)]).toEqual([
    text,
    text,
    `${text}\uFFFD`,
  ]);
});
