import type { NetChange, Rename } from "../engine/edit/change.ts";
import { alikeButDrawing } from "../engine/net/alike.ts";
import type { Net } from "../engine/net/net.ts";
import { sourceFor } from "../formats/andl/rewrite.ts";
import { readingOf } from "../formats/data/table.ts";
import { reactionsFor } from "../formats/reactions/write.ts";
import { logOf } from "./from-model.ts";
import { type Cell, kindOf } from "./kinds/index.ts";
import { cellsOf, type Notebook } from "./notebook.ts";
import { NetRenamer } from "./renamer.ts";
import { modelNameOf, refsOf } from "./resolve.ts";

/** Data call `A` under a condition `A_control`, which is renamed with `A` unless the net has that name too. */
function withConditions(renames: readonly Rename[], net: Net, notebook: Notebook, model: string): readonly Rename[] {
  if (renames.length === 0) return renames;
  const endings = cellsOf(notebook, "data")
    .flatMap((cell) => (cell.model === model && readingOf(cell, net).table?.series) || [])
    .flatMap(({ name, observes }) => name.slice((observes?.column ?? name).length) || []);
  const named = [...net.places, ...net.transitions, ...net.constants, ...net.observers];
  const taken = new Set([...named.map(({ name }) => name), ...renames.map(({ from }) => from)]);
  return renames.flatMap((rename) => [
    rename,
    ...[...new Set(endings)]
      .map((ending) => ({ ...rename, from: rename.from + ending, to: rename.to + ending }))
      .filter(({ type, from }) => type === "name" && !taken.has(from)),
  ]);
}

/** Applies an edit of a model cell's net, and carries its renames into the cells that use that model. */
export function changeNet(notebook: Notebook, model: string, { net, renames, log }: NetChange): Notebook {
  const users = new Set([
    model,
    ...notebook.cells.filter((cell) => modelNameOf(cell) === model).map(({ name }) => name),
  ]);
  // A figure names what its views show.
  const views = cellsOf(notebook, "view").filter(({ sources }) => sources.some((source) => users.has(source)));
  for (const { name } of views) users.add(name);
  const takesNet = (cell: Cell) => kindOf(cell).slots.some(({ port }) => port === "net");
  const hasOtherNames = (name: string) =>
    !users.has(name) && notebook.cells.some((cell) => cell.name === name && takesNet(cell));
  const renamer = new NetRenamer(
    withConditions(renames, net, notebook, model),
    net,
    (name) => users.has(name),
    hasOtherNames,
  );

  /** A cell with a net of its own has that net's names, whatever else it takes. */
  function follow(cell: Cell): Cell {
    const takes = modelNameOf(cell) === undefined && refsOf(cell).some((ref) => users.has(ref.cell));
    return takes || users.has(cell.name) ? kindOf(cell).rename(cell, renamer) : cell;
  }

  const cells = notebook.cells.map((cell) => {
    if (cell.kind !== "model" || cell.name !== model) return renames.length > 0 ? follow(cell) : cell;
    const entries = logOf(log);
    const source = cell.source && (alikeButDrawing(net, cell.net) ? cell.source : sourceFor(net, cell.source));
    const isStale = cell.reactions && !cell.reactions.base && !alikeButDrawing(net, cell.net);
    const reactions = isStale ? reactionsFor(net, cell.reactions.text, renames) : cell.reactions;
    return { ...cell, net, source, reactions, log: entries ? [...(cell.log ?? []), ...entries] : cell.log };
  });
  return { ...notebook, cells };
}
