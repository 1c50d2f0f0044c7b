import { css, html, LitElement, nothing } from "lit";
import { customElement, property } from "lit/decorators.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import type { Equations } from "../../engine/analysis/equations.ts";
import type { Expr } from "../../engine/expr/expr.ts";
import { derivativeOf, printTex, texName } from "../../engine/expr/tex.ts";
import { withCommas } from "../../engine/wording.ts";
import { renderTex, texStyles } from "../cells/tex.ts";
import { controls } from "../styles/controls.ts";
import { analysisStyles } from "./styles.ts";

const MOST_SHOWN = 60;
const LONGEST_TEX = 6000;

type Line = readonly [left: string, right: Expr];

function equation([left, right]: Line) {
  const tex = printTex(right);
  const markup = renderTex(
    `\\displaystyle ${left} = ${tex.length > LONGEST_TEX ? "\\text{(too long to show)}" : tex}`,
    false,
  );
  return html`<li>${unsafeHTML(markup ?? "…")}</li>`;
}

function section(heading: string, lines: readonly Line[], note = "", compact = false) {
  if (lines.length === 0) return nothing;
  const more = lines.length - MOST_SHOWN;
  return html`<section aria-label=${heading}>
    <h2>${heading}</h2>
    ${note ? html`<p class="hint">${note}</p>` : nothing}
    <ul class=${compact ? "compact" : ""}>${lines.slice(0, MOST_SHOWN).map(equation)}</ul>
    ${more > 0 ? html`<p class="hint">and ${withCommas(more)} more, which the model's export as ODEs includes</p>` : nothing}
  </section>`;
}

@customElement("pb-equations")
export class EquationList extends LitElement {
  static override styles = [
    controls,
    texStyles,
    analysisStyles,
    css`
      .findings { height: auto; max-height: 560px; }
      li { position: relative; padding: 6px 0; line-height: 2.4; }
      .compact { display: flex; flex-wrap: wrap; gap: 0 var(--space-5); }
      .compact li { padding: 0; line-height: 1.9; }
    `,
  ];

  @property({ attribute: false }) equations!: Equations;

  protected override render() {
    const { odes, propensity, definitions, initial, constants, jumps } = this.equations;
    const defined = (list: Equations["constants"]) => list.map(({ left, right }): Line => [printTex(left), right]);
    const between = jumps.length > 0 ? "They hold between firings. " : "";
    return html`<div class="findings" tabindex="0" role="region" aria-label="Equations">
      ${odes.length === 0 ? html`<p class="muted">The net has no continuous place, and so no differential equation for one.</p>` : nothing}
      ${section(
        "Differential equations",
        odes.map(({ place, derivative }) => [derivativeOf(texName(place)), derivative]),
        `${between}A comparison in brackets is 1 while it holds, and otherwise 0.`,
      )}
      ${section(
        "Hazard integral",
        propensity ? [[derivativeOf("\\Lambda"), propensity]] : [],
        "A stochastic transition fires when it reaches an exponential draw with mean 1. It then starts again from 0.",
      )}
      ${section("Definitions", defined(definitions))}
      ${section(
        "Initial marking",
        initial.map(({ place, marking }) => [`${texName(place)}(0)`, marking]),
        "",
        true,
      )}
      ${section("Constants", defined(constants), "", true)}
    </div>`;
  }
}
