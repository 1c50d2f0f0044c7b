import { namesIn } from "../../engine/convert/symbolic.ts";
import { type Expr, isNumber, named, number, rewrite } from "../../engine/expr/expr.ts";
import { printFormula } from "../../engine/expr/print.ts";
import { children } from "../xml.ts";
import { type Tag, tag } from "../xml-writer.ts";
import { isSbmlId } from "./names.ts";
import { effectsOf, flows, type Step, type WriteContext } from "./write-context.ts";
import { listOf, writeDouble, writeMathml } from "./write-elements.ts";
import { lawOf } from "./write-laws.ts";
import { outlineOf } from "./write-marks.ts";
import type { Definitions } from "./write-quantities.ts";

/** Stands where a formula gives the stoichiometry. Without a number, libRoadRunner starts from NaN. */
const OVERRULED = 1;

/** A reaction for each stochastic or continuous transition. Signed places have rate rules instead. */
export function writeReactions(context: WriteContext, definitions: Definitions): Tag[] {
  const { symbols, marker, asImported } = context;
  const { species, parameters } = definitions;
  const steps = context.steps.filter(({ node }) => flows(node) && !symbols.rules.has(node));
  reportRegimes(context, steps);

  /** The outline of a parameter that was imported as a part of a reaction. */
  function importedAs(kind: string, id: string) {
    const outline = asImported && parameters.has(id) ? outlineOf(context.elements.get(id) ?? { name: id }) : undefined;
    return outline?.name === kind ? outline : undefined;
  }

  function take(id: string): Tag {
    const taken = parameters.get(id) as Tag;
    parameters.delete(id);
    return taken;
  }

  function reference(step: Step, place: string, weight: Expr): Tag {
    if (weight.kind === "number") {
      return tag("speciesReference", { species: place, stoichiometry: writeDouble(weight.value), constant: true });
    }
    if (weight.kind === "name" && importedAs("speciesReference", weight.name)) {
      const { attributes, content } = take(weight.name);
      const { value, units: _, ...rest } = attributes;
      return tag("speciesReference", { ...rest, species: place, stoichiometry: value ?? OVERRULED }, content);
    }
    const id = context.ids.fresh(`${step.id}_${place}_weight`);
    const constant = definitions.isConstant(weight);
    definitions.define(constant ? "initialAssignment" : "assignmentRule", id, weight);
    return tag("speciesReference", { id, species: place, stoichiometry: OVERRULED, constant });
  }

  /** A species that the file listed twice has one arc, but each mention has marks of its own. */
  function mentions(step: Step, list: string, place: string, weight: Expr): Tag[] {
    const shares = children(outlineOf(step.node), list, "speciesReference")
      .filter(({ attributes }) => marker.idNow(attributes.get("species")) === place)
      .map(({ attributes }) => Number(attributes.get("stoichiometry")));
    const isRepeated =
      shares.length > 1 &&
      isNumber(
        weight,
        shares.reduce((sum, share) => sum + share),
      );
    return (isRepeated ? shares.map(number) : [weight]).map((each) => reference(step, place, each));
  }

  /** The net has no arcs for a boundary species that rules or events change. */
  function withBoundary(step: Step, list: string, references: readonly Tag[]): Tag[] {
    const kept = children(outlineOf(step.node), list, "speciesReference").flatMap(({ attributes }) => {
      const id = marker.idNow(attributes.get("species")) ?? "";
      const { boundaryCondition, constant } = species.get(id)?.attributes ?? {};
      const stoichiometry = Number(attributes.get("stoichiometry"));
      const isLeftOut = boundaryCondition && !constant && !references.some((each) => each.attributes.species === id);
      return isLeftOut && Number.isFinite(stoichiometry)
        ? [tag("speciesReference", { species: id, stoichiometry, constant: true })]
        : [];
    });
    return [...references, ...kept];
  }

  /** A local parameter becomes one again if it is a number that only this law reads. */
  function kineticLaw(law: Expr): Tag {
    const read = namesIn(law);
    const locals = new Map<string, Tag>();
    for (const id of [...read]) {
      const then = importedAs("localParameter", id)?.attributes.get("id") ?? "";
      const [only, other] = symbols.readers.get(context.elements.get(id)?.name ?? "") ?? [];
      const { value, constant } = parameters.get(id)?.attributes ?? {};
      if (!isSbmlId(then) || only?.type !== "transition" || other || value === undefined || !constant) continue;
      const own = id.endsWith(`_${then}`) && !read.has(then) && !species.has(then) ? then : id;
      const { attributes, content } = take(id);
      read.add(own);
      locals.set(id, tag("localParameter", { ...attributes, id: own, constant: undefined }, content));
    }
    const local = (part: Expr) => (part.kind === "name" ? locals.get(part.name)?.attributes.id : undefined);
    const math = writeMathml(rewrite(law, (part) => (local(part) ? named(String(local(part))) : undefined)));
    return tag("kineticLaw", {}, math, listOf("LocalParameters", [...locals.values()]));
  }

  const compartments = new Set(definitions.compartments.map(({ attributes }) => attributes.id));
  return steps.flatMap((step) => {
    const { id, node } = step;
    const effects = effectsOf(step).filter((effect) => symbols.isCounted(effect.node));
    const [reactants, products] = (["takes", "gives"] as const).map((side) => {
      const moved = effects.filter((effect) => !isNumber(effect[side], 0));
      const list = side === "takes" ? "listOfReactants" : "listOfProducts";
      return withBoundary(
        step,
        list,
        moved.flatMap((effect) => mentions(step, list, effect.place, effect[side])),
      );
    });
    const [law, outline] = [lawOf(step), outlineOf(node)];
    const listed = new Set([...reactants, ...products].map(({ attributes }) => attributes.species));
    if (context.version === 1 && listed.size === 0) {
      parameters.set(id, marker.described(tag("parameter", { id, constant: false }), node));
      definitions.define("assignmentRule", id, law);
      return [];
    }
    const declared = children(outline, "listOfModifiers", "modifierSpeciesReference").map(
      ({ attributes }) => marker.idNow(attributes.get("species")) ?? "",
    );
    const influences = [...(outline ? [] : step.links.map(({ place }) => place)), ...namesIn(law)].filter(
      (each) => !listed.has(each),
    );
    const modifiers = [...declared, ...new Set(influences.filter((each) => !declared.includes(each)))].filter((each) =>
      species.has(each),
    );
    const compartment = marker.idNow(outline?.attributes.get("compartment"));
    const attributes = {
      id,
      reversible: node.reversible === true,
      fast: context.version === 1 ? node.fast === true : undefined,
      compartment: compartments.has(compartment) ? compartment : undefined,
    };
    const lists = [
      listOf("Reactants", reactants),
      listOf("Products", products),
      listOf(
        "Modifiers",
        modifiers.map((each) => tag("modifierSpeciesReference", { species: each })),
      ),
    ];
    return [marker.described(tag("reaction", attributes, lists, kineticLaw(law)), node)];
  });
}

function reportRegimes(context: WriteContext, steps: readonly Step[]): void {
  const stochastic = steps.map(({ node }) => node).filter(({ kind }) => kind === "stochastic");
  context.lose("SBML does not record that a transition is stochastic, so its simulator decides", stochastic);
  const differs = ({ parts }: Step) => printFormula(parts("stochastic")[0]) !== printFormula(parts("continuous")[0]);
  const counting = steps.filter(differs).map(({ node }) => node);
  context.lose("Mass action with a weight above 1 holds for the drawn kind of transition only", counting);
}
