import { guard } from "lit/directives/guard.js";
import { createElement, type IconNode } from "lucide";

/** A decorative icon. The control that holds it supplies the label. */
export function icon(shape: IconNode) {
  return guard([shape], () => createElement(shape, { class: "glyph", "aria-hidden": "true", "stroke-width": 1.75 }));
}
