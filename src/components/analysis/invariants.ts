import { html, LitElement, nothing } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { type Invariant, type Invariants, invariantText } from "../../engine/analysis/invariants.ts";
import type { Net } from "../../engine/net/net.ts";
import { isUpdate } from "../../engine/net/rules.ts";
import { withCommas } from "../../engine/wording.ts";
import type { Mark } from "../net/layer.ts";
import "../net/net-view.ts";
import { controls } from "../styles/controls.ts";
import { analysisStyles } from "./styles.ts";

const MOST_LISTED = 200;
const MOST_MEMBERS = 30;

/** Its members stand out, the nodes beside them stay, and the rest fades. */
function highlightsOf(net: Net, { members }: Invariant): Map<string, Mark> {
  const own = new Set(members.map(({ drawn }) => drawn));
  const marks = new Map<string, Mark>([...net.places, ...net.transitions].map(({ name }) => [name, "dim"]));
  for (const { kind, place, transition } of net.arcs) {
    if (isUpdate(kind) && (own.has(place) || own.has(transition)))
      for (const name of [place, transition]) marks.delete(name);
  }
  for (const name of own) marks.set(name, "accent");
  return marks;
}

@customElement("pb-invariants")
export class InvariantList extends LitElement {
  static override styles = [controls, analysisStyles];

  @property({ attribute: false }) net!: Net;
  @property({ attribute: false }) invariants!: Invariants;
  @state() private chosen?: Invariant;

  private renderList(heading: string, meaning: string, found: readonly Invariant[] | undefined, note?: string) {
    const item = (invariant: Invariant) =>
      html`<li><button aria-pressed=${invariant === this.chosen} @click=${() => (this.chosen = invariant === this.chosen ? undefined : invariant)}>${invariantText(invariant, MOST_MEMBERS)}</button></li>`;
    return html`<section aria-label=${heading}>
      <h2>${heading} ${found ? html`<span class="muted">· ${withCommas(found.length)}</span>` : nothing}</h2>
      <p class="hint">${meaning}</p>
      ${found ? nothing : html`<p class="notice warning">There are too many to work out.</p>`}
      ${found?.length === 0 ? html`<p>This net has none.</p>` : html`<ul class="choices">${found?.slice(0, MOST_LISTED).map(item)}</ul>`}
      ${found && found.length > MOST_LISTED ? html`<p class="hint">These are the first ${MOST_LISTED}; <code>petribook analyse</code> lists them all.</p>` : nothing}
      ${note ? html`<p class="hint">${note}</p>` : nothing}
    </section>`;
  }

  protected override render() {
    const { net, chosen } = this;
    const { places, transitions, varying } = this.invariants;
    const isCurrent = chosen && (places?.includes(chosen) || transitions?.includes(chosen));
    const leftOut =
      varying.length > 0 ? `Left out, since their effects depend on the marking: ${varying.join(", ")}.` : "";
    return html`<div class="split">
      <div class="findings">
        ${this.renderList("Place invariants", "Sums that no firing or flow changes. Choose one to see it on the net.", places)}
        ${this.renderList("Transition invariants", "Firings that together leave the marking as it was.", transitions, leftOut)}
      </div>
      <pb-net-view .net=${net} .highlights=${isCurrent ? highlightsOf(net, chosen) : new Map()}></pb-net-view>
    </div>`;
  }
}
