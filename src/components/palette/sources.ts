import { Braces, ChevronDown, ChevronUp, Circle, CircleHelp, Heading, Square } from "lucide";
import { collapseCell } from "../../cells/arrange.ts";
import { positionOf } from "../../cells/edits.ts";
import { kindOf } from "../../cells/kinds/index.ts";
import { spotsOf } from "../../cells/layout.ts";
import { cellsOf } from "../../cells/notebook.ts";
import { DECLARED_TYPES, listOf } from "../../engine/edit/update.ts";
import { BODIES } from "../cells/bodies.ts";
import { cellActions } from "../cells/cell-actions.ts";
import type { ModelCellBody } from "../cells/model.ts";
import { summaryOf } from "../cells/summary.ts";
import type { MenuItem } from "../controls/menu.ts";
import { openHelp } from "../help/open.ts";
import { addActions } from "../notebook/add-items.ts";
import { barActions, menuItems } from "../notebook/commands.ts";
import type { Desk } from "../notebook/desk.ts";
import { headingsOf, showHeading } from "../overview/headings.ts";
import type { Entry, Group } from "./find.ts";

/** It is asked each time that the search opens. The others do not wait for one that takes its time. */
export interface Source extends Omit<Group, "entries"> {
  entries(desk: Desk): readonly Entry[] | Promise<readonly Entry[]>;
}

/** A menu's actions. Those below a heading take it into their labels. */
function entriesIn(items: readonly MenuItem[]): Entry[] {
  let prefix = "";
  return items.flatMap((item) => {
    if (item === "separator" || "heading" in item) prefix = item === "separator" ? "" : `${item.heading}: `;
    return item !== "separator" && "action" in item ? { ...item, label: prefix + item.label } : [];
  });
}

function additions(desk: Desk): Entry[] {
  const { notebook } = desk.session;
  if (desk.reading) return [];
  const position = positionOf(notebook, desk.selected ?? "") + 1 || notebook.cells.length;
  const { suggested, all } = addActions(desk, position, desk.selected);
  const others = all.filter(({ label }) => !suggested.some((each) => each.label === label));
  return [...suggested, ...others].map((entry) => ({ ...entry, text: "add insert new cell" }));
}

function cellsAndHeadings(desk: Desk): Entry[] {
  const { notebook, graph } = desk.session;
  return notebook.cells.flatMap((cell) => [
    {
      label: cell.name,
      hint: summaryOf(cell, graph.output(cell.name)),
      text: cell.kind === "text" ? cell.text : kindOf(cell).label,
      icon: BODIES[cell.kind].icon,
      action: () => desk.reveal(cell.name, "start"),
    },
    ...headingsOf(cell).map(({ title }, index) => ({
      label: title,
      icon: Heading,
      action: () => showHeading(desk, cell.name, index),
    })),
  ]);
}

function nodes(desk: Desk): Entry[] {
  return cellsOf(desk.session.notebook, "model").flatMap(({ name: model, net }) =>
    DECLARED_TYPES.flatMap((type) =>
      listOf(net, type).map((element) => ({
        label: element.name,
        hint: `${type.replace(/[A-Z]/, (capital) => ` ${capital.toLowerCase()}`)} of ${model}`,
        text: "description" in element ? element.description?.label : undefined,
        icon: type === "place" ? Circle : type === "transition" ? Square : Braces,
        async action() {
          const body = await (await desk.reveal(model))?.opened<ModelCellBody>();
          if (body) body.sought = { type, name: element.name };
        },
      })),
    ),
  );
}

function commands(desk: Desk): Entry[] {
  const { session, selected = "", reading } = desk;
  const cell = session.notebook.cells.find(({ name }) => name === selected);
  const help = { label: "Help", hint: "The manual", icon: CircleHelp, action: () => openHelp() };
  const general = entriesIn([...Object.values(barActions(desk)), help, ...menuItems(desk)]);
  if (!cell || reading) return general;
  const collapses = !spotsOf(session.notebook).get(selected)?.collapsed;
  const label = collapses ? "Collapse" : "Expand";
  const action = () => session.edit((now) => collapseCell(now, cell, collapses), `${label} cell`);
  const own = [{ label, icon: collapses ? ChevronUp : ChevronDown, action }, ...cellActions(session, cell)];
  return [...entriesIn(own).map((entry) => ({ ...entry, hint: `cell ${selected}` })), ...general];
}

async function manual(): Promise<Entry[]> {
  const { PAGES, isForDevelopers } = await import("../help/manual.ts");
  return PAGES.filter((page) => !isForDevelopers(page)).flatMap(({ name, title, sections }) =>
    sections.map(({ address, heading, text }) => ({
      label: heading,
      hint: address === name ? undefined : title,
      text: `help manual ${text}`,
      icon: CircleHelp,
      action: () => openHelp(address),
    })),
  );
}

/** What Ctrl+K searches. Among equally good finds, the earlier source comes first. */
export const SOURCES: readonly Source[] = [
  { heading: "Go to", offered: 4, entries: cellsAndHeadings },
  { heading: "In the net", offered: 0, entries: nodes },
  { heading: "Add a cell", offered: 3, entries: additions },
  { heading: "Commands", offered: Infinity, entries: commands },
  { heading: "Help", offered: 0, comesLast: true, entries: manual },
];
