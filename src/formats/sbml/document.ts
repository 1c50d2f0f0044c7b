import { call, type Expr, named, number } from "../../engine/expr/expr.ts";
import type { Problem } from "../../engine/problem.ts";
import { didYouMean } from "../../engine/suggest.ts";
import { child, children, errorAt, requiredAttribute, warningAt, type XmlElement } from "../xml.ts";
import { delayOf, flag, idOf, listed, mathOf, numeric, titleOf } from "./attributes.ts";
import { readInfix } from "./infix.ts";
import { contentOf, readMathml } from "./mathml.ts";
import type { Formula, FunctionDefinition, Participant, Quantity, Reaction, SbmlEvent, SbmlModel } from "./model.ts";
import { BUILT_IN, DRAWS, RATE_OF } from "./operators.ts";

/** The attribute that names a rule's variable, by the rule's element. All but the first two are Level 1's. */
const RULE_TARGETS = new Map([
  ["assignmentRule", "variable"],
  ["rateRule", "variable"],
  ["parameterRule", "name"],
  ["compartmentVolumeRule", "compartment"],
  ["speciesConcentrationRule", "species"],
  ["specieConcentrationRule", "specie"],
]);

const component = (at: XmlElement) => ({ id: idOf(at), title: titleOf(at), at });
const reference = (at: XmlElement, attribute: string) => requiredAttribute(at, attribute).trim();

export function readDocument(model: XmlElement, level: number, losses: Problem[]): SbmlModel {
  const ids = new Set<string>();
  const quantities = new Map<string, Quantity>();
  const initialAssignments = new Map<string, Formula>();
  const assignmentRules = new Map<string, Formula>();
  const rateRules = new Map<string, Formula>();

  function declare<T extends { id: string; at: XmlElement }>(declared: T): T {
    if (ids.has(declared.id)) throw errorAt(declared.at, `The id ${declared.id} is declared twice`);
    ids.add(declared.id);
    return declared;
  }

  /** Where `constant` is left out, Level 2 has defaults. Level 1 does not know it. */
  function addQuantity(quantity: Quantity): void {
    const { id, kind, at } = declare(quantity);
    const usual = kind === "species" ? false : level === 2 || kind === "stoichiometry" ? true : undefined;
    quantities.set(id, { ...quantity, constant: at.attributes.has("constant") ? flag(at, "constant", true) : usual });
  }

  const maybeNamed = (at: XmlElement) =>
    at.attributes.has("id") ? declare(component(at)) : { id: "", title: titleOf(at), at };

  function existing(id: string, at: XmlElement, kind?: Quantity["kind"]): string {
    const found = quantities.get(id);
    if (found && found.kind === (kind ?? found.kind)) return id;
    const candidates = [...quantities.values()].filter((other) => other.kind === (kind ?? other.kind));
    const hint = didYouMean(
      id,
      candidates.map((other) => other.id),
    );
    throw errorAt(at, `<${at.name}> refers to ${id}, which is not a declared ${kind ?? "variable"}.${hint}`);
  }

  function formulaOf(at: XmlElement | undefined, locals: readonly Quantity[] = []): Formula | undefined {
    const text = at?.attributes.get("formula");
    if (!at || text === undefined) return mathOf(at);
    return { expr: readInfix(text, at, (id) => quantities.has(id) || locals.some((local) => local.id === id)), at };
  }

  function assign(into: Map<string, Formula>, at: XmlElement, attribute: string, rivals = [into]): void {
    const formula = formulaOf(at);
    if (!formula) return;
    const id = existing(reference(at, attribute), at);
    const rival = rivals.find((formulas) => formulas.has(id))?.get(id)?.at;
    if (rival) throw errorAt(at, `${id} is already set by the <${rival.name}> on line ${rival.line}`);
    into.set(id, formula);
  }

  function readSpecies(at: XmlElement): Quantity {
    const [amount, concentration] = [numeric(at, "initialAmount"), numeric(at, "initialConcentration")];
    if (amount !== undefined && concentration !== undefined) {
      losses.push(warningAt(at, `Species ${idOf(at)} has an initialAmount, so its initialConcentration was ignored`));
    }
    const factor = (at.attributes.get("conversionFactor") ?? model.attributes.get("conversionFactor"))?.trim();
    const species = {
      compartment: existing(reference(at, "compartment"), at, "compartment"),
      startsAsConcentration: amount === undefined && concentration !== undefined,
      countsAmount: flag(at, "hasOnlySubstanceUnits", false),
      boundary: flag(at, "boundaryCondition", false) || flag(at, "constant", false),
      conversionFactor: factor === undefined ? undefined : existing(factor, at, "parameter"),
    };
    return { ...component(at), kind: "species", value: amount ?? concentration, species };
  }

  function readParticipant(at: XmlElement): Participant {
    const species = existing(reference(at, at.attributes.has("specie") ? "specie" : "species"), at, "species");
    const whole = numeric(at, "stoichiometry") ?? (level < 3 ? 1 : undefined);
    const given = whole === undefined ? whole : whole / (numeric(at, "denominator") ?? 1);
    const formula = mathOf(child(at, "stoichiometryMath"));
    if (!at.attributes.has("id")) {
      return { species, stoichiometry: formula?.expr ?? number(given ?? 1), at };
    }
    addQuantity({ ...component(at), kind: "stoichiometry", value: given });
    if (formula) assignmentRules.set(idOf(at), formula);
    return { species, stoichiometry: named(idOf(at)), at };
  }

  function readReaction(at: XmlElement): Reaction {
    const law = child(at, "kineticLaw");
    const localParameters = [...listed(law, "listOfParameters"), ...listed(law, "listOfLocalParameters")].map(
      readParameter,
    );
    return declare({
      ...component(at),
      reversible: flag(at, "reversible", true),
      fast: flag(at, "fast", false),
      reactants: listed(at, "listOfReactants").map(readParticipant),
      products: listed(at, "listOfProducts").map(readParticipant),
      modifiers: listed(at, "listOfModifiers").map((item) => existing(reference(item, "species"), item, "species")),
      law: formulaOf(law, localParameters),
      localParameters,
    });
  }

  function readEvent(at: XmlElement): SbmlEvent {
    const triggerElement = child(at, "trigger") ?? at;
    const assignments = new Map<string, Formula>();
    for (const item of listed(at, "listOfEventAssignments")) {
      assign(assignments, item, "variable", [assignments, assignmentRules]);
    }
    return {
      ...maybeNamed(at),
      trigger: mathOf(triggerElement) ?? { expr: number(0), at },
      initialValue: flag(triggerElement, "initialValue", true),
      persistent: flag(triggerElement, "persistent", true),
      valuesFromTriggerTime: flag(at, "useValuesFromTriggerTime", true),
      assignments,
      delay: delayOf(at),
      priority: mathOf(child(at, "priority")),
    };
  }

  const functions = listed(model, "listOfFunctionDefinitions").map((at) => declare(readFunction(at)));
  for (const at of listed(model, "listOfCompartments")) {
    const [size, volume] = [numeric(at, "size"), numeric(at, "volume")];
    const value = level === 1 ? (volume ?? size ?? 1) : (size ?? volume);
    addQuantity({ ...component(at), kind: "compartment", value });
  }
  for (const at of listed(model, "listOfParameters")) addQuantity(readParameter(at));
  for (const at of listed(model, "listOfSpecies")) addQuantity(readSpecies(at));
  const reactions = listed(model, "listOfReactions").map(readReaction);
  for (const at of listed(model, "listOfRules").filter(({ name }) => name !== "algebraicRule")) {
    const attribute = RULE_TARGETS.get(at.name);
    if (!attribute) throw errorAt(at, `<${at.name}> is not a kind of rule`);
    const isRate = at.name === "rateRule" || at.attributes.get("type") === "rate";
    assign(isRate ? rateRules : assignmentRules, at, attribute, [rateRules, assignmentRules]);
  }
  for (const at of listed(model, "listOfInitialAssignments")) assign(initialAssignments, at, "symbol");
  return {
    id: (model.attributes.get("id") ?? model.attributes.get("name") ?? "").trim(),
    title: titleOf(model),
    at: model,
    quantities,
    functions: new Map(functions.map((definition) => [definition.id, definition])),
    reactions,
    events: listed(model, "listOfEvents").map(readEvent),
    initialAssignments,
    assignmentRules,
    rateRules,
    algebraicRules: children(model, "listOfRules", "algebraicRule").flatMap((at) => {
      const formula = formulaOf(at);
      return formula ? [{ ...maybeNamed(at), formula }] : [];
    }),
  };
}

function readParameter(at: XmlElement): Quantity {
  return { ...component(at), kind: "parameter", value: numeric(at, "value") };
}

function readFunction(at: XmlElement): FunctionDefinition {
  const lambda = contentOf(child(at, "math"));
  const parameters = children(lambda, "bvar", "ci").map(({ text }) => text);
  // Before Level 3 Version 2, tools wrote such functions as a dummy body and an annotation that says what is meant.
  const meaning = child(at, "annotation", "symbols")?.attributes.get("definition");
  const distribution = child(at, "annotation", "distribution")?.attributes.get("definition");

  function body(): Expr {
    if (meaning?.endsWith("/Derivative")) return call(RATE_OF, ...parameters.map(named));
    if (distribution !== undefined) {
      // It is named by the address of a page about it.
      const name = distribution
        .replace(/^.*[/#]|distribution|[^a-z]/gi, "")
        .toLowerCase()
        .replace("squared", "square");
      const draw = DRAWS.get(name.replace(/^continuous|continuous$|^truncated/, ""));
      if (!draw) throw errorAt(at, `Function ${idOf(at)} draws from ${distribution}, which is not supported`);
      return call(BUILT_IN + draw, ...parameters.map(named));
    }
    const last = lambda?.children.at(-1);
    if (lambda?.name !== "lambda" || !last || last.name === "bvar") throw errorAt(at, `Function ${idOf(at)} is empty`);
    const extra = lambda.children.find((part) => part !== last && part.name !== "bvar");
    if (extra) throw errorAt(extra, `Function ${idOf(at)} has more than one body`);
    return readMathml(last);
  }

  return { ...component(at), parameters, body };
}
