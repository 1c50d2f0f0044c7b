import { svg } from "lit";
import { keyOf, keysOf } from "../../../engine/edit/element.ts";
import { setBends } from "../../../engine/edit/move.ts";
import type { Point } from "../../../engine/net/graphics.ts";
import { boundsOf, contains } from "../../../views/net/geometry.ts";
import { itemsOf, type SceneItem } from "../../../views/net/scene.ts";
import type { Mark } from "../../net/layer.ts";
import type { Gesture, Press } from "../../net/pointers.ts";
import { connectGesture } from "./connecting.ts";
import { bendGesture, labelGesture, moveGesture } from "./dragging.ts";
import type { Stage } from "./stage.ts";

const HANDLE_PIXELS = 5;

/** The grips on a lone selected item: one on a node to draw an arc from, or one per bend of an arc. */
export function handles({ editing, canvas }: Stage) {
  if (editing.selection.length !== 1 || editing.readonly) return undefined;
  const [item] = editing.selectedItems;
  const unit = (matchMedia("(pointer: coarse)").matches ? 1.7 : 1) / canvas.camera.zoom;
  const grip = (name: string, { x, y }: Point, size: number) =>
    svg`<circle data-handle=${name} cx=${x} cy=${y} r=${size * unit} stroke-width=${1.25 * unit}/>`;
  if (item.type === "arc") return svg`${item.bends.map((bend, i) => grip(String(i), bend, HANDLE_PIXELS))}`;
  if (item.type !== "node" || item.kind === "coarse") return undefined;
  const at = { x: item.x + item.width / 2 + 4 + 9 * unit, y: item.y - item.height / 2 - 4 * unit };
  const arrow = "M-3 0H3M0.5 -2.5L3 0L0.5 2.5";
  return svg`${grip("connect", at, HANDLE_PIXELS + 2)}
    <path d=${arrow} transform="translate(${at.x} ${at.y}) scale(${unit})" fill="none" stroke="var(--accent)" stroke-width="1.25"/>`;
}

function handleGesture(stage: Stage, press: Press): Gesture {
  const [item] = stage.editing.selectedItems;
  if (item?.type === "node") {
    const click = () =>
      stage.editing.say("Drag from here to a node to draw an arc, or to an empty spot to add a node too.");
    return { ...connectGesture(stage, "standard", item, true), click };
  }
  if (item?.type !== "arc") return {};
  const index = Number(press.handle);
  const removeBend = () =>
    stage.editing.apply("Remove bend", (net) => setBends(net, [item.element], item.bends.toSpliced(index, 1)));
  return { ...bendGesture(stage, item, press, index), click: (double) => double && removeBend() };
}

function marqueeGesture(stage: Stage, press: Press): Gesture {
  const { editing } = stage;
  const kept = press.shift ? editing.selection : [];
  const caught = (corner: Point) => {
    const box = boundsOf([press, corner]);
    const inside = (item: SceneItem) =>
      (item.type === "arc" ? [item.source, item.target] : [item]).every((point) => contains(box, point));
    return [
      ...kept,
      ...itemsOf(editing.scene)
        .filter(inside)
        .map(({ element }) => element),
    ];
  };
  const cancel = () => {
    stage.sketch = undefined;
  };
  return {
    cancel,
    click: () => editing.select(kept),
    drag(corner) {
      const { left, top, right, bottom } = boundsOf([press, corner]);
      stage.sketch = {
        marks: new Map(caught(corner).map((element): [string, Mark] => [keyOf(element), "selected"])),
        overlay: svg`<rect class="marquee" x=${left} y=${top} width=${right - left} height=${bottom - top} stroke-width=${1 / stage.canvas.camera.zoom}/>`,
      };
    },
    drop(corner) {
      cancel();
      editing.select(caught(corner));
    },
  };
}

function dragOf(stage: Stage, item: SceneItem, press: Press): Gesture {
  const alone = stage.editing.selection.length === 1;
  const borders = item.type === "arc" ? item.source.border || item.target.border : item.type === "node" && item.border;
  if (borders) return { drag: () => stage.editing.say("This belongs to another page, and is moved there.") };
  if (press.label && press.label !== "note" && alone) return labelGesture(stage, item, press.label, press);
  return item.type === "arc" && alone ? bendGesture(stage, item, press) : moveGesture(stage, item, press);
}

const LABEL_PROPERTIES = new Map([["rate", "rates"]]);

/** What a press does with the select tool. */
export function selectGesture(stage: Stage, press: Press): Gesture {
  const { editing } = stage;
  const { item } = press;
  if (press.handle) return handleGesture(stage, press);
  if (!item) return editing.readonly ? { click: () => editing.select([]) } : marqueeGesture(stage, press);
  const wasSelected = keysOf(editing.selection).has(item.key);
  if (!wasSelected) editing.select(press.shift ? [...editing.selection, item.element] : [item.element]);
  const click = (double: boolean) => {
    if (press.shift && wasSelected) editing.select(editing.selection.filter((element) => keyOf(element) !== item.key));
    if (press.shift) return;
    editing.select([item.element]);
    if (double) stage.enter(item, LABEL_PROPERTIES.get(press.label ?? "") ?? press.label);
  };
  return editing.readonly ? { click } : { ...dragOf(stage, item, press), click };
}
