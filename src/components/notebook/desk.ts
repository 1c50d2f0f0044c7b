import type { LitElement } from "lit";
import type { Session } from "../../cells/session.ts";
import type { Workspace } from "../app/workspace.ts";
import type { CellFrame } from "../cells/cell.ts";

export type Panel = "outline" | "dataflow";
export type DialogName = "share" | "versions" | "search";

/** The page of an open notebook, as its bar, its panels and its search use it. */
export interface Desk extends LitElement {
  readonly session: Session;
  readonly workspace: Workspace;
  readonly reading: boolean;
  readonly selected?: string;
  readonly panels: readonly Panel[];
  /** Scrolls to a cell and selects it. It takes the focus unless that `stays`. */
  reveal(name: string, block?: ScrollLogicalPosition, stays?: boolean): Promise<CellFrame | undefined>;
  toggle(panel: Panel): void;
  openDialog(name: DialogName): void;
  save(): void;
}
