import { css, html, LitElement, nothing } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { X } from "lucide";
import { downloadNotebook } from "../app/files.ts";
import { formatTime } from "../app/page-frame.ts";
import { formatRoute } from "../app/route.ts";
import type { Workspace } from "../app/workspace.ts";
import { icon } from "../controls/icon.ts";
import { controls } from "../styles/controls.ts";

/** What there is to say about where a notebook is kept. That it is not being kept stays in sight. */
@customElement("pb-notices")
export class Notices extends LitElement {
  static override styles = [
    controls,
    css`
      :host { display: contents; }
      .notice { flex-wrap: nowrap; max-width: 992px; margin: var(--space-4) auto 0; padding-block: 6px; padding-right: 6px; }
      button:not(.icon) { color: var(--text); }
      .alarm { position: sticky; z-index: 9; top: 58px; flex-wrap: wrap; border: 1px solid; box-shadow: var(--shadow); }
      .alarm .spacer { flex-basis: 14rem; }
      @media print {
        :host { display: none; }
      }
    `,
  ];

  @property({ attribute: false }) workspace!: Workspace;
  @property({ type: Boolean }) reading = false;
  @state() private dismissed: readonly string[] = [];
  private readonly refresh = () => this.requestUpdate();

  override connectedCallback(): void {
    super.connectedCallback();
    this.workspace.autosave.addEventListener("change", this.refresh);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.workspace.autosave.removeEventListener("change", this.refresh);
  }

  private renderAlarm() {
    const { autosave, session } = this.workspace;
    const alarm = (tone: string, text: string, label: string, action: () => unknown) =>
      html`<p class="notice alarm row ${tone}" role="alert"><span class="spacer">${text}</span><button @click=${action}>${label}</button></p>`;
    if (autosave.state === "deleted")
      return alarm("warning", "This notebook has been deleted. Editing it brings it back.", "Restore", () =>
        autosave.keep(),
      );
    if (!autosave.failing) return nothing;
    const text = `The browser's storage is ${autosave.state}, so your changes are not being saved.`;
    return alarm("error", text, "Download the notebook", () => downloadNotebook(session.notebook));
  }

  private renderNote(name: string, content: unknown, warns = true) {
    if (!content || this.dismissed.includes(name)) return nothing;
    return html`<p class="notice row ${warns ? "warning" : ""}" role=${warns ? "alert" : "status"}>
      <span class="spacer">${content}</span>
      <button class="icon" aria-label="Dismiss" @click=${() => (this.dismissed = [...this.dismissed, name])}>${icon(X)}</button>
    </p>`;
  }

  /** It stays after the first edit, or the page would jump under a slider that is being dragged. */
  private earlierCopy() {
    const { original, continued } = this.workspace.autosave;
    if (continued)
      return `The values that you tried on ${formatTime(continued.modified)} are now under Earlier versions.`;
    const copy = original?.copies[0];
    const link = copy && formatRoute({ page: "notebook", key: copy.id, reading: this.reading });
    return copy && html`This browser also has <a href=${link}>your edited copy</a>, of ${formatTime(copy.modified)}.`;
  }

  protected override render() {
    const { forkedFrom, stored } = this.workspace.autosave;
    const conflict =
      forkedFrom &&
      html`Another tab changed this notebook at the same time. Both are kept: this tab goes on in a conflict copy of
        <a href=${formatRoute({ page: "notebook", key: forkedFrom })}>the other</a>.`;
    const damage =
      stored?.recovered && `The stored notebook was damaged. This is its version of ${formatTime(stored.recovered)}.`;
    return [
      this.renderAlarm(),
      this.renderNote(`conflict ${forkedFrom}`, conflict),
      this.renderNote("damage", damage),
      this.renderNote("copy", this.earlierCopy(), false),
    ];
  }
}
