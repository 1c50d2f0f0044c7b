import { NAME_CHARACTERS } from "../../engine/expr/spelling.ts";
import type { Constant, NetFunction, Observer } from "../../engine/net/net.ts";
import type { Values } from "../../engine/net/values.ts";
import type { XmlElement } from "../xml.ts";
import { type Alternatives, rowsAsSets, SetList, single } from "./alternatives.ts";
import { attribute, commentOf, type SnoopyDocument, sourceOf, tableOf, textOf } from "./document.ts";
import { splitOutside } from "./spelling.ts";
import { OBSERVER_CLASS, OWN_TRUTHS } from "./vocabulary.ts";

const PARAMETER = new RegExp(String.raw`[${NAME_CHARACTERS}]+(?=\s*(,|$))`, "gu");

export interface ConstantEntry extends Omit<Constant, "values"> {
  readonly element: XmlElement;
  readonly alternatives: Alternatives;
}

export function constantEntries(document: SnoopyDocument): ConstantEntry[] {
  const isFilledIn = ({ element, name, alternatives }: ConstantEntry) =>
    isComplete(document, element, name, alternatives.formulas.find(Boolean));
  const declared = (className: string) =>
    document
      .metadata(className)
      .map((element) => constantEntry(document, element))
      .filter(isFilledIn);
  const parameters = () =>
    ["Parameter", "Parameter, Continuous"].flatMap((name) => document.nodes.get(name) ?? []).map(parameterEntry);
  if (!document.coloured) return [...declared("Constant Class"), ...parameters().filter(isFilledIn)];
  // A coloured net carries stale copies of its constants, from earlier ways of storing them.
  const live = [document.fuzzy ? declared("Constant Class") : [], declared("Constant Class1")].find(
    (list) => list.length,
  );
  if (live) return live;
  const [element] = document.metadata("Constant Class");
  const old = tableOf(element, "ConstantList").rows.map(([name, type, value = "", comment, group]) => ({
    element,
    name,
    ...commentOf(comment),
    type: typeOf(document, element, name, type),
    group: group || "all",
    alternatives: single(value),
  }));
  return [...old, ...parameters()].filter(isFilledIn);
}

/** Snoopy keeps blank declarations, which say nothing. One with only a name or only a formula is reported. */
function isComplete(document: SnoopyDocument, element: XmlElement, name = "", formula = ""): boolean {
  if (Boolean(name) !== Boolean(formula)) {
    document.lose(element, "Declarations that lack a name or a formula are left out", name || formula);
  }
  return Boolean(name && formula);
}

function typeOf(document: SnoopyDocument, element: XmlElement, name: string, word = ""): Constant["type"] {
  if (word === "int" || word === "bool") return word;
  if (!/^(double|TFN|)$/.test(word)) document.lose(element, `The type "${word}" is read as double`, name);
  return "double";
}

function constantEntry(document: SnoopyDocument, element: XmlElement): ConstantEntry {
  const isBool = attribute(element, OWN_TRUTHS) !== undefined;
  const [name, type] = [textOf(element, "Name"), isBool ? "bool" : textOf(element, "Type")];
  let alternatives = rowsAsSets(tableOf(element, isBool ? OWN_TRUTHS : "ValueList"));
  if (type === "TFN") {
    document.lose(element, "Fuzzy numbers are not supported, so these constants have their most plausible value", name);
    const peaks = alternatives.formulas.map((formula) => splitOutside(formula, ",")[1] ?? formula);
    alternatives = { ...alternatives, formulas: peaks };
  }
  const group = textOf(element, "Group") || "all";
  return { element, name, ...commentOf(element), type: typeOf(document, element, name, type), group, alternatives };
}

function parameterEntry(element: XmlElement): ConstantEntry {
  let alternatives = rowsAsSets(tableOf(element, "ParameterList"));
  if (alternatives.formulas.length === 0) {
    // The oldest files have `shown#first;second;...`.
    const [shown, list] = textOf(element, "Marking").split("#");
    const formulas = (list || shown).split(";").map((value) => value.trim());
    while (formulas.at(-1) === "") formulas.pop();
    alternatives = { sets: formulas.map(() => ""), formulas, active: 0 };
  }
  const name = textOf(element, "Name");
  return { element, name, ...commentOf(element), type: "double", group: "parameter", alternatives };
}

export function readConstants(
  document: SnoopyDocument,
  found: readonly ConstantEntry[],
): { constants: Constant[]; valueSets: string[]; selected: NonNullable<Values["valueSets"]> } {
  const sets = new SetList();
  const rows = found.map((entry) => ({ ...entry, entries: sets.add(entry.alternatives) }));
  const selected = [...new Set(rows.map(({ group }) => group))].flatMap((group) => {
    const set = sets.selected(rows.filter((row) => row.group === group));
    return set ? [{ group, set }] : [];
  });
  const constants = rows.map(({ element, alternatives: _, entries, ...constant }) => {
    document.sourceMap.add({ type: "constant", name: constant.name }, element);
    return { ...constant, values: entries };
  });
  return { constants, valueSets: sets.names, selected };
}

export function readFunctions(document: SnoopyDocument): NetFunction[] {
  const declared = document.metadata("Function Class").map((element) => {
    const parameters = textOf(element, "Parameter").match(PARAMETER) ?? [];
    return { element, parameters: [...parameters], body: textOf(element, "Body") };
  });
  const tables = (document.nodes.get("LookupTable") ?? []).map((element) => {
    const pairs = tableOf(element, "MapList").rows.filter(([x, y]) => x && y);
    const otherwise = textOf(element, "DefaultValue") || "0";
    const cases = pairs.map(([x, y]) => `${y}, x == ${x}, `).join("");
    return { element, parameters: ["x"], body: cases ? `piecewise(${cases}${otherwise})` : otherwise };
  });
  return [...declared, ...tables].flatMap(({ element, parameters, body }) => {
    const name = textOf(element, "Name");
    // In a coloured net the element may instead hold the table of colour functions.
    if (attribute(element, "FunctionList") || !isComplete(document, element, name, body)) return [];
    const returns = textOf(element, "Return");
    if (/^(int|bool)$/.test(returns)) document.lose(element, "These functions now return any number, unrounded", name);
    document.sourceMap.add({ type: "function", name }, element, { body: sourceOf(element, "Body") });
    return [{ name, ...commentOf(element), parameters, body }];
  });
}

export function readObservers(document: SnoopyDocument): Observer[] {
  for (const element of document.metadata("Auxiliary Variables Class")) {
    for (const [name] of tableOf(element, "AuxiliaryVariableList").rows) {
      if (name) document.lose(element, "Auxiliary variables are not read; declare observers for them", name);
    }
  }
  return [...document.metadata(OBSERVER_CLASS), ...document.metadata("Observer Class")].flatMap((element) => {
    const [name, formula, alias] = ["Name", "Body", "Alias"].map((field) => textOf(element, field));
    if (!isComplete(document, element, name, formula)) return [];
    document.sourceMap.add({ type: "observer", name }, element, { formula: sourceOf(element, "Body") });
    return [{ name, ...commentOf(element), formula, ...(alias && { alias }) }];
  });
}
