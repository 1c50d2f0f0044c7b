import type { Cell } from "./kinds/index.ts";

/** How a cell is shown. It is kept apart from the cell, so that arranging a notebook can never run anything. */
export interface Placement {
  readonly name: string;
  /** It stands in the side pane. */
  readonly pinned?: boolean;
  /** The cell to its left. This counts only while that is the cell before it, so moving either parts them. */
  readonly beside?: string;
  /** Absent: as is usual for its kind. */
  readonly collapsed?: boolean;
}

export interface Arranged {
  readonly cells: readonly Cell[];
  /** A file without one gets the default as it is read. An empty one is a single column. */
  readonly layout?: readonly Placement[];
}

/** A placement as it works out. */
export interface Spot {
  readonly pinned: boolean;
  readonly collapsed: boolean;
  /** The cells that share its row, from the left. */
  readonly row: readonly string[];
}

export const MOST_IN_A_ROW = 3;

export const startsCollapsed = ({ kind }: Cell): boolean => kind === "solver" || kind === "simulation";

/** By name. On a screen that is not `wide`, pinned cells stand among the others. */
export function spotsOf({ cells, layout = [] }: Arranged, wide = true): Map<string, Spot> {
  const placements = new Map(layout.map((placement) => [placement.name, placement]));
  const spots = new Map<string, Spot>();
  let row: string[] = [];
  for (const cell of cells) {
    const { name } = cell;
    const { pinned = false, beside, collapsed = startsCollapsed(cell) } = placements.get(name) ?? {};
    if (pinned && wide) spots.set(name, { pinned, collapsed, row: [name] });
    else {
      if (beside === undefined || beside !== row.at(-1) || row.length === MOST_IN_A_ROW) row = [];
      row.push(name);
      spots.set(name, { pinned: false, collapsed, row });
    }
  }
  return spots;
}

/** The values cell whose sliders move this cell, the nearest for preference. */
function slidersOf(start: Cell, cells: readonly Cell[]): Cell | undefined {
  const reached = new Set([start]);
  for (const cell of reached) {
    if (cell.kind === "values") return cell;
    const inputs: readonly unknown[] = cell.kind === "view" ? cell.sources : "values" in cell ? [cell.values] : [];
    for (const input of cells.filter(({ name }) => inputs.includes(name))) reached.add(input);
  }
  return undefined;
}

/** For whatever has no layout of its own: the first plot and its sliders are pinned, and further views stand in pairs. */
export function defaultLayout(cells: readonly Cell[]): Placement[] {
  const views = cells.filter((cell) => cell.kind === "view");
  const plot = views.find(({ view }) => view.viewer !== "table") ?? views.at(0);
  const pinned = plot ? [plot, slidersOf(plot, cells)] : [];
  const isAlone = cells.every((cell) => pinned.includes(cell));
  let single: string | undefined;
  return cells.flatMap((cell): Placement[] => {
    const { name } = cell;
    if (pinned.includes(cell)) return isAlone ? [] : [{ name, pinned: true }];
    const beside = cell.kind === "view" ? single : undefined;
    single = cell.kind === "view" && !beside ? name : undefined;
    if (beside) return [{ name, beside }];
    return cell.kind === "simulation" && cell.measures ? [{ name, collapsed: false }] : [];
  });
}

const saysSomething = ({ pinned, beside, collapsed }: Placement) =>
  pinned || beside !== undefined || collapsed !== undefined;

export function withPlacement<N extends Arranged>(notebook: N, name: string, fields: Omit<Placement, "name">): N {
  const { layout = [] } = notebook;
  const all = layout.some((each) => each.name === name) ? layout : [...layout, { name }];
  const changed = all.map((each) => (each.name === name ? { ...each, ...fields } : each));
  return { ...notebook, layout: changed.filter(saysSomething) };
}

/** The layout once a cell has another name, or has gone and its row has closed up. */
export function layoutAfter({ layout }: Arranged, from: string, to?: string): Placement[] | undefined {
  const heir = to ?? layout?.find(({ name }) => name === from)?.beside;
  return layout
    ?.filter(({ name }) => name !== (to ?? from))
    .map((each) => (each.name === from && to ? { ...each, name: to } : each))
    .map((each) => (each.beside === from ? { ...each, beside: heir } : each))
    .filter(saysSomething);
}
