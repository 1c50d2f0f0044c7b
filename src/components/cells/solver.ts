import { css, html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { FIELD_LABELS } from "../../cells/kinds/solver.ts";
import { messageOf } from "../../cells/output.ts";
import { counted } from "../../engine/wording.ts";
import { prefer, preferredThreads } from "../app/preferences.ts";
import { formatList, parseList } from "../controls/decimal.ts";
import { textOf } from "../controls/events.ts";
import "../controls/number-field.ts";
import { controls } from "../styles/controls.ts";
import { SolverFields } from "./solver-fields.ts";
import "./solver-line.ts";
import { CHOICES, type ChoiceKey, FLAGS, type FlagKey, NUMBERS, type NumberKey } from "./solver-options.ts";
import { describeSettings } from "./summary.ts";

@customElement("pb-solver-cell")
export class SolverCellBody extends SolverFields {
  static override styles = [
    controls,
    css`
      :host { display: block; padding: 0 var(--space-4) var(--space-3); }
      .main { grid-template-columns: 2fr repeat(4, 1fr); }
      .more { grid-template-columns: repeat(auto-fill, minmax(240px, 1fr)); gap: var(--space-4) var(--space-5); padding-bottom: var(--space-1); }
      .more + .more { margin-top: var(--space-3); }
      .stack { gap: var(--space-2); }
      .flag { flex-wrap: nowrap; align-items: start; }
      .flag input { margin-top: 2px; }
      .flag .hint { display: block; }
      .wrong { color: var(--error); }
      .listed { color: var(--text); font-size: var(--text-sm); font-weight: 400; line-height: 30px; }
      .summary { margin: 0; color: var(--muted); }
      @container cell (width < 600px) {
        .main { grid-template-columns: 1fr 1fr; }
        .main > :first-child { grid-column: 1 / -1; }
      }
    `,
  ];

  @state() private mistyped?: { readonly text: string; readonly cause: string };

  private choice(key: ChoiceKey, explained = true) {
    const { label, options } = CHOICES[key];
    const advice = new Map(Object.entries(options)).get(this.settings[key]);
    return html`<label class="field">
      <span>${label}</span>${this.picker(key)}${explained ? html`<span class="hint">${advice?.[1]}</span>` : nothing}
    </label>`;
  }

  private number(key: NumberKey, explained = true) {
    const { hint } = NUMBERS[key];
    return html`<label class="field" title=${explained ? nothing : hint}>
      <span>${FIELD_LABELS[key]}</span>${this.field(key)}${explained ? html`<span class="hint">${hint}</span>` : nothing}
    </label>`;
  }

  private times() {
    const { times } = this.settings;
    const choose = (event: Event) => {
      const text = textOf(event);
      try {
        this.set("times", text.trim() ? parseList(text) : undefined);
        this.mistyped = undefined;
      } catch (error) {
        this.mistyped = { text, cause: messageOf(error) };
      }
    };
    return html`<label class="field">
      <span>Rows at times</span>
      <input aria-label="Rows at times" placeholder="even intervals" spellcheck="false" aria-invalid=${!!this.mistyped}
        .value=${this.mistyped?.text ?? formatList(times ?? [])} @change=${choose} />
      <span class="hint ${this.mistyped ? "wrong" : ""}">${this.mistyped?.cause ?? "Such as 0, 0.5, 7. They replace the intervals, and change no run."}</span>
    </label>`;
  }

  private molecules() {
    const given = this.settings.moleculesPerUnit;
    const isDeclared = given === "declared";
    return html`<div class="field">
      <span>Molecules per unit</span>
      <pb-number optional label="Molecules per unit" placeholder=${isDeclared ? "as declared" : "1"} .value=${isDeclared ? undefined : given}
        @value-change=${({ detail }: CustomEvent<number | undefined>) => this.set("moleculesPerUnit", detail)}></pb-number>
      <label class="row flag hint">
        <input type="checkbox" .checked=${live(isDeclared)} @change=${() => this.set("moleculesPerUnit", isDeclared ? undefined : "declared")} />
        As the SBML file declares
      </label>
    </div>`;
  }

  private threads() {
    const choose = ({ detail }: CustomEvent<number | undefined>) => {
      prefer("threads", String(detail ?? ""));
      this.requestUpdate();
    };
    return html`<label class="field">
      <span>Threads</span>
      <pb-number optional integer label="Threads" placeholder="all cores" min="1" .value=${preferredThreads()} @value-change=${choose}></pb-number>
      <span class="hint">For every notebook in this browser. The results stay the same.</span>
    </label>`;
  }

  private flag(key: FlagKey) {
    const [label, hint] = FLAGS[key];
    return html`<label class="row flag">
      <input type="checkbox" .checked=${live(this.settings[key])} @change=${() => this.set(key, !this.settings[key])} />
      <span>${label}<span class="hint">${hint}</span></span>
    </label>`;
  }

  protected override render() {
    const { algorithm, times } = this.settings;
    const [, hint] = CHOICES.algorithm.options[algorithm];
    if (this.readonly) return html`<p class="summary">${describeSettings(this.settings)}</p>`;
    return html`<div class="stack">
      <div class="fields main">
        ${this.choice("algorithm", false)}${this.number("end", false)}
        ${times ? html`<div class="field"><span>Rows</span><span class="listed">${counted(times.length, "time")}</span></div>` : this.number("intervals", false)}
        ${this.number("runs", false)}${this.number("seed", false)}
      </div>
      <p class="hint">${hint}</p>
      ${algorithm === "dynamic" ? html`<div class="fields more">${this.number("rateThreshold")}${this.number("markingThreshold")}</div>` : nothing}
      <details>
        <summary>More options</summary>
        <div class="fields more">
          ${this.times()}
          ${(["solver", "linearSolver", "semantics"] as const).map((key) => this.choice(key))}
          ${(["rtol", "atol", "initialStep", "start", "refresh", "unfoldLimit"] as const).map((key) => this.number(key))}
          ${this.molecules()}${this.threads()}
        </div>
        <div class="fields more">
          ${(["checkNegative", "suppressNoise", "reduce"] as const).map((key) => this.flag(key))}
        </div>
      </details>
    </div>`;
  }
}
