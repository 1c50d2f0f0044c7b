import { css, html, LitElement, nothing, type PropertyValues, svg } from "lit";
import { customElement, property } from "lit/decorators.js";
import type { StateSpace } from "../../engine/analysis/reachability.ts";
import { counted, withCommas } from "../../engine/wording.ts";
import { pathData } from "../../views/net/route.ts";
import { controls } from "../styles/controls.ts";
import { type DrawnGraph, drawStates, STATE_HEIGHT } from "./state-graph.ts";
import { analysisStyles } from "./styles.ts";

const MOST_LISTED = 100;
const ZOOM = 1.2;

function drawing({ width, height, states, edges }: DrawnGraph) {
  const edge = ({ points }: DrawnGraph["edges"][number]) =>
    svg`<path d=${pathData(points, true)} marker-end="url(#head)" />`;
  const name = ({ x, y, label }: DrawnGraph["edges"][number]) => svg`<text class="name" x=${x} y=${y}>${label}</text>`;
  const state = ({ x, y, width, label, dead }: DrawnGraph["states"][number], index: number) =>
    svg`<rect class=${dead ? "dead" : index === 0 ? "initial" : ""} x=${x - width / 2} y=${y - STATE_HEIGHT / 2}
      width=${width} height=${STATE_HEIGHT} rx=${STATE_HEIGHT / 2} /><text x=${x} y=${y}>${label}</text>`;
  return html`<svg role="img" aria-label="Reachability graph" viewBox="0 0 ${width} ${height}"
    style="width: clamp(${0.9 * width}px, 100%, ${ZOOM * width}px)">
    <marker id="head" viewBox="0 -3 7 6" refX="7" markerWidth="7" markerHeight="6" orient="auto"><polygon points="0,-3 7,0 0,3" /></marker>
    ${edges.map(edge)}${edges.map(name)}${states.map(state)}
  </svg>`;
}

@customElement("pb-states")
export class States extends LitElement {
  static override styles = [
    controls,
    analysisStyles,
    css`
      .split { grid-template-columns: 300px minmax(0, 1fr); }
      .split.alone { grid-template-columns: minmax(0, 1fr); }
      .alone .findings { height: auto; max-height: 380px; }
      dl { display: flex; flex-wrap: wrap; gap: var(--space-2) var(--space-5); margin: 0; }
      dt { color: var(--muted); font-size: var(--text-xs); }
      dd { margin: 0; font-size: var(--text-lg); font-weight: 600; font-variant-numeric: tabular-nums; }
      .bounds { display: flex; flex-wrap: wrap; gap: var(--space-1); margin-top: 2px; }
      .chip b { color: var(--text); font-weight: 600; }
      .graph { display: grid; min-height: 380px; max-height: 640px; overflow: auto; border-left: 1px solid var(--border); }
      svg { margin: auto; font-size: 10px; text-anchor: middle; dominant-baseline: central; }
      text { fill: var(--text); }
      text.name { fill: var(--muted); stroke: var(--surface); stroke-width: 4; paint-order: stroke; }
      path { fill: none; stroke: var(--muted); }
      polygon { fill: var(--muted); }
      rect { fill: var(--sunken); stroke: var(--border-strong); }
      .initial { fill: var(--accent-soft); stroke: var(--accent); }
      .dead { fill: var(--error-soft); stroke: var(--error); }
      @container (width < 720px) {
        .split { grid-template-columns: minmax(0, 1fr); }
        .graph { border-top: 1px solid var(--border); border-left: 0; }
      }
    `,
  ];

  @property({ attribute: false }) space!: StateSpace;
  private drawn?: DrawnGraph;

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("space")) this.drawn = this.space.graph && drawStates(this.space.graph, this.space.places);
  }

  protected override render() {
    const { complete, states, edges, deadlocks, places, bounds, deadTransitions } = this.space;
    const figure = (label: string, count: number) =>
      html`<div><dt>${label}</dt><dd>${complete ? "" : "≥ "}${withCommas(count)}</dd></div>`;
    const more = (count: number) => (count > MOST_LISTED ? `and ${withCommas(count - MOST_LISTED)} more` : "");
    const stopped = `The search stopped at ${counted(states, "state")}. The net has more, and may have no end of them.`;
    const legend = this.drawn ? "The initial state is blue, and a deadlock red." : "The graph is too large to draw.";
    return html`<div class="split ${this.drawn ? "" : "alone"}">
      <div class="findings">
        ${complete ? nothing : html`<p class="notice warning">${stopped}</p>`}
        <section>
          <dl>${figure("States", states)}${figure("Edges", edges)}${figure("Deadlocks", deadlocks)}</dl>
          <p class="hint">Time, rates and priority are ignored: whatever is enabled may fire. ${legend}</p>
        </section>
        <section aria-label="Bounds">
          <h2>${complete ? "The most that each place can hold" : "The most seen on each place"}</h2>
          <ul class="bounds">${places.slice(0, MOST_LISTED).map((name, k) => html`<li class="chip">${name} <b>${withCommas(bounds[k])}</b></li>`)}</ul>
          <p class="hint">${more(places.length)}</p>
        </section>
        <section ?hidden=${deadTransitions.length === 0}>
          <h2>Never enabled</h2>
          <p>${deadTransitions.slice(0, MOST_LISTED).join(", ")} ${more(deadTransitions.length)}</p>
        </section>
      </div>
      ${this.drawn ? html`<div class="graph" tabindex="0" role="group" aria-label="Drawing">${drawing(this.drawn)}</div>` : nothing}
    </div>`;
  }
}
