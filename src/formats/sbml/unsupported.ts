import type { Problem } from "../../engine/problem.ts";
import { child, children, errorAt, warningAt, type XmlElement } from "../xml.ts";
import { flag } from "./attributes.ts";

const PACKAGE = /^http:\/\/www\.sbml\.org\/sbml\/level3\/version\d+\/(\w+)\/version\d+$/;
/** The last only announces Version 2's operators in a Version 1 file. */
const READ = ["comp", "distrib", "l3v2extendedmath"];
/** Flux balance is marked optional, yet such a model has no kinetics to simulate. */
const FLUX_BALANCE = "fbc";

/** Refuses whatever would change the results if it were skipped, and lists what may be skipped. */
export function screen(root: XmlElement, model: XmlElement): Problem[] {
  const losses = screenPackages(root, model).map((name) => warningAt(root, `The package ${name} is not imported`));
  const [constraint] = children(model, "listOfConstraints", "constraint");
  if (constraint) losses.push(warningAt(constraint, "SBML's <constraint> elements are not checked during a run"));
  const uncertain = model.children.flatMap((list) => list.children).find((each) => child(each, "listOfUncertainties"));
  if (uncertain) losses.push(warningAt(uncertain, "Not imported, with no effect on results: distrib's uncertainties"));
  return losses;
}

/** Whether `screen` speaks for everything in this namespace. */
export const isPackageOf = (root: XmlElement, uri: string): boolean =>
  PACKAGE.test(uri) && [...root.prefixes.values()].includes(uri);

/** Gives the optional packages that are not read. */
export function screenPackages(root: XmlElement, model: XmlElement | undefined): string[] {
  const kinetic = children(model, "listOfReactions", "reaction").every((reaction) => child(reaction, "kineticLaw"));
  return [...root.prefixes].flatMap(([prefix, uri]) => {
    const required = flag(root, `${prefix}:required`, false);
    const name = PACKAGE.exec(uri)?.[1] ?? (required ? prefix : undefined);
    if (name === undefined || READ.includes(name)) return [];
    if (required) throw errorAt(root, `The required SBML package ${name} is not supported`);
    if (name === FLUX_BALANCE && (!kinetic || model?.children.some(({ namespace }) => namespace === uri))) {
      throw errorAt(root, "The SBML package fbc (flux balance constraints) is not supported");
    }
    return [name];
  });
}
