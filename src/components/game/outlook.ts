import { html, nothing } from "lit";
import { type Contender, type Moment, totalOf } from "../../engine/game/moment.ts";
import { brief, percent, timeText } from "../../engine/game/numbers.ts";
import type { Timer } from "../../engine/game/playthrough.ts";
import type { Actions } from "./explanation.ts";

const MOST_ROWS = 8;

interface Row {
  readonly transition: number;
  readonly text: string;
  /** How long its bar is, from 0 to 1. */
  readonly share?: number;
}

export const bar = (share: number) => html`<span class="bar"><span style="width: ${100 * share}%"></span></span>`;

function group(moment: Moment, actions: Actions, kind: string, heading: string, rows: readonly Row[], foot?: unknown) {
  if (rows.length === 0) return nothing;
  const row = ({ transition, text, share }: Row) => html`<li>
    <button class="option" title="Explain" @click=${() => actions.select(transition)}>
      <span class="name">${moment.board.transitions[transition].name}</span>
      ${share === undefined ? html`<span></span>` : bar(share)}<span class="figure">${text}</span>
    </button>
  </li>`;
  return html`<div class="group ${kind}" role="group" aria-label=${heading}>
    <h3>${heading}</h3>
    <ul>${rows.slice(0, MOST_ROWS).map(row)}</ul>
    ${rows.length > MOST_ROWS ? html`<p class="hint">and ${rows.length - MOST_ROWS} more</p>` : nothing}${foot}
  </div>`;
}

const contenderRow = ({ transition, chance }: Contender): Row => ({ transition, share: chance, text: percent(chance) });

function hazardGauge({ frame: { hazard }, racers }: Moment) {
  const total = `The rates add up to ${brief(totalOf(racers))}.`;
  if (!hazard) return html`<p class="hint">${total} The exact algorithm would show their integral here.</p>`;
  const { integral, target } = hazard;
  const figure = (value: number) => Math.max(0, value).toFixed(2);
  return html`<div class="hazard" role="meter" aria-label="Hazard integral" aria-valuemin="0" aria-valuemax=${target} aria-valuenow=${integral}>
      <span>Hazard integral</span>${bar(Math.max(0, integral) / target)}
      <span class="figure">${figure(integral)} / ${figure(target)}</span>
    </div>
    <p class="hint">${total} One fires when their integral reaches its random target.</p>`;
}

/** Everything that may happen next, in the order of priority. */
export function outlookPanel(moment: Moment, actions: Actions) {
  const { board, frame, immediates, racers } = moment;
  const timers = (kind: string) =>
    frame.timers.filter(({ transition }) => board.transitions[transition].kind === kind).sort((a, b) => a.due - b.due);
  const dueRow = ({ transition, due }: Timer): Row => ({ transition, text: `at ${timeText(due)}` });
  const delayRow = (timer: Timer): Row => ({
    ...dueRow(timer),
    share: timer.due > timer.since ? (frame.time - timer.since) / (timer.due - timer.since) : 1,
  });
  const flows = [...board.transitions.keys()].filter((j) => moment.isFlowing(j));
  const fastest = flows.reduce((most, j) => Math.max(most, Math.abs(frame.values[j])), 0);
  const flowRow = (j: number): Row => ({
    transition: j,
    share: Math.abs(frame.values[j]) / fastest,
    text: brief(frame.values[j]),
  });
  const pending = frame.pending.toSorted((a, b) => a.due - b.due).map(delayRow);
  const armed = moment.armedEvents.map((transition) => ({ transition, text: frame.modes[transition] ? "now" : "" }));
  const isStill =
    pending.length + armed.length + immediates.length + racers.length + frame.timers.length + flows.length === 0;
  return html`<section class=${immediates.length > 0 ? "urgent" : ""} aria-label="What may happen next">
    <h2>What may happen next</h2>
    ${isStill ? html`<p class="muted">Nothing, as things stand: no transition is ready to fire or to flow.</p>` : nothing}
    ${group(moment, actions, "now", "At once, drawn by weight", immediates.map(contenderRow))}
    ${group(moment, actions, "timed", "Events that have been set off", pending)}
    ${group(moment, actions, "", "When a trigger turns true", armed)}
    ${group(moment, actions, "timed", "When a delay runs out", timers("deterministic").map(delayRow))}
    ${group(moment, actions, "timed", "On schedule, if enabled", timers("scheduled").map(dueRow))}
    ${group(moment, actions, "", "At random, by share of the rates", racers.map(contenderRow), hazardGauge(moment))}
    ${group(moment, actions, "", "Flowing, at these rates", flows.filter((j) => !moment.isHeld(j)).map(flowRow))}
    ${group(moment, actions, "timed", "Held back at a threshold, to these rates", flows.filter((j) => moment.isHeld(j)).map(flowRow))}
  </section>`;
}
