import { expect, test } from "vitest";
import { InputError } from "../../src/engine/problem.ts";
import { readModel } from "../../src/formats/read.ts";
import { algebraic, amount, cell, define, initially, parameter, rate, reaction, rule, sbml } from "./documents.ts";

const p = parameter("p");
const S = [cell(1), amount("S", 1)];
const using = (name: string, required: boolean, document: string) =>
  document.replace(
    "level=",
    `xmlns:x="http://www.sbml.org/sbml/level3/version1/${name}/version1" x:required="${required}" level=`,
  );

function refusalOf(document: string) {
  try {
    readModel(document);
  } catch (error) {
    if (error instanceof InputError) return error.problem;
    throw error;
  }
}

test.each([
  ["nothing left to determine", sbml(p, rule("p", "1"), algebraic("p"))],
  ["delay takes a value and a time", sbml(p, rule("p", "(@delay @time)"))],
  ['csymbol "distrib/weibull"', sbml(p, initially("p", "(@distrib/weibull 1 2)"))],
  ["package qual", using("qual", true, sbml(p))],
  ["package fbc", using("fbc", false, sbml(p)).replace("</model>", "<x:listOfObjectives/></model>")],
  ["Level 4", sbml(p).replace('level="3"', 'level="4"')],
  ["Did you mean speed?", sbml(p, parameter("speed"), rule("p", "sped"))],
  ["not a declared species", sbml(...S, reaction("R", "T ->", "1"))],
  ["p is declared twice", sbml(p, p)],
  ["p is already set", sbml(p, rule("p", "1"), rate("p", "1"))],
  ["changed by a rule and by a reaction", sbml(...S, rate("S", "1"), reaction("R", "S ->", "1"))],
  ['"0,5" is not a number', sbml(parameter("p", "0,5"))],
  ["divide cannot take 1 argument", sbml(p, rule("p", "(divide 1)"))],
  ["f calls itself", sbml(define("f", "(lambda (bvar x) ('f x))"), p, rule("p", "('f 1)"))],
])("a refusal says %s, and gives the line", (words, document) => {
  expect(refusalOf(document)).toMatchObject({ message: expect.stringContaining(words), line: expect.any(Number) });
});

test("what is skipped or assumed is listed", () => {
  const { losses } = readModel(using("layout", false, sbml('<parameter id="k"/>', '<reaction id="R"/>')));
  expect(losses.map(({ message }) => message)).toEqual([
    expect.stringContaining("package layout"),
    expect.stringContaining("k has no initial value"),
    expect.stringContaining("R has no kinetic law"),
  ]);
});

test.each([
  ['holds the text "2*p"', "2*p"],
  ['holds the text "2"', "<apply><times/>2<ci>p</ci></apply>"],
  ["<exp> cannot hold <cn>", "<apply><exp><cn>1</cn></exp><cn>2</cn></apply>"],
  ["<degree> has no meaning in this <log>", "<apply><log/><degree><cn>2</cn></degree><cn>8</cn></apply>"],
])("MathML is refused with: %s", (words, content) => {
  const document = sbml(p, parameter("q"), `<assignmentRule variable="q"><math>${content}</math></assignmentRule>`);
  expect(refusalOf(document)?.message).toContain(words);
});

test.each([
  ["<listOfProcesses> is unknown and was ignored", "</model>", "<listOfProcesses/></model>"],
  ["attribute order is unknown", "stoichiometry=", 'order="2" stoichiometry='],
  ["only the first <kineticLaw> was read", "</reaction>", "<kineticLaw/></reaction>"],
  ["<species> of urn:other is unknown", "</listOfSpecies>", '<species xmlns="urn:other"/></listOfSpecies>'],
  ["<reactant> is unknown and was read as <speciesReference>", "<speciesReference", "<reactant"],
  ["initialConcentration was ignored", "initialAmount=", 'initialConcentration="2" initialAmount='],
])("a warning says %s", (words, before, after) => {
  const { losses } = readModel(sbml(...S, reaction("R", "S ->", "1")).replace(before, after));
  expect(losses).toMatchObject([{ message: expect.stringContaining(words), line: expect.any(Number) }]);
});

const chain = (length: number, link: (k: number) => string | string[]) =>
  Array.from({ length }, (_, k) => link(k + 1)).flat();
const identity = define("f0", "(lambda (bvar x) x)");

test.each([
  [
    "functions",
    [identity, ...chain(2000, (k) => define(`f${k}`, `(lambda (bvar x) ('f${k - 1} x))`)), p, rule("p", "('f2000 1)")],
    /nested too deeply/,
  ],
  [
    "initial assignments",
    [...chain(5000, (k) => [parameter(`p${k}`), initially(`p${k}`, `p${k + 1}`)]), parameter("p5001")],
    /nested too deeply/,
  ],
  [
    "functions that double the work",
    [
      identity,
      ...chain(40, (k) => define(`f${k}`, `(lambda (bvar x) (plus ('f${k - 1} x) ('f${k - 1} 1)))`)),
      ...S,
      initially("S", "('f40 1)"),
    ],
    /functions written out/,
  ],
])("a long chain of %s is refused", (_, elements, message) => {
  expect(refusalOf(sbml(...elements))?.message).toMatch(message);
});
