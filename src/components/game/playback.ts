import type { ReactiveController, ReactiveControllerHost } from "lit";
import { type GameEvent, isFiring, type Playthrough } from "../../engine/game/playthrough.ts";

/** At speed 1, the whole time span takes this long, and each event adds its pause. */
const SPAN_MS = 20_000;
const EVENT_MS = 800;
const GLIDE_MS = 450;
/** Tokens travel for this part of an event's pause, if that is long enough to see. */
const TRAVEL_SHARE = 0.75;
const LEAST_TRAVEL_MS = 60;
/** A page that was hidden goes on where it was. */
const LONGEST_TICK_MS = 100;

const prefersStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

/** How many leading items satisfy a test that holds for a prefix of them. */
function prefixLength<Item>(items: readonly Item[], holds: (item: Item) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (holds(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The frame that is on show, and its movement through a playthrough. */
export class Playback implements ReactiveController {
  cursor = 0;
  speed = 1;
  playing = false;
  /** The firing whose tokens are on their way. */
  travel?: { readonly transition: number; readonly duration: number };
  private frames: Playthrough["frames"] = [];
  private events: Playthrough["events"] = [];
  private end = 1;
  private glidingTo?: number;
  private animation = 0;
  private arrival?: ReturnType<typeof setTimeout>;

  constructor(private readonly host: ReactiveControllerHost) {
    host.addController(this);
  }

  hostDisconnected(): void {
    this.pause();
  }

  get atEnd(): boolean {
    return this.cursor >= this.frames.length - 1;
  }

  /** How many events have happened. */
  get past(): number {
    return this.eventsThrough(this.cursor);
  }

  load({ frames, events }: Playthrough, end: number): void {
    this.frames = frames;
    this.events = events;
    this.end = end;
    this.jump(0);
  }

  /** Stops, and shows a frame. */
  jump(frame: number, withTokens = false): void {
    cancelAnimationFrame(this.animation);
    this.playing = false;
    this.glidingTo = undefined;
    this.show(frame, withTokens ? EVENT_MS : 0);
  }

  seek(time: number): void {
    this.jump(Math.max(0, prefixLength(this.frames, (frame) => frame.time <= time) - 1));
  }

  /** The frame just before a firing is no place to rest: the draw is made, but its tokens have not moved. */
  pause(): void {
    const next = this.events[this.past];
    const isDecided = isFiring(next) && next.frame === this.cursor + 1;
    this.jump(this.glidingTo ?? this.cursor + Number(isDecided));
  }

  back(): void {
    this.pause();
    this.jump(this.events[this.eventsThrough(this.cursor - 1) - 1]?.frame ?? 0);
  }

  /** To the next event, or else the end. Time is seen to pass on the way. */
  forward(): void {
    if (this.playing || this.glidingTo !== undefined) this.pause();
    const to = this.events[this.past]?.frame ?? this.frames.length - 1;
    if (prefersStillness() || to - this.cursor < 4) this.jump(to, true);
    else this.glide(this.cursor, to);
  }

  private glide(from: number, to: number): void {
    this.glidingTo = to;
    let spent = 0;
    this.animate((elapsed) => {
      spent += elapsed;
      if (spent >= GLIDE_MS) this.jump(to, true);
      else this.show(from + Math.floor(((to - from) * spent) / GLIDE_MS), 0);
    });
  }

  play(): void {
    this.jump(this.atEnd ? 0 : (this.glidingTo ?? this.cursor));
    this.playing = true;
    let credit = this.eventAt(this.cursor) ? EVENT_MS : 0;
    this.animate((elapsed) => {
      credit += elapsed * this.speed;
      let frame = this.cursor;
      for (; frame + 1 < this.frames.length && credit >= this.costOfLeaving(frame); frame++)
        credit -= this.costOfLeaving(frame);
      if (frame !== this.cursor) this.show(frame, EVENT_MS / this.speed);
      if (this.atEnd) this.playing = false;
    });
  }

  private eventsThrough(frame: number): number {
    return prefixLength(this.events, (event) => event.frame <= frame);
  }

  private eventAt(frame: number): GameEvent | undefined {
    const event = this.events[this.eventsThrough(frame) - 1];
    return event?.frame === frame ? event : undefined;
  }

  private costOfLeaving(frame: number): number {
    const span = this.frames[frame + 1].time - this.frames[frame].time;
    return (SPAN_MS * span) / this.end + (this.eventAt(frame) ? EVENT_MS : 0);
  }

  private animate(tick: (elapsed: number) => void, last = performance.now()): void {
    this.animation = requestAnimationFrame((now) => {
      tick(Math.max(0, Math.min(LONGEST_TICK_MS, now - last)));
      if (this.playing || this.glidingTo !== undefined) this.animate(tick, now);
      else this.host.requestUpdate();
    });
  }

  private show(frame: number, pause: number): void {
    const event = this.eventAt(frame);
    const duration = TRAVEL_SHARE * pause;
    clearTimeout(this.arrival);
    this.cursor = frame;
    this.travel = undefined;
    if (isFiring(event) && duration >= LEAST_TRAVEL_MS && !prefersStillness()) {
      this.travel = { transition: event.transition, duration };
      this.arrival = setTimeout(() => this.show(frame, 0), duration);
    }
    this.host.requestUpdate();
  }
}
