import { css, html, LitElement, nothing } from "lit";
import { customElement, property } from "lit/decorators.js";
import { FolderOpen, Plus, SunMoon } from "lucide";
import { notebookFromModel } from "../../cells/from-model.ts";
import { withDrawnSeeds } from "../../cells/seeds.ts";
import { createNet } from "../../engine/net/net.ts";
import { GALLERY, LESSONS, loadExample } from "../app/examples.ts";
import type { Host } from "../app/host.ts";
import { brand, pageFrame } from "../app/page-frame.ts";
import { formatRoute } from "../app/route.ts";
import { THEME_ITEMS } from "../app/theme.ts";
import type { Workspace } from "../app/workspace.ts";
import { emit } from "../controls/events.ts";
import { icon } from "../controls/icon.ts";
import { UNTITLED } from "../notebook/title.ts";
import { controls } from "../styles/controls.ts";
import "./card.ts";
import { shelf } from "./shelf.ts";
import "./stored.ts";

function examples(heading: string, names: readonly string[]) {
  if (names.length === 0) return nothing;
  const card = (key: string) =>
    html`<pb-card href=${formatRoute({ page: "example", key })} .load=${() => loadExample(key)}></pb-card>`;
  return html`<h2>${heading}</h2><div class="cards">${names.map(card)}</div>`;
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
      .start .hint { margin-left: var(--space-2); }
      @media (max-width: 600px) {
        main { padding-inline: var(--space-4); }
        .start .hint { margin: 0; }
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

  protected override render() {
    const create = () =>
      emit(this, "notebook-create", withDrawnSeeds(notebookFromModel({ net: createNet(), losses: [] }, UNTITLED)));
    return html`<header class="bar">
        ${brand}<span class="spacer"></span>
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
          <span class="hint">or drop one here: a notebook, Snoopy, ANDL, CANDL, SBML, Antimony, PNML or a table of data</span>
        </div>
        <pb-stored .library=${this.host.library}></pb-stored>
        ${examples("Examples", GALLERY)}${examples("Lessons", LESSONS)}
      </main>`;
  }
}
