import { html } from "lit";
import { guard } from "lit/directives/guard.js";
import { unsafeSVG } from "lit/directives/unsafe-svg.js";
import { Hand, MousePointer2, Type } from "lucide";
import { createNet } from "../../../engine/net/net.ts";
import { arrowMarkup, nodeMarkup } from "../../../views/net/markup.ts";
import { sceneOf } from "../../../views/net/scene.ts";
import { THEMES } from "../../../views/net/theme.ts";
import { icon } from "../../controls/icon.ts";
import { COMMENT, keyLabel, PAN, SELECT, TOOL_GROUPS, type Tool } from "./tools.ts";

const ICONS = new Map([
  [SELECT, MousePointer2],
  [PAN, Hand],
  [COMMENT, Type],
]);

/** A tool is pictured by what it draws. */
function markupOf({ add, arc }: Tool): string {
  if (add) return nodeMarkup(sceneOf(add(createNet(), { x: 0, y: 0 }).net).nodes[0], THEMES.inherit);
  const points = [
    { x: -10, y: 10 },
    { x: 10, y: -10 },
  ];
  return arrowMarkup(arc && arc !== "standard" ? arc : "input", points, false, "var(--text)", THEMES.inherit);
}

function toolPicture(tool: Tool) {
  const shape = ICONS.get(tool);
  if (shape) return icon(shape);
  return guard(
    [tool],
    () =>
      html`<svg class="picture" viewBox="-12 -12 24 24" stroke-width="1.4" aria-hidden="true">${unsafeSVG(markupOf(tool))}</svg>`,
  );
}

function moveFocus(event: KeyboardEvent): void {
  const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
  if (!step) return;
  const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll("button")];
  buttons.at((buttons.indexOf(event.target as HTMLButtonElement) + step) % buttons.length)?.focus();
  event.preventDefault();
}

export function palette(current: Tool, choose: (tool: Tool) => void) {
  const button = (tool: Tool) => html`<button
    class="icon"
    aria-label=${tool.label}
    aria-keyshortcuts=${tool.keys}
    aria-pressed=${tool === current}
    tabindex=${tool === current ? 0 : -1}
    title="${tool.label} (${keyLabel(tool.keys)})"
    @click=${() => choose(tool)}
  >${toolPicture(tool)}</button>`;
  return html`<div class="palette" role="toolbar" aria-label="Drawing tools" @keydown=${moveFocus}>
    ${TOOL_GROUPS.map((group) => html`<div class="group">${group.map(button)}</div>`)}
  </div>`;
}
