import { css, html, LitElement, nothing } from "lit";
import { customElement, property } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { Plus, X } from "lucide";
import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import {
  type Check,
  DEFAULT_QUESTION_RUNS,
  findingText,
  goalText,
  isSolved,
  type Question,
  rangeFault,
} from "../../engine/game/question.ts";
import { type Net, namesOf } from "../../engine/net/net.ts";
import type { Measure } from "../../engine/results/sweep.ts";
import type { Runner } from "../../workers/runner.ts";
import { emit, textOf } from "../controls/events.ts";
import { fitText } from "../controls/fit-text.ts";
import { icon } from "../controls/icon.ts";
import { asChoices, select } from "../controls/select.ts";
import { controls } from "../styles/controls.ts";
import "../sweep/measure-row.ts";
import { field, fieldStyles, inline, numberInput, textInput } from "../view/fields.ts";
import { Trial } from "./question-trial.ts";

/** The checks are tried once typing pauses. */
const PAUSE_MS = 400;

export const blankCheck = (net: Net): Check => ({ measure: { kind: "value", of: net.places[0]?.name ?? "time" } });

/** The form in which a teacher writes a question. It emits `question-change` with `{question, merge?}`. */
@customElement("pb-question-editor")
export class QuestionEditor extends LitElement {
  static override styles = [
    controls,
    fieldStyles,
    css`
      :host { display: flex; flex-direction: column; gap: var(--space-3); container-type: inline-size; }
      textarea { field-sizing: content; width: 100%; min-height: 56px; line-height: 1.5; resize: vertical; }
      .criterion { gap: var(--space-2); padding: var(--space-3); border: 1px solid var(--border); border-radius: var(--radius); background: var(--surface); }
      pb-number { width: 84px; }
      .texts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(300px, 100%), 1fr)); gap: var(--space-3); }
    `,
  ];

  @property({ attribute: false }) question!: Question;
  @property({ attribute: false }) spec!: SimulationSpec;
  @property({ attribute: false }) runner!: Runner;
  private readonly trial: Trial = new Trial(this, () => void this.trial.run(PAUSE_MS));

  private change(fields: Partial<Question>, merge?: string): void {
    emit(this, "question-change", { question: { ...this.question, ...fields }, merge });
  }

  private renderText(caption: string, name: "prompt" | "hint" | "explanation") {
    const typed = (event: Event) =>
      this.change({ [name]: textOf(event) || (name === "prompt" ? "" : undefined) }, name);
    return field(
      caption,
      html`<textarea ${fitText()} .value=${live(this.question[name] ?? "")} @input=${typed}></textarea>`,
    );
  }

  private renderGiven({ given = [] }: Check, set: (fields: Partial<Check>) => void) {
    const names = namesOf([...this.spec.net.constants, ...this.spec.net.places]);
    const put = (list: NonNullable<Check["given"]>) => set({ given: list.length > 0 ? list : undefined });
    const rows = given.map(
      ({ name, value }, k) => html`<span class="inline">
        <span>with</span>${select("Name to set", asChoices(names), name, (name) => put(given.with(k, { name, value })))}
        <span>=</span>${numberInput(`Value of ${name}`, value, (value = 0) => put(given.with(k, { name, value })), { required: true })}
        <button class="icon" aria-label="Do not set ${name}" @click=${() => put(given.toSpliced(k, 1))}>${icon(X)}</button>
      </span>`,
    );
    const add = () => put([...given, { name: names[0], value: 1 }]);
    return html`${rows}${names.length > 0 ? html`<button class="quiet" title="Run this check with another constant or initial marking" @click=${add}>${icon(Plus)}Set a value</button>` : nothing}`;
  }

  /** What a student would be told of the net as it is. */
  private renderTrial(check: Check, index: number) {
    const verdict = this.trial.verdicts?.[index];
    const fault = rangeFault(check);
    const lead = "The net as it is gives";
    if (verdict?.problem && verdict.problem !== fault)
      return html`<p class="notice error" role="alert">${verdict.problem}</p>`;
    const found = verdict && findingText(check, { ...verdict, passed: true, problem: undefined }, lead);
    if (fault) return html`<p class="notice warning">${fault} ${found}</p>`;
    const outcome = verdict?.found === undefined ? "" : `, which ${verdict.passed ? "passes" : "fails"}.`;
    return html`<p class="hint">${found ? found + outcome : "Trying it on the net…"}</p>`;
  }

  private renderCheck(check: Check, index: number) {
    const { checks } = this.question;
    const { net } = this.spec;
    const set = (fields: Partial<Check>, merge?: string) =>
      this.change({ checks: checks.with(index, { ...check, ...fields }) }, merge);
    const measured = ({ detail: measure }: CustomEvent<Measure | null>) =>
      measure ? set({ measure }) : this.change({ checks: checks.toSpliced(index, 1) });
    const wording = goalText({ ...check, goal: undefined });
    return html`<div class="stack criterion" role="group" aria-label="Check ${index + 1}">
      <pb-measure-row .measure=${check.measure} .names=${namesOf([...net.places, ...net.observers])} @row-change=${measured}></pb-measure-row>
      <div class="row">
        ${inline(
          "must be at least",
          numberInput("At least", check.min, (min) => set({ min }), { placeholder: "any" }),
        )}
        ${inline(
          "and at most",
          numberInput("At most", check.max, (max) => set({ max }), { placeholder: "any" }),
        )}
        ${this.renderGiven(check, set)}
      </div>
      ${this.renderTrial(check, index)}
      ${field(
        "The student reads",
        textInput("The student reads", check.goal, (goal) => set({ goal }, `goal ${index}`), wording),
      )}
    </div>`;
  }

  protected override render() {
    const { checks, runs } = this.question;
    const runsOptions = { min: 1, max: 1e6, integer: true, placeholder: String(DEFAULT_QUESTION_RUNS) };
    const { verdicts, problem } = this.trial;
    return html`${this.renderText("The task, in Markdown", "prompt")}
      ${checks.map((check, index) => this.renderCheck(check, index))}
      ${problem ? html`<p class="notice error" role="alert">${problem}</p>` : nothing}
      ${isSolved(verdicts) ? html`<p class="notice warning" role="status">The net as it is already passes every check. If this is your solution, take it out before you hand out the notebook.</p>` : nothing}
      <div class="row">
        <button @click=${() => this.change({ checks: [...checks, blankCheck(this.spec.net)] })}>${icon(Plus)}Add a check</button>
        <span class="spacer"></span>
        ${inline(
          "Runs to average",
          numberInput("Runs to average", runs, (runs) => this.change({ runs }), runsOptions),
        )}
      </div>
      <div class="texts">${this.renderText("A hint", "hint")}${this.renderText("Shown once it is solved", "explanation")}</div>`;
  }
}
