import { css, html, nothing, type ReactiveController } from "lit";
import { prefer, preference } from "../app/preferences.ts";
import { keepFocus } from "../controls/focus.ts";
import type { Desk, Panel } from "./desk.ts";

/** Narrower than this, the outline lies over the page. */
const DOCKS = matchMedia("(min-width: 1400px)");
/** There is room to spare, so the outline is open until it is closed. */
const ROOMY = "(min-width: 1800px)";

const LOADERS = {
  outline: () => import("../overview/outline.ts"),
  dataflow: () => import("../overview/dataflow.ts"),
};

export const panelStyles = css`
  pb-outline { position: sticky; top: 50px; flex: none; width: 232px; height: calc(100vh - 50px); }
  pb-outline[floating] { position: fixed; z-index: 9; width: min(280px, 85vw); box-shadow: var(--shadow); }
  pb-dataflow { position: sticky; z-index: 6; bottom: 0; display: block; }
  pb-cell-list:has(pb-dataflow) { --covered: 40vh; }
`;

/** Which of the outline and the dataflow are open. That belongs to the window, and is no part of the notebook. */
export class Panels implements ReactiveController {
  open: readonly Panel[] = [];
  private readonly undock = () => this.show(this.open.filter((panel) => panel !== "outline"));

  constructor(private readonly desk: Desk) {
    desk.addController(this);
  }

  hostConnected(): void {
    DOCKS.addEventListener("change", this.undock);
    if (!DOCKS.matches || (preference("outline") ?? String(matchMedia(ROOMY).matches)) !== "true") return;
    this.open = ["outline"];
    LOADERS.outline().catch(this.undock);
  }

  hostDisconnected(): void {
    DOCKS.removeEventListener("change", this.undock);
  }

  private show(open: readonly Panel[]): void {
    this.open = open;
    this.desk.requestUpdate();
  }

  /** A panel takes the focus as it opens, and hands it to its button as it closes. */
  async toggle(panel: Panel): Promise<void> {
    const opens = !this.open.includes(panel);
    const restore = keepFocus();
    const part = (selector: string) => this.desk.renderRoot.querySelector<HTMLElement>(selector);
    if (opens) await LOADERS[panel]();
    if (panel === "outline" && DOCKS.matches) prefer("outline", String(opens));
    this.show([...this.open.filter((other) => other !== panel), ...(opens ? [panel] : [])]);
    await this.desk.updateComplete;
    if (opens) part(`pb-${panel}`)?.focus();
    else restore(part(`button.${panel}`)?.checkVisibility() ? part(`button.${panel}`) : part("pb-menu"));
  }

  /** For a press or the focus on the page, which an outline that lies over it must not hide. */
  readonly clearPage = (): void => {
    if (!DOCKS.matches && this.open.includes("outline")) this.undock();
  };

  render(panel: Panel) {
    const { desk } = this;
    if (!this.open.includes(panel)) return nothing;
    return panel === "outline"
      ? html`<pb-outline .desk=${desk} .selected=${desk.selected} ?floating=${!DOCKS.matches}></pb-outline>`
      : html`<pb-dataflow slot="foot" .desk=${desk} .selected=${desk.selected}></pb-dataflow>`;
  }
}
