import { css, html, LitElement, nothing, type TemplateResult } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { AppWindow, Braces, type IconNode, Link, Package } from "lucide";
import { htmlFile } from "../../cells/html-file.ts";
import { MAX_LINK_LENGTH, packNotebook } from "../../cells/link.ts";
import { messageOf } from "../../cells/output.ts";
import { downloadNotebook } from "../app/files.ts";
import { formatRoute } from "../app/route.ts";
import type { Workspace } from "../app/workspace.ts";
import "../controls/dialog.ts";
import { download } from "../controls/download.ts";
import { icon } from "../controls/icon.ts";
import { controls } from "../styles/controls.ts";

const isLocal = () => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(location.hostname);

/** The ways to pass a notebook on. */
@customElement("pb-share")
export class ShareDialog extends LitElement {
  static override styles = [
    controls,
    css`
      section { display: grid; grid-template-columns: 16px 1fr; gap: var(--space-3); padding: var(--space-4) 0; border-top: 1px solid var(--border); }
      section:last-of-type { padding-bottom: 0; }
      section > svg { margin-top: 2px; color: var(--muted); }
      .stack { gap: var(--space-2); }
      h3 { margin: 0; font: inherit; font-weight: 600; }
      ul { margin: var(--space-1) 0 0; padding-left: var(--space-4); overflow-wrap: anywhere; }
      input[readonly] { flex: 1; color: var(--muted); }
    `,
  ];

  @property({ attribute: false }) workspace!: Workspace;
  @state() private reading = true;
  @state() private copied?: string;
  @state() private problem?: string;
  /** What other tools do not get of the archive that was downloaded. */
  @state() private losses: readonly string[] = [];
  private packed?: string;

  private async attempt(work: () => Promise<void>, describe = messageOf): Promise<void> {
    this.problem = await work().then(() => undefined, describe);
  }

  private async saveArchive(): Promise<void> {
    const { session, host } = this.workspace;
    const { notebook, graph } = session;
    const { archiveOf } = await import("../../cells/exchange/export.ts");
    const { zipped } = await import("../../formats/petab/write.ts");
    const written = await archiveOf(notebook, host.runner, async (name) => graph.output(name));
    download(`${notebook.title}.omex`, new Blob([new Uint8Array(zipped(written))]));
    this.losses = written.losses.map(({ message }) => message.replace(/^For other tools: /, ""));
  }

  private renderArchive() {
    const { losses } = this;
    const list = html`<div role="status">
      <p class="hint">Petribook gets everything back from it. For other tools:</p>
      <ul class="hint">${losses.map((loss) => html`<li>${loss}</li>`)}</ul>
    </div>`;
    return html`<div><button @click=${() => this.attempt(() => this.saveArchive())}>Download archive</button></div>
      ${losses.length > 0 ? list : nothing}`;
  }

  private renderLink() {
    this.packed ??= packNotebook(this.workspace.session.notebook);
    const link = `${location.origin}${location.pathname}${formatRoute({ page: "shared", key: this.packed, reading: this.reading })}`;
    if (link.length > MAX_LINK_LENGTH) {
      return html`<p class="notice warning">This notebook is too long for a link. Send one of the files below.</p>`;
    }
    const copy = async () => {
      await navigator.clipboard.writeText(link);
      this.copied = link;
    };
    return html`<div class="row">
        <input readonly aria-label="Link" .value=${link} @focus=${(event: Event) => (event.target as HTMLInputElement).select()} />
        <button class="primary" @click=${() => this.attempt(copy, () => "The browser did not allow copying. Select the link and copy it.")}>
          ${this.copied === link ? "Copied" : "Copy link"}
        </button>
      </div>
      <label class="row"><input type="checkbox" .checked=${this.reading} @change=${() => (this.reading = !this.reading)} />Open in reading mode</label>
      ${isLocal() ? html`<p class="hint">Petribook is running on this computer, so the link opens only here. For others, send the web page.</p>` : nothing}`;
  }

  protected override render() {
    const { session, host } = this.workspace;
    const way = (shape: IconNode, title: string, hint: string, content: TemplateResult) =>
      html`<section>${icon(shape)}<div class="stack"><div><h3>${title}</h3><p class="hint">${hint}</p></div>${content}</div></section>`;
    const savePage = async () =>
      download(
        `${session.notebook.title}.html`,
        htmlFile(session.notebook, await host.standaloneScript()),
        "text/html",
      );
    return html`<pb-dialog label="Share">
      ${host.embedded ? nothing : way(Link, "Link", "It carries the whole notebook as it is now. Nothing is uploaded.", this.renderLink())}
      ${way(
        AppWindow,
        "Web page",
        "One HTML file that opens offline, with its sliders and simulations working.",
        html`<div><button @click=${() => this.attempt(savePage)}>Download HTML</button></div>`,
      )}
      ${way(
        Braces,
        "Notebook file",
        "Small, readable JSON, for version control and the petribook command.",
        html`<div><button @click=${() => downloadNotebook(session.notebook)}>Download notebook</button></div>`,
      )}
      ${way(Package, "COMBINE archive", "SBML, SED-ML, the data and this notebook, for journals and other simulators.", this.renderArchive())}
      ${this.problem ? html`<p class="notice error" role="alert">${this.problem}</p>` : nothing}
    </pb-dialog>`;
  }
}
