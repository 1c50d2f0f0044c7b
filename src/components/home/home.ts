import { css, html, LitElement, nothing } from "lit";
import { customElement, property } from "lit/decorators.js";
import { FolderOpen, GraduationCap, LayoutGrid, Plus, SunMoon } from "lucide";
import { notebookFromModel } from "../../cells/from-model.ts";
import { withDrawnSeeds } from "../../cells/seeds.ts";
import { createNet } from "../../engine/net/net.ts";
import { GALLERY, loadExample } from "../app/examples.ts";
import type { Host } from "../app/host.ts";
import { brand, helpButton, pageFrame } from "../app/page-frame.ts";
import { formatRoute } from "../app/route.ts";
import { THEME_ITEMS } from "../app/theme.ts";
import type { Workspace } from "../app/workspace.ts";
import { emit } from "../controls/events.ts";
import { icon } from "../controls/icon.ts";
import { UNTITLED } from "../notebook/title.ts";
import { controls } from "../styles/controls.ts";
import "./card.ts";
import "./lessons.ts";
import { pictureOfExample } from "./pictures.ts";
import { shelf } from "./shelf.ts";
import "./stored.ts";
import type { StoredNotebooks } from "./stored.ts";

function exampleCard(key: string) {
  return html`<pb-card href=${formatRoute({ page: "example", key })} .load=${() => loadExample(key)} .picture=${() => pictureOfExample(key)}></pb-card>`;
}

function unsavedNotice({ session, autosave }: Workspace) {
  return html`<p class="notice error row">
    <span><a href=${formatRoute({ page: "notebook", key: autosave.id })}>${session.notebook.title || UNTITLED}</a>
    has changes that could not be stored. Open it and download it before you close this tab.</span>
  </p>`;
}

@customElement("pb-home")
export class HomePage extends LitElement {
  static override styles = [
    controls,
    pageFrame,
    shelf,
    css`
      .lead { margin: var(--space-2) 0 var(--space-5); color: var(--muted); font-size: var(--text-md); }
      .start button { min-height: 36px; padding: 0 14px; }
      .start + .hint { margin-top: var(--space-3); }
      section:focus { outline: none; }
      section { scroll-margin-top: var(--space-4); }
      @media (max-width: 600px) {
        main { padding-inline: var(--space-4); }
        .start { display: grid; grid-template-columns: 1fr 1fr; }
      }
    `,
  ];

  @property({ attribute: false }) host!: Host;
  @property() problem?: string;
  @property({ attribute: false }) unsaved: readonly Workspace[] = [];

  override connectedCallback(): void {
    super.connectedCallback();
    document.title = "Petribook";
  }

  /** Goes to the examples or the lessons. */
  async reveal(part: string): Promise<void> {
    await this.updateComplete;
    const stored = this.renderRoot.querySelector<StoredNotebooks>("pb-stored");
    await stored?.listed;
    await new Promise(requestAnimationFrame);
    const section = this.shadowRoot?.getElementById(part);
    section?.focus({ preventScroll: true });
    section?.scrollIntoView();
  }

  protected override render() {
    const create = () =>
      emit(this, "notebook-create", withDrawnSeeds(notebookFromModel({ net: createNet(), losses: [] }, UNTITLED)));
    return html`<header class="bar">
        ${brand}<span class="spacer"></span>${helpButton}
        <pb-menu compact label="Theme" .icon=${SunMoon} .items=${THEME_ITEMS}></pb-menu>
      </header>
      <main>
        ${this.problem ? html`<p class="notice error row" role="alert">${this.problem}</p>` : nothing}
        ${this.unsaved.map(unsavedNotice)}
        <h1>Notebooks for hybrid Petri nets</h1>
        <p class="lead">Draw a net, move a slider, and watch it run. Everything is computed and kept in this browser.</p>
        <div class="row start">
          <button class="primary" @click=${create}>${icon(Plus)}New notebook</button>
          <button @click=${() => emit(this, "open-request")}>${icon(FolderOpen)}Open a file</button>
          <button @click=${() => this.reveal("examples")}>${icon(LayoutGrid)}Examples</button>
          <button @click=${() => this.reveal("lessons")}>${icon(GraduationCap)}Lessons</button>
        </div>
        <p class="hint">Open or drop a notebook, Snoopy, ANDL, CANDL, SBML, Antimony, PNML, SED-ML, COMBINE, Spike, PEtab or a table of data.</p>
        <pb-stored .library=${this.host.library}></pb-stored>
        <section id="examples" tabindex="-1"><h2>Examples</h2><div class="cards">${GALLERY.map(exampleCard)}</div></section>
        <section id="lessons" tabindex="-1"><pb-lessons .library=${this.host.library}></pb-lessons></section>
      </main>`;
  }
}
