import { keysOf } from "../../../engine/edit/element.ts";
import type { Point } from "../../../engine/net/graphics.ts";
import type { Menu, MenuItem } from "../../controls/menu.ts";
import { type Command, isAvailable, MENUS, PASTE } from "./commands.ts";
import type { Stage } from "./stage.ts";
import { keyLabel } from "./tools.ts";

type Groups = readonly (readonly Command[])[];

export function menuItems(groups: Groups, stage: Stage, run: (command: Command) => void): MenuItem[] {
  const selected = stage.editing.selectedItems;
  const item = (command: Command): MenuItem => ({
    label: command.label,
    keys: keyLabel(command.keys?.[0] ?? ""),
    disabled: !isAvailable(command, stage, selected),
    action: () => run(command),
  });
  return groups.flatMap((group): MenuItem[] => (group.length > 0 ? ["separator", ...group.map(item)] : [])).slice(1);
}

/** What can be done to the selection, or to the page if there is none. */
function contextCommands(stage: Stage): Groups {
  const selected = stage.editing.selectedItems;
  const [first] = selected;
  const fits = (command: Command) =>
    isAvailable(command, stage, selected) && (!first || command.when !== undefined || command === PASTE);
  const enter: Command = {
    label: first?.element.type === "subnet" ? "Open" : "Edit properties",
    keys: ["Enter"],
    harmless: first?.element.type === "subnet",
    when: (items) => items.length === 1,
    run: () => stage.enter(first),
  };
  return [[enter], ...MENUS.Edit, ...MENUS.Arrange].map((group) => group.filter(fits));
}

/** Selects what is under the pointer, and offers its commands. `run` is told where in the net that was. */
export function openContextMenu(
  menu: Menu,
  stage: Stage,
  event: MouseEvent,
  run: (command: Command, at: Point) => void,
): void {
  const { editing, canvas } = stage;
  const { item, ...at } = canvas.hit(event);
  event.preventDefault();
  canvas.cancelGesture();
  canvas.focus();
  if (item && !keysOf(editing.selection).has(item.key)) editing.select([item.element]);
  if (!item && event.button === 2) editing.select([]);
  menu.items = menuItems(contextCommands(stage), stage, (command) => run(command, at));
  const open = () => menu.openAt(event.clientX, event.clientY);
  // Releasing the button would close a menu that was opened while it was down.
  if (event.buttons === 0) open();
  else addEventListener("pointerup", () => setTimeout(open), { once: true });
}
