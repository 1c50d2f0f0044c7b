import { css, html, LitElement, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { cache } from "lit/directives/cache.js";
import { keyed } from "lit/directives/keyed.js";
import type { Notebook } from "../../cells/notebook.ts";
import { messageOf } from "../../cells/output.ts";
import { recoverDrafts } from "../../cells/storage/journal.ts";
import { NOT_LOADED } from "../../workers/failed-load.ts";
import { commitTyping } from "../controls/events.ts";
import { toast } from "../controls/toast.ts";
import { openHelp } from "../help/open.ts";
import type { HomePage } from "../home/home.ts";
import "../notebook/notebook.ts";
import type { NotebookPage } from "../notebook/notebook.ts";
import { controls } from "../styles/controls.ts";
import { type ChosenFile, holdsData, pickFiles } from "./files.ts";
import { createHost, type Host, type Platform } from "./host.ts";
import { Intake, intakeStyles } from "./intake.ts";
import { openFile, openRoute, takeServedFile } from "./opening.ts";
import { formatRoute, HOME, parseRoute, type Route } from "./route.ts";
import { restoreTheme } from "./theme.ts";
import { welcome, welcomeStyles } from "./welcome.ts";
import { Workspace } from "./workspace.ts";

/** The whole app: it shows the page that the address names, and opens files. */
@customElement("pb-app")
class App extends LitElement {
  static override styles = [controls, intakeStyles, welcomeStyles, css`:host { display: block; min-height: 100vh; }`];

  host!: Host;
  @state() private route?: Route;
  @state() private workspace?: Workspace;
  /** Why the home page is shown in place of what the address names. */
  @state() private problem?: string;
  /** Notebooks that were left while storage was failing. */
  @state() private unsaved: readonly Workspace[] = [];
  private readonly intake = new Intake(this, (files) => this.openFiles(files));
  private visits = 0;
  /** The fragment of the address as we left it. Any other means that another page is on its way. */
  private fragment = "";
  /** How far down the home page was when it was left. */
  private homeScroll = 0;

  override connectedCallback(): void {
    super.connectedCallback();
    // The browser would scroll the page that is being left, since the next one comes later.
    history.scrollRestoration = "manual";
    addEventListener("hashchange", () => this.navigate());
    // These come before any notebook's own listeners, which then save what the field held.
    for (const type of ["beforeunload", "pagehide"]) addEventListener(type, commitTyping);
    void this.start();
  }

  private async start(): Promise<void> {
    await recoverDrafts(this.host.library);
    const served = await takeServedFile().catch((error) => void toast({ text: messageOf(error), error: true }));
    if (served) await this.openFiles([served], "replaceState");
    if (!this.route) await this.navigate();
  }

  private async navigate(): Promise<void> {
    const route = parseRoute(location.hash);
    if (route.page === "help") return this.showHelp(route.key);
    const visit = ++this.visits;
    const isNamed = ({ autosave }: Workspace) => route.page === "notebook" && autosave.id === route.key;
    await this.workspace?.autosave.flush();
    let workspace = [...(this.workspace ? [this.workspace] : []), ...this.unsaved].find(isNamed);
    let problem: string | undefined;
    try {
      workspace ??= await openRoute(this.host, route);
    } catch (error) {
      problem = messageOf(error);
    }
    try {
      if (!workspace) await import("../home/home.ts");
    } catch {
      if (this.workspace) this.updateAddress();
      return toast({ text: problem ?? NOT_LOADED, error: true });
    }
    if (visit !== this.visits) return void (workspace?.autosave.state === "draft" && workspace.close());
    this.problem = problem;
    this.show(workspace, route.page === "start" && this.host.embedded ? { ...route, reading: true } : route);
  }

  /** The manual lies over the page that was open, which gets its address back. */
  private async showHelp(topic: string): Promise<void> {
    history.replaceState(null, "", this.route ? this.fragment || location.pathname : HOME);
    if (!this.route) await this.navigate();
    await openHelp(topic);
  }

  private show(workspace: Workspace | undefined, route: Route): void {
    const left = this.workspace;
    if (this.route && left !== workspace) toast();
    if (this.route && !left) this.homeScroll = scrollY;
    // An entry of the history that has this mark is one that Back or Forward has led to.
    const isReturn = this.route && history.state === "seen";
    [this.workspace, this.route, this.fragment] = [workspace, route, location.hash];
    const top = !workspace && isReturn ? this.homeScroll : 0;
    if (route.page === "home" && route.key && !isReturn)
      void this.updateComplete.then(() => this.renderRoot.querySelector<HomePage>("pb-home")?.reveal(route.key));
    if (!workspace) history.replaceState("seen", "");
    if (left === workspace) return;
    void this.updateComplete.then(() => scrollTo(0, top));
    this.unsaved = this.unsaved.filter((other) => other !== workspace);
    workspace?.autosave.addEventListener("change", this.onSaveChange);
    if (left) void this.leave(left);
  }

  private async leave(workspace: Workspace): Promise<void> {
    this.unsaved = this.unsaved.filter((other) => other !== workspace);
    if (!(await workspace.close())) this.unsaved = [...this.unsaved, workspace];
  }

  private readonly onSaveChange = () => {
    if (location.hash === this.fragment) this.updateAddress();
    for (const workspace of this.unsaved) if (!workspace.autosave.failing) void this.leave(workspace);
  };

  /** A draft gets its own address as soon as it is edited. */
  private updateAddress(): void {
    const { workspace, route } = this;
    if (!workspace || !route) return;
    const { state, id } = workspace.autosave;
    const now: Route = state === "draft" ? route : { ...route, page: "notebook", key: id };
    this.fragment = now.page === "start" ? "" : formatRoute(now);
    if (this.fragment !== location.hash) history.replaceState(null, "", this.fragment || location.pathname);
  }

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

  /** Data go into the notebook that is being edited, which may have come with them. */
  private async openFiles(
    files: readonly ChosenFile[] | Promise<ChosenFile[]>,
    method?: "replaceState",
  ): Promise<void> {
    const open = async (chosen: ChosenFile) => {
      await this.updateComplete;
      const page = this.renderRoot.querySelector<NotebookPage>("pb-notebook");
      if (page && !page.reading && holdsData(chosen)) await page.addData(chosen.file);
      else this.enter(await openFile(this.host, chosen), method);
    };
    try {
      await (await import("./sorting.ts")).openTogether(await files, open);
    } catch (error) {
      toast({ text: messageOf(error), error: true });
    }
  }

  private setReading({ detail: reading }: CustomEvent<boolean>): void {
    this.route = this.route && { ...this.route, reading };
    this.updateAddress();
  }

  private renderPage() {
    const { workspace, route } = this;
    if (!route) return nothing;
    const home = html`<pb-home .host=${this.host} .problem=${this.problem} .unsaved=${this.unsaved}></pb-home>`;
    const notebook = html`<pb-notebook .workspace=${workspace} .reading=${route.reading === true}></pb-notebook>`;
    const isFirstVisit = workspace && route.page === "start" && !this.host.embedded;
    // The home page is kept as it was, so that Back finds the same place in it.
    return html`${isFirstVisit ? welcome : nothing}${cache(workspace ? nothing : home)}${workspace ? keyed(workspace, notebook) : nothing}`;
  }

  protected override render() {
    return html`<div
        @open-request=${async () => this.openFiles(await pickFiles())}
        @notebook-create=${this.create}
        @reading-change=${this.setReading}
      >
        ${this.renderPage()}
      </div>
      ${this.intake.render()}`;
  }
}

export function startApp(platform: Platform): void {
  restoreTheme();
  document.body.prepend(Object.assign(new App(), { host: createHost(platform) }));
}
