import type { ReactiveController, ReactiveControllerHost } from "lit";
import type { Graph } from "../../cells/graph/graph.ts";
import { upstreamOf } from "../../cells/graph/wiring.ts";
import type { Seat } from "./seats.ts";

/** Up to this many cells, all are drawn at once. */
const FEW = 24;
/** Those that may be in sight before the page is laid out. */
const FIRST = 8;
/** A slider that has rested this long is no longer being dragged. */
const REST_MS = 250;
/** After that, the jobs in sight may keep the workers to themselves for this long. */
const HEAD_START_MS = 1000;

/** A seat as it was last drawn, and how. */
export type Drawn = Seat & { readonly mode: string };

interface Track {
  element?: Element;
  drawn?: Drawn;
  readonly ref: (element?: Element) => void;
}

/**
 * In a long notebook, only the cells in sight follow each change. The others catch up one at a time once the edits
 * pause, so that finding, printing and screen readers still meet the whole page. While a slider is dragged, jobs that
 * feed nothing in sight wait too.
 */
export class Pacer implements ReactiveController {
  private readonly tracks = new WeakMap<object, Track>();
  private readonly inSight = new WeakSet<Element>();
  /** The keys of seats, the longest waiting first. */
  private readonly waiting = new Set<object>();
  private readonly hurried = new Set<object>();
  private timer?: ReturnType<typeof setTimeout>;
  private restsAt = 0;
  private isDragging = false;
  /** The cells in sight, with all that they depend on. */
  private needed?: Set<string>;
  private readonly observer = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) this.inSight[isIntersecting ? "add" : "delete"](target);
      this.needed = undefined;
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
    const { key, cell, output } = seat;
    const track = this.trackOf(seat);
    const { drawn } = track;
    const isDue = drawn?.cell !== cell || drawn.output !== output || drawn.mode !== mode;
    // An element that held an old cell would write it back.
    const isUrgent = drawn ? drawn.cell !== cell : position < FIRST;
    const waits = isDue && this.isLong && !isUrgent && !this.hurried.has(key) && !this.isSeen(seat);
    this.waiting[waits ? "add" : "delete"](key);
    if (isDue && !waits) track.drawn = { ...seat, mode };
    return track.drawn;
  }

  hurry(keys: readonly object[]): void {
    for (const key of keys) this.hurried.add(key);
    this.host.requestUpdate();
  }

  noteEdit(): void {
    this.isDragging = performance.now() < this.restsAt;
    this.restsAt = performance.now() + REST_MS;
    this.needed = undefined;
  }

  private isSeen(seat: Seat): boolean {
    const { element } = this.trackOf(seat);
    return seat.spot.pinned || (element !== undefined && this.inSight.has(element));
  }

  /** How many milliseconds a cell's job should wait. */
  patience(name: string, graph: Graph): number {
    if (!this.isLong && !this.isDragging) return 0;
    const withInputs = ({ cell }: Seat) => [cell.name, ...upstreamOf(graph.wiring, cell.name).keys()];
    this.needed ??= new Set(this.host.seats.filter((seat) => this.isSeen(seat)).flatMap(withInputs));
    if (this.needed.has(name)) return 0;
    const isBusy = [...this.needed].some((each) => graph.output(each).status === "running");
    return Math.min(REST_MS, this.restsAt + (isBusy ? HEAD_START_MS : 0) - performance.now());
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
