import { css, html, nothing, svg } from "lit";
import { styleMap } from "lit/directives/style-map.js";
import type { Reading } from "../../views/plot/chart.ts";
import type { Figure } from "../../views/plot/plain-figure.ts";
import { withoutTex } from "../../views/plot/tex.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
}

type Box = NonNullable<Reading["box"]>;

export const overlayStyles = css`
  .overlay { position: absolute; inset: 0; pointer-events: none; }
  .overlay line { stroke: var(--muted); stroke-opacity: 0.5; }
  .overlay circle { stroke: var(--surface); stroke-width: 1.5; }
  .overlay .cell { fill: var(--text); fill-opacity: 0.05; }
  .overlay .cell.outlined { fill: none; stroke: #fff; stroke-width: 1.5; filter: drop-shadow(0 0 1px #000); }
  .overlay .brush { fill: var(--accent); fill-opacity: 0.12; stroke: var(--accent); stroke-opacity: 0.6; }
  .tip {
    position: absolute;
    z-index: 2;
    display: grid;
    grid-template-columns: auto 1fr auto;
    gap: 2px 8px;
    align-items: center;
    width: max-content;
    max-width: min(320px, 100%);
    padding: 8px 10px;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--surface);
    box-shadow: var(--shadow);
    font-size: var(--text-xs);
    font-variant-numeric: tabular-nums;
    overflow-wrap: anywhere;
    pointer-events: none;
  }
  .tip > :is(strong, .hint) { grid-column: 1 / -1; }
  .tip strong { font-weight: 600; }
  .tip i { width: 8px; height: 8px; border-radius: 50%; }
  .tip b { margin-left: 6px; font-weight: 500; text-align: right; white-space: nowrap; }
`;

function rectangle({ x, y }: Box, kind: string) {
  return svg`<rect class=${kind} x=${Math.min(...x)} y=${Math.min(...y)} width=${Math.abs(x[1] - x[0])} height=${Math.abs(y[1] - y[0])} />`;
}

/** What follows the pointer, over a figure that stays as it is. */
export function overlay(
  { frame, width, height }: Figure,
  reading: Reading | undefined,
  brush: Box | undefined,
  onColour: boolean,
) {
  return html`<svg class="overlay" width=${width} height=${height} aria-hidden="true">
    ${reading?.rule === undefined ? nothing : svg`<line x1=${reading.rule} x2=${reading.rule} y1=${frame.top} y2=${frame.bottom} />`}
    ${reading?.box ? rectangle(reading.box, onColour ? "cell outlined" : "cell") : nothing}
    ${reading?.dots?.map(({ x, y, colour }) => svg`<circle cx=${x} cy=${y} r="4.5" fill=${colour} />`)}
    ${brush ? rectangle(brush, "brush") : nothing}
  </svg>`;
}

export function tooltip({ width, frame }: Figure, reading: Reading, at: Point) {
  const side =
    at.x > width / 2
      ? { right: `${width - at.x + 14}px`, maxWidth: `${Math.min(320, at.x - 14)}px` }
      : { left: `${at.x + 14}px`, maxWidth: `${Math.min(320, width - at.x - 14)}px` };
  const lift = (100 * (at.y - frame.top)) / (frame.bottom - frame.top);
  return html`<div class="tip" role="tooltip" style=${styleMap({ ...side, top: `${at.y}px`, translate: `0 -${lift}%` })}>
    <strong>${withoutTex(reading.heading)}</strong>
    ${reading.rows.map(({ name, text, colour }) => html`<i style=${styleMap({ background: colour })}></i><span>${name}</span><b>${text}</b>`)}
    ${reading.values ? html`<p class="hint">Click to ${reading.click ?? "use these values"}</p>` : nothing}
  </div>`;
}
