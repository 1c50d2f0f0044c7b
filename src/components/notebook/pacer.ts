import type { ReactiveController, ReactiveControllerHost } from "lit";
import type { Seat } from "./seats.ts";

/** Up to this many cells, all are drawn at once. */
const FEW = 24;
/** Those that may be in sight before the page is laid out. */
const FIRST = 8;
/** A slider that has rested this long is no longer being dragged. */
const REST_MS = 250;

/** A seat as it was last drawn, and how. */
export type Drawn = Seat & { readonly mode: string };

interface Track {
  element?: Element;
  drawn?: Drawn;
  readonly ref: (element?: Element) => void;
}

/**
 * In a long notebook, only the cells in sight follow each change. The others catch up one at a time once the edits
 * pause, so that finding, printing and screen readers still meet the whole page.
 */
export class Pacer implements ReactiveController {
  private readonly tracks = new WeakMap<object, Track>();
  private readonly inSight = new WeakSet<Element>();
  /** The keys of seats, the longest waiting first. */
  private readonly waiting = new Set<object>();
  private readonly hurried = new Set<object>();
  private timer?: ReturnType<typeof setTimeout>;
  private restsAt = 0;
  private readonly observer = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) this.inSight[isIntersecting ? "add" : "delete"](target);
      if (this.isBehind) this.host.requestUpdate();
    },
    { rootMargin: "300px" },
  );

  constructor(private readonly host: ReactiveControllerHost & { readonly seats: readonly Seat[] }) {
    host.addController(this);
  }

  get isLong(): boolean {
    return this.host.seats.length > FEW;
  }

  get isBehind(): boolean {
    return this.waiting.size > 0;
  }

  /** Its `ref` is for the element that holds the seat's cell. */
  trackOf({ key }: Seat): Track {
    const track: Track = this.tracks.get(key) ?? {
      ref: (element) => {
        if (track.element) this.observer.unobserve(track.element);
        if (element) this.observer.observe(element);
        else this.waiting.delete(key);
        track.element = element;
      },
    };
    this.tracks.set(key, track);
    return track;
  }

  /** What to draw of a seat now: itself, what was drawn before, or nothing yet. */
  admit(seat: Seat, position: number, mode: string): Drawn | undefined {
    const { key, cell, output, spot } = seat;
    const track = this.trackOf(seat);
    const { drawn, element } = track;
    const isDue = drawn?.cell !== cell || drawn.output !== output || drawn.mode !== mode;
    // An element that held an old cell would write it back.
    const isUrgent = drawn ? drawn.cell !== cell : position < FIRST;
    const isSeen = spot.pinned || this.hurried.has(key) || (element && this.inSight.has(element));
    const waits = isDue && this.isLong && !isUrgent && !isSeen;
    this.waiting[waits ? "add" : "delete"](key);
    if (isDue && !waits) track.drawn = { ...seat, mode };
    return track.drawn;
  }

  hurry(keys: readonly object[]): void {
    for (const key of keys) this.hurried.add(key);
    this.host.requestUpdate();
  }

  noteEdit(): void {
    this.restsAt = performance.now() + REST_MS;
  }

  hostUpdated(): void {
    this.hurried.clear();
    if (this.isBehind) this.timer ??= setTimeout(this.catchUp, this.restsAt - performance.now());
  }

  private readonly catchUp = (): void => {
    const [next] = this.waiting;
    this.timer = undefined;
    if (performance.now() < this.restsAt) this.hostUpdated();
    else if (next) this.hurry([next]);
  };
}
