import { html, nothing } from "lit";
import { Check, X } from "lucide";
import { explain } from "../../engine/game/explain.ts";
import type { Moment } from "../../engine/game/moment.ts";
import { Mode } from "../../engine/game/playthrough.ts";
import { capitalised } from "../../engine/wording.ts";
import { icon } from "../controls/icon.ts";
import { select } from "../controls/select.ts";

const MOST_BINDINGS = 200;
const MOST_LINES = 12;

export interface Actions {
  select(transition: number | undefined): void;
  fire(transition: number): void;
}

/** The bindings that can fire come first. */
function bindingPicker(moment: Moment, siblings: readonly number[], chosen: number, actions: Actions) {
  const { transitions } = moment.board;
  if (siblings.length < 2) return nothing;
  const ordered = siblings.toSorted((a, b) => Number(moment.canFire(b)) - Number(moment.canFire(a)));
  const choices = [...new Set([...ordered.slice(0, MOST_BINDINGS), chosen])].map((j) => {
    const note = moment.frame.modes[j] === Mode.DISABLED ? " (disabled)" : "";
    return [String(j), `${transitions[j].binding ?? transitions[j].name}${note}`] as const;
  });
  return select("Binding", choices, String(chosen), (j) => actions.select(Number(j)));
}

/** Why the selected transition is or is not enabled. */
export function explanationPanel(moment: Moment, transition: number, siblings: readonly number[], actions: Actions) {
  const { drawn, kind } = moment.board.transitions[transition];
  const { state, reasons, outlook, effects } = explain(moment, transition);
  const flows = moment.frame.modes[transition] === Mode.FLOW;
  const shown = reasons.length > MOST_LINES ? reasons.toSorted((a, b) => Number(a.holds) - Number(b.holds)) : reasons;
  const does = new Intl.ListFormat("en-GB").format(effects.length > MOST_LINES ? [] : effects);
  const canFire = moment.canFire(transition);
  return html`<section class="explanation" aria-label="Selected transition">
    <header>
      <h2>${drawn} <span class="verdict ${state === "enabled" || state === "flowing" ? "yes" : ""}">is ${state}</span></h2>
      <button class="icon" aria-label="Close the explanation" @click=${() => actions.select(undefined)}>${icon(X)}</button>
    </header>
    <p class="hint">${capitalised(kind)} transition</p>
    <div class="row" ?hidden=${siblings.length < 2 && !canFire}>
      ${bindingPicker(moment, siblings, transition, actions)}
      ${canFire ? html`<button @click=${() => actions.fire(transition)}>Fire ${drawn}</button>` : nothing}
    </div>
    <ul class="reasons">
      ${shown.slice(0, MOST_LINES).map(
        ({ holds, text }) => html`<li class=${holds ? "yes" : "no"}>
          ${icon(holds ? Check : X)}<span><span class="visually-hidden">${holds ? "Met:" : "Not met:"}</span> ${text}.</span>
        </li>`,
      )}
    </ul>
    <p>
      ${reasons.length > 0 ? nothing : flows ? "No arc can switch it off." : "No arc can disable it."} ${outlook}
      ${does && `${flows ? "Per unit of time it" : "A firing"} ${does}.`}
    </p>
  </section>`;
}
