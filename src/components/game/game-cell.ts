import { css, html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import { GraduationCap, Pencil, Plus, Trash2 } from "lucide";
import type { GameCell } from "../../cells/kinds/game.ts";
import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import type { Question } from "../../engine/game/question.ts";
import { CellBody } from "../cells/body.ts";
import { icon } from "../controls/icon.ts";
import { controls } from "../styles/controls.ts";
import "./game.ts";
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
      footer { padding: var(--space-1) 6px; border-top: 1px solid var(--border); }
    `,
  ];

  @state() private editing = false;

  /** With no solver cell to agree with, the game takes the algorithm that has most to show. */
  private gameSpec(spec: SimulationSpec): SimulationSpec {
    return this.cell.solver === undefined ? { ...spec, settings: { ...spec.settings, algorithm: "exact" } } : spec;
  }

  private renderTools() {
    if (!this.editing)
      return html`<button class="icon" aria-label="Edit the question" title="Edit the question" @click=${() => (this.editing = true)}>${icon(Pencil)}</button>`;
    return html`<button class="quiet" @click=${() => this.change({ question: undefined }, "Remove question")}>${icon(Trash2)}Remove</button>
      <button @click=${() => (this.editing = false)}>Done</button>`;
  }

  private renderQuestion(spec: SimulationSpec) {
    const { question } = this.cell;
    const add = () => {
      this.editing = true;
      this.change({ question: { prompt: "", checks: [blankCheck(spec.net)] } }, "Add question");
    };
    const edited = ({ detail }: CustomEvent<{ question: Question; merge?: string }>) =>
      this.change({ question: detail.question }, "Edit question", detail.merge);
    if (!question)
      return this.readonly
        ? nothing
        : html`<footer><button class="quiet" @click=${add}>${icon(Plus)}Add a question</button></footer>`;
    return html`<section class="question" aria-label="Question">
      <header class="row"><h2>${icon(GraduationCap)}Question</h2>${this.readonly ? nothing : this.renderTools()}</header>
      ${
        this.editing && !this.readonly
          ? html`<pb-question-editor .question=${question} .net=${spec.net} @question-change=${edited}></pb-question-editor>`
          : html`<pb-question .question=${question} .spec=${spec} .runner=${this.session.services.runner}></pb-question>`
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
