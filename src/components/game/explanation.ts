import { html, nothing } from "lit";
import { Check, Equal, X } from "lucide";
import { type Explanation, explain, type Reason, stateOf } from "../../engine/game/explain.ts";
import type { Moment } from "../../engine/game/moment.ts";
import { Mode } from "../../engine/game/playthrough.ts";
import { capitalised } from "../../engine/wording.ts";
import { icon } from "../controls/icon.ts";
import { select } from "../controls/select.ts";

const MOST_BINDINGS = 200;
const MOST_LINES = 12;
const LIVELIEST_FIRST: readonly Explanation["state"][] = [
  "enabled",
  "flowing",
  "held back",
  "at equilibrium",
  "set off",
  "waiting for its trigger",
  "spent",
  "switched off",
  "disabled",
];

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
    const state = stateOf(moment, j);
    const note = state === "disabled" || state === "set off" ? ` (${state})` : "";
    return [String(j), `${transitions[j].binding ?? transitions[j].name}${note}`] as const;
  });
  return select("Binding", choices, String(chosen), (j) => actions.select(Number(j)));
}

/** How the drawn transition stands: as the liveliest of its bindings do. */
function verdict(moment: Moment, siblings: readonly number[]) {
  const states = siblings.map((j) => stateOf(moment, j));
  const state = LIVELIEST_FIRST.find((each) => states.includes(each));
  const count = states.filter((each) => each === state).length;
  const share = count < states.length ? ` for ${count} of ${states.length} bindings` : "";
  return html`<span class="verdict ${state === "enabled" || state === "flowing" || state === "set off" ? "yes" : ""}">is ${state}${share}</span>`;
}

function reasonLine({ holds, isBorderline, text }: Reason, flows: boolean) {
  const [look, shape, word] =
    isBorderline && flows
      ? (["held", Equal, "At its limit:"] as const)
      : holds
        ? (["yes", Check, "Met:"] as const)
        : (["no", X, "Not met:"] as const);
  return html`<li class=${look}>${icon(shape)}<span><span class="visually-hidden">${word}</span> ${text}.</span></li>`;
}

export function panelHeader(title: unknown, actions: Actions) {
  return html`<header>
    <h2>${title}</h2>
    <button class="icon" aria-label="Close the explanation" @click=${() => actions.select(undefined)}>${icon(X)}</button>
  </header>`;
}

/** Why the selected transition is or is not enabled. */
export function explanationPanel(moment: Moment, transition: number, siblings: readonly number[], actions: Actions) {
  const { drawn, kind, binding } = moment.board.transitions[transition];
  const { state, reasons, outlook, effects } = explain(moment, transition);
  const flows = moment.frame.modes[transition] === Mode.FLOW;
  const shown = reasons.length > MOST_LINES ? reasons.toSorted((a, b) => Number(a.holds) - Number(b.holds)) : reasons;
  const does = new Intl.ListFormat("en-GB").format(effects.length > MOST_LINES ? [] : effects);
  const canFire = moment.canFire(transition);
  return html`<section class="explanation" aria-label="Selected transition">
    ${panelHeader(html`${drawn} ${verdict(moment, siblings)}`, actions)}
    <p class="hint">${kind === "event" ? "Event" : `${capitalised(kind)} transition`}</p>
    <div class="row" ?hidden=${siblings.length < 2 && !canFire}>
      ${bindingPicker(moment, siblings, transition, actions)}
      ${canFire ? html`<button @click=${() => actions.fire(transition)}>Fire ${drawn}</button>` : nothing}
    </div>
    ${siblings.some((j) => stateOf(moment, j) !== state) ? html`<p>With ${binding}, it is ${state}.</p>` : nothing}
    <ul class="reasons">
      ${shown.slice(0, MOST_LINES).map((reason) => reasonLine(reason, flows))}
    </ul>
    <p>
      ${reasons.length > 0 || kind === "event" ? nothing : flows ? "No arc can switch it off." : "No arc can disable it."} ${outlook}
      ${does && `${flows ? "Per unit of time it" : "A firing"} ${does}.`}
    </p>
  </section>`;
}
