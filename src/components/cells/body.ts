import { LitElement } from "lit";
import { property } from "lit/decorators.js";
import { replaceCell } from "../../cells/edits.ts";
import type { Cell, OutputOf } from "../../cells/kinds/index.ts";
import type { Session } from "../../cells/session.ts";

/** What an element that shows a cell, or part of one, is given. */
export abstract class CellBody<C extends Cell> extends LitElement {
  @property({ attribute: false }) session!: Session;
  @property({ attribute: false }) cell!: C;
  /** It follows `cell` by a frame. */
  @property({ attribute: false }) output!: OutputOf<C>;
  /** Reading mode: hide what edits the notebook, but keep what explores it. */
  @property({ type: Boolean, reflect: true }) readonly = false;

  /** Changes fields of the cell, as one undo step or part of the last with this `merge` key. */
  protected change(fields: Partial<C>, label: string, merge?: string): void {
    this.cell = { ...this.cell, ...fields };
    this.session.edit((notebook) => replaceCell(notebook, this.cell), label, merge && `${this.cell.name} ${merge}`);
  }
}
