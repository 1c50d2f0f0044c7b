import { html, LitElement, nothing } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { type Conflict, deciderText } from "../../engine/analysis/conflicts.ts";
import { firstOf } from "../../engine/analysis/state-words.ts";
import type { Net } from "../../engine/net/net.ts";
import { withCommas } from "../../engine/wording.ts";
import type { Mark } from "../net/layer.ts";
import "../net/net-view.ts";
import { controls } from "../styles/controls.ts";
import { analysisStyles } from "./styles.ts";

const MOST_LISTED = 100;
const MOST_NAMES = 10;

const textOf = ({ transitions, places }: Conflict) =>
  `${firstOf(transitions, MOST_NAMES)} compete for ${firstOf(places, MOST_NAMES)}`;

@customElement("pb-conflicts")
export class ConflictList extends LitElement {
  static override styles = [controls, analysisStyles];

  @property({ attribute: false }) net!: Net;
  @property({ attribute: false }) conflicts!: readonly Conflict[];
  /** By its text, which outlasts a slider's move. */
  @state() private chosen?: string;

  private renderGroup(decider: string, conflicts: readonly Conflict[]) {
    const item = (text: string) =>
      html`<li><button aria-pressed=${text === this.chosen} @click=${() => (this.chosen = text === this.chosen ? undefined : text)}>${text}</button></li>`;
    return html`<section>
      <p class="muted">${decider}</p>
      <ul class="choices">${conflicts.map(textOf).map(item)}</ul>
    </section>`;
  }

  protected override render() {
    const { net, conflicts } = this;
    const listed = conflicts.slice(0, MOST_LISTED);
    const chosen = listed.find((each) => textOf(each) === this.chosen);
    const marks = new Map<string, Mark>(
      chosen ? [...net.places, ...net.transitions].map(({ name }) => [name, "dim"]) : [],
    );
    for (const { drawn } of chosen ? [chosen] : conflicts) for (const name of drawn) marks.set(name, "accent");
    const deciderOf = ({ decidedBy }: Conflict) => deciderText(decidedBy);
    return html`<div class="split">
      <div class="findings">
        <section>
          <h2>Conflicts <span class="muted">· ${withCommas(conflicts.length)}</span></h2>
          <p class="hint">One transition's firing can take tokens that another needs. ${listed.length > 0 ? "Choose a conflict to see it on the net." : ""}</p>
          ${listed.length > 0 ? nothing : html`<p>This net has none.</p>`}
        </section>
        ${[...new Set(listed.map(deciderOf))].map((decider) =>
          this.renderGroup(
            decider,
            listed.filter((each) => deciderOf(each) === decider),
          ),
        )}
        ${conflicts.length > MOST_LISTED ? html`<p class="hint">These are the first ${MOST_LISTED}; <code>petribook analyse</code> lists them all.</p>` : nothing}
      </div>
      <pb-net-view .net=${net} .highlights=${marks}></pb-net-view>
    </div>`;
  }
}
