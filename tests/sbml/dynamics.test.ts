import { expect, test } from "vitest";
import { readModel } from "../../src/formats/read.ts";
import { writeSbml } from "../../src/formats/sbml/write.ts";
import { moments } from "./curves.ts";
import {
  algebraic,
  amount,
  cell,
  define,
  initially,
  parameter,
  rate,
  reaction,
  rule,
  sbml,
  species,
  valuesAt,
} from "./documents.ts";

const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 5));
const variable = (id: string, value = 1) => `<parameter id="${id}" value="${value}" constant="false"/>`;
const constant = (id: string, value: number) => `<parameter id="${id}" value="${value}" constant="true"/>`;
/** The document, and what is written of it in both ways. */
const withExports = (document: string) => [
  document,
  ...[false, true].map((asImported) => writeSbml(readModel(document).net, {}, { asImported }).text),
];

test.each([
  [
    "algebraic rules share out their variables",
    sbml(
      variable("x"),
      variable("y"),
      constant("c", 5),
      algebraic("(minus (plus x y) c)"),
      algebraic("(minus x @time)"),
    ),
    { x: 2, y: 3 },
  ],
  [
    "an algebraic rule reaches its variable through an assignment rule",
    sbml(variable("x"), variable("y"), rule("y", "(times 2 x)"), algebraic("(minus y @time)")),
    { x: 1 },
  ],
  [
    "an algebraic rule gives a size, from which an amount starts",
    sbml(
      '<compartment id="cell" constant="false"/>',
      species("S", 'initialConcentration="2" constant="true"'),
      algebraic("(minus cell 3)"),
    ),
    { S: 6 },
  ],
  [
    "a fast reaction is at equilibrium",
    sbml(
      cell(1),
      amount("A", 9),
      amount("B", 0),
      reaction("R", "A <-> B", "(min 100 (minus (times 2 A) B))").replace("id=", 'fast="true" id='),
    ),
    { A: 3, B: 6 },
  ],
  // x' = −x(t − 1) from x = 1, by the method of steps.
  ["a delay reads the past", sbml(parameter("x", 1), rate("x", "(minus (@delay x 1))")), { x: -0.5 }],
])("%s, also once exported", (_, document, expected) => {
  for (const text of withExports(document))
    expect(valuesAt(2, text, Object.keys(expected))).toEqual(near(...Object.values(expected)));
});

const annotated = define("f", "(lambda (bvar a) (bvar b) a)").replace(
  "<math",
  '<annotation><distribution xmlns="http://sbml.org/annotations/distribution" definition="http://en.wikipedia.org/wiki/Gamma_distribution"/></annotation><math',
);

test.each([
  ["a csymbol", sbml(cell(1), amount("X", 0), initially("X", "(@distrib/gamma 2 3)"))],
  ["an annotated function", sbml(annotated, cell(1), amount("X", 0), initially("X", "('f 2 3)"))],
])("%s draws from the gamma distribution, also once exported", (_, document) => {
  const runs = 400;
  for (const text of withExports(document)) {
    const { mean, variance } = moments(readModel(text).net, ["X"], { end: 1, intervals: 1, runs, seed: 1 });
    expect(Math.abs(mean.get("X")[1] - 6)).toBeLessThan(4 * Math.sqrt(18 / runs));
    expect(Math.abs(variance.get("X")[1] / 18 - 1)).toBeLessThan(4 * Math.sqrt(5 / runs));
  }
});
