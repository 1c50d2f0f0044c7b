import { html, nothing } from "lit";
import { Dices, Pause, Play, RotateCcw, StepBack, StepForward } from "lucide";
import { timeText } from "../../engine/game/numbers.ts";
import { textOf } from "../controls/events.ts";
import { icon } from "../controls/icon.ts";
import "../controls/number-field.ts";
import type { Playback } from "./playback.ts";

/** Speeds are powers of two. */
const [SLOWEST, FASTEST] = [-3, 8];

interface Transport {
  readonly playback: Playback;
  readonly time: number;
  /** Absent if it makes no difference. */
  readonly seed?: number;
  restart(seed?: number): void;
  setSpeed(speed: number): void;
}

function seedControl(seed: number, restart: Transport["restart"]) {
  return html`<span class="setting">
    <span class="muted">Seed</span>
    <pb-number label="Seed" integer .min=${0} .max=${Number.MAX_SAFE_INTEGER} .value=${seed}
      @value-change=${({ detail }: CustomEvent<number>) => restart(detail)}></pb-number>
    <button class="icon" aria-label="Next seed" title="Another run, with the next seed"
      @click=${() => restart((seed + 1) % Number.MAX_SAFE_INTEGER)}>${icon(Dices)}</button>
  </span>`;
}

/** The controls that move through the run. */
export function transportBar({ playback, time, seed, restart, setSpeed }: Transport) {
  const { playing, speed } = playback;
  return html`<div class="row transport">
    <span class="setting">
      <button class="primary" @click=${() => (playing ? playback.pause() : playback.play())}>
        ${icon(playing ? Pause : Play)}${playing ? "Pause" : "Play"}
      </button>
      <button title="Go to the next event" aria-disabled=${playback.atEnd} @click=${() => playback.forward()}>${icon(StepForward)}Step</button>
      <button class="icon" aria-label="Step back" title="Step back" aria-disabled=${playback.cursor === 0} @click=${() => playback.back()}>${icon(StepBack)}</button>
      <button class="icon" aria-label="Start again" title="Start again, and forget the firings by hand" @click=${() => restart()}>${icon(RotateCcw)}</button>
    </span>
    <span class="clock"><span class="muted">Time</span> <output aria-label="Present time" aria-live="off">${timeText(time)}</output></span>
    <span class="spacer"></span>
    <label class="setting">
      <span class="muted">Speed</span>
      <input type="range" class="slider" aria-label="Speed" aria-valuetext="${speed} times" min=${SLOWEST} max=${FASTEST}
        style="--filled: ${(100 * (Math.log2(speed) - SLOWEST)) / (FASTEST - SLOWEST)}%" .value=${String(Math.log2(speed))}
        @input=${(event: Event) => setSpeed(2 ** Number(textOf(event)))} />
      <span class="speed">${speed < 1 ? `1/${1 / speed}` : speed}×</span>
    </label>
    ${seed === undefined ? nothing : seedControl(seed, restart)}
  </div>`;
}
