import { lossOf } from "../../engine/convert/losses.ts";
import { named } from "../../engine/expr/expr.ts";
import { createNet } from "../../engine/net/net.ts";
import { filesGiven } from "../files.ts";
import { unreadParts } from "../unread.ts";
import { child, errorAt, requiredAttribute, warningAt, type XmlElement } from "../xml.ts";
import { flattened } from "./comp/flatten.ts";
import { describe } from "./describe.ts";
import { readDocument } from "./document.ts";
import { addEvents } from "./events.ts";
import type { SbmlModel } from "./model.ts";
import { addQuantities } from "./quantities.ts";
import { addReactions } from "./reactions.ts";
import { Translator } from "./translator.ts";
import { amountUnitOf } from "./units.ts";
import { isPackageOf, screen } from "./unsupported.ts";
import { SBML_WORDS } from "./vocabulary.ts";

/**
 * SBML Levels 1 to 3, with the packages comp and distrib, as an ordinary net. What a net cannot express is refused by
 * name. External models come from `files`, among which this one has the `path`. A format that refers to a model by its
 * ids may `amend` it first.
 */
export function translateSbml(
  root: XmlElement,
  amend = (model: SbmlModel) => model,
  files = filesGiven([]),
  path = "",
) {
  const level = Number(requiredAttribute(root, "level"));
  if (![1, 2, 3].includes(level)) {
    throw errorAt(root, `SBML Level ${root.attributes.get("level")} is not supported, only 1 to 3`);
  }
  const main = child(root, "model");
  if (!main) throw errorAt(root, "This SBML file has no <model>");
  const flat = flattened(root, main, files, path);
  const skipped = [...screen(root, flat.model), ...flat.losses];
  const model = amend(readDocument(flat.model, level, skipped));
  const translator = new Translator(model);
  const { draft } = translator;

  addQuantities(translator);
  addReactions(translator);
  for (const { name, rate } of draft.transitions.values()) draft.showInfluence(draft.placesRead(rate ?? []), name);
  addEvents(translator);
  for (const rule of model.algebraicRules ?? [])
    draft.constraints.set(translator.nameOf(rule), translator.translate(rule.formula));
  for (const { name, marking } of draft.places.values()) {
    const value = draft.initialValue(marking);
    if (value < 0 || !Number.isFinite(value)) draft.markSigned(name);
  }
  const guessed = [...translator.solved].filter(
    (id) => level === 1 || model.quantities.get(id)?.constant === undefined,
  );
  skipped.push(
    ...lossOf("The file does not say what is constant, so the algebraic rules are taken to determine", guessed),
  );
  keepIdsAsColumns(translator);
  const remarked = translator.resolveCalls
    .declareRest()
    .filter(({ at }) => child(at, "notes") ?? child(at, "annotation"));
  skipped.push(
    ...lossOf(
      "The net has no function for these, so their notes and annotations are lost",
      remarked.map(({ id }) => id),
    ),
  );
  for (const each of [...model.quantities.values(), ...model.reactions, ...model.events]) {
    const page = flat.pages.get(each.at);
    if (page)
      for (const name of [translator.nameOf(each), ...translator.derivedFrom(each.id)]) draft.pages.set(name, page);
  }

  const columns = defaultColumns(translator);
  const amountUnit = amountUnitOf(model, level);
  const description = describe(translator, root, level);
  const { subnets } = flat;
  const net = createNet({
    name: model.id,
    ...(model.title && model.title !== model.id && { comment: model.title }),
    ...(Object.keys(description).length > 0 && { description }),
    ...draft.finish(subnets.length > 0),
    ...(amountUnit && { amountUnit }),
    ...(columns.length > 0 && { defaultColumns: columns }),
    ...(subnets.length > 0 && { subnets }),
  });
  const read = { ...root, children: root.children.map((each) => (each === main ? flat.model : each)) };
  const losses = [...unreadParts(read, SBML_WORDS, (uri) => isPackageOf(root, uri)), ...skipped, ...translator.losses];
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
function defaultColumns({ model, names, setByEvents, solved }: Translator): string[] {
  const all = [...model.quantities.values()];
  const others = all.filter(
    ({ id, species }) => !species && (model.rateRules.has(id) || setByEvents.has(id) || solved.has(id)),
  );
  const shown = [...all.filter(({ species }) => species), ...others];
  return (shown.length > 0 ? shown : all).map(({ id }) => names.of(id));
}
