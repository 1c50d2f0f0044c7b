import type { Problem } from "../../engine/problem.ts";
import { child, children, errorAt, warningAt, type XmlElement } from "../xml.ts";
import { delayOf, flag, idOf, mathOf } from "./attributes.ts";

const PACKAGE = /^http:\/\/www\.sbml\.org\/sbml\/level3\/version\d+\/(\w+)\/version\d+$/;
/** It only announces Version 2's operators in a Version 1 file. */
const EXTENDED_MATH = "l3v2extendedmath";
/** Flux balance is marked optional, yet such a model has no kinetics to simulate. */
const FLUX_BALANCE = "fbc";

/** Refuses whatever would change the results if it were skipped, and lists what may be skipped. */
export function screen(root: XmlElement, model: XmlElement): Problem[] {
  refuseFeatures(model);
  const losses = optionalPackages(root, model).map((name) => warningAt(root, `The package ${name} is not imported`));
  const [constraint] = children(model, "listOfConstraints", "constraint");
  if (constraint) losses.push(warningAt(constraint, "Constraints are not imported, and so not checked during a run"));
  const [unit] = children(model, "listOfUnitDefinitions", "unitDefinition");
  if (unit)
    losses.push(
      warningAt(
        unit,
        "Units are neither checked nor converted. Only that of the amounts is kept, for counting molecules",
      ),
    );
  const annotated = child(model, "notes") ?? child(model, "annotation");
  if (annotated) losses.push(warningAt(annotated, "Not imported, with no effect on results: notes and annotations"));
  return losses;
}

/** Whether `screen` speaks for everything in this namespace. */
export const isPackageOf = (root: XmlElement, uri: string): boolean =>
  PACKAGE.test(uri) && [...root.prefixes.values()].includes(uri);

function optionalPackages(root: XmlElement, model: XmlElement): string[] {
  const kinetic = children(model, "listOfReactions", "reaction").every((reaction) => child(reaction, "kineticLaw"));
  return [...root.prefixes].flatMap(([prefix, uri]) => {
    const required = flag(root, `${prefix}:required`, false);
    const name = PACKAGE.exec(uri)?.[1] ?? (required ? prefix : undefined);
    if (name === undefined || name === EXTENDED_MATH) return [];
    if (required) throw errorAt(root, `The required SBML package ${name} is not supported`);
    if (name === FLUX_BALANCE && (!kinetic || model.children.some(({ namespace }) => namespace === uri))) {
      throw errorAt(root, "The SBML package fbc (flux balance constraints) is not supported");
    }
    return [name];
  });
}

/** Such a delay is a deterministic transition. Any other needs a queue of firings, each with its own values. */
function actsAsTimer(event: XmlElement): boolean {
  return !flag(child(event, "trigger") ?? event, "persistent", true) && !flag(event, "useValuesFromTriggerTime", true);
}

function refuseFeatures(model: XmlElement): void {
  for (const rule of children(model, "listOfRules", "algebraicRule")) {
    if (rule.attributes.has("formula") || mathOf(rule)) throw errorAt(rule, "Algebraic rules are not supported");
  }
  for (const reaction of children(model, "listOfReactions", "reaction")) {
    if (!flag(reaction, "fast", false)) continue;
    throw errorAt(reaction, `Fast reactions are not supported (reaction ${idOf(reaction)})`);
  }
  for (const event of children(model, "listOfEvents", "event")) {
    const which = event.attributes.has("id") ? ` (event ${idOf(event)})` : "";
    const delay = delayOf(event);
    if (delay && !actsAsTimer(event)) {
      const unless = "unless persistent and useValuesFromTriggerTime are both false";
      throw errorAt(delay.at, `Event delays are not supported${which}, ${unless}`);
    }
    const priority = mathOf(child(event, "priority"));
    if (priority) throw errorAt(priority.at, `Event priorities are not supported${which}`);
  }
}
