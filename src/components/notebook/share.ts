import { css, html, LitElement, nothing, type TemplateResult } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { AppWindow, Braces, type IconNode, Link } from "lucide";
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
      input[readonly] { flex: 1; color: var(--muted); }
    `,
  ];

  @property({ attribute: false }) workspace!: Workspace;
  @state() private reading = true;
  @state() private copied?: string;
  @state() private problem?: string;
  private packed?: string;

  private async attempt(work: () => Promise<void>, describe = messageOf): Promise<void> {
    this.problem = await work().then(() => undefined, describe);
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
      ${this.problem ? html`<p class="notice error" role="alert">${this.problem}</p>` : nothing}
    </pb-dialog>`;
  }
}
