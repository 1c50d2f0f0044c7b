import type { Point } from "../../engine/net/graphics.ts";
import { distance, midpoint } from "../../views/net/geometry.ts";
import type { SceneLabel } from "../../views/net/labels.ts";
import type { SceneItem } from "../../views/net/scene.ts";
import { type Camera, panned, toNet, zoomed } from "./camera.ts";

/** Where the pointer is, in the net's units, and what is held down. */
export interface Pointer extends Point {
  readonly shift: boolean;
  readonly alt: boolean;
  readonly touch: boolean;
}

export interface Hit {
  readonly item?: SceneItem;
  readonly label?: SceneLabel["role"];
  /** The `data-handle` of an element of the overlay. */
  readonly handle?: string;
}

export interface Press extends Pointer, Hit {}

/** What one press does until it ends, in exactly one of `click`, `drop` and `cancel`. */
export interface Gesture {
  /** Without it, dragging pans. */
  drag?(to: Pointer): void;
  drop?(at: Pointer): void;
  click?(double: boolean): void;
  cancel?(): void;
}

export interface Surface {
  readonly element: HTMLElement;
  /** While `capturing`, the wheel and one finger move the net rather than the page. */
  readonly view: { camera: Camera; readonly capturing: boolean };
  hitOf(target: Element): Hit;
  begin(press: Press): Gesture;
  hover(pointer: Pointer | undefined): void;
}

const SLOP = { mouse: 4, touch: 9 };
const DOUBLE_CLICK_MS = 450;
/** A drag this near the rim, or beyond it, pans; faster the farther out, up to a limit in pixels per millisecond. */
const RIM = 12;
const FASTEST_PAN = 0.8;
const LONGEST_FRAME_MS = 34;

function rimSpeed(at: number, extent: number): number {
  const beyond = Math.max(RIM, Math.min(extent - RIM, at)) - at;
  return Math.max(-FASTEST_PAN, Math.min(FASTEST_PAN, beyond / 60));
}

/** Turns mouse, pen and touch events into gestures, panning and zooming. */
export class Pointers {
  /** Space is held, so that dragging pans. */
  panning = false;
  private readonly down = new Map<number, Point>();
  private current?: { readonly gesture: Gesture; readonly start: Point; dragging: boolean };
  private rimFrame = 0;
  private rimTime = 0;
  private lastClick?: Point & { readonly time: number };

  constructor(private readonly surface: Surface) {
    const { element } = surface;
    element.addEventListener("pointerdown", (event) => this.press(event));
    element.addEventListener("pointermove", (event) => this.move(event));
    element.addEventListener("pointerup", (event) => this.release(event));
    element.addEventListener("pointerleave", () => surface.hover(undefined));
    element.addEventListener("pointercancel", (event) => {
      this.down.delete(event.pointerId);
      this.cancel();
    });
    element.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    element.addEventListener("touchstart", (event) => this.claimTouch(event), { passive: false });
    // The browser would select text, and move the focus back after a press has put it elsewhere.
    element.addEventListener("mousedown", (event) => event.preventDefault());
  }

  /** Abandons the gesture under way, and tells whether there was one. */
  cancel(): boolean {
    const { current } = this;
    this.current = undefined;
    current?.gesture.cancel?.();
    return current !== undefined;
  }

  private onScreen(event: MouseEvent): Point {
    const { left, top } = this.surface.element.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  }

  private pointerOf(event: PointerEvent): Pointer {
    const shift = event.shiftKey || event.ctrlKey || event.metaKey;
    return {
      ...toNet(this.surface.view.camera, this.onScreen(event)),
      shift,
      alt: event.altKey,
      touch: event.pointerType === "touch",
    };
  }

  /** A finger on the background scrolls the page until the canvas has been tapped. */
  private claimTouch(event: TouchEvent): void {
    const { item, handle } = this.surface.hitOf(event.target as Element);
    const grabs = (item || handle) && this.current?.gesture.drag;
    if (grabs || event.touches.length > 1 || this.surface.view.capturing || this.surface.element.matches(":focus")) {
      event.preventDefault();
    }
  }

  private press(event: PointerEvent): void {
    if (event.button > 1) return;
    const { element } = this.surface;
    const start = this.onScreen(event);
    const hit = this.surface.hitOf(event.target as Element);
    this.down.set(event.pointerId, start);
    element.setPointerCapture(event.pointerId);
    this.cancel();
    if (this.down.size > 1) return;
    if (event.pointerType !== "touch" || hit.item) element.focus({ preventScroll: true });
    const gesture = this.panning || event.button === 1 ? {} : this.surface.begin({ ...this.pointerOf(event), ...hit });
    this.current = { gesture, start, dragging: false };
  }

  private move(event: PointerEvent): void {
    const { surface, current } = this;
    const [before, at] = [this.down.get(event.pointerId), this.onScreen(event)];
    if (!before) {
      surface.hover(this.pointerOf(event));
      return;
    }
    if (current && !current.dragging) {
      if (distance(current.start, at) < (event.pointerType === "touch" ? SLOP.touch : SLOP.mouse)) return;
      current.dragging = true;
    }
    const other = [...this.down].find(([id]) => id !== event.pointerId)?.[1];
    this.down.set(event.pointerId, at);
    if (other) {
      const factor = distance(at, other) / Math.max(1, distance(before, other));
      const pinched = zoomed(surface.view.camera, factor, midpoint(before, other));
      surface.view.camera = panned(pinched, (at.x - before.x) / 2, (at.y - before.y) / 2);
    } else if (current?.gesture.drag) this.drag(current.gesture, event);
    else if (current) surface.view.camera = panned(surface.view.camera, at.x - before.x, at.y - before.y);
  }

  /** While the pointer stays at the rim, the view pans and the drag goes on, frame by frame. */
  private drag(gesture: Gesture, event: PointerEvent): void {
    const { view, element } = this.surface;
    cancelAnimationFrame(this.rimFrame);
    const { x, y } = this.onScreen(event);
    const speed = { x: rimSpeed(x, element.clientWidth), y: rimSpeed(y, element.clientHeight) };
    gesture.drag?.(this.pointerOf(event));
    if (!gesture.drop || (speed.x === 0 && speed.y === 0)) return;
    this.rimFrame = requestAnimationFrame((time) => {
      if (this.current?.gesture !== gesture) return;
      const elapsed = Math.min(time - this.rimTime, LONGEST_FRAME_MS);
      this.rimTime = time;
      view.camera = panned(view.camera, speed.x * elapsed, speed.y * elapsed);
      this.drag(gesture, event);
    });
  }

  private release(event: PointerEvent): void {
    const { current, lastClick } = this;
    this.down.delete(event.pointerId);
    this.current = undefined;
    if (!current) return;
    this.surface.element.focus({ preventScroll: true });
    if (current.dragging) {
      this.lastClick = undefined;
      current.gesture.drop?.(this.pointerOf(event));
      return;
    }
    const soon = lastClick !== undefined && event.timeStamp - lastClick.time < DOUBLE_CLICK_MS;
    const double = soon && distance(lastClick, current.start) < SLOP.touch;
    this.lastClick = double ? undefined : { ...current.start, time: event.timeStamp };
    current.gesture.click?.(double);
  }

  private wheel(event: WheelEvent): void {
    const { surface } = this;
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 20;
    const [across, down] = [event.deltaX * unit, event.deltaY * unit];
    // A pinch on a trackpad arrives as a wheel event with Ctrl.
    if (event.ctrlKey || event.metaKey) {
      surface.view.camera = zoomed(
        surface.view.camera,
        2 ** (-Math.max(-30, Math.min(30, down)) / 100),
        this.onScreen(event),
      );
    } else if (surface.view.capturing) surface.view.camera = panned(surface.view.camera, -across, -down);
    else return;
    event.preventDefault();
  }
}
