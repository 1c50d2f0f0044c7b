import { css, html, LitElement, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { X } from "lucide";
import { controls } from "../styles/controls.ts";
import { icon } from "./icon.ts";

interface Message {
  readonly text: string;
  /** An error stays until it is dismissed. */
  readonly error?: boolean;
  readonly undo?: () => unknown;
  /** In the place of Undo. */
  readonly action?: { readonly label: string; readonly run: () => unknown };
}

const SHOWN_MS = 7000;

@customElement("pb-toast")
class Toast extends LitElement {
  static override styles = [
    controls,
    css`
      :host { position: fixed; z-index: 100; inset: auto 0 var(--space-5); display: grid; justify-content: center; pointer-events: none; }
      .row {
        flex-wrap: nowrap;
        max-width: min(640px, 100vw - 24px);
        padding: 6px 6px 6px var(--space-4);
        border: 1px solid var(--border-strong);
        border-radius: var(--radius-lg);
        background: var(--surface);
        box-shadow: var(--shadow);
        overflow-wrap: anywhere;
        pointer-events: auto;
      }
      .error { border-color: var(--error); }
    `,
  ];

  @state() private message?: Message;
  private timer?: ReturnType<typeof setTimeout>;

  show(message?: Message): void {
    clearTimeout(this.timer);
    this.message = message;
    if (message && !message.error) this.timer = setTimeout(() => this.show(), SHOWN_MS);
  }

  protected override render() {
    const { message } = this;
    const action = message?.action ?? (message?.undo && { label: "Undo", run: message.undo });
    const act = () => {
      this.show();
      action?.run();
    };
    return html`<div role="status">
      ${
        message &&
        html`<div class="row ${message.error ? "error" : ""}">
          <span>${message.text}</span>
          ${action ? html`<button @click=${act}>${action.label}</button>` : nothing}
          <button class="icon" aria-label="Dismiss" @click=${() => this.show()}>${icon(X)}</button>
        </div>`
      }
    </div>`;
  }
}

const element = document.body.appendChild(new Toast());

/** Outside a modal dialog a toast can be neither seen nor reached, so it moves in. What this gives moves it back. */
export function keepToastsIn(parent: Element): () => void {
  parent.append(element);
  return () => document.body.append(element);
}

/** A short message at the foot of the window. Without one, it clears the last. */
export function toast(message?: Message): void {
  element.show(message);
}
