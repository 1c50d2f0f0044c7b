import { LitElement } from "lit";
import { property } from "lit/decorators.js";
import type { Editing } from "./editing.ts";

/** An element that shows part of an editor's state, and is rendered again when that changes. */
export class EditorPart extends LitElement {
  @property({ attribute: false }) editing!: Editing;
  private unwatch?: () => void;

  override connectedCallback(): void {
    super.connectedCallback();
    this.unwatch = this.editing.watch(() => this.requestUpdate());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.unwatch?.();
  }
}
