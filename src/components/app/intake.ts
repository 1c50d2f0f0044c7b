import { css, html, type LitElement, nothing } from "lit";
import { looksLikeTable } from "../../formats/data/recognise.ts";
import { focusedElement } from "../controls/focus.ts";
import { type ChosenFile, droppedFiles } from "./files.ts";

export const intakeStyles = css`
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
`;

const carriesFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files") === true;

/** Takes the files that are dropped on the page and the tables that are pasted, unless a cell or a field has. */
export class Intake {
  private depth = 0;
  private isOverTaker = false;

  constructor(
    private readonly page: LitElement,
    private readonly open: (files: ChosenFile[] | Promise<ChosenFile[]>) => unknown,
  ) {
    for (const type of ["dragenter", "dragleave", "dragover", "drop"] as const)
      page.addEventListener(type, (event) => carriesFiles(event) && this.onDrag(event));
    addEventListener("paste", (event) => this.onPaste(event));
  }

  private onDrag(event: DragEvent): void {
    const { type, defaultPrevented, dataTransfer } = event;
    if (type === "dragenter") this.depth++;
    else if (type === "dragleave") this.depth--;
    else {
      this.isOverTaker = defaultPrevented;
      event.preventDefault();
    }
    if (type === "drop") this.depth = 0;
    if (type === "drop" && dataTransfer && !defaultPrevented) this.open(droppedFiles(dataTransfer));
    this.page.requestUpdate();
  }

  private onPaste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const isInDialog = event.composedPath().some((target) => target instanceof HTMLDialogElement);
    if (event.defaultPrevented || isInDialog || focusedElement()?.matches(":read-write") || !looksLikeTable(text))
      return;
    event.preventDefault();
    this.open([{ file: new File([text], "Pasted data"), pasted: true }]);
  }

  render() {
    return this.depth > 0 && !this.isOverTaker
      ? html`<div class="drop">Drop a model, a notebook, an experiment or data</div>`
      : nothing;
  }
}
