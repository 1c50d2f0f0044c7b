import { css, html, LitElement, nothing } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import { Circle, CircleCheck, CircleX, Lightbulb } from "lucide";
import { startingValues } from "../../cells/sliders.ts";
import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import { brief } from "../../engine/game/numbers.ts";
import {
  type Check,
  findingText,
  givenText,
  goalText,
  isSolved,
  type Question,
  rangeText,
  type Verdict,
} from "../../engine/game/question.ts";
import type { Runner } from "../../workers/runner.ts";
import { renderMarkdown } from "../cells/markdown.ts";
import { renderTex, texStyles } from "../cells/tex.ts";
import { emit } from "../controls/events.ts";
import { icon } from "../controls/icon.ts";
import { controls } from "../styles/controls.ts";
import { keepSolution, solutionOf } from "./progress.ts";
import { Trial } from "./question-trial.ts";

const prose = (text: string) => html`<div class="prose">${unsafeHTML(renderMarkdown(text, { tex: renderTex }))}</div>`;

/** What the values put in the place of the net's own numbers and rates, which a student may just have edited. */
function overruled({ net, values }: SimulationSpec): string[] {
  const own = startingValues(net, { ...values, overrides: [] });
  const numbers = [...new Map(values.overrides?.map(({ name, value }) => [name, value]))].flatMap(([name, value]) => {
    const drawn = own.get(name);
    if (drawn === value) return [];
    return `${name} = ${brief(value, drawn)}${drawn === undefined ? "" : ` (the net has ${brief(drawn, value)})`}`;
  });
  return [...numbers, ...(values.rates ?? []).map(({ transition, rate }) => `the rate ${rate} for ${transition}`)];
}

/** A question as the student sees it. It emits `values-reset` to ask for the net's own values. */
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
      .overruled button { margin-left: var(--space-1); }
      .aside { padding-left: var(--space-3); border-left: 3px solid var(--warning); }
      .aside.solved { border-color: var(--ok); }
    `,
  ];

  @property({ attribute: false }) question!: Question;
  @property({ attribute: false }) spec!: SimulationSpec;
  @property({ attribute: false }) runner!: Runner;
  /** The digest of the present answer; absent while that is still being worked out. */
  @property() answer?: string;
  /** Whether `values-reset` would change anything. */
  @property({ type: Boolean }) resettable = false;
  @state() private hinting = false;
  private readonly trial = new Trial(this);

  private async check(): Promise<void> {
    const verdicts = await this.trial.run();
    const { question, answer } = this;
    if (verdicts && answer && isSolved(verdicts)) keepSolution(question, { answer, verdicts });
    this.requestUpdate();
  }

  private renderOverruled() {
    const changes = overruled(this.spec);
    if (changes.length === 0) return nothing;
    const reset = html`<button @click=${() => emit(this, "values-reset")}>Use the net's values</button>`;
    return html`<p class="hint overruled">
      The sliders go before the net, so this ran with ${changes.join(", ")}. ${this.resettable ? reset : nothing}
    </p>`;
  }

  private renderCheck(check: Check, verdict?: Verdict) {
    const wanted = check.goal?.trim() ? nothing : html`<span class="finding">Wanted: ${rangeText(check)}</span>`;
    if (!verdict) return html`<li>${icon(Circle)}<span>${goalText(check)} ${wanted}</span></li>`;
    // A check's own values go before the student's, which its wording may not say.
    const given = !verdict.passed && check.goal?.trim() && givenText(check);
    const finding = findingText(check, verdict, given ? `Yours, with ${given}:` : "Yours:");
    return html`<li class=${verdict.passed ? "passed" : "failed"}>
      ${icon(verdict.passed ? CircleCheck : CircleX)}
      <span>${goalText(check)} <span class="finding">${finding}</span></span>
    </li>`;
  }

  protected override render() {
    const { prompt, checks, hint, explanation } = this.question;
    const { running, problem } = this.trial;
    const solution = solutionOf(this.question);
    const remembered = !running && solution?.answer === this.answer ? solution?.verdicts : undefined;
    const verdicts = this.trial.verdicts ?? remembered;
    const solved = isSolved(verdicts);
    const status = running ? "Running your net…" : verdicts && (solved ? "Correct." : "Not yet.");
    const hintButton = html`<button class="quiet" aria-expanded=${this.hinting} @click=${() => (this.hinting = !this.hinting)}>${icon(Lightbulb)}Hint</button>`;
    return html`${prose(prompt)}
      <ul class="checks" aria-label="Checks">${checks.map((check, k) => this.renderCheck(check, verdicts?.[k]))}</ul>
      <div class="row">
        <button class="primary" ?disabled=${checks.length === 0} @click=${this.check}>Check my answer</button>
        ${hint && !solved ? hintButton : nothing}
        <span role="status" class=${solved ? "right" : ""}>${status}</span>
        ${solution && !status ? html`<span class="hint">You have solved this, and changed your answer since.</span>` : nothing}
      </div>
      ${verdicts && !solved ? this.renderOverruled() : nothing}
      ${problem ? html`<p class="notice error" role="alert">${problem}</p>` : nothing}
      ${hint && this.hinting && !solved ? html`<div class="aside">${prose(hint)}</div>` : nothing}
      ${explanation && solved ? html`<div class="aside solved">${prose(explanation)}</div>` : nothing}`;
  }
}
