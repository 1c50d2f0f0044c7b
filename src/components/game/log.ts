import { html, nothing } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { timeText } from "../../engine/game/numbers.ts";
import type { GameEvent, Playthrough } from "../../engine/game/playthrough.ts";
import { type Story, storyOf } from "../../engine/game/story.ts";
import { counted } from "../../engine/wording.ts";
import type { Playback } from "./playback.ts";

const MOST_ENTRIES = 40;
const stories = new WeakMap<GameEvent, Story>();

/** The events so far, the latest first. A click goes back to one. */
export function eventLog(playthrough: Playthrough, playback: Playback) {
  if (playthrough.events.length === 0 && playthrough.board.transitions.every(({ flow }) => flow)) return nothing;
  const { past } = playback;
  const events = playthrough.events.slice(Math.max(0, past - MOST_ENTRIES), past).reverse();
  const entry = (event: GameEvent) => {
    const story = stories.get(event) ?? storyOf(playthrough, event);
    stories.set(event, story);
    return html`<li>
      <button class="entry" @click=${() => playback.jump(event.frame, true)}>
        <span class="figure">${timeText(playthrough.frames[event.frame].time)}</span>
        <span><strong>${story.title}.</strong> <span class="muted">${story.cause} ${story.consequences}</span></span>
      </button>
    </li>`;
  };
  return html`<section class="log" aria-label="Event log">
    <h2>What has happened ${past > 0 ? html`<span class="muted">· ${counted(past, "event")}</span>` : nothing}</h2>
    ${past === 0 ? html`<p class="muted">Nothing yet. Each event will be listed here with its cause.</p>` : nothing}
    <ol aria-live=${playback.playing ? "off" : "polite"}>${repeat(events, ({ frame }) => frame, entry)}</ol>
  </section>`;
}
