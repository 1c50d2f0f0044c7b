import { readModel } from "../../src/formats/read.ts";
import { curves } from "./curves.ts";

const CONSTANTS = ["true", "false", "pi", "exponentiale", "infinity", "notanumber"];
const CONTAINERS = ["piecewise", "piece", "otherwise", "lambda", "bvar", "degree", "logbase"];

function atom(token: string, isHead: boolean): string {
  if (token.startsWith("@")) return `<csymbol definitionURL="http://www.sbml.org/sbml/symbols/${token.slice(1)}"/>`;
  if (token.startsWith("'")) return `<ci>${token.slice(1)}</ci>`;
  if (isHead || CONSTANTS.includes(token)) return `<${token}/>`;
  return /^-?\d/.test(token) ? `<cn>${token}</cn>` : `<ci>${token}</ci>`;
}

/** MathML from prefix notation, such as `(times k ('f @time))`. `'` marks an id and `@` a csymbol. */
export function math(source: string): string {
  const tokens = source.match(/[()]|[^\s()]+/g) ?? [];
  function next(): string {
    const token = tokens.shift() as string;
    if (token !== "(") return atom(token, false);
    const head = tokens.shift() as string;
    let inner = "";
    while (tokens[0] !== ")") inner += next();
    tokens.shift();
    return CONTAINERS.includes(head) ? `<${head}>${inner}</${head}>` : `<apply>${atom(head, true)}${inner}</apply>`;
  }
  return `<math xmlns="http://www.w3.org/1998/Math/MathML">${source.startsWith("<") ? source : next()}</math>`;
}

const LISTS = {
  functionDefinition: "FunctionDefinitions",
  compartment: "Compartments",
  species: "Species",
  parameter: "Parameters",
  initialAssignment: "InitialAssignments",
  "\\w+Rule": "Rules",
  reaction: "Reactions",
  event: "Events",
};

/** A Level 3 document, with each element put in its list. */
export function sbml(...elements: string[]): string {
  const root = `<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">`;
  return `${root}<model id="m">${inLists(...elements)}</model></sbml>`;
}

export function inLists(...elements: string[]): string {
  const lists = Object.entries(LISTS).map(([element, list]) => {
    const members = elements.filter((text) => RegExp(`^<${element}[ >]`).test(text));
    return members.length > 0 ? `<listOf${list}>\n${members.join("\n")}</listOf${list}>` : "";
  });
  return lists.join("");
}

export const parameter = (id: string, value: number | string = 0) => `<parameter id="${id}" value="${value}"/>`;
export const cell = (size: number) => `<compartment id="cell" size="${size}"/>`;
export const species = (id: string, attributes: string) => `<species id="${id}" compartment="cell" ${attributes}/>`;
export const amount = (id: string, value: number, more = "") =>
  species(id, `initialAmount="${value}" hasOnlySubstanceUnits="true" ${more}`);
export const rule = (id: string, source: string) => `<assignmentRule variable="${id}">${math(source)}</assignmentRule>`;
export const rate = (id: string, source: string) => `<rateRule variable="${id}">${math(source)}</rateRule>`;
export const algebraic = (source: string) => `<algebraicRule>${math(source)}</algebraicRule>`;
export const initially = (id: string, source: string) =>
  `<initialAssignment symbol="${id}">${math(source)}</initialAssignment>`;
export const define = (id: string, source: string) =>
  `<functionDefinition id="${id}">${math(source)}</functionDefinition>`;

/** `scheme` is as in `2 A + B -> C`, or has `<->`. `inLaw` goes into the kinetic law. */
export function reaction(id: string, scheme: string, law: string, inLaw = ""): string {
  const [reactants, products] = scheme
    .split(/<?->/)
    .map((side) =>
      [...side.matchAll(/(?:(-?[\d.]+) )?([A-Za-z_]\w*)/g)]
        .map(([, count = 1, name]) => `<speciesReference species="${name}" stoichiometry="${count}"/>`)
        .join(""),
    );
  const sides = `<listOfReactants>${reactants}</listOfReactants><listOfProducts>${products}</listOfProducts>`;
  const kinetics = `<kineticLaw>${math(law)}${inLaw}</kineticLaw>`;
  return `<reaction id="${id}" reversible="${scheme.includes("<->")}">${sides}${kinetics}</reaction>`;
}

export function event(id: string, trigger: string, assignments: Record<string, string>, options = {}): string {
  const { initialValue, persistent, early, more } = {
    initialValue: true,
    persistent: true,
    early: true,
    more: "",
    ...options,
  };
  const assigned = Object.entries(assignments).map(
    ([variable, source]) => `<eventAssignment variable="${variable}">${math(source)}</eventAssignment>`,
  );
  return `<event id="${id}" useValuesFromTriggerTime="${early}">
    <trigger initialValue="${initialValue}" persistent="${persistent}">${math(trigger)}</trigger>${more}
    <listOfEventAssignments>${assigned.join("")}</listOfEventAssignments></event>`;
}

/** The columns of a document at one time. */
export function valuesAt(end: number, document: string, columns: string[], overrides: Record<string, number> = {}) {
  const values = { overrides: Object.entries(overrides).map(([name, value]) => ({ name, value })) };
  return [...curves(readModel(document).net, columns, { end, intervals: 1 }, values).values()].map(([, last]) => last);
}

/** An export as a tool leaves it that drops what it does not know. */
export const withoutOwnNet = (text: string) => text.replace(/<net xmlns="urn:petribook[^<]*<\/net>/, "");
