import type { Description } from "../../engine/net/net.ts";
import { child, type XmlElement } from "../xml.ts";
import { type Tag, tag, writeElement } from "../xml-writer.ts";
import { listed, numeric } from "./attributes.ts";
import { asTag, marked, marksOf, withoutBlanks } from "./markup.ts";
import type { Quantity } from "./model.ts";
import type { Translator } from "./translator.ts";
import { MODEL_UNITS, quotient, UnitTable } from "./unit-table.ts";

/** The parts of an element that the net has no element for. The members of the lists that are not here have their own. */
const PARTS = new Map([
  ["reaction", ["listOfReactants", "listOfProducts", "listOfModifiers", "kineticLaw"]],
  ["kineticLaw", ["listOfLocalParameters"]],
  ["event", ["trigger", "delay", "priority", "listOfEventAssignments"]],
  ["listOfEventAssignments", ["eventAssignment"]],
  ["listOfReactants", ["speciesReference"]],
  ["listOfProducts", ["speciesReference"]],
  ["listOfModifiers", ["modifierSpeciesReference"]],
]);

/**
 * Describes the net's elements, and gives the net's own description. `Description.sbml` is an outline of the SBML
 * element in Level 3's words: the attributes that no formula shows, and the marks of its parts, rules and initial
 * assignment. Its ids stay those of the file, so that a part finds its species after a rename.
 */
export function describe(translator: Translator, root: XmlElement, level: number): Description {
  const { model, draft, names } = translator;
  const text = (at: XmlElement, name: string) => at.attributes.get(name)?.trim();
  const units = new UnitTable(listed(model.at, "listOfUnitDefinitions"));
  const usual = (name: string) => text(model.at, name) ?? (level < 3 ? MODEL_UNITS.get(name) : undefined);
  const time = units.text(usual("timeUnits"));
  const arcless = (id = "") => model.quantities.get(id)?.species?.boundary && translator.isSet(id);

  function outline(at: XmlElement, name = at.name, isRepeated = false): Tag[] {
    const [species, variable] = [text(at, "species"), name === "eventAssignment" ? text(at, "variable") : undefined];
    // A reference with an id is a quantity, which keeps the marks itself.
    const marks = name === "speciesReference" && at.attributes.has("id") ? {} : marksOf(at);
    const inner = partsOf(at);
    const stoichiometry =
      name === "speciesReference" && (arcless(species) || isRepeated) ? (text(at, "stoichiometry") ?? 1) : undefined;
    const matters = name === "modifierSpeciesReference" || name === "rateRule" || arcless(species) || isRepeated;
    if (!matters && inner.length === 0 && Object.keys(marks).length === 0) return [];
    return [marked(tag(name, { species, variable, stoichiometry }, inner), marks)];
  }

  function partsOf(at: XmlElement): Tag[] {
    return at.children.flatMap((part) => {
      const name = part.name === "listOfParameters" ? "listOfLocalParameters" : part.name;
      const isTwin = (other: XmlElement) => other !== part && text(other, "species") === text(part, "species");
      const isRepeated = name === "speciesReference" && at.children.some(isTwin);
      return PARTS.get(at.name)?.includes(name) ? outline(part, name, isRepeated) : [];
    });
  }

  function add(name: string, description: Description): void {
    const given = withoutBlanks(description);
    if (Object.keys(given).length > 0) draft.descriptions.set(name, given);
  }

  const outlined = (own: Tag) =>
    own.content.length > 0 || Object.values(own.attributes).some((value) => value !== undefined)
      ? writeElement(own)
      : undefined;

  function unitOf({ kind, at }: Quantity): string | undefined {
    if (kind === "species")
      return units.text(text(at, "substanceUnits") ?? text(at, "units") ?? usual("substanceUnits"));
    const extension = ["", "lengthUnits", "areaUnits", "volumeUnits"][numeric(at, "spatialDimensions") ?? 3];
    return units.text(text(at, "units") ?? (kind === "compartment" ? usual(extension) : undefined));
  }

  for (const quantity of model.quantities.values()) {
    const { id, kind, species, at } = quantity;
    // PEtab adds quantities that the file does not have.
    if (at === model.at) continue;
    const setters = {
      initialAssignment: model.initialAssignments,
      assignmentRule: model.assignmentRules,
      rateRule: model.rateRules,
    };
    const rules = Object.entries(setters).flatMap(([name, formulas]) => {
      const formula = formulas.get(id);
      return formula ? outline(formula.at, name) : [];
    });
    const attributes = {
      id: kind !== "parameter" || translator.setByEvents.has(id) ? id : undefined,
      units: text(at, "substanceUnits") ?? text(at, "units"),
      spatialDimensions: text(at, "spatialDimensions"),
      hasOnlySubstanceUnits: species?.countsAmount,
      boundaryCondition: species?.boundary,
      constant: species && quantity.constant === true,
    };
    const [marks, unit] = [marksOf(at), unitOf(quantity)];
    const sbml = outlined(tag(kind === "stoichiometry" ? "speciesReference" : kind, attributes, rules));
    add(names.of(id), { ...marks, unit, sbml });
    const compartment = species && model.quantities.get(species.compartment);
    if (!compartment) continue;
    const concentration = { label: marks.label, unit: quotient(unit, unitOf(compartment)) };
    add(translator.derived(id, "conc"), concentration);
    if (translator.holdsConcentration(id)) add(translator.derived(id, "column"), concentration);
  }
  for (const { id, at, localParameters } of model.reactions) {
    const unit = quotient(units.text(usual("extentUnits")), time);
    const own = tag("reaction", { compartment: text(at, "compartment") }, partsOf(at));
    // The observer of two directions is known as a reaction by its outline alone.
    const sbml = draft.observers.has(names.of(id)) ? writeElement(own) : outlined(own);
    for (const name of translator.derivedFrom(id)) add(name, { unit });
    add(names.of(id), { ...marksOf(at), unit, sbml });
    for (const local of localParameters) {
      const sbml = outlined(tag("localParameter", { id: local.id, units: text(local.at, "units") }));
      add(translator.localNames.get(`${id}.${local.id}`) ?? "", { ...marksOf(local.at), unit: unitOf(local), sbml });
    }
  }
  for (const each of [...model.events, ...(model.algebraicRules ?? []), ...model.functions.values()]) {
    const sbml = outlined(tag(each.at.name, {}, partsOf(each.at)));
    add(translator.nameOf(each), { ...marksOf(each.at), label: each.title, sbml });
  }

  const constraints = listed(model.at, "listOfConstraints").map((at) => {
    const [math, message] = [child(at, "math"), child(at, "message")];
    const parts = [
      math && asTag(math),
      message &&
        tag(
          "message",
          {},
          message.children.map((part) => asTag(part)),
        ),
    ];
    return marked(tag("constraint", {}, parts), marksOf(at));
  });
  const lists = model.at.children.filter((at) => at.name.startsWith("listOf") && at.namespace === model.at.namespace);
  const declared = [...MODEL_UNITS.keys()].map((name) => [
    name,
    /^(area|len)/.test(name) ? text(model.at, name) : usual(name),
  ]);
  const parts = [outline(root), lists.map((list) => outline(list)), units.definitions, constraints];
  const sbml = outlined(tag("model", Object.fromEntries(declared), parts));
  return withoutBlanks({ ...marksOf(model.at), unit: time, sbml });
}
