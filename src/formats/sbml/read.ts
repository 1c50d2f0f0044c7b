import { named } from "../../engine/expr/expr.ts";
import { createNet } from "../../engine/net/net.ts";
import type { Files } from "../files.ts";
import type { ModelFile } from "../model-file.ts";
import { unreadParts } from "../unread.ts";
import { child, errorAt, requiredAttribute, warningAt, type XmlElement } from "../xml.ts";
import { readDocument } from "./document.ts";
import { addEvents } from "./events.ts";
import type { SbmlModel } from "./model.ts";
import { addQuantities } from "./quantities.ts";
import { addReactions } from "./reactions.ts";
import { Translator } from "./translator.ts";
import { amountUnitOf } from "./units.ts";
import { isPackageOf, screen } from "./unsupported.ts";
import { SBML_WORDS } from "./vocabulary.ts";

/** Reads SBML Levels 1 to 3 core as an ordinary net. What a net cannot express is refused by name. */
export const readSbml = (root: XmlElement, _files?: Files, _path?: string): ModelFile => translateSbml(root).file;

/** For a format that refers to a model by its ids, and may `amend` it first. */
export function translateSbml(root: XmlElement, amend = (model: SbmlModel) => model) {
  const level = requiredAttribute(root, "level").trim();
  if (!["1", "2", "3"].includes(level)) throw errorAt(root, `SBML Level ${level} is not supported, only 1 to 3`);
  const element = child(root, "model");
  if (!element) throw errorAt(root, "This SBML file has no <model>");
  const skipped = screen(root, element);
  const model = amend(readDocument(element, Number(level), skipped));
  const translator = new Translator(model);
  const { draft } = translator;

  addQuantities(translator);
  addReactions(translator);
  for (const { name, rate } of draft.transitions.values()) draft.showInfluence(draft.placesRead(rate), name);
  addEvents(translator);
  for (const { name, marking } of draft.places.values()) {
    const value = draft.initialValue(marking);
    if (value < 0 || !Number.isFinite(value)) draft.markSigned(name);
  }
  keepIdsAsColumns(translator);

  const columns = defaultColumns(translator);
  const amountUnit = amountUnitOf(model, Number(level));
  const net = createNet({
    name: model.id,
    ...(model.title && { comment: model.title }),
    ...draft.finish(),
    ...(amountUnit && { amountUnit }),
    ...(columns.length > 0 && { defaultColumns: columns }),
  });
  const losses = [...unreadParts(root, SBML_WORDS, (uri) => isPackageOf(root, uri)), ...skipped, ...translator.losses];
  return { file: { net, losses }, translator };
}

function keepIdsAsColumns(translator: Translator): void {
  const { model, draft, names, losses } = translator;
  for (const [id, name] of names.changed) {
    if (model.functions.has(id)) continue;
    draft.addObserver({ name: translator.derived(id, "id"), alias: id, formula: named(name) });
    const at = model.quantities.get(id)?.at ?? model.at;
    losses.push(
      warningAt(at, `${id} cannot be a name in this net, so it is called ${name}; its column is still ${id}`),
    );
  }
}

/** The species and whatever else has a course of its own; failing those, every value. */
function defaultColumns({ model, names, setByEvents }: Translator): string[] {
  const all = [...model.quantities.values()];
  const others = all.filter(({ id, species }) => !species && (model.rateRules.has(id) || setByEvents.has(id)));
  const shown = [...all.filter(({ species }) => species), ...others];
  return (shown.length > 0 ? shown : all).map(({ id }) => names.of(id));
}
