import type { Model, StatementReader } from "./model.ts";

/** Modules are never nested so deeply. */
const LONGEST_PATH = 100;

/** Passes over the rest of a statement, and names it as a loss. */
export function skip(model: Model, message: string, name: string): undefined {
  const { scanner } = model;
  model.lose(message, name, scanner.peek().offset);
  // A list of addresses goes on in the next line.
  while (!scanner.ends()) if (scanner.take().text === ",") scanner.skipLineEnds();
}

/** Takes a statement about the model itself, an annotation, or a property such as `S.sboTerm`, if it is one. */
export function readDescription(statements: StatementReader, words: readonly string[]): boolean {
  const { scanner, model, prefix } = statements;
  const length = words.findIndex((word, i) => i % 2 === 1 && word !== ".");
  const path = words.slice(0, length < 0 ? undefined : length).filter((word) => word !== ".");
  const [verb, object] = words.slice(length);
  const isModel = path[0] === "model" || (statements.modules.has(path[0]) && !model.find(prefix + path[0]));
  const owners = path.slice(0, LONGEST_PATH).map((_, i) => model.find(prefix + path.slice(0, i + 1).join(".")));
  const last = owners.findIndex((owner) => owner?.kind !== "submodule");
  const property = last < 0 ? "" : path.slice(last + 1).join(".");
  const owner = () =>
    isModel ? model.self : statements.entity(path.slice(0, last + 1).join("."), scanner.peek().offset);
  const isUnit = model.units.has(path[0]) && !owners[0];
  if (verb === "is" && object === '"' && !property && (isModel || isUnit)) {
    scanner.next += length + 1;
    statements.moduleLabels.set(path[0], scanner.take().text);
  } else if (property === "conversionFactor" && verb === "=") {
    if (isModel && prefix) throw scanner.error("The conversion factor of a submodule is not supported");
    const entity = owner();
    scanner.next += length + 1;
    entity.conversionFactor = statements.named().name;
  } else if (property === "sboTerm" && !isModel && !isUnit && /^\d{1,7}$/.test(words.at(-1) ?? "")) {
    owner().sbo = `SBO:${words.at(-1)?.padStart(7, "0")}`;
    scanner.next += words.length;
  } else if (property && (owners[0] || isModel || isUnit || path[0] === "layout")) {
    skip(model, "These properties are left out", property);
  } else if (length > 0 && verb !== "is" && words.includes('"') && scanner.seesName(length)) {
    skip(model, `The ${verb === "notes" ? verb : "annotations"} of these are left out`, path.join("."));
  } else return false;
  return true;
}
