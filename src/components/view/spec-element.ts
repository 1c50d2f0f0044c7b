import { LitElement } from "lit";
import { property } from "lit/decorators.js";
import { awaitsPatterns, loadPatterns } from "../../engine/results/pattern.ts";
import { DEFAULT_VIEW, type ViewSpec } from "../../engine/spec/view.ts";
import type { Source } from "../../views/plot/source.ts";
import { awaitsTex, loadTex } from "../../views/plot/tex.ts";
import { emit } from "../controls/events.ts";

export interface SpecChange {
  readonly spec: ViewSpec;
  readonly label: string;
  /** Changes in a row with the same key are one step to undo. */
  readonly merge?: string;
}

function sourcesDiffer(now: readonly Source[], before?: readonly Source[]): boolean {
  if (now.length !== before?.length) return true;
  return now.some(
    ({ name, table, notes }, i) =>
      name !== before[i].name || table !== before[i].table || notes?.join() !== before[i].notes?.join(),
  );
}

/** An element that shows or edits a view. It changes nothing itself: its owner answers `spec-change` with a new spec. */
export abstract class SpecElement extends LitElement {
  @property({ attribute: false }) spec: ViewSpec = DEFAULT_VIEW;
  @property({ attribute: false, hasChanged: sourcesDiffer }) sources: readonly Source[] = [];

  protected override async scheduleUpdate(): Promise<void> {
    if (awaitsPatterns(this.spec)) await loadPatterns();
    if (awaitsTex(this.spec)) await loadTex();
    super.scheduleUpdate();
  }

  protected change(label: string, part: Partial<ViewSpec>, merge?: string): void {
    emit<SpecChange>(this, "spec-change", { spec: { ...this.spec, ...part }, label, merge });
  }
}
