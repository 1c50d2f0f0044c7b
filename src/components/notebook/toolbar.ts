import { css, html, nothing } from "lit";
import { Ellipsis, Search } from "lucide";
import type { SaveState } from "../../cells/storage/autosave.ts";
import { capitalised } from "../../engine/wording.ts";
import { brand, helpButton } from "../app/page-frame.ts";
import { icon } from "../controls/icon.ts";
import { barActions, menuItems, PANEL_ICONS } from "./commands.ts";
import type { Desk, Panel } from "./desk.ts";

const SAVE_WORDS: Readonly<Record<SaveState, string>> = {
  draft: "Edit it to keep your own copy",
  saving: "Saving…",
  saved: "Saved in this browser",
  deleted: "Deleted",
  full: "Not saved",
  unavailable: "Not saved",
};

export const toolbarStyles = css`
  .saved { margin-left: var(--space-3); overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  .share { margin: 0 var(--space-1); }
  .search { gap: var(--space-2); margin-right: var(--space-1); border-color: transparent; background: var(--sunken); color: var(--muted); font-weight: 400; }
  .search::after { content: attr(data-keys); margin-left: var(--space-5); font-size: var(--text-xs); }
  .rule { height: 18px; margin: 0 var(--space-1); border-left: 1px solid var(--border); }
  @media (max-width: 860px) {
    .search { flex: none; width: 30px; margin: 0; padding: 0; background: none; }
    .search span, .search::after, .help span { display: none; }
    .help { padding: 0 6px; }
  }
  @media (max-width: 600px) {
    .bar { gap: 0; }
    .bar .wide { display: none; }
  }
  @media (max-width: 380px) {
    .share span { display: none; }
  }
`;

export function toolbar(desk: Desk) {
  const { reading } = desk;
  const { state } = desk.workspace.autosave;
  const { undo, redo, mode, share } = barActions(desk);
  const travel = ({ label, hint, disabled, action, icon: shape }: typeof undo) =>
    html`<button class="icon" aria-label=${label} title=${hint ? `${label}: ${hint}` : label} ?disabled=${disabled} @click=${action}>${icon(shape)}</button>`;
  const toggle = (panel: Panel) =>
    html`<button class="icon wide ${panel}" aria-label=${capitalised(panel)} title=${capitalised(panel)} aria-pressed=${desk.panels.includes(panel)}
      @click=${() => desk.toggle(panel)}>${icon(PANEL_ICONS[panel])}</button>`;
  return html`<header class="bar">
    ${brand}
    <span class="hint saved wide" data-state=${state}>${reading && state === "draft" ? nothing : SAVE_WORDS[state]}</span>
    <span class="spacer"></span>
    <button class="search" aria-label="Search" aria-keyshortcuts="Control+K" data-keys=${/Mac|iP/.test(navigator.platform) ? "⌘K" : "Ctrl+K"} @click=${() => desk.openDialog("search")}>
      ${icon(Search)}<span>Search</span>
    </button>
    ${toggle("outline")}${toggle("dataflow")}
    <span class="rule wide"></span>
    ${reading ? nothing : [travel(undo), travel(redo)]}
    <button class="quiet" title=${mode.hint} @click=${mode.action}>${icon(mode.icon)}${mode.label}</button>
    ${helpButton}
    <button class="share" aria-label=${share.label} @click=${share.action}>${icon(share.icon)}<span>${share.label}</span></button>
    <pb-menu compact label="Notebook menu" .icon=${Ellipsis} .items=${() => menuItems(desk)}></pb-menu>
  </header>`;
}
