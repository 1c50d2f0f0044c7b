import type { SVGTemplateResult } from "lit";
import type { Point } from "../../../engine/net/graphics.ts";
import type { SceneItem } from "../../../views/net/scene.ts";
import type { Mark } from "../../net/layer.ts";
import type { NetCanvas } from "../../net/net-canvas.ts";
import type { Editing } from "../editing.ts";
import type { Tool } from "./tools.ts";

/** What is shown while a gesture lasts. None of it is in the net. */
export interface Sketch {
  readonly overlay?: SVGTemplateResult;
  readonly marks?: ReadonlyMap<string, Mark>;
  /** Why letting go here would do nothing. */
  readonly objection?: string;
}

/** What gestures and commands act on. */
export interface Stage {
  readonly editing: Editing;
  readonly canvas: NetCanvas;
  readonly tool: Tool;
  readonly snapping: boolean;
  /** Where the pointer rests on the canvas, if it does. */
  readonly pointer?: Point;
  sketch: Sketch | undefined;
  /** Opens a coarse node; for anything else, puts the focus into the inspector's field for that property. */
  enter(item: SceneItem, property?: string): void;
}
