import { css, html, LitElement, nothing, type PropertyValues } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import { Play, X } from "lucide";
import { messageOf } from "../../cells/output.ts";
import type { Way } from "../../engine/analysis/reachability.ts";
import {
  firstOf,
  livenessReason,
  markingText,
  reversibilityReason,
  verdictWord,
} from "../../engine/analysis/state-words.ts";
import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import { counted, withCommas } from "../../engine/wording.ts";
import type { Runner } from "../../workers/runner.ts";
import type { TaskOutput } from "../../workers/tasks.ts";
import { icon } from "../controls/icon.ts";
import type { Mark } from "../net/layer.ts";
import "../net/net-view.ts";
import { controls } from "../styles/controls.ts";
import { fieldStyles, inline, numberInput } from "../view/fields.ts";
import { drawnMarking } from "./on-net.ts";
import "./state-graph.ts";
import { isDrawable } from "./state-layout.ts";
import { analysisStyles } from "./styles.ts";

const MOST_LISTED = 60;
/** How often the game goes round a repeating sequence. */
const ROUNDS = 3;

const sequence = (firings: readonly string[]) => firstOf(firings, MOST_LISTED, " → ");

/** What a net can reach: the verdicts, any state on the net with a shortest way to it, and the graph. */
@customElement("pb-states")
export class States extends LitElement {
  static override styles = [
    controls,
    fieldStyles,
    analysisStyles,
    css`
      .findings, pb-net-view { height: 440px; }
      dl { display: flex; flex-wrap: wrap; gap: var(--space-2) var(--space-5); margin: 0; }
      dt { color: var(--muted); font-size: var(--text-xs); }
      dd { margin: 0; font-size: var(--text-lg); font-weight: 600; font-variant-numeric: tabular-nums; }
      b { color: var(--text); font-weight: 600; }
      .bounds { display: flex; flex-wrap: wrap; gap: var(--space-1); margin-top: 2px; }
      section > button { align-self: start; margin: 2px 0 var(--space-1); }
      pb-number { width: 80px; }
      .below { border-top: 1px solid var(--border); }
      .below > header { justify-content: space-between; min-height: 38px; padding: var(--space-1) var(--space-4); }
      pb-state-graph { height: 540px; }
      @container (width < 720px) {
        .findings { height: auto; max-height: none; }
        pb-net-view { height: 280px; }
      }
    `,
  ];

  @property({ attribute: false }) spec!: SimulationSpec;
  @property({ attribute: false }) runner!: Runner;
  @property({ attribute: false }) space!: TaskOutput<"states">;
  /** The state on the net, or why it could not be found. */
  @state() private shown?: Way | string;
  /** Whose firings the token game has. */
  @state() private playing?: "way" | "growth";
  private search?: AbortController;

  protected override willUpdate(changed: PropertyValues): void {
    if (!changed.has("space")) return;
    this.search?.abort();
    this.playing = undefined;
    this.shown = this.space.deadlock ?? this.space.initial;
  }

  private async show(state: number): Promise<void> {
    this.search?.abort();
    this.search = new AbortController();
    const { signal } = this.search;
    const { net, values } = this.spec;
    const found = await this.runner.task("way", { net, values, state }, { signal }).catch(messageOf);
    if (!signal.aborted) this.shown = found;
  }

  private playButton(what: "way" | "growth") {
    const play = async () => {
      await import("../game/game.ts");
      this.playing = what;
      await this.updateComplete;
      this.renderRoot.querySelector(".below")?.scrollIntoView({ block: "nearest" });
    };
    return html`<button @click=${play}>${icon(Play)}Play ${what === "way" ? "the firings" : `${ROUNDS} rounds`}</button>`;
  }

  private renderVerdicts() {
    const { space } = this;
    const { bounded, reason, growth } = space.boundedness;
    const verdict = (name: string, holds: boolean | undefined, why: string) =>
      html`<p><b>${name}: ${verdictWord(holds)}.</b> <span class="muted">${why}</span></p>`;
    return html`<section aria-label="Verdicts">
      ${verdict("Bounded", bounded, reason)}
      ${growth ? html`<p>${growth.path.length > 0 ? `After ${sequence(growth.path)}, repeat` : "Repeat"} ${sequence(growth.loop)}.</p>${this.playButton("growth")}` : nothing}
      ${verdict("Live", space.live, livenessReason(space))}
      ${verdict("Reversible", space.reversible, reversibilityReason(space))}
    </section>`;
  }

  private renderState({ state, marking, path, enabled }: Way) {
    const { states, places, deadStates } = this.space;
    const range = { min: 0, max: states - 1, integer: true, required: true };
    const next = deadStates.find((dead) => dead > state) ?? deadStates[0] ?? state;
    const steps = `A shortest way has ${counted(path.length, "firing")}:`;
    return html`<section aria-label="State on the net">
      <div class="row">
        <h2>${enabled.length === 0 ? "A deadlock" : state === 0 ? "The initial state" : "A reachable state"}</h2>
        <span class="spacer"></span>
        ${next === state ? nothing : html`<button class="quiet" @click=${() => this.show(next)}>Next deadlock</button>`}
        ${inline(
          "State",
          numberInput("State", state, (state = 0) => this.show(state), range),
        )}
      </div>
      <p>${markingText(marking, places, MOST_LISTED)}</p>
      ${path.length > 0 ? html`<p><span class="muted">${steps}</span> ${sequence(path)}</p>${this.playButton("way")}` : nothing}
    </section>`;
  }

  private renderBelow(way?: Way) {
    const { spec, playing } = this;
    const { graph, places, boundedness } = this.space;
    const { path = [], loop = [] } = (playing === "growth" ? boundedness.growth : { ...way, loop: [] }) ?? {};
    const firings = [...path, ...Array.from({ length: ROUNDS }, () => loop).flat()];
    const asDrawn = () => ({
      ...spec,
      settings: { ...spec.settings, algorithm: "exact", moleculesPerUnit: undefined },
    });
    if (playing)
      return html`<section class="below" aria-label="Token game">
        <header class="row"><h2>Token game</h2>
          <button class="icon" aria-label="Close the game" title="Close the game" @click=${() => (this.playing = undefined)}>${icon(X)}</button>
        </header>
        <pb-game .spec=${guard([spec], asDrawn)} .runner=${this.runner} .script=${{ firings }}></pb-game>
      </section>`;
    if (!isDrawable(graph)) return nothing;
    return html`<section class="below">
      <header class="row"><h2>Graph</h2><p class="hint">The initial state is blue, and a deadlock red. Click a state to see it on the net.</p></header>
      <pb-state-graph .graph=${graph} .places=${places} .chosen=${way?.state} @state-click=${({ detail }: CustomEvent<number>) => this.show(detail)}></pb-state-graph>
    </section>`;
  }

  protected override render() {
    const { space, shown } = this;
    const { complete, states, edges, deadlocks, places, bounds, deadTransitions, graph, drawn } = space;
    const way = typeof shown === "string" ? undefined : shown;
    const figure = (label: string, count: number) =>
      html`<div><dt>${label}</dt><dd>${complete ? "" : "≥ "}${withCommas(count)}</dd></div>`;
    const marks = new Map<string, Mark>([
      ...drawn.dead.map((name) => [name, "error"] as const),
      ...(way?.enabled ?? []).map((name) => [name, "ok"] as const),
    ]);
    return html`<div class="split">
      <div class="findings" tabindex="0" role="region" aria-label="Findings">
        <section>
          <dl>${figure("States", states)}${figure("Edges", edges)}${figure("Deadlocks", deadlocks)}</dl>
          <p class="hint">Time, rates and priority are ignored: whatever is enabled may fire. ${complete && !isDrawable(graph) ? "The graph is too large to draw." : ""}</p>
          ${complete ? nothing : html`<p class="notice warning">The search stopped at ${counted(states, "state")}.</p>`}
        </section>
        ${way ? this.renderState(way) : html`<p class="notice error" role="alert">${shown}</p>`}
        ${this.renderVerdicts()}
        <section ?hidden=${deadTransitions.length === 0}>
          <h2>Never enabled ${drawn.dead.length > 0 ? html`<span class="muted">· red on the net</span>` : nothing}</h2>
          <p>${firstOf(deadTransitions, MOST_LISTED)}</p>
        </section>
        <section aria-label="Bounds">
          <h2>${complete ? "The most that each place can hold" : "The most seen on each place"}</h2>
          <ul class="bounds">${places.slice(0, MOST_LISTED).map((name, k) => html`<li class="chip">${name} <b>${withCommas(bounds[k])}</b></li>`)}</ul>
          ${places.length > MOST_LISTED ? html`<p class="hint">and ${withCommas(places.length - MOST_LISTED)} more</p>` : nothing}
        </section>
      </div>
      <pb-net-view label="The chosen state" .net=${this.spec.net} .marking=${guard([way], () => way && drawnMarking(space, way.marking))} .highlights=${marks}></pb-net-view>
    </div>
    ${this.renderBelow(way)}`;
  }
}
