import { html } from "lit";
import { Square, SquareCheck } from "lucide";
import { CELL_KINDS, type Input, namesIn, withInput } from "../../cells/kinds.ts";
import { type Cell, cellsOf, type Notebook } from "../../cells/notebook.ts";
import "../controls/menu.ts";
import { asChoices, select } from "../controls/select.ts";

const WORDS: Readonly<Record<Input["field"], { before: string; label: string; none?: string }>> = {
  model: { before: "of", label: "Model" },
  values: { before: "with", label: "Values", none: "Main values" },
  solver: { before: "by", label: "Solver", none: "default solver" },
  sources: { before: "of", label: "Sources" },
};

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
  return CELL_KINDS[cell.kind].inputs.map((input) => {
    const { before, label, none } = WORDS[input.field];
    const chosen = namesIn(cell, input);
    const candidates = cellsOf(notebook, ...input.kinds).map(({ name }) => name);
    const choose = (names: string[]) => onChange(withInput(cell, input, names));
    const choices = [...asChoices(candidates), ...(none ? [["", none] as const] : [])];
    const picker =
      input.field === "sources"
        ? sourcesMenu(chosen, candidates, choose)
        : select(`${label} of ${cell.name}`, choices, chosen[0] ?? "", (name) => choose(name ? [name] : []));
    return html`<span class="input">${before}${picker}</span>`;
  });
}
