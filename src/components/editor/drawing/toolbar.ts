import { html, nothing } from "lit";
import { Magnet } from "lucide";
import { icon } from "../../controls/icon.ts";
import "../../controls/menu.ts";
import { type Command, MENUS } from "./commands.ts";
import { menuItems } from "./menus.ts";
import { palette } from "./palette.ts";
import type { Stage } from "./stage.ts";
import { keyLabel, type Tool } from "./tools.ts";

interface Actions {
  choose(tool: Tool): void;
  run(command: Command): void;
  keyDown(event: KeyboardEvent): void;
  toggleSnapping(): void;
}

export function toolbar(stage: Stage, tool: Tool, { choose, run, keyDown, toggleSnapping }: Actions) {
  const menu = (name: keyof typeof MENUS) =>
    html`<pb-menu label=${name} .items=${menuItems(MENUS[name], stage, run)}></pb-menu>`;
  return html`<div class="tools">
    <div style="display: contents" @keydown=${keyDown}>${palette(tool, choose)}</div>
    <div class="group">
      ${menu("Edit")}${menu("Arrange")}
      <button class="icon" aria-label="Snap" title="Snap to the grid and to other nodes (hold ${keyLabel("Alt")} to drag freely)"
        aria-pressed=${stage.snapping} @click=${toggleSnapping}>${icon(Magnet)}</button>
    </div>
  </div>`;
}

/** How to use the chosen tool, or why the arc being drawn is not allowed. */
export function advice(tool: Tool, hasSource: boolean, objection?: string) {
  if (objection) return html`<p class="notice error">${objection}</p>`;
  if (!tool.add && !tool.arc) return nothing;
  const connecting = hasSource ? "now choose its target" : "drag from one node to another";
  return html`<p class="notice">${tool.label}: ${tool.add ? "click, or press Enter, to add one" : connecting}. Esc ends.</p>`;
}
