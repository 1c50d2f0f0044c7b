import { css, html, LitElement, nothing } from "lit";
import { customElement, property } from "lit/decorators.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import type { Equations, EventRule } from "../../engine/analysis/equations.ts";
import { listed } from "../../engine/convert/losses.ts";
import type { Expr } from "../../engine/expr/expr.ts";
import { derivativeOf, printTex, texName } from "../../engine/expr/tex.ts";
import { withCommas } from "../../engine/wording.ts";
import { renderTex, texStyles } from "../cells/tex.ts";
import { controls } from "../styles/controls.ts";
import { analysisStyles } from "./styles.ts";

const MOST_SHOWN = 60;
const LONGEST_TEX = 6000;

type Line = readonly [left: string, right: Expr];

function maths(formula: Expr, before = "") {
  const tex = printTex(formula);
  const shown = tex.length > LONGEST_TEX ? "\\text{(too long to show)}" : tex;
  return unsafeHTML(renderTex(`\\displaystyle ${before} ${shown}`, false) ?? "…");
}

function eventEntry({ name, trigger, delay, priority, remarks, updates }: EventRule) {
  const part = (word: string, formula?: Expr) =>
    formula && html`<span><span class="muted">${word}</span> ${maths(formula)}</span>`;
  return html`<li class="event">
    <div><strong>${name}</strong>${part("when", trigger)}${part("after", delay)}${part("with priority", priority)}
      <span class="hint">${remarks.join("; ")}</span></div>
    <div class="updates">${updates.map(({ left, right }) => html`<span>${maths(right, `${printTex(left)} :=`)}</span>`)}</div>
  </li>`;
}

const entry = (line: Line | EventRule) =>
  "trigger" in line ? eventEntry(line) : html`<li>${maths(line[1], `${line[0]} =`)}</li>`;

function section(heading: string, lines: readonly (Line | EventRule)[], note = "", compact = false) {
  if (lines.length === 0) return nothing;
  const more = lines.length - MOST_SHOWN;
  return html`<section aria-label=${heading}>
    <h2>${heading}</h2>
    ${note ? html`<p class="hint">${note}</p>` : nothing}
    <ul class=${compact ? "compact" : ""}>${lines.slice(0, MOST_SHOWN).map(entry)}</ul>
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
      .event > div { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 var(--space-4); }
      .event strong { font-weight: 600; }
      .event .updates { padding-left: var(--space-5); }
      .compact { display: flex; flex-wrap: wrap; gap: 0 var(--space-5); }
      .compact li { padding: 0; line-height: 1.9; }
    `,
  ];

  @property({ attribute: false }) equations!: Equations;

  protected override render() {
    const { odes, constraints, unknowns, events, propensity, definitions, initial, constants, jumps } = this.equations;
    const defined = (list: Equations["constants"]) => list.map(({ left, right }): Line => [printTex(left), right]);
    const between = jumps.length + events.length > 0 ? "They hold between firings. " : "";
    return html`<div class="findings" tabindex="0" role="region" aria-label="Equations">
      ${odes.length + constraints.length === 0 ? html`<p class="muted">The net has no continuous place, and so no differential equation for one.</p>` : nothing}
      ${section(
        "Differential equations",
        odes.map(({ place, derivative }) => [derivativeOf(texName(place)), derivative]),
        `${between}A comparison in brackets is 1 while it holds, and otherwise 0.`,
      )}
      ${section(
        "Constraints",
        constraints.map((formula) => ["0", formula]),
        `They hold at all times, and determine ${listed(unknowns)}.`,
      )}
      ${section("Events", events, "Each is set off when its trigger turns true.")}
      ${section(
        "Hazard integral",
        propensity ? [[derivativeOf("\\Lambda"), propensity]] : [],
        "A stochastic transition fires when it reaches an exponential draw with mean 1. It then starts again from 0.",
      )}
      ${section("Definitions", defined(definitions))}
      ${section(
        "Initial marking",
        initial.map(({ place, marking }) => [`${texName(place)}(0)`, marking]),
        unknowns.length > 0 ? "This is before the constraints are met." : "",
        true,
      )}
      ${section("Constants", defined(constants), "", true)}
    </div>`;
  }
}
