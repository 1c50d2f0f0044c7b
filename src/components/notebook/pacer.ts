import type { ReactiveController, ReactiveControllerHost } from "lit";
import { createRef, type Ref } from "lit/directives/ref.js";
import type { Seat } from "./seats.ts";

/** Up to this many cells, all are drawn at once. */
const FEW = 24;
/** Those that may be in sight before the page is laid out. */
const FIRST = 8;
/** A slider that has rested this long is no longer being dragged. */
const REST_MS = 250;

/**
 * In a long notebook, only the cells in sight follow each change. The others catch up one at a time once the edits
 * pause, so that finding, printing and screen readers still meet the whole page.
 */
export class Pacer implements ReactiveController {
  /** What each seat was last drawn from. */
  private readonly drawn = new WeakMap<object, readonly unknown[]>();
  private readonly elements = new WeakMap<object, Ref<HTMLElement>>();
  private readonly observed = new Set<Element>();
  private readonly inSight = new WeakSet<Element>();
  /** The longest waiting first. */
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

  get isBehind(): boolean {
    return this.waiting.size > 0;
  }

  /** For the element that holds the seat's cell. */
  refOf({ key }: Seat): Ref<HTMLElement> {
    if (!this.elements.has(key)) this.elements.set(key, createRef());
    return this.elements.get(key) as Ref<HTMLElement>;
  }

  /** Whether to draw a seat now, given what else its drawing depends on. */
  admits(seat: Seat, position: number, others: readonly unknown[]): boolean {
    const { key, cell, output, spot } = seat;
    const sources = [cell, output, spot.pinned, spot.collapsed, ...others];
    const before = this.drawn.get(key);
    if (before?.every((source, i) => source === sources[i])) return this.waiting.delete(key) && false;
    const element = this.refOf(seat).value;
    // An element that held an old cell would write it back.
    const isUrgent = before ? before[0] !== cell : position < FIRST;
    const isSeen = spot.pinned || this.hurried.has(key) || (element && this.inSight.has(element));
    if (this.host.seats.length > FEW && !isUrgent && !isSeen) {
      this.waiting.add(key);
      return false;
    }
    this.waiting.delete(key);
    this.drawn.set(key, sources);
    return true;
  }

  hurry(keys: Iterable<object> = this.waiting): void {
    for (const key of keys) this.hurried.add(key);
    this.host.requestUpdate();
  }

  noteEdit(): void {
    this.restsAt = performance.now() + REST_MS;
  }

  hostUpdated(): void {
    const { seats } = this.host;
    this.hurried.clear();
    const keys = new Set(seats.map(({ key }) => key));
    for (const key of this.waiting) if (!keys.has(key)) this.waiting.delete(key);
    for (const element of this.observed)
      if (!element.isConnected && this.observed.delete(element)) this.observer.unobserve(element);
    for (const { value: element } of seats.map((seat) => this.refOf(seat)))
      if (element && this.observed.size < this.observed.add(element).size) this.observer.observe(element);
    if (this.isBehind) this.timer ??= setTimeout(this.catchUp, this.restsAt - performance.now());
  }

  hostDisconnected(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.observer.disconnect();
    this.observed.clear();
  }

  private readonly catchUp = (): void => {
    const [next] = this.waiting;
    this.timer = undefined;
    this.hurry(next && performance.now() >= this.restsAt ? [next] : []);
  };
}
