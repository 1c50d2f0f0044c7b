import { patched } from "../../engine/edit/update.ts";
import { type Net, namesOf } from "../../engine/net/net.ts";
import { InputError, isStackOverflow, type Problem } from "../../engine/problem.ts";
import type { ModelFile } from "../model-file.ts";
import { readSbml } from "../sbml/read.ts";
import { SourceMap } from "../source-map.ts";
import { SbmlDocument } from "./document.ts";
import { flatten } from "./modules.ts";

export interface AntimonyFile extends ModelFile {
  /** What the text uses, but gives no value. */
  readonly open: ReadonlySet<string>;
}

function translated(document: SbmlDocument): ModelFile {
  try {
    return readSbml(document.root());
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    throw document.model.scanner.error("Too many of the model's definitions each wait for the next", 0);
  }
}

/**
 * Reads Antimony by way of the SBML that it stands for. A parameter without a value is left undeclared. What has no
 * name gets none of those that are `taken`.
 */
export function readAntimony(text: string, taken: ReadonlySet<string> = new Set()): AntimonyFile {
  const model = flatten(text, taken);
  const document = new SbmlDocument(model);
  const entities = new Map([...model.entities.values()].map((entity) => [document.id(entity.name), entity]));
  if (entities.size === 0) throw new InputError("This Antimony defines nothing", { line: 1, column: 1 });
  const file = translated(document);
  const valueless = [...entities].filter(
    ([, { kind, value, rule }]) => (!kind || kind === "species") && !value && !rule,
  );
  const open = new Set(valueless.map(([id]) => id));
  for (const [id, { kind, at }] of valueless)
    if (kind) model.lose("These species have no value, and start at 0", id, at);

  const { places, transitions, constants, observers } = file.net;
  const { everywhere } = document;
  const dropped = new Set([everywhere, ...namesOf(constants).filter((name) => open.has(name))]);
  const sources = new SourceMap();
  const located = <T extends Pick<Net, "name" | "comment">>(
    type: "place" | "transition" | "constant" | "observer",
    items: readonly T[],
  ) =>
    items.map((item) => {
      const entity = entities.get(item.name) ?? entities.get(item.name.replace(/_[a-z]+$/, ""));
      if (entity)
        sources.add({ type, name: item.name }, model.scanner.positionOf((entity.rule ?? entity.value ?? entity).at));
      return entity?.comment && type !== "observer" ? { ...item, comment: entity.comment } : item;
    });
  const columns = file.net.defaultColumns?.filter((name) => !dropped.has(name));
  const net = patched(file.net, {
    places: located("place", places),
    transitions: located("transition", transitions),
    constants: located(
      "constant",
      constants.filter(({ name }) => !dropped.has(name)),
    ),
    // Outside any compartment, a concentration is the amount.
    observers: located(
      "observer",
      observers.filter(({ formula }) => !formula.endsWith(`/${everywhere}`)),
    ),
    defaultColumns: columns?.length ? columns : undefined,
  });
  const stillHolds = ({ message }: Problem) =>
    !dropped.has(/^The parameter (\S+) has no initial/.exec(message)?.[1] ?? "");
  return { net, open, losses: [...model.losses.problems, ...file.losses.filter(stillHolds)], locate: sources.locate };
}
