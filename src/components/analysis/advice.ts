import { css, html, LitElement, nothing } from "lit";
import { customElement, property } from "lit/decorators.js";
import type { Advice, NodeAdvice } from "../../engine/analysis/apply-advice.ts";
import { percent } from "../../engine/game/numbers.ts";
import type { Net } from "../../engine/net/net.ts";
import { emit } from "../controls/events.ts";
import type { Mark } from "../net/layer.ts";
import "../net/net-view.ts";
import { controls } from "../styles/controls.ts";
import { analysisStyles } from "./styles.ts";

const MOST_LISTED = 100;

function list(heading: string, nodes: readonly NodeAdvice[]) {
  if (nodes.length === 0) return nothing;
  return html`<section aria-label=${heading}>
    <h2>${heading}</h2>
    <dl>${nodes.slice(0, MOST_LISTED).map(({ name, reason }) => html`<dt>${name}</dt><dd>${reason}</dd>`)}</dl>
    ${nodes.length > MOST_LISTED ? html`<p class="hint">and ${nodes.length - MOST_LISTED} more</p>` : nothing}
  </section>`;
}

/** What to make continuous, and why. It emits `advice-apply`. */
@customElement("pb-advice")
export class AdviceList extends LitElement {
  static override styles = [
    controls,
    analysisStyles,
    css`
      dl { display: grid; grid-template-columns: fit-content(40%) minmax(0, 1fr); gap: 2px var(--space-3); margin: 0; }
      dd { margin: 0; color: var(--muted); }
      button { align-self: start; margin-top: var(--space-1); }
    `,
  ];

  @property({ attribute: false }) net!: Net;
  @property({ attribute: false }) advice!: Advice;
  @property({ type: Boolean }) readonly = false;

  protected override render() {
    const { places, transitions, saving } = this.advice;
    const nodes = [...places, ...transitions];
    const changed = nodes.filter(({ continuous }) => continuous);
    const verdict =
      changed.length > 0
        ? `Making the marked nodes continuous would turn ${percent(saving)} of the firings into flow.`
        : "Leave the net as it is: nothing more is both plentiful and busy enough to make continuous.";
    return html`<div class="split">
      <div class="findings">
        <section>
          <p>${verdict}</p>
          <p class="hint">This comes from the place invariants and five short runs. Compare results before and after a change.</p>
          ${changed.length > 0 && !this.readonly ? html`<button class="primary" @click=${() => emit(this, "advice-apply")}>Apply to the model</button>` : nothing}
        </section>
        ${list("Make continuous", changed)}
        ${list(
          "Keep as it is",
          nodes.filter(({ continuous }) => !continuous),
        )}
      </div>
      <pb-net-view .net=${this.net} .highlights=${new Map<string, Mark>(changed.map(({ name }) => [name, "accent"]))}></pb-net-view>
    </div>`;
  }
}
