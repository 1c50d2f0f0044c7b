import { css, html, LitElement, nothing, type PropertyValues } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import { Circle, CircleCheck, CircleX, Lightbulb } from "lucide";
import { messageOf } from "../../cells/output.ts";
import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import { brief } from "../../engine/game/numbers.ts";
import { type Check, goalText, type Question, rangeText, type Verdict } from "../../engine/game/question.ts";
import type { Runner } from "../../workers/runner.ts";
import { renderMarkdown } from "../cells/markdown.ts";
import { renderTex, texStyles } from "../cells/tex.ts";
import { icon } from "../controls/icon.ts";
import { controls } from "../styles/controls.ts";
import { specKey } from "./spec-key.ts";

const prose = (text: string) => html`<div class="prose">${unsafeHTML(renderMarkdown(text, { tex: renderTex }))}</div>`;

function finding(check: Check, { passed, found, problem }: Verdict): string {
  if (problem) return problem;
  if (found === undefined) return "That never happens in your net.";
  const bound = found < (check.min ?? -Infinity) ? check.min : check.max;
  return passed ? `Yours: ${brief(found)}` : `Yours: ${brief(found, bound)}; wanted: ${rangeText(check)}`;
}

/** A question as the student sees it. Verdicts last until the net, its values or the question change. */
@customElement("pb-question")
export class QuestionCard extends LitElement {
  static override styles = [
    controls,
    texStyles,
    css`
      :host { display: flex; flex-direction: column; gap: var(--space-3); }
      .prose { max-width: 46rem; font-size: 0.9375rem; line-height: 1.6; overflow-wrap: anywhere; contain: paint; }
      .prose > * { margin: 0; }
      .prose > * + * { margin-top: 0.6em; }
      .prose code { padding: 1px 4px; border-radius: 4px; background: color-mix(in srgb, var(--text) 7%, transparent); font-size: 0.85em; }
      .prose img { max-width: 100%; }
      strong { font-weight: 620; }
      .checks { display: grid; gap: var(--space-1); margin: 0; padding: 0; list-style: none; }
      .checks li { display: flex; gap: var(--space-2); overflow-wrap: anywhere; }
      .checks svg { margin-top: 2px; color: var(--muted); }
      .finding { margin-left: var(--space-2); color: var(--muted); font-variant-numeric: tabular-nums; }
      .checks .passed svg, .right { color: var(--ok); }
      .checks .failed svg, .failed .finding { color: var(--error); }
      [role="status"] { font-weight: 600; }
      .aside { padding-left: var(--space-3); border-left: 3px solid var(--warning); }
      .aside.solved { border-color: var(--ok); }
    `,
  ];

  @property({ attribute: false }) question!: Question;
  @property({ attribute: false }) spec!: SimulationSpec;
  @property({ attribute: false }) runner!: Runner;
  @state() private verdicts?: readonly Verdict[];
  @state() private problem?: string;
  @state() private checking?: AbortController;
  @state() private hinting = false;
  private key?: string;

  protected override willUpdate(changed: PropertyValues): void {
    if (!changed.has("spec") && !changed.has("question")) return;
    const key = JSON.stringify([this.question.checks, this.question.runs]) + specKey(this.spec);
    if (key !== this.key) this.forget();
    this.key = key;
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.forget();
  }

  private forget(): void {
    this.checking?.abort();
    this.checking = this.verdicts = this.problem = undefined;
  }

  private async check(): Promise<void> {
    this.forget();
    this.checking = new AbortController();
    const { signal } = this.checking;
    try {
      this.verdicts = await this.runner.task("grade", { ...this.spec, question: this.question }, { signal });
    } catch (error) {
      if (signal.aborted) return;
      this.problem = messageOf(error);
    }
    this.checking = undefined;
  }

  private renderCheck(check: Check, verdict?: Verdict) {
    const wanted = check.goal?.trim() ? nothing : html`<span class="finding">Wanted: ${rangeText(check)}</span>`;
    if (!verdict) return html`<li>${icon(Circle)}<span>${goalText(check)} ${wanted}</span></li>`;
    return html`<li class=${verdict.passed ? "passed" : "failed"}>
      ${icon(verdict.passed ? CircleCheck : CircleX)}
      <span>${goalText(check)} <span class="finding">${finding(check, verdict)}</span></span>
    </li>`;
  }

  protected override render() {
    const { prompt, checks, hint, explanation } = this.question;
    const solved = this.verdicts?.every(({ passed }) => passed);
    const status = this.checking ? "Running your net…" : this.verdicts && (solved ? "Correct." : "Not yet.");
    const hintButton = html`<button class="quiet" aria-expanded=${this.hinting} @click=${() => (this.hinting = !this.hinting)}>${icon(Lightbulb)}Hint</button>`;
    return html`${prose(prompt)}
      <ul class="checks" aria-label="Checks">${checks.map((check, k) => this.renderCheck(check, this.verdicts?.[k]))}</ul>
      <div class="row">
        <button class="primary" ?disabled=${checks.length === 0} @click=${this.check}>Check my answer</button>
        ${hint && !solved ? hintButton : nothing}
        <span role="status" class=${solved ? "right" : ""}>${status}</span>
      </div>
      ${this.problem ? html`<p class="notice error" role="alert">${this.problem}</p>` : nothing}
      ${hint && this.hinting && !solved ? html`<div class="aside">${prose(hint)}</div>` : nothing}
      ${explanation && solved ? html`<div class="aside solved">${prose(explanation)}</div>` : nothing}`;
  }
}
