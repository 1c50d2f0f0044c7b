import {
  ArrowDown,
  ArrowUp,
  CircleHelp,
  Columns2,
  Copy,
  Pin,
  PinOff,
  Rows2,
  Square,
  SquareCheck,
  Trash2,
} from "lucide";
import { hasRoomBeside, neighbourOf, pinCell, placeCell } from "../../cells/arrange.ts";
import { deleteCell, duplicateCell, replaceCell } from "../../cells/edits.ts";
import type { Cell } from "../../cells/kinds/index.ts";
import { spotsOf } from "../../cells/layout.ts";
import type { Notebook } from "../../cells/notebook.ts";
import type { Session } from "../../cells/session.ts";
import { editAndTell } from "../controls/edit-and-tell.ts";
import type { MenuAction, MenuItem } from "../controls/menu.ts";
import { openHelp } from "../help/open.ts";
import { WIDE } from "../notebook/wide.ts";
import { BODIES } from "./bodies.ts";

export function pinAction(session: Session, name: string, pinned: boolean): MenuAction {
  const label = pinned ? "Unpin" : "Pin to the side";
  return {
    label,
    icon: pinned ? PinOff : Pin,
    action: () => session.edit((now) => pinCell(now, name, !pinned), label),
  };
}

function arrangingActions(session: Session, name: string): MenuAction[] {
  const { notebook } = session;
  const wide = WIDE.matches;
  const edit = (change: (notebook: Notebook) => Notebook) => () => session.edit(change, "Move cell");
  const [before, after] = ([-1, 1] as const).map((step) => neighbourOf(notebook, name, step, wide));
  const { pinned = false, row = [] } = spotsOf(notebook).get(name) ?? {};
  const put = (side: "above" | "below" | "right", other = "") => edit((now) => placeCell(now, name, side, other, wide));
  const left = neighbourOf(notebook, name, -1);
  const pairing =
    row.length > 1
      ? {
          label: "Put on a row of its own",
          icon: Rows2,
          action: put(
            row[0] === name ? "above" : "below",
            row.find((each) => each !== name),
          ),
        }
      : left &&
        hasRoomBeside(notebook, name, left) && {
          label: `Put beside ${left}`,
          icon: Columns2,
          action: put("right", left),
        };
  return [
    { ...pinAction(session, name, pinned), hint: wide || pinned ? undefined : "Shown so in a wider window" },
    ...(pairing ? [pairing] : []),
    { label: "Move up", icon: ArrowUp, disabled: !before, action: put("above", before) },
    { label: "Move down", icon: ArrowDown, disabled: !after, action: put("below", after) },
  ];
}

/** What can be done with a whole cell, for its menu and for the search. */
export function cellActions(session: Session, cell: Cell): MenuItem[] {
  const { name } = cell;
  const manual = "manual" in cell && cell.manual;
  const wait = {
    label: "Wait for a click",
    hint: "Go stale after a change instead of running",
    icon: manual ? SquareCheck : Square,
    action: () =>
      session.edit(
        (now) => replaceCell(now, { ...cell, manual: manual ? undefined : true } as Cell),
        "Wait for a click",
      ),
  };
  const remove = () => editAndTell(session, (now) => deleteCell(now, name), "Delete cell", `Deleted ${name}.`);
  return [
    ...(BODIES[cell.kind].mayWait ? [wait, "separator" as const] : []),
    ...arrangingActions(session, name),
    "separator",
    { label: "Help on this kind of cell", icon: CircleHelp, action: () => openHelp(cell) },
    { label: "Duplicate", icon: Copy, action: () => session.edit((now) => duplicateCell(now, name), "Duplicate cell") },
    { label: "Delete", icon: Trash2, danger: true, action: remove },
  ];
}
