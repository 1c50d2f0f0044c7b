import { logOf } from "../cells/from-model.ts";
import type { Cell } from "../cells/kinds/index.ts";
import { freeCellName } from "../cells/names.ts";
import type { Notebook } from "../cells/notebook.ts";
import { cellsOf } from "../cells/notebook.ts";
import { findCell, refsOf } from "../cells/resolve.ts";
import { storingCell } from "../cells/to-model.ts";
import { lossOf } from "../engine/convert/losses.ts";
import { withMainValues } from "../engine/convert/main-values.ts";
import { type Problem, warning } from "../engine/problem.ts";
import type { ModelFile } from "../formats/model-file.ts";

/** The cell that `--cell` stands for, and the model cell that it uses. */
function chosenCells(notebook: Notebook, name: string | undefined) {
  const cell = storingCell(notebook, name);
  return cell.kind === "model" ? { model: cell } : { model: findCell(notebook, cell.model, ["model"]), user: cell };
}

/** Names every cell that a model file will not hold. A format may store the settings and views of one simulation. */
export function cellsLeftBehind(notebook: Notebook, name: string | undefined, storesRuns: boolean): Problem[] {
  const { model, user } = chosenCells(notebook, name);
  const isKept = (cell: Cell) => {
    if (cell === model || (cell.kind === "values" && cell.name === user?.values)) return true;
    if (!storesRuns || !user) return false;
    if (cell.kind === "view") return cell.sources.length === 1 && cell.sources[0] === user.name;
    return cell.name === user.solver || (cell === user && cell.kind === "simulation");
  };
  const left = notebook.cells.filter((cell) => !isKept(cell)).map((cell) => `${cell.name} (${cell.kind})`);
  const sliding = notebook.cells.filter((cell) => isKept(cell) && cell.kind === "values" && cell.sliders?.length);
  return [
    ...(left.length > 0 ? [warning(`These cells are left behind: ${left.join(", ")}.`)] : []),
    ...lossOf("The ranges of the sliders are left behind in", sliding),
    ...lossOf(
      "Text that has not become the net yet is left behind in",
      model.draft === undefined && !model.reactions?.base ? [] : [model],
    ),
  ];
}

/** The notebook with all of its cells, in which the chosen cell's model, values and settings are now those of `file`. */
export function withModelFile(
  notebook: Notebook,
  name: string | undefined,
  file: ModelFile,
): { notebook: Notebook; losses: Problem[] } {
  const { model, user } = chosenCells(notebook, name);
  const values = file.values ?? {};
  // A model cell on its own has nowhere to store a choice of values.
  const { net, losses } = user ? { net: file.net, losses: [] } : withMainValues(file.net, values);
  const hasValues = cellsOf(notebook, "values").some((cell) => cell.name === user?.values);
  const lacksValues = user && !hasValues && Object.values(values).some((part) => part?.length);
  const added = lacksValues ? freeCellName("values", notebook.cells) : undefined;
  const log = [...(model.log ?? []), ...(logOf(file.losses) ?? [])];
  const cells = notebook.cells.flatMap((cell): Cell[] => {
    if (cell === model) return [{ ...model, net, ...(log.length > 0 && { log }) }];
    if (cell.kind === "values" && cell.name === user?.values) return [{ ...cell, values }];
    if (cell.kind === "solver" && cell.name === user?.solver) return [{ ...cell, settings: file.settings ?? {} }];
    if (cell !== user || !added) return [cell];
    return [
      { kind: "values", name: added, model: model.name, from: user.values, values },
      { ...user, values: added },
    ];
  });
  const before = new Map(notebook.cells.map((cell) => [cell.name, JSON.stringify(cell)]));
  const changed = new Set(
    cells.filter((cell) => before.get(cell.name) !== JSON.stringify(cell)).map(({ name }) => name),
  );
  const usesChanged = (cell: Cell) => "model" in cell && refsOf(cell).some((ref) => changed.has(ref.cell));
  const others = cells.filter(
    (cell) => cell.name !== user?.name && cell.name !== (added ?? user?.values) && usesChanged(cell),
  );
  const shared = lossOf("These cells use the same model, values or solver, and so change too", others);
  return { notebook: { ...notebook, cells }, losses: [...losses, ...shared] };
}
