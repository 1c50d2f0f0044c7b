import { css, html, LitElement, nothing } from "lit";
import { customElement, property } from "lit/decorators.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import { derivativeOf, texName } from "../../engine/expr/tex.ts";
import { isSwitchedOff } from "../../engine/game/explain.ts";
import type { Moment } from "../../engine/game/moment.ts";
import { brief, listed } from "../../engine/game/numbers.ts";
import { type FlowTerm, flowTerms, termTex } from "../../engine/game/odes.ts";
import { type Board, Mode } from "../../engine/game/playthrough.ts";
import { counted } from "../../engine/wording.ts";
import { renderTex, texStyles } from "../cells/tex.ts";
import { controls } from "../styles/controls.ts";

const MOST_EQUATIONS = 6;
const MOST_TERMS = 12;

interface Equation {
  readonly left: string;
  readonly terms: readonly FlowTerm[];
  /** The markup of the first terms. */
  readonly shown: readonly string[];
}

const maths = (tex: string) => renderTex(`\\displaystyle ${tex}`, false) ?? "…";

/** The ODEs that are in force. The terms of flows that are switched off are greyed. */
@customElement("pb-game-odes")
export class GameOdes extends LitElement {
  static override styles = [
    controls,
    texStyles,
    css`
      .equation { display: flex; flex-wrap: wrap; align-items: baseline; padding: 7px 0; overflow: auto hidden; }
      .off { background: linear-gradient(currentColor 0 0) 0 58% / 100% 1px no-repeat; color: light-dark(#70767d, #8a929d); }
      .slope { margin-left: var(--space-3); color: var(--muted); font-variant-numeric: tabular-nums; }
      .katex { position: relative; }
    `,
  ];

  @property({ attribute: false }) moment!: Moment;
  private board?: Board;
  private equations: readonly Equation[] = [];
  private count = 0;

  protected override willUpdate(): void {
    const { board } = this.moment;
    if (board === this.board) return;
    const all = [...flowTerms(board)];
    this.board = board;
    this.count = all.length;
    this.equations = all.slice(0, MOST_EQUATIONS).map(([place, terms]) => ({
      left: maths(`${derivativeOf(texName(board.places[place].name))} = {}`),
      terms,
      shown: terms.slice(0, MOST_TERMS).map((term, k) => maths(termTex(board, term, k === 0))),
    }));
  }

  private renderEquation({ left, terms, shown }: Equation) {
    const { moment } = this;
    const { frame, board } = moment;
    const flowing = terms.filter(({ transition }) => moment.isFlowing(transition));
    const parts = flowing.map(({ transition, change }) => moment.evaluate(change) * frame.values[transition]);
    const slope = parts.reduce((sum, part) => sum + part, 0);
    const isBalanced = parts.some((part) => Math.abs(slope) < 1e-9 * Math.abs(part));
    const term = (markup: string, k: number) => {
      const { transition } = terms[k];
      const off = frame.modes[transition] !== Mode.FLOW || isSwitchedOff(moment, transition);
      const title = `${board.transitions[transition].name}${off ? " is switched off" : ""}`;
      return html`<span class="term ${off ? "off" : ""}" title=${title}>${unsafeHTML(markup)}</span>`;
    };
    return html`<div class="equation">
      <span>${unsafeHTML(left)}</span>${shown.map(term)}${terms.length > shown.length ? " + …" : nothing}
      ${terms.some(({ transition }) => board.transitions[transition].fast) ? nothing : html`<span class="slope">now ${brief(isBalanced ? 0 : slope).replace("-", "−")}</span>`}
    </div>`;
  }

  protected override render() {
    const more = this.count - this.equations.length;
    const solved = [...new Set(this.moment.board.places.flatMap((place) => (place.solved ? place.drawn : [])))];
    return html`${this.equations.map((equation) => this.renderEquation(equation))}
    ${solved.length > 0 ? html`<p class="hint">The constraints determine ${listed(solved)}.</p>` : nothing}
    ${more > 0 ? html`<p class="hint">and ${counted(more, "more equation")}</p>` : nothing}`;
  }
}
