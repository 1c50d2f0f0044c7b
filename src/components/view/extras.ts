import { html, nothing } from "lit";
import { X } from "lucide";
import type { ViewSpec } from "../../engine/spec/view.ts";
import { MOST_SNAPSHOTS } from "../../views/plot/grid.ts";
import { differencesOf } from "../../views/plot/references.ts";
import { rowAt, type Source } from "../../views/plot/source.ts";
import { textOf } from "../controls/events.ts";
import { icon } from "../controls/icon.ts";
import { toast } from "../controls/toast.ts";
import { checkbox } from "./fields.ts";

type Change = (label: string, part: Partial<ViewSpec>) => void;

const USUAL_SNAPSHOTS = [0, 0.25, 0.5, 0.75, 1];

/** A button for each reference, which removes it. */
export function referenceList({ references = [], curves }: ViewSpec, sources: readonly Source[], change: Change) {
  if (references.length === 0) return nothing;
  const { labels } = differencesOf(references, sources);
  const remove = (gone: string) => (event: Event) => {
    const tools = (event.currentTarget as Element).closest(".references")?.previousElementSibling;
    tools?.querySelector<HTMLElement>(".keep")?.focus();
    const rest = references.filter(({ name }) => name !== gone);
    change("Remove a reference", {
      references: rest.length > 0 ? rest : undefined,
      curves: curves?.filter(({ name }) => name !== gone),
    });
  };
  return html`<div class="row references" role="group" aria-label="References">
    <span class="hint">References</span>
    ${references.map(
      ({ name }, index) =>
        html`<button class="chip" aria-label="Remove the reference ${labels[index]}" @click=${remove(name)}><span>${labels[index]}</span>${icon(X)}</button>`,
    )}
  </div>`;
}

/** Switches a grid between one moment and a strip of them, whose times are typed. */
export function snapshotFields({ snapshots }: ViewSpec, times: Float64Array, change: Change) {
  const set = (snapshots?: number[]) => change("Choose snapshots", { snapshots });
  const [first, last] = [times[0], times[times.length - 1]];
  const usual = USUAL_SNAPSHOTS.map((share) =>
    Number(times[rowAt(times, first + share * (last - first))].toPrecision(8)),
  );
  const read = (event: Event) => {
    const typed = textOf(event)
      .match(/[^\s,;]+/g)
      ?.map(Number);
    if (!typed || (typed.length <= MOST_SNAPSHOTS && typed.every((time) => time >= first && time <= last))) set(typed);
    else
      toast({
        text: `Snapshots are up to ${MOST_SNAPSHOTS} times from ${first} to ${last}, with commas between them.`,
      });
  };
  return html`${checkbox("Snapshots", !!snapshots?.length, (on) => set(on ? [...new Set(usual)] : undefined))}
  ${snapshots?.length ? html`<input aria-label="Times of the snapshots" .value=${snapshots.join(", ")} @change=${read} />` : nothing}`;
}
