import { keysOf } from "../../../engine/edit/element.ts";
import { move, setBends, shifted } from "../../../engine/edit/move.ts";
import { updateLabel } from "../../../engine/edit/update.ts";
import type { Point } from "../../../engine/net/graphics.ts";
import { distanceToSegment } from "../../../views/net/geometry.ts";
import type { SceneLabel } from "../../../views/net/labels.ts";
import type { PageNode } from "../../../views/net/page.ts";
import { itemsOf, type SceneArc, type SceneItem, sceneArc } from "../../../views/net/scene.ts";
import { positionOf } from "../../net/navigate.ts";
import type { Gesture, Pointer } from "../../net/pointers.ts";
import type { Edit } from "../editing.ts";
import { snapped } from "./snap.ts";
import type { Sketch, Stage } from "./stage.ts";

const STILL: Point = { x: 0, y: 0 };

const between = (from: Point, to: Point): Point => ({ x: to.x - from.x, y: to.y - from.y });

/** One moment of a drag: how it looks, and the edit that letting go would make. */
interface Frame extends Sketch {
  readonly offset?: Point;
  readonly redrawn: readonly SceneItem[];
  readonly edit?: Edit;
}

/** A drag that is shown on the canvas's own sheets, and changes the net once, at its end. */
function previewed(
  stage: Stage,
  label: string,
  carried: readonly SceneItem[],
  frameAt: (pointer: Pointer) => Frame,
): Gesture {
  let lifted = false;
  const cancel = () => {
    stage.sketch = undefined;
    if (lifted) stage.canvas.lift();
  };
  return {
    cancel,
    drag(pointer) {
      const frame = frameAt(pointer);
      if (!lifted) stage.canvas.lift(carried, frame.redrawn);
      lifted = true;
      stage.canvas.drag(frame.offset ?? STILL, frame.redrawn);
      stage.sketch = frame;
    },
    drop(pointer) {
      const { edit } = frameAt(pointer);
      cancel();
      if (edit) stage.editing.apply(label, edit);
    },
  };
}

/** Moves the selection, of which `grabbed` snaps. */
export function moveGesture(stage: Stage, grabbed: SceneItem, start: Point): Gesture {
  const { scene, selection, net } = stage.editing;
  const selected = keysOf(selection);
  const moves = (node: PageNode) => selected.has(node.key) && !node.border;
  const endsMoved = (arc: SceneArc) => Number(moves(arc.source)) + Number(moves(arc.target));
  const carried = itemsOf(scene).filter((item) =>
    item.type === "arc" ? endsMoved(item) === 2 : item.type === "node" ? moves(item) : selected.has(item.key),
  );
  const stretched = scene.arcs.filter((arc) => endsMoved(arc) === 1);
  const others = scene.nodes.filter((node) => !moves(node));
  const origin = positionOf(grabbed);
  return previewed(stage, "Move", carried, (pointer) => {
    const { at, guides } = snapped(stage, shifted(origin, between(start, pointer)), pointer, others);
    const offset = between(origin, at);
    const end = (node: PageNode) => (moves(node) ? { ...node, ...shifted(node, offset) } : node);
    const redrawn = stretched.map(({ arc, source, target, bends, lane }) =>
      sceneArc({ arc, source: end(source), target: end(target) }, bends, lane, net.colours !== undefined),
    );
    const elements = carried.map(({ element }) => element);
    const edit: Edit | undefined = offset.x || offset.y ? (current) => move(current, elements, offset) : undefined;
    return { offset, redrawn, overlay: guides, edit };
  });
}

/** Drags bend number `index` of an arc; without one, a new bend from the stretch that was pressed. */
export function bendGesture(stage: Stage, arc: SceneArc, start: Point, index?: number): Gesture {
  const way = [arc.source, ...arc.bends, arc.target];
  const gaps = way.slice(1).map((point, i) => distanceToSegment(start, way[i], point));
  const at = index ?? gaps.indexOf(Math.min(...gaps));
  const neighbours = [way[at], way[at + (index === undefined ? 1 : 2)]];
  return previewed(stage, "Bend arc", [], (pointer) => {
    const snap = snapped(stage, pointer, pointer, neighbours);
    // A bend that is dragged into line with its neighbours is dropped.
    const straight = distanceToSegment(snap.at, neighbours[0], neighbours[1]) < 2;
    const bends = arc.bends.toSpliced(at, index === undefined ? 0 : 1, ...(straight ? [] : [snap.at]));
    return {
      redrawn: [sceneArc(arc, bends, 0, stage.editing.net.colours !== undefined)],
      overlay: snap.guides,
      edit: straight && index === undefined ? undefined : (net) => setBends(net, [arc.element], bends),
    };
  });
}

export function labelGesture(
  stage: Stage,
  item: SceneItem,
  role: Exclude<SceneLabel["role"], "note">,
  start: Point,
): Gesture {
  const origin = item.labels.find((label) => label.role === role) ?? start;
  return previewed(stage, "Move label", [], (pointer) => {
    const at = shifted(origin, between(start, pointer));
    const { x, y } = between(positionOf(item), at);
    return {
      redrawn: [{ ...item, labels: item.labels.map((label) => (label.role === role ? { ...label, ...at } : label)) }],
      edit: (net) => updateLabel(net, [item.element], role, { dx: Math.round(x), dy: Math.round(y) }),
    };
  });
}
