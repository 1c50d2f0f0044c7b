import { svg } from "lit";
import { unsafeSVG } from "lit/directives/unsafe-svg.js";
import { type ArcStyle, addPlace, addTransition, arcBetween, connect } from "../../../engine/edit/add.ts";
import { patched } from "../../../engine/edit/update.ts";
import type { NodeGraphic, Point } from "../../../engine/net/graphics.ts";
import { distance, outlinePoint } from "../../../views/net/geometry.ts";
import { arrowMarkup } from "../../../views/net/markup.ts";
import type { SceneNode } from "../../../views/net/scene.ts";
import { THEMES } from "../../../views/net/theme.ts";
import type { Mark } from "../../net/layer.ts";
import type { Gesture, Pointer } from "../../net/pointers.ts";
import { snapped } from "./snap.ts";
import type { Stage } from "./stage.ts";

const REACH_PIXELS = 12;

export const onPage = (stage: Stage, { x, y }: Point): NodeGraphic =>
  patched<NodeGraphic>({ x, y }, { page: stage.editing.page });

/** The node at a point, or just beside it. */
export function nodeNear({ editing, canvas }: Stage, point: Point): SceneNode | undefined {
  const near = editing.scene.nodes.filter(
    (node) => distance(node, point) < Math.max(node.width, node.height) / 2 + REACH_PIXELS / canvas.camera.zoom,
  );
  return near.sort((a, b) => distance(a, point) - distance(b, point))[0];
}

/** An arc that has its source and is looking for a target. */
export class Connection {
  private readonly marks: ReadonlyMap<string, Mark>;

  constructor(
    private readonly stage: Stage,
    private readonly style: ArcStyle,
    private readonly source: SceneNode,
  ) {
    const markOf = (node: SceneNode): Mark =>
      node.key === source.key ? "selected" : this.objection(node) ? "dim" : "ok";
    this.marks = new Map(stage.editing.scene.nodes.map((node) => [node.key, markOf(node)]));
  }

  private objection(target: SceneNode): string | undefined {
    const arc = arcBetween(this.stage.editing.net, this.style, this.source.element, target.element);
    return typeof arc === "string" ? arc : undefined;
  }

  private targetAt(point: Point): SceneNode | undefined {
    const node = nodeNear(this.stage, point);
    return node?.key === this.source.key ? undefined : node;
  }

  aim(point: Point): void {
    const { source, style, marks } = this;
    const target = this.targetAt(point);
    const objection = target && this.objection(target);
    const points = [outlinePoint(source, target ?? point), target ? outlinePoint(target, source) : point];
    const pen = objection ? "var(--error)" : "var(--accent)";
    const arrow = arrowMarkup(style === "standard" ? "input" : style, points, false, pen, THEMES.inherit);
    this.stage.sketch = {
      marks,
      objection,
      overlay: svg`${distance(source, point) > source.width / 2 ? unsafeSVG(arrow) : ""}`,
    };
  }

  /** Draws the arc to the node at a point, and tells whether there was one. */
  finish(point: Point): boolean {
    const target = this.targetAt(point);
    this.stage.sketch = undefined;
    if (target)
      this.stage.editing.apply("Add arc", (net) => connect(net, this.style, this.source.element, target.element));
    return target !== undefined;
  }
}

/** A drag from a node. If `sprouts`, letting go on the background adds a fitting node there. */
export function connectGesture(stage: Stage, style: ArcStyle, source: SceneNode, sprouts: boolean): Gesture {
  let connection: Connection | undefined;
  const sprout = (pointer: Pointer) => {
    const at = onPage(stage, snapped(stage, pointer, pointer, stage.editing.scene.nodes).at);
    const continuous = source.kind === "continuous";
    stage.editing.apply("Add node and arc", (net) => {
      const added = source.round
        ? addTransition(net, continuous ? "continuous" : "stochastic", at)
        : addPlace(net, continuous ? "continuous" : "discrete", at);
      return { ...added, net: connect(added.net, style, source.element, added.elements[0]).net };
    });
  };
  return {
    drag(pointer) {
      connection ??= new Connection(stage, style, source);
      connection.aim(pointer);
    },
    drop(pointer) {
      if (!connection?.finish(pointer) && sprouts && !nodeNear(stage, pointer)) sprout(pointer);
    },
    cancel() {
      stage.sketch = undefined;
    },
  };
}
