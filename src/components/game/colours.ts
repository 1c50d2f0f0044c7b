import { html, nothing } from "lit";
import type { Moment } from "../../engine/game/moment.ts";
import { brief } from "../../engine/game/numbers.ts";
import { counted } from "../../engine/wording.ts";
import { type Actions, panelHeader } from "./explanation.ts";
import { bar } from "./outlook.ts";
import { sumAt } from "./stage.ts";

/** Up to so many, empty colours keep their rows, so that the list stands still. */
const MOST_WITH_EMPTY = 64;

/** What a coloured place holds of each of its colours. */
export function coloursPanel({ board, frame: { marking } }: Moment, own: readonly number[], actions: Actions) {
  const shown = own.length > MOST_WITH_EMPTY ? own.filter((place) => marking[place] !== 0) : own;
  const most = shown.reduce((largest, place) => Math.max(largest, marking[place]), 0);
  const row = (place: number) => html`<li class="amount">
    <span class="name">${board.places[place].colour}</span>${bar(Math.max(0, marking[place]) / (most || 1))}
    <span class="figure">${brief(marking[place])}</span>
  </li>`;
  return html`<section class="explanation" aria-label="Selected place">
    ${panelHeader(html`${board.places[own[0]].drawn} <span class="verdict">holds ${brief(sumAt(marking, own))}</span>`, actions)}
    <p class="hint">In ${counted(own.length, "colour")}${shown.length < own.length ? `, of which ${own.length - shown.length} are empty` : nothing}</p>
    <ul class="amounts" tabindex="0" aria-label="Amount of each colour">${shown.map(row)}</ul>
  </section>`;
}
