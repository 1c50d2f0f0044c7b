import { css, html, type PropertyValues, svg } from "lit";
import { customElement, state } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import { counted } from "../../engine/wording.ts";
import { BODIES } from "../cells/bodies.ts";
import { icon } from "../controls/icon.ts";
import { type Relation, relationsTo, relationWords } from "../notebook/relations.ts";
import { statusWord } from "../styles/status.ts";
import { type Flow, layOutFlow, NODE_HEIGHT, structureOf } from "./flow-layout.ts";
import { OverviewPanel } from "./panel.ts";
import { Reruns } from "./reruns.ts";

/** What a change has reached stays lit this long after the last news of it. */
const LIT_MS = 1200;

/** The cells as a graph, in which whatever a change reaches lights up. */
@customElement("pb-dataflow")
export class Dataflow extends OverviewPanel {
  static override styles = [
    ...OverviewPanel.styles,
    css`
      section { display: flex; flex-direction: column; max-height: 40vh; border: 1px solid var(--border-strong); border-bottom: 0; border-radius: var(--radius-lg) var(--radius-lg) 0 0; background: var(--surface); box-shadow: var(--shadow); }
      header .hint { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
      .window { padding-bottom: var(--space-2); overflow: auto; scrollbar-width: thin; }
      .sheet { position: relative; margin: 0 auto; }
      .sheet > svg { display: block; width: 100%; height: 100%; }
      .edge { fill: none; stroke: var(--relation, var(--border-strong)); stroke-width: 1.25; stroke-linejoin: round; transition: stroke 0.3s; }
      .edge.lit { stroke: var(--accent); stroke-width: 1.75; transition: none; }
      .item { position: absolute; height: ${NODE_HEIGHT}px; min-height: 0; gap: 5px; padding: 0 7px; border-color: var(--relation, var(--border-strong)); font-size: var(--text-xs); transition: background-color 0.3s, border-color 0.3s; }
      .item svg { width: 14px; height: 14px; }
      .item .status { position: absolute; top: -3px; right: -3px; }
      .item .status::before { box-shadow: 0 0 0 2px var(--surface); }
      .item.followed, .item.ran { --relation: var(--accent); transition: none; }
      .item.followed { background: var(--accent-soft); }
      .item.ran, .item.ran:enabled:hover { background: var(--accent); color: var(--on-accent); }
      .item.ran svg { color: inherit; }
    `,
  ];

  protected readonly panel = "dataflow";
  @state() private isLit = false;
  private reruns?: Reruns;
  private fading?: ReturnType<typeof setTimeout>;
  private drawn?: { readonly key: string; readonly flow: Flow };

  override connectedCallback(): void {
    super.connectedCallback();
    this.reruns = new Reruns(this.desk.session.graph);
    this.desk.renderRoot.addEventListener("focusin", this.uncover);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    clearTimeout(this.fading);
    this.desk.renderRoot.removeEventListener("focusin", this.uncover);
  }

  /** What the keyboard reaches must not stay under the panel. */
  private readonly uncover = (event: Event): void => {
    const focused = event.composedPath()[0] as HTMLElement;
    if (event.target === this || !focused.matches(":focus-visible")) return;
    const [box, panel] = [focused.getBoundingClientRect(), this.getBoundingClientRect()];
    if (box.left < panel.right && box.right > panel.left && box.bottom > panel.top)
      focused.scrollIntoView({ block: "center" });
  };

  protected override follow(): void {
    super.follow();
    if (!this.reruns?.look(!this.isLit)) return;
    this.isLit = true;
    clearTimeout(this.fading);
    this.fading = setTimeout(() => (this.isLit = false), LIT_MS);
  }

  private get flow(): Flow {
    const structure = structureOf(this.desk.session.graph.wiring);
    const key = JSON.stringify(structure);
    if (this.drawn?.key !== key) this.drawn = { key, flow: layOutFlow(structure) };
    return this.drawn.flow;
  }

  protected override updated(changed?: PropertyValues): void {
    super.updated();
    const [node, window] = [".item.selected", ".window"].map((part) =>
      this.renderRoot.querySelector<HTMLElement>(part),
    );
    if (changed?.has("selected") && node && window && !this.shadowRoot?.activeElement)
      window.scrollTo(node.offsetLeft - window.clientWidth / 3, node.offsetTop - window.clientHeight / 2);
  }

  private renderNote() {
    const reached = [...(this.reruns?.reached ?? [])];
    const ran = reached.flatMap(([name, rerun]) => (rerun === "ran" ? name : []));
    const others = reached.length > ran.length ? `, and updated ${counted(reached.length - ran.length, "cell")}` : "";
    const text =
      reached.length > 0
        ? `The last change ran ${ran.join(", ") || "nothing"}${others}.`
        : "Move a slider to see what runs again.";
    return html`<p class="hint" title=${text}>${text}</p>`;
  }

  private renderNode({ name, inputs, x, y, width }: Flow["nodes"][number], index: number, relation?: Relation) {
    const { graph } = this.desk.session;
    const kind = graph.wiring.get(name)?.cell.kind ?? "text";
    const output = graph.output(name);
    const rerun = (this.isLit && this.reruns?.reached.get(name)) || "";
    const parts = [name, statusWord(output, graph.hasJob(name)), inputs.length > 0 && `takes ${inputs.join(", ")}`];
    const label = [...parts, relationWords(relation, this.selected)].filter(Boolean).join(" · ");
    return guard(
      [label, kind, x, y, rerun, relation, index === this.stop],
      () => html`<button class="item ${relation} ${rerun}"
      style="left: ${x}px; top: ${y}px; width: ${width}px" tabindex=${index === this.stop ? 0 : -1} aria-label=${label} title=${label}
      aria-current=${relation === "selected"} @click=${() => this.desk.reveal(name, "start", true)}>
      ${icon(BODIES[kind].icon)}<span class="name">${name}</span><span class="status ${output.status}"></span>
    </button>`,
    );
  }

  protected override render() {
    const { width, height, nodes, edges } = this.flow;
    const relations = relationsTo(this.desk.session.graph.wiring, this.selected);
    const isLit = (name: string) => this.isLit && this.reruns?.reached.has(name);
    const lookOf = (from: string, to: string) => {
      const ends = [from, to].map((name) => relations.get(name));
      const shared = ["input", "dependant"].find((side) => ends.every((end) => end === side || end === "selected"));
      return isLit(from) && isLit(to) ? "lit" : (shared ?? "");
    };
    // Those that stand out are drawn last.
    const arrows = edges
      .map(({ from, to, path }) => ({ path, look: lookOf(from, to) }))
      .sort((a, b) => Number(!!a.look) - Number(!!b.look));
    return html`<section aria-label="Dataflow" @keydown=${this.onKey}>
      ${this.renderHeader("Dataflow", this.renderNote())}
      <div class="window">
        <div class="sheet" style="width: ${width}px; height: ${height}px" @focusin=${this.onFocus}>
          <svg aria-hidden="true">${arrows.map(({ path, look }) => svg`<path class="edge ${look}" d=${path} />`)}</svg>
          ${nodes.map((node, index) => this.renderNode(node, index, relations.get(node.name)))}
        </div>
      </div>
    </section>`;
  }
}
