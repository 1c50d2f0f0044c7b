import { css, html, LitElement, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import type { Notebook } from "../../cells/notebook.ts";
import { messageOf } from "../../cells/output.ts";
import { recoverDrafts } from "../../cells/storage/journal.ts";
import { commitTyping } from "../controls/events.ts";
import { toast } from "../controls/toast.ts";
import "../notebook/notebook.ts";
import { controls } from "../styles/controls.ts";
import { type ChosenFile, droppedFiles, pickFiles } from "./files.ts";
import { createHost, type Host, type Platform } from "./host.ts";
import { openFile, openRoute, takeServedFile } from "./opening.ts";
import { formatRoute, parseRoute, type Route } from "./route.ts";
import { restoreTheme } from "./theme.ts";
import { Workspace } from "./workspace.ts";

const carriesFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files") === true;

/** The whole app: it shows the page that the address names, and opens files. */
@customElement("pb-app")
class App extends LitElement {
  static override styles = [
    controls,
    css`
      :host { display: block; min-height: 100vh; }
      .drop {
        position: fixed;
        z-index: 90;
        inset: var(--space-3);
        display: grid;
        place-content: center;
        border: 2px dashed var(--accent);
        border-radius: var(--radius-lg);
        background: color-mix(in srgb, var(--accent-soft) 92%, transparent);
        color: var(--accent);
        font-size: var(--text-lg);
        pointer-events: none;
      }
    `,
  ];

  host!: Host;
  @state() private route?: Route;
  @state() private workspace?: Workspace;
  /** Why the home page is shown in place of what the address names. */
  @state() private problem?: string;
  /** Notebooks that were left while storage was failing. */
  @state() private unsaved: readonly Workspace[] = [];
  @state() private dragDepth = 0;
  private visits = 0;

  override connectedCallback(): void {
    super.connectedCallback();
    addEventListener("hashchange", () => this.navigate());
    // These come before any notebook's own listeners, which then save what the field held.
    for (const type of ["beforeunload", "pagehide"]) addEventListener(type, commitTyping);
    this.addEventListener("dragenter", (event) => carriesFiles(event) && this.dragDepth++);
    this.addEventListener("dragleave", (event) => carriesFiles(event) && this.dragDepth--);
    this.addEventListener("dragover", (event) => carriesFiles(event) && event.preventDefault());
    this.addEventListener("drop", (event) => this.onDrop(event));
    void this.start();
  }

  private async start(): Promise<void> {
    await recoverDrafts(this.host.library);
    const served = await takeServedFile().catch((error) => void toast({ text: messageOf(error), error: true }));
    if (served) await this.openFiles([served], "replaceState");
    if (!this.route) await this.navigate();
  }

  private async navigate(): Promise<void> {
    const visit = ++this.visits;
    const route = parseRoute(location.hash);
    const isNamed = ({ autosave }: Workspace) => route.page === "notebook" && autosave.id === route.key;
    await this.workspace?.autosave.flush();
    let workspace = [...(this.workspace ? [this.workspace] : []), ...this.unsaved].find(isNamed);
    let problem: string | undefined;
    try {
      workspace ??= await openRoute(this.host, route);
    } catch (error) {
      problem = messageOf(error);
    }
    if (!workspace) await import("../home/home.ts");
    if (visit !== this.visits) return void (workspace?.autosave.state === "draft" && workspace.close());
    this.problem = problem;
    this.show(workspace, route.page === "start" && this.host.embedded ? { ...route, reading: true } : route);
  }

  private show(workspace: Workspace | undefined, route: Route): void {
    const left = this.workspace;
    [this.workspace, this.route] = [workspace, route];
    if (left === workspace) return;
    scrollTo(0, 0);
    this.unsaved = this.unsaved.filter((other) => other !== workspace);
    workspace?.autosave.addEventListener("change", this.updateAddress);
    if (left) void this.leave(left);
  }

  private async leave(workspace: Workspace): Promise<void> {
    if (!(await workspace.close())) this.unsaved = [...this.unsaved, workspace];
  }

  /** A draft gets its own address as soon as it is edited. */
  private readonly updateAddress = () => {
    const { workspace, route } = this;
    if (!workspace || !route) return;
    const { state, id } = workspace.autosave;
    const now: Route = state === "draft" ? route : { ...route, page: "notebook", key: id };
    if (now.page !== "start" && formatRoute(now) !== location.hash && parseRoute(location.hash).page !== "home") {
      history.replaceState(null, "", formatRoute(now));
    }
  };

  private enter(workspace: Workspace, method: "pushState" | "replaceState" = "pushState"): void {
    const route: Route = { page: "notebook", key: workspace.autosave.id };
    this.visits++;
    history[method](null, "", formatRoute(route));
    this.show(workspace, route);
  }

  private async create({ detail }: CustomEvent<Notebook>): Promise<void> {
    const workspace = new Workspace(this.host, detail);
    await workspace.autosave.keep();
    this.enter(workspace);
  }

  private async openFiles(files: readonly ChosenFile[], method?: "replaceState"): Promise<void> {
    const errors: string[] = [];
    for (const file of files) {
      try {
        this.enter(await openFile(this.host, file), method);
      } catch (error) {
        errors.push(messageOf(error));
      }
    }
    toast(errors.length > 0 ? { text: errors.join(" "), error: true } : undefined);
  }

  private async onDrop(event: DragEvent): Promise<void> {
    this.dragDepth = 0;
    if (!event.dataTransfer || !carriesFiles(event)) return;
    event.preventDefault();
    await this.openFiles(await droppedFiles(event.dataTransfer));
  }

  private setReading({ detail: reading }: CustomEvent<boolean>): void {
    this.route = this.route && { ...this.route, reading };
    this.updateAddress();
  }

  private renderPage() {
    const { workspace, route } = this;
    if (!route) return nothing;
    if (!workspace)
      return html`<pb-home .host=${this.host} .problem=${this.problem} .unsaved=${this.unsaved}></pb-home>`;
    return keyed(
      workspace,
      html`<pb-notebook .workspace=${workspace} .reading=${route.reading === true}></pb-notebook>`,
    );
  }

  protected override render() {
    return html`<div
        @open-request=${async () => this.openFiles(await pickFiles())}
        @notebook-create=${this.create}
        @reading-change=${this.setReading}
      >
        ${this.renderPage()}
      </div>
      ${this.dragDepth > 0 ? html`<div class="drop">Drop a model or a notebook to open it</div>` : nothing}`;
  }
}

export function startApp(platform: Platform): void {
  restoreTheme();
  document.body.prepend(Object.assign(new App(), { host: createHost(platform) }));
}
