import { html } from "lit";
import { Square, SquareCheck } from "lucide";
import { type Cell, kindOf } from "../../cells/kinds/index.ts";
import { cellsOf, type Notebook } from "../../cells/notebook.ts";
import { kindsGiving, namesIn, withNames } from "../../cells/resolve.ts";
import "../controls/menu.ts";
import { select } from "../controls/select.ts";

function sourcesMenu(chosen: readonly string[], candidates: readonly string[], choose: (names: string[]) => void) {
  const items = [...new Set([...candidates, ...chosen])].map((name) => ({
    label: candidates.includes(name) ? name : `${name} (missing)`,
    icon: chosen.includes(name) ? SquareCheck : Square,
    action: () => choose(chosen.includes(name) ? chosen.filter((each) => each !== name) : [...chosen, name]),
  }));
  const none = { label: "Add a simulation first", disabled: true, action() {} };
  return html`<pb-menu label=${chosen.join(", ") || "Choose…"} .items=${items.length > 0 ? items : [none]}></pb-menu>`;
}

/** The controls that connect a cell to others. They read as a phrase: "of model with values by solver". */
export function inputPickers(notebook: Notebook, cell: Cell, onChange: (cell: Cell) => void) {
  return kindOf(cell).slots.map((slot) => {
    const { before, label, none, port } = slot;
    const chosen = namesIn(cell, slot);
    const givers = cellsOf(notebook, ...kindsGiving(port)).filter(({ name }) => name !== cell.name);
    const choose = (names: string[]) => onChange(withNames(cell, slot, names));
    const choices = givers.map((giver) => [giver.name, kindOf(giver).gives[port] + giver.name] as const);
    const picker = slot.many
      ? sourcesMenu(
          chosen,
          givers.map(({ name }) => name),
          choose,
        )
      : select(`${label} of ${cell.name}`, none ? [...choices, ["", none]] : choices, chosen[0] ?? "", (name) =>
          choose(name ? [name] : []),
        );
    return html`<span class="picker">${before}${picker}</span>`;
  });
}
