import { html, nothing } from "lit";
import { toColoured } from "../../../engine/convert/coloured.ts";
import { sizeText } from "../../../engine/wording.ts";
import { COMMANDS } from "../drawing/commands.ts";
import { keyLabel, TOOLS } from "../drawing/tools.ts";
import type { Editing } from "../editing.ts";
import { notesOf } from "./notes.ts";
import "../text-field.ts";

const OTHER_KEYS = [
  ["Go to a node", "Arrows"],
  ["Next node or arc", "N"],
  ["Keep selected, and go on", "X"],
  ["Move", "Shift+Arrows"],
  ["Use the tool, open or edit", "Enter"],
  ["Rename", "F2"],
  ["Pan with any tool", "Space+drag"],
  ["Zoom", "Ctrl+wheel"],
  ["Fit to view", "0"],
];

function shortcuts() {
  const rows = [
    ...TOOLS.map(({ label, keys }) => [label, keys]),
    ...OTHER_KEYS,
    ...COMMANDS.flatMap(({ label, keys }) => (keys?.length ? [[label, keys[0]]] : [])),
  ];
  return html`<details>
    <summary>Keyboard shortcuts</summary>
    <dl>${rows.map(([label, keys]) => html`<dt>${label}</dt><dd><kbd>${keyLabel(keys)}</kbd></dd>`)}</dl>
  </details>`;
}

/** The inspector while nothing is selected. */
export function netPanel(editing: Editing) {
  const { net } = editing;
  const addColours = () =>
    editing.apply("Make coloured", (current) => {
      const { net: coloured, losses } = toColoured(current);
      return { net: coloured, log: losses };
    });
  return html`<header>
      <h2>${net.colours ? "Coloured net" : "Net"}</h2>
      <p class="hint">${sizeText({ places: net.places.length, transitions: net.transitions.length, arcs: net.arcs.length })}</p>
    </header>
    <div class="field"><span>Name</span>
      <pb-text-field label="Net name" .value=${net.name}
        .commit=${(name: string) => editing.attempt("Rename net", (current) => ({ ...current, name }))}></pb-text-field>
    </div>
    <div class="field"><span>Description</span>
      <pb-text-field label="Description" multiline .value=${net.comment ?? ""}
        .commit=${(text: string) => editing.attempt("Edit description", (current) => ({ ...current, comment: text || undefined }))}></pb-text-field>
    </div>
    ${notesOf(net)}
    ${net.colours ? nothing : html`<div><button title="Gives every place the colour set Dot" @click=${addColours}>Make coloured</button></div>`}
    ${shortcuts()}`;
}
