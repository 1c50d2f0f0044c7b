import {
  BookOpen,
  Copy,
  Download,
  FolderOpen,
  GraduationCap,
  History,
  LayoutGrid,
  LayoutPanelLeft,
  ListTree,
  Pencil,
  Redo2,
  Save,
  Share2,
  Undo2,
  Waypoints,
} from "lucide";
import { resetLayout } from "../../cells/arrange.ts";
import { downloadNotebook } from "../app/files.ts";
import { THEME_ITEMS } from "../app/theme.ts";
import { emit } from "../controls/events.ts";
import type { MenuAction, MenuItem } from "../controls/menu.ts";
import type { Desk, Panel } from "./desk.ts";

export const PANEL_ICONS = { outline: ListTree, dataflow: Waypoints };

/** Those that have a button in the bar. */
export function barActions(desk: Desk) {
  const { session, reading } = desk;
  const travel = (direction: "undo" | "redo", label: string, keys: string) => {
    const hint = session.history.peek(direction);
    const icon = direction === "undo" ? Undo2 : Redo2;
    return { label, hint, keys, icon, disabled: !hint || reading, action: () => session.travel(direction) };
  };
  return {
    undo: travel("undo", "Undo", "Ctrl+Z"),
    redo: travel("redo", "Redo", "Ctrl+Shift+Z"),
    mode: {
      label: reading ? "Edit" : "Read",
      hint: `${reading ? "Show" : "Hide"} the editing controls`,
      icon: reading ? Pencil : BookOpen,
      action: () => emit(desk, "reading-change", !reading),
    },
    share: { label: "Share", icon: Share2, action: () => desk.openDialog("share") },
  } satisfies Record<string, MenuAction>;
}

export function menuItems(desk: Desk): MenuItem[] {
  const { session, workspace } = desk;
  const copy = () => emit(desk, "notebook-create", { ...session.notebook, title: `${session.notebook.title} (copy)` });
  const versions = () => desk.openDialog("versions");
  const toggle = (panel: Panel, hint: string) => ({
    label: `${desk.panels.includes(panel) ? "Hide" : "Show"} the ${panel}`,
    hint,
    icon: PANEL_ICONS[panel],
    action: () => desk.toggle(panel),
  });
  const reset = {
    label: "Reset the layout",
    icon: LayoutPanelLeft,
    action: () => session.edit(resetLayout, "Reset the layout"),
  };
  return [
    { label: "Open a file…", keys: "Ctrl+O", icon: FolderOpen, action: () => emit(desk, "open-request") },
    {
      label: `Save to ${workspace.file?.handle.name ?? "a file…"}`,
      keys: "Ctrl+S",
      icon: Save,
      action: () => desk.save(),
    },
    { label: "Download", icon: Download, action: () => downloadNotebook(session.notebook) },
    { label: "Make a copy", icon: Copy, action: copy },
    { label: "Earlier versions…", icon: History, disabled: workspace.autosave.state === "draft", action: versions },
    "separator",
    toggle("outline", "Headings and cells"),
    toggle("dataflow", "A graph of the cells"),
    ...(desk.reading ? [] : [reset]),
    "separator",
    { label: "Examples", icon: LayoutGrid, action: () => location.assign("#/examples") },
    { label: "Lessons", icon: GraduationCap, action: () => location.assign("#/lessons") },
    "separator",
    ...THEME_ITEMS,
  ];
}
