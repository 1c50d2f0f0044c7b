import { describe, expect, test } from "vitest";
import { checkNet } from "../../src/engine/compile/check.ts";
import { DEFAULT_SETTINGS } from "../../src/engine/spec/settings.ts";
import { readModel } from "../../src/formats/read.ts";
import { moments } from "./curves.ts";
import {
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

const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 6));
const { E, PI } = Math;

describe("species and compartments", () => {
  const decay = [species("S", 'initialConcentration="3"'), parameter("k", 1), reaction("R", "S ->", "(times k S)")];

  test("a law reads concentrations and moves amounts", () => {
    const expected = near(6 / E, 3 / E, 3 / E, 2, 1);
    expect(valuesAt(2, sbml(cell(2), ...decay), ["S", "[S]", "R", "cell", "k"])).toEqual(expected);
  });

  test("a changed size reaches the initial amount", () => {
    expect(valuesAt(4, sbml(cell(2), ...decay), ["S"], { cell: 4 })).toEqual(near(12 / E));
  });

  test("growth dilutes a species, unless a rule gives its concentration", () => {
    const all = ["A", "B", "C"].map((id) => species(id, 'initialConcentration="4"'));
    const document = sbml(cell(1), rate("cell", "1"), ...all, rate("B", "1"), rule("C", "5"));
    expect(valuesAt(1, document, ["A", "[A]", "B", "[B]", "C", "[C]"])).toEqual(near(4, 2, 10, 5, 10, 5));
  });

  test("a size may start from a concentration inside it", () => {
    const parts = [species("S", 'initialConcentration="3"'), parameter("p"), rule("p", "(plus S 1)")];
    expect(valuesAt(1, sbml(cell(1), ...parts, initially("cell", "p")), ["cell", "S"])).toEqual(near(4, 12));
  });

  test("tiny amounts are accurate at the default tolerances", () => {
    const { net } = readModel(sbml(cell(1e-15), ...decay.with(2, reaction("R", "S ->", "(times cell k S)"))));
    const { mean } = moments(net, ["[S]"], { ...DEFAULT_SETTINGS, end: 5, intervals: 1 });
    expect(mean.get("[S]")[1] / (3 * E ** -5)).toBeCloseTo(1, 3);
  });

  test("an amount may start below zero", () => {
    expect(valuesAt(1, sbml(cell(1), amount("S", -2), reaction("R", "-> S", "1")), ["S"])).toEqual(near(-1));
  });
});

describe("reactions", () => {
  test("boundary species, repeats, negative stoichiometry and conversion factors", () => {
    const all = [amount("A", 1, 'boundaryCondition="true"'), amount("B", 0), amount("C", 9)];
    const scaled = [amount("D", 0, 'conversionFactor="f"'), parameter("f", 10)];
    const document = sbml(cell(1), ...all, ...scaled, reaction("R", "A -> B + 2 B + -1 C + D", "A"));
    expect(valuesAt(2, document, ["A", "B", "C", "D"])).toEqual(near(1, 6, 7, 20));
  });

  test("a stoichiometry may vary and change its sign", () => {
    const named = reaction("R", "-> S", "1").replace("<speciesReference", '<speciesReference id="n"');
    expect(valuesAt(4, sbml(cell(1), amount("S", 9), named, rate("n", "-1")), ["S", "n"])).toEqual(near(5, -3));
  });

  test("a local parameter hides a global one in its own law only", () => {
    const local = '<listOfLocalParameters><localParameter id="k" value="5"/></listOfLocalParameters>';
    const both = [reaction("R", "-> A", "k", local), reaction("Q", "-> B", "k")];
    const document = sbml(cell(1), amount("A", 0), amount("B", 0), parameter("k", 2), parameter("R_k", 7), ...both);
    expect(valuesAt(1, document, ["A", "B", "R_k"])).toEqual(near(5, 2, 7));
  });

  test("rateOf a concentration counts reactions and dilution", () => {
    const parts = [species("S", 'initialAmount="4"'), reaction("R", "-> 3 S", "2"), rate("cell", "1")];
    const document = sbml(cell(1), ...parts, parameter("p"), rule("p", "(@rateOf S)"));
    expect(valuesAt(1, document, ["p"])).toEqual(near(6 / 2 - 10 / 4));
  });

  test.each(["(minus A B)", "(plus (times -1 B) A)", "(divide (times 2 (minus A B)) 2)", "(times cell ('net A B))"])(
    "the reversible law %s runs both ways at random",
    (law) => {
      const net = define("net", "(lambda (bvar x) (bvar y) (minus x y))");
      const file = readModel(sbml(net, cell(1), amount("A", 20), amount("B", 0), reaction("R", "A <-> B", law)));
      expect(file.losses).toEqual([]);
      const settings = { algorithm: "stochastic", end: 8, intervals: 1, runs: 1000, seed: 1 } as const;
      const { mean, variance } = moments(file.net, ["A"], settings);
      // Binomial(20, 1/2). A net rate would settle at 10, with no variance.
      expect(Math.abs(mean.get("A")[1] - 10)).toBeLessThan(4 * Math.sqrt(5 / 1000));
      expect(Math.abs(variance.get("A")[1] - 5)).toBeLessThan(4 * 5 * Math.sqrt(2 / 1000));
    },
  );

  test("a subtraction that is no reverse reaction is not split, and is reported", () => {
    const { net, losses } = readModel(
      sbml(cell(1), amount("A", 9), amount("B", 0), reaction("R", "2 A <-> B", "(times A (minus A 1))")),
    );
    expect(net.transitions).toMatchObject([{ name: "R", reversible: true }]);
    expect(losses).toMatchObject([{ message: expect.stringMatching(/net rate.*: R\.$/) }]);
    expect(checkNet(net)).toEqual([]);
  });
});

describe("initial assignments", () => {
  test("stay formulas", () => {
    const parts = [parameter("a", 1), parameter("b"), parameter("c"), amount("S", 0), reaction("R", "-> S", "c")];
    const document = sbml(cell(1), ...parts, initially("b", "(times 2 a)"), initially("S", "b"), initially("c", "S"));
    expect(valuesAt(1, document, ["b", "c", "S"], { a: 5 })).toEqual(near(10, 10, 20));
  });

  test("may read rates and rules at time 0", () => {
    const parts = [amount("S", 3), reaction("R", "S ->", "(times 2 S)"), parameter("p"), parameter("q")];
    const document = sbml(cell(1), ...parts, rule("q", "(plus @time 1)"), initially("p", "(plus R q (@rateOf S) R)"));
    expect(valuesAt(1, document, ["p"])).toEqual(near(7));
  });
});

test("ids that look built in keep their meaning and their columns", () => {
  const ids = ["time", "Time", "_SimTime", "pi", "exp", "NaN", "Infinity", "true", "MassAction", "__proto__", "a-b"];
  const hiding = define("sin", "(lambda (bvar time) (bvar NaN) (plus time NaN))");
  const formula = "(plus @time (exp 0) pi (sin 0) ('sin 'time 'pi) (divide 1 infinity))";
  const document = sbml(hiding, ...ids.map((id, i) => parameter(id, 10 * (i + 1))), parameter("p"), rule("p", formula));
  expect(valuesAt(2, document, [...ids, "p"])).toEqual(near(...ids.map((_, i) => 10 * (i + 1)), 2 + 1 + PI + 50));
});

test.each([
  ["(plus)", 0],
  ["(times)", 1],
  ["(minus (power -2 2))", -4],
  ["(power (power 2 3) 2)", 64],
  ["(divide 8 (divide 4 2))", 4],
  ["(root (degree 3) -8)", -2],
  ["(log 1000)", 3],
  ["(log (logbase 2) 8)", 3],
  ["(ln exponentiale)", 1],
  ["(ceiling -1.5)", -1],
  ["(quotient -7 2)", -3],
  ["(rem -7 2)", -1],
  ["(max 1 5 3)", 5],
  ["(factorial 4)", 24],
  ["(arcsec 2)", PI / 3],
  ["(arccoth 2)", Math.log(3) / 2],
  ["(lt 1 2 2)", 0],
  ["(eq (lt 1 2) (lt 3 4))", 1],
  ["(xor true true true)", 1],
  ["(and)", 1],
  ["(or 7)", 1],
  ["(implies true false)", 0],
  ["(piecewise (piece 1 false) (piece 2 true) (otherwise 3))", 2],
  ["(divide @avogadro 1e23)", 6.02214179],
  ['<cn type="rational">1<sep/>4</cn>', 0.25],
  ['<cn type="e-notation"> 2.5 <sep/> -1 </cn>', 0.25],
  ["<semantics><cn>2</cn><annotation>two</annotation></semantics>", 2],
])("the MathML %s is %d", (source, value) => {
  expect(valuesAt(1, sbml(parameter("p"), rule("p", source)), ["p"])).toEqual(near(value));
});

test("Level 1 has names, formulas in text and its own rules", () => {
  const document = `<sbml xmlns="http://www.sbml.org/sbml/level1" level="1" version="1"><model name="old">
    <listOfCompartments><compartment name="c" volume="2"/></listOfCompartments>
    <listOfSpecies><specie name="S" compartment="c" initialAmount="8"/></listOfSpecies>
    <listOfParameters><parameter name="p"/><parameter name="x" value="0"/></listOfParameters>
    <listOfRules>
      <parameterRule name="p" formula="-2^2 + log(exp(3)) + sqr(2) - 8/4/2"/>
      <parameterRule name="x" type="rate" formula="p"/>
    </listOfRules>
    <listOfReactions><reaction name="R">
      <listOfReactants><specieReference specie="S" stoichiometry="1" denominator="2"/></listOfReactants>
      <kineticLaw formula="k*S"><listOfParameters><parameter name="k" value="4"/></listOfParameters></kineticLaw>
    </reaction></listOfReactions></model></sbml>`;
  expect(valuesAt(1, document, ["S", "x"])).toEqual(near(8 / E, 10));
});
