import { NAME_CHARACTERS, NAME_PATTERN } from "../../engine/expr/spelling.ts";
import { fromEquation } from "../../engine/net/equation.ts";
import { PLACE_KINDS, type PlaceKind } from "../../engine/net/net.ts";
import { didYouMean, nearest } from "../../engine/suggest.ts";
import type { Draft } from "./draft.ts";
import { readOptions } from "./options.ts";
import type { Scanner, Span } from "./scanner.ts";
import { DEFAULT_GROUP, SECTIONS } from "./syntax.ts";

export function readConstants(draft: Draft): void {
  const { scanner } = draft;
  draft.valueSets = draft.setNames("valuesets", draft.valueSets);
  let group = DEFAULT_GROUP;
  // A misspelt section is taken for a group, and shows only in what follows it.
  let suspect: Span | undefined;
  while (draft.nextEntry()) {
    const label = scanner.attempt(() => {
      const name = scanner.optionalName();
      return name && scanner.accept(":") && name;
    });
    if (label) {
      group = label.text;
      if (nearest(group, SECTIONS)) suspect = label;
      continue;
    }
    const type = scanner.keyword("int", "double", "bool");
    if (!type && suspect) throw unknownLabel(scanner, suspect, []);
    if (!type) throw scanner.expected("int, double or bool before the constant's name");
    suspect = undefined;
    const name = scanner.name("the constant's name");
    const described = readOptions(scanner, name.text);
    let values: Span[] = [{ text: "", at: name.at }];
    if (!scanner.sees(";")) {
      scanner.expect("=", `after ${name.text}`);
      const listed = scanner.accept("[");
      values = listed ? draft.bySet("]", draft.valueSets, "valuesets") : [scanner.formula(";")];
      if (listed) scanner.expect("]", `after the values of ${name.text}`);
    }
    const declared = draft.declare("constant", name, { values: values[0] });
    draft.constants.push({ ...declared, ...described, type, group, values: values.map(({ text }) => text) });
  }
}

function readParameters<T>(scanner: Scanner, name: Span, read: () => T): T[] {
  const parameters: T[] = [];
  scanner.expect("(", `after ${name.text}`);
  if (scanner.accept(")")) return parameters;
  do parameters.push(read());
  while (scanner.accept(","));
  scanner.expect(")", `after the parameters of ${name.text}`);
  return parameters;
}

/** A name that may have a type before it. */
function typedName(scanner: Scanner, what: string): { type?: Span; name: Span } {
  const first = scanner.name(what);
  const second = scanner.optionalName();
  return second ? { type: first, name: second } : { name: first };
}

/** `= formula` or `{ formula }`. */
function readBody(scanner: Scanner, name: Span): Span {
  if (scanner.accept("=")) return scanner.formula(";");
  scanner.expect("{", `or "=" before the body of ${name.text}`);
  const body = scanner.formula("}");
  scanner.expect("}", `after the body of ${name.text}`);
  return body;
}

export function readFunctions(draft: Draft): void {
  const { scanner } = draft;
  while (draft.nextEntry()) {
    const { name, type } = typedName(scanner, "a function's name");
    const typed = readParameters(scanner, name, () => typedName(scanner, "a parameter"));
    for (const word of [type, ...typed.map((parameter) => parameter.type)]) {
      if (!word || word.text === "double") continue;
      const message = `Functions work on real numbers, so the type ${word.text} was ignored in`;
      draft.losses.add(scanner.positionOf(word.at), message, name.text);
    }
    const parameters = typed.map((parameter) => parameter.name.text);
    const body = readBody(scanner, name);
    draft.functions.push({ ...draft.declare("function", name, { body }), parameters, body: body.text });
  }
}

export function readColourSets(draft: Draft): void {
  const { scanner } = draft;
  while (draft.nextEntry()) {
    const { type: word, name } = typedName(scanner, "a colour set's name");
    const type = (["enum", "string", "index"] as const).find((known) => known === word?.text);
    if (word && !type && word.text !== "int" && word.text !== "bool") {
      throw scanner.error(`Expected enum, string or index before ${name.text}, but found "${word.text}"`, word.at);
    }
    scanner.expect("=", `after ${name.text}`);
    const definition = scanner.formula(";");
    // Names in a range of whole numbers can only be constants.
    if (!type && /^\{\s*\d+\s*\.\.[^"]*$/.test(definition.text)) {
      const names = definition.text.matchAll(new RegExp(`(?<![${NAME_CHARACTERS}])${NAME_PATTERN}\\s*\\(?`, "gu"));
      for (const { 0: text, index } of names) {
        if (!text.endsWith("(")) draft.usedConstants.push({ text: text.trim(), at: definition.at + index });
      }
    }
    const declared = draft.declare("colourSet", name, { definition });
    draft.colourSets.push({ ...declared, definition: definition.text, ...(type && { type }) });
  }
}

export function readVariables(draft: Draft): void {
  const { scanner } = draft;
  while (draft.nextEntry()) {
    const colourSet = scanner.name("a colour set");
    scanner.expect(":", `between the colour set ${colourSet.text} and its variable`);
    const nextName = () => scanner.name("a variable's name");
    let name = nextName();
    for (; scanner.accept(","); name = nextName()) {
      draft.record({ type: "variable", name: name.text }, name.at, { colourSet });
      draft.variables.push({ name: name.text, colourSet: colourSet.text });
    }
    draft.variables.push({ ...draft.declare("variable", name, { colourSet }), colourSet: colourSet.text });
  }
}

export function readColourFunctions(draft: Draft): void {
  const { scanner } = draft;
  while (draft.nextEntry()) {
    const returns = scanner.name("the function's result type");
    const name = scanner.name("the function's name after its result type");
    const parameters = readParameters(scanner, name, () => ({
      colourSet: scanner.name("a parameter's colour set").text,
      name: scanner.name("a parameter's name after its colour set").text,
    }));
    const body = readBody(scanner, name);
    const declared = draft.declare("colourFunction", name, { body, returns });
    draft.colourFunctions.push({ ...declared, returns: returns.text, parameters, body: body.text });
  }
}

/** Explains a `word:` that is neither one of `labels` nor a section. */
export function unknownLabel(scanner: Scanner, word: Span, labels: readonly string[]): Error {
  const hint = didYouMean(word.text, [...labels, ...SECTIONS]);
  return scanner.error(`There is no section or kind called ${word.text}.${hint}`, word.at);
}

export function readPlaces(draft: Draft): void {
  const { scanner } = draft;
  let kind: PlaceKind = draft.netClass === "cpn" ? "continuous" : "discrete";
  while (draft.nextEntry()) {
    const label = draft.label(...PLACE_KINDS);
    if (label) {
      kind = label;
      continue;
    }
    const { type: colourSet, name } = typedName(scanner, "a place's name");
    if (scanner.sees(":")) throw unknownLabel(scanner, name, PLACE_KINDS);
    if (colourSet && !draft.coloured) {
      const remedy = `A place has a colour set only in a coloured net, such as col${draft.netClass}`;
      throw scanner.error(`Expected "=" after ${colourSet.text}. ${remedy}`, name.at);
    }
    const flags: { fixed?: true; signed?: true; solved?: true } = {};
    const described = readOptions(scanner, name.text, ["fix", "signed", "solved"], () => {
      const flag = scanner.keyword("fix", "fixed", "signed", "solved");
      if (flag) flags[flag === "fix" ? "fixed" : flag] = true;
      return flag;
    });
    scanner.expect("=", `and a marking after ${name.text}`);
    const marking = scanner.formula(";");
    const declared = draft.declare("place", name, { marking, colourSet });
    draft.places.push({
      ...declared,
      kind,
      marking: marking.text,
      ...flags,
      ...described,
      ...(colourSet && { colourSet: colourSet.text }),
    });
  }
}

export function readObservers(draft: Draft): void {
  const { scanner } = draft;
  while (draft.nextEntry()) {
    if (draft.label("place", "transition")) continue;
    const name = scanner.name("an observer's name");
    if (scanner.sees(":")) throw unknownLabel(scanner, name, ["place", "transition"]);
    let alias: Span | undefined;
    const described = readOptions(scanner, name.text, ["alias"], () => {
      if (!scanner.keyword("alias")) return false;
      alias = scanner.name("the alias, in double quotes");
      return true;
    });
    scanner.expect("=", `and a formula after ${name.text}`);
    const formula = scanner.formula(";");
    const declared = draft.declare("observer", name, { formula, alias });
    draft.observers.push({ ...declared, ...described, formula: formula.text, ...(alias && { alias: alias.text }) });
  }
}

export function readConstraints(draft: Draft): void {
  const { scanner } = draft;
  while (draft.nextEntry()) {
    const name = scanner.name("a constraint's name");
    const described = readOptions(scanner, name.text);
    if (!scanner.accept(":"))
      throw scanner.expected(`":" after ${name.text}`, " Write a constraint as name : A + B = 10;");
    const { text, at } = scanner.formula(";");
    const { formula, offsetOf } = fromEquation(text);
    const declared = draft.declare("constraint", name, { formula: { text, at, offsetOf } });
    draft.constraints.push({ ...declared, ...described, formula });
  }
}

export function readColumns(draft: Draft): void {
  const { scanner } = draft;
  draft.defaultColumns ??= [];
  if (scanner.accept(";")) return;
  do draft.defaultColumns.push(scanner.name("a column's name").text);
  while (scanner.accept(","));
  scanner.expect(";", "after the columns");
}
