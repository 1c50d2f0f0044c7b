import { css } from "lit";
import { FONT_SIZE } from "../../views/net/labels.ts";

export const canvasStyles = css`
  :host { display: block; position: relative; height: 360px; background: var(--surface); }
  .viewport {
    position: absolute;
    inset: 0;
    contain: strict;
    overflow: clip;
    cursor: var(--canvas-cursor, grab);
    user-select: none;
    -webkit-user-select: none;
    touch-action: pan-y;
  }
  .viewport:focus-visible { outline: none; }
  .viewport:focus-visible::after {
    content: "";
    position: absolute;
    inset: 0;
    border: 2px solid color-mix(in srgb, var(--accent) 55%, transparent);
    pointer-events: none;
  }

  /* Each sheet is composited on its own, so that panning and dragging repaint nothing that stands still. */
  .sheet { position: absolute; top: 0; left: 0; will-change: transform; }
  .sheet > svg {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: visible;
    transform-origin: 0 0;
    font-size: ${FONT_SIZE}px;
    text-anchor: middle;
    text-rendering: geometricPrecision;
  }
  /* An opaque sheet is copied rather than blended, which counts where there is no graphics card. */
  .viewport > .sheet::before { content: ""; position: absolute; inset: -50000px; background: var(--surface); }
  .sheet .sheet { pointer-events: none; }
  .distant .labels { display: none; }
  .distant .line, .distant .node > .target + * { stroke-width: 3; }

  .node, .note, .arc, .labels text { cursor: var(--item-cursor, pointer); }
  .target { fill: transparent; }
  .arc .target { fill: none; stroke: transparent; stroke-width: 9; stroke-linecap: round; }
  :is(.node, .note, .arc):hover { --mark: var(--border-strong); }
  .node.accent, .arc.accent, .node.selected, .arc.selected, .note.selected { --mark: var(--accent); }
  :is(.node, .arc).ok { --mark: var(--ok); }
  :is(.node, .arc).warning:not(.selected) { --mark: var(--warning); }
  :is(.node, .arc).error:not(.selected) { --mark: var(--error); }
  :is(.node, .note):is(:hover, .selected, .accent, .ok, .warning, .error) > .target {
    fill: color-mix(in srgb, var(--mark) 18%, transparent);
    stroke: var(--mark);
    stroke-width: 1;
  }
  .node:is(.warning, .error):not(.selected) > .target { stroke-dasharray: 2.5 1.5; }
  .arc:is(:hover, .selected, .accent, .ok, .warning, .error) > .target {
    stroke: color-mix(in srgb, var(--mark) 20%, transparent);
    stroke-width: 7;
  }
  .arc:is(.selected, .accent, .ok, .warning, .error) .line { stroke: var(--mark); }
  .arc:is(.selected, .accent, .ok, .warning, .error) .head { fill: var(--mark); }
  .viewport:focus-visible .cursor:not(.arc) > .target { stroke: var(--mark, var(--accent)); stroke-width: 2; }
  .viewport:focus-visible .cursor.arc .line { stroke-width: 2; }
  .dim { fill-opacity: 0.25; stroke-opacity: 0.25; }
  .lifted { visibility: hidden; }

  .guide { fill: none; stroke: var(--accent); stroke-dasharray: 4 3; vector-effect: non-scaling-stroke; }
  .marquee { fill: color-mix(in srgb, var(--accent) 10%, transparent); stroke: var(--accent); }
  [data-handle] { fill: var(--surface); stroke: var(--accent); cursor: crosshair; pointer-events: all; }
  [data-handle]:hover { fill: var(--accent-soft); }

  .zoom {
    position: absolute;
    right: var(--space-2);
    bottom: var(--space-2);
    display: flex;
    border: 1px solid var(--border);
    border-radius: 8px;
    background: var(--surface);
  }
  .zoom button.icon { width: 28px; min-height: 28px; }

  /* Nothing can be measured while a page is printed, so the whole net scales by itself. */
  .printed { display: none; }
  @media print {
    :host { position: relative !important; height: auto !important; }
    .viewport, .zoom { display: none; }
    .printed { display: block; max-width: 100%; height: auto; max-height: 200mm; margin: auto; font-size: ${FONT_SIZE}px; text-anchor: middle; }
  }
`;
