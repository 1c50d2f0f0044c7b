import { css, html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import { Download, GraduationCap, Pencil, Plus, Trash2 } from "lucide";
import { replaceCell } from "../../cells/edits.ts";
import type { GameCell } from "../../cells/kinds/game.ts";
import { cellsOf } from "../../cells/notebook.ts";
import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import type { Question } from "../../engine/game/question.ts";
import { downloadNotebook } from "../app/files.ts";
import { CellBody } from "../cells/body.ts";
import { emit } from "../controls/events.ts";
import { icon } from "../controls/icon.ts";
import { controls } from "../styles/controls.ts";
import "./game.ts";
import { answerDigest } from "./progress.ts";
import "./question.ts";
import { blankCheck } from "./question-editor.ts";

@customElement("pb-game-cell")
export class GameCellBody extends CellBody<GameCell> {
  static override styles = [
    controls,
    css`
      :host { display: block; overflow: clip; border-radius: 0 0 var(--radius-lg) var(--radius-lg); }
      .question { padding: var(--space-2) var(--space-4) var(--space-4); border-top: 1px solid var(--border); background: color-mix(in srgb, var(--accent-soft) 50%, var(--surface)); }
      header { min-height: 30px; margin: 0 -8px var(--space-1) 0; }
      h2 { display: flex; flex: 1; align-items: center; gap: 6px; margin: 0; color: var(--accent); font-size: var(--text-sm); font-weight: 600; }
      .notice { margin-bottom: var(--space-3); }
      .notice button { color: var(--text); }
      .notice .spacer { flex-basis: 14rem; }
      footer { padding: var(--space-1) 6px; border-top: 1px solid var(--border); }
    `,
  ];

  @state() private editing = false;
  /** The form gives the answer away, so the first wish to see it is met with a warning. */
  @state() private warning: "due" | "shown" | "heeded" = "due";

  /** With no solver cell to agree with, the game takes the algorithm that has most to show. */
  private gameSpec(spec: SimulationSpec): SimulationSpec {
    return this.cell.solver === undefined ? { ...spec, settings: { ...spec.settings, algorithm: "exact" } } : spec;
  }

  private edit(): void {
    [this.editing, this.warning] = [true, "heeded"];
  }

  private renderTools() {
    if (this.editing && !this.readonly)
      return html`<button class="quiet" @click=${() => this.change({ question: undefined }, "Remove question")}>${icon(Trash2)}Remove</button>
        <button @click=${() => (this.editing = false)}>Done</button>`;
    const ask = () => {
      if (this.warning === "heeded") this.edit();
      else this.warning = "shown";
    };
    return html`<button class="icon" aria-label="Download my answer" title="Download my answer" @click=${() => downloadNotebook(this.session.notebook)}>${icon(Download)}</button>
      ${this.readonly ? nothing : html`<button class="icon" aria-label="Edit the question" title="Edit the question" @click=${ask}>${icon(Pencil)}</button>`}`;
  }

  private renderNotice() {
    if (this.readonly)
      return html`<p class="notice row">
        <span class="spacer">This notebook is in reading mode, where the net cannot be changed.</span>
        <button @click=${() => emit(this, "reading-change", false)}>Edit to answer</button>
      </p>`;
    if (this.warning !== "shown") return nothing;
    return html`<p class="notice warning row" role="alert">
      <span class="spacer">This opens the teacher's form, which shows the solution. To answer, change the net or its values instead.</span>
      <button @click=${this.edit}>Show the form</button>
      <button @click=${() => (this.warning = "due")}>Cancel</button>
    </p>`;
  }

  private renderCard(question: Question, spec: SimulationSpec) {
    const { notebook, services } = this.session;
    const sliders = cellsOf(notebook, "values").find(({ name }) => name === this.cell.values);
    const reset = () => {
      if (!sliders) return;
      const values = { ...sliders.values, overrides: undefined, rates: undefined };
      this.session.edit((now) => replaceCell(now, { ...sliders, values }), "Use the net's values");
    };
    return html`<pb-question .question=${question} .spec=${spec} .runner=${services.runner}
      .answer=${this.output.status === "fresh" ? answerDigest(notebook, this.cell) : undefined}
      .resettable=${Boolean(sliders?.values.overrides?.length || sliders?.values.rates?.length)} @values-reset=${reset}></pb-question>`;
  }

  private renderQuestion(spec: SimulationSpec) {
    const { question } = this.cell;
    const add = () => {
      this.edit();
      this.change({ question: { prompt: "", checks: [blankCheck(spec.net)] } }, "Add question");
    };
    const edited = ({ detail }: CustomEvent<{ question: Question; merge?: string }>) =>
      this.change({ question: detail.question }, "Edit question", detail.merge);
    if (!question)
      return this.readonly
        ? nothing
        : html`<footer><button class="quiet" @click=${add}>${icon(Plus)}Add a question</button></footer>`;
    return html`<section class="question" aria-label="Question">
      <header class="row"><h2>${icon(GraduationCap)}Question</h2>${this.renderTools()}</header>
      ${this.renderNotice()}
      ${
        this.editing && !this.readonly
          ? html`<pb-question-editor .question=${question} .spec=${spec} .runner=${this.session.services.runner} @question-change=${edited}></pb-question-editor>`
          : this.renderCard(question, spec)
      }
    </section>`;
  }

  protected override render() {
    const { spec } = this.output;
    if (!spec) return nothing;
    return html`<pb-game .spec=${guard([spec], () => this.gameSpec(spec))} .runner=${this.session.services.runner}></pb-game>
      ${this.renderQuestion(spec)}`;
  }
}
