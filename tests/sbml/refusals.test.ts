import { expect, test } from "vitest";
import { InputError } from "../../src/engine/problem.ts";
import { readModel } from "../../src/formats/read.ts";
import { amount, cell, define, event, math, parameter, rate, reaction, rule, sbml } from "./documents.ts";

const p = parameter("p");
const S = [cell(1), amount("S", 1)];
const timed = (part: string) => sbml(p, event("E", "true", { p: "1" }, { more: `<${part}>${math("1")}</${part}>` }));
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
  ["Algebraic rules", sbml(p, `<algebraicRule>${math("p")}</algebraicRule>`)],
  ["Event delays", timed("delay")],
  ["Event priorities", timed("priority")],
  ["Fast reactions", sbml(...S, reaction("R", "S ->", "1").replace("id=", 'fast="true" id='))],
  ["delay function", sbml(p, rule("p", "(@delay @time 1)"))],
  ["package comp", using("comp", true, sbml(p))],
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
