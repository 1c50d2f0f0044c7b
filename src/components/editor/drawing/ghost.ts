import { svg } from "lit";
import { unsafeSVG } from "lit/directives/unsafe-svg.js";
import { createNet } from "../../../engine/net/net.ts";
import { bodyMarkup } from "../../../views/net/markup.ts";
import { itemsOf, sceneOf } from "../../../views/net/scene.ts";
import { THEMES } from "../../../views/net/theme.ts";
import type { Pointer } from "../../net/pointers.ts";
import { nodeNear } from "./connecting.ts";
import { snapped } from "./snap.ts";
import type { Sketch, Stage } from "./stage.ts";
import type { Tool } from "./tools.ts";

/** A faint picture of what a click would add. */
export function ghostOf(stage: Stage, { add }: Tool, pointer: Pointer): Sketch | undefined {
  if (!add || nodeNear(stage, pointer)) return undefined;
  const { at, guides } = snapped(stage, pointer, pointer, stage.editing.scene.nodes);
  const [ghost] = itemsOf(sceneOf(add(createNet(), at).net));
  return { overlay: svg`${guides}<g opacity="0.4">${unsafeSVG(bodyMarkup(ghost, THEMES.inherit))}</g>` };
}
