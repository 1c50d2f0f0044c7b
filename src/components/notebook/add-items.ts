import { Ellipsis } from "lucide";
import { addCell } from "../../cells/edits.ts";
import { CELL_KINDS, type CellKind } from "../../cells/kinds/index.ts";
import type { Notebook } from "../../cells/notebook.ts";
import type { Session } from "../../cells/session.ts";
import { leaderAt, suggestionsAt } from "../../cells/suggestions.ts";
import { BODIES } from "../cells/bodies.ts";
import type { MenuAction, MenuItem } from "../controls/menu.ts";

export interface Adder {
  readonly session: Session;
  reveal(name: string, block?: ScrollLogicalPosition): unknown;
}

/** The ways to add a cell at a position: a few that follow on the `chosen` cell or the one above, and every kind. */
export function addActions(page: Adder, position: number, chosen?: string) {
  const { session } = page;
  const leader = leaderAt(session.notebook, position, chosen);
  const column = leader && session.graph.output(leader.name).table?.series[0]?.name;
  const item = (kind: CellKind, label: string, hint: string, add: (notebook: Notebook) => Notebook): MenuAction => ({
    label,
    hint,
    icon: BODIES[kind].icon,
    action() {
      session.edit(add, "Add cell");
      return page.reveal(session.notebook.cells[position].name);
    },
  });
  const suggested = suggestionsAt(session.notebook, position, leader, column);
  return {
    leader,
    suggested: suggested.map(({ kind, label, hint, add }) => item(kind, label, hint, add)),
    all: (Object.keys(CELL_KINDS) as CellKind[]).map((kind) =>
      item(kind, CELL_KINDS[kind].label, CELL_KINDS[kind].hint, (now) => addCell(now, position, kind, chosen)),
    ),
  };
}

export function addItems(page: Adder, position: number, chosen?: string): MenuItem[] {
  const { leader, suggested, all } = addActions(page, position, chosen);
  const heading = leader ? `After ${leader.name}` : "To begin with";
  return [{ heading }, ...suggested, "separator", { label: "All kinds", icon: Ellipsis, items: all }];
}
