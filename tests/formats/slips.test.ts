// What people type, paste and mistype in a model file. It is read as it is meant, or the message says what to do.
import { expect, test } from "vitest";
import { checkNet } from "../../src/engine/compile/check.ts";
import { InputError } from "../../src/engine/problem.ts";
import { readModel } from "../../src/formats/read.ts";
import { read, simulate } from "../../src/index.ts";
import { amount, cell, reaction, sbml } from "../sbml/documents.ts";
import { bytesOf } from "./samples.ts";

const PLAIN = `cpn [n] { constants: double k = 0.5; places: Säure = 8; On = 1;
  transitions: t : [On >= 1] : [Säure - 1] : 2*k*Säure; }`;
const COLOURED = `colcpn [n] { colorsets: Cell = {1..3}; variables: Cell : x; places: Cell P = 8\`all;
  transitions: t {[x >= 4 - 2]} : : [P - {x}] : 1*P; }`;
const PNML = `<pnml><net id="n"><page id="g"><place id="p"><initialMarking><text>3</text></initialMarking></place>
  <transition id="t"/><arc id="a" source="p" target="t"><inscription><text>2</text></inscription></arc></page></net></pnml>`;
const SBML = sbml(cell(1), amount("S", 1), amount("P", 0), reaction("R", "S -> P", "1"));

function messagesOf(text: string): string[] {
  try {
    const { net, losses } = readModel(text);
    return [...losses, ...checkNet(net)].map(({ message }) => message);
  } catch (error) {
    if (error instanceof InputError) return [error.message];
    throw error;
  }
}

test.each([
  ["an accent as a character of its own", PLAIN.replace("Säure", "Sa\u0308ure"), 8 / Math.E],
  ["typeset signs", PLAIN.replace(">=", "≥").replace(" - ", " – ").replace("2*k", "2×k"), 8 / Math.E],
  ["typeset signs in a guard", COLOURED.replace(">= 4 - 2", "≥ 2·2 − 2"), 8 + 16 / Math.E],
  ["names with vowel signs", COLOURED.replaceAll("Cell", "कोशिका").replace(/\bx\b/g, "स्थान"), 8 + 16 / Math.E],
])("%s gives the same result", async (_, text, end) => {
  const columns = [text.startsWith("col") ? "P" : "Säure"];
  const { series } = await simulate(read(bytesOf(text)), { end: 1, rtol: 1e-9, columns, threads: 1 });
  expect(series[0].mean.at(-1)).toBeCloseTo(end, 6);
});

test.each([
  [/called Places. Did you mean places\?/, PLAIN.replace("places:", "Places: continuous:")],
  [/invisible character U\+200B/, PLAIN.replace("2*k", "2\u200b*k")],
  [/invisible character U\+00AD/, PLAIN.replace("places", "\u00adplaces")],
  [/invisible character U\+200B/, COLOURED.replace("x >=", "x\u200b >=")],
  [/write it as \{if/, PLAIN.replace(">=", ">")],
  [/decimals with a point/, COLOURED.replace("1*P", "0,5*P")],
  [/decimals with a point/, SBML.replace('initialAmount="1"', 'initialAmount="1,5"')],
  [/attribute stochiometry .* Did you mean stoichiometry\?/, SBML.replace("stoichiometry", "stochiometry")],
  [/element <listOfProduct> .* Did you mean listOfProducts\?/, SBML.replaceAll("listOfProducts", "listOfProduct")],
  [/element <initialmarking> .* Did you mean initialMarking\?/, PNML.replaceAll("initialMarking", "initialmarking")],
  [/element <inscripton> .* Did you mean inscription\?/, PNML.replaceAll("inscription", "inscripton")],
])("a slip is explained by %s", (message, text) => {
  expect(messagesOf(text)).toContainEqual(expect.stringMatching(message));
});

test("the same files without a slip get no message", () => {
  expect([PLAIN, COLOURED, PNML, SBML].flatMap(messagesOf)).toEqual([]);
});
