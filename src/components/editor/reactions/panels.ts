import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { html, nothing } from "lit";
import { repeat } from "lit/directives/repeat.js";
import type { Fault } from "../../../formats/reactions/parse.ts";
import { textOf } from "../../controls/events.ts";

const MOST_ASKED = 40;

const KEY = [
  ["->", "continuous"],
  ["~>", "stochastic"],
  ["<->", "both ways"],
  ["A -> B; k", "mass action"],
  ["$A", "fixed"],
  [":=", "observer"],
];

/** A field for each name that has no value. Enter goes on to the next, and from the last to `onward`. */
export function wantingValues(
  names: readonly string[],
  give: (name: string, value: string) => void,
  onward: () => void,
) {
  if (names.length === 0) return nothing;
  const changed = (name: string, event: Event) => textOf(event).trim() && give(name, textOf(event).trim());
  function keyDown(event: KeyboardEvent): void {
    if (event.key !== "Enter") return;
    event.preventDefault();
    const next = (event.target as HTMLElement).closest("label")?.nextElementSibling?.querySelector("input");
    if (next) next.focus();
    else onward();
  }
  return html`<div class="wanting row" role="group" aria-label="Constants without a value">
    <span class="hint">Give a value to</span>
    ${repeat(
      names.slice(0, MOST_ASKED),
      (name) => name,
      (name) => html`<label><code>${name} =</code>
        <input aria-label="Value of ${name}" spellcheck="false" autocomplete="off" @change=${(event: Event) => changed(name, event)}
          @keydown=${keyDown} />
      </label>`,
    )}
  </div>`;
}

export interface LocatedFault {
  readonly from: number;
  readonly line: number;
  readonly sentence: string;
}

/** The text may have become shorter since it was read. */
export function located(faults: readonly Fault[], doc: Text): LocatedFault[] {
  return faults.map((fault) => {
    const from = Math.min(fault.from, doc.length);
    return { from, line: doc.lineAt(from).number, sentence: fault.message.replace(/([^.?])$/, "$1.") };
  });
}

export function faultNotice(code: EditorView, { from, line, sentence }: LocatedFault, buttons: readonly unknown[]) {
  const go = () => {
    code.dispatch({ selection: { anchor: from }, scrollIntoView: true });
    code.focus();
  };
  return html`<div class="notice error row" role="alert">
    <span class="spacer">Line ${line}: ${sentence} Until this is mended, the net stays as it was.</span>
    <button @click=${go}>Go there</button>${buttons}
  </div>`;
}

/** What the line that is being typed still lacks stands in for the key to the signs. */
export function footer(unseen: readonly string[], open: LocatedFault | undefined) {
  const status = open && `Line ${open.line} is not finished: ${open.sentence}`;
  const key = KEY.map(([sign, meaning]) => html`<span><code>${sign}</code> ${meaning}</span>`);
  return html`<footer>
    ${unseen.length > 0 ? html`<p class="hint">The net also has, and keeps: ${unseen.join("; ")}.</p>` : nothing}
    <p class="hint row" ?hidden=${status !== undefined}>${key}</p>
    <p class="hint" role="status">${status}</p>
  </footer>`;
}
