import { css, html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { Download } from "lucide";
import type { ModelCell } from "../../cells/kinds/model.ts";
import { messageOf } from "../../cells/output.ts";
import "../controls/dialog.ts";
import type { MenuItem } from "../controls/menu.ts";
import { toast } from "../controls/toast.ts";
import { controls } from "../styles/controls.ts";
import { CellBody } from "./body.ts";
import type { Attempt } from "./model-export.ts";

const LOADING: readonly MenuItem[] = [{ label: "Loading…", disabled: true, action() {} }];

/** A model's Export menu. The writers load when it is first approached. */
@customElement("pb-model-tools")
export class ModelTools extends CellBody<ModelCell> {
  static override styles = [
    controls,
    css`
      :host { display: flex; }
      ul { max-height: 50vh; margin: var(--space-2) 0 0; padding-left: var(--space-4); overflow: auto; overflow-wrap: anywhere; }
      li { margin-top: var(--space-1); }
    `,
  ];

  @state() private items = LOADING;
  @state() private report?: { readonly label: string; readonly losses: readonly string[] };

  private readonly attempt: Attempt = async (label, work) => {
    try {
      const losses = (await work()).map(({ message }) => message);
      this.report = losses.length > 0 ? { label, losses } : undefined;
    } catch (error) {
      toast({ text: `${label}: ${messageOf(error)}`, error: true });
    }
  };

  private async prepare(): Promise<void> {
    const loaded = await import("./model-export.ts").catch(() => undefined);
    this.items = loaded?.exportItems(this.session, this.cell, this.attempt) ?? [
      { heading: "The formats could not be loaded" },
    ];
  }

  protected override render() {
    const { report } = this;
    return html`<pb-menu label="Export" .icon=${Download} .items=${this.items} @pointerenter=${this.prepare} @menu-open=${this.prepare}></pb-menu>
      ${
        report
          ? html`<pb-dialog label=${report.label} @dialog-close=${() => (this.report = undefined)}>
              Done, with these differences from the model:
              <ul tabindex="0">${report.losses.map((loss) => html`<li>${loss}</li>`)}</ul>
            </pb-dialog>`
          : nothing
      }`;
  }
}
