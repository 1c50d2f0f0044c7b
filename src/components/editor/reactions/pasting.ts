import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { html, nothing } from "lit";
import { listed } from "../../../engine/convert/losses.ts";
import type { ReactionsChange } from "../../../engine/edit/change.ts";
import { createNet } from "../../../engine/net/net.ts";
import type { AntimonyFile } from "../../../formats/antimony/read.ts";
import type { Span } from "../../../formats/reactions/parse.ts";
import { pasteOf, withPasted } from "../../../formats/reactions/paste.ts";
import type { Typed } from "../../../formats/reactions/typing.ts";
import type { Editing } from "../editing.ts";
import { drawn } from "./outcome.ts";

/** Marks text that was copied from reactions, and so has their meaning, not Antimony's. */
const OWN_TYPE = "application/x-petribook-reactions";
const PASTING = { label: "Paste Antimony", merge: "pasted Antimony" };
const ONLY_ANTIMONY =
  /^\s*(?:model|module|function|compartment|const|var|substanceOnly|unit|at|\w+\s*:\s*at)\b[ (]|'\s*=|\w in \w/m;

interface Host {
  editing(): Editing;
  read(text: string): Typed | undefined;
  /** Stores this text, and has it brought into line with the net. */
  keep(text: string, step: Omit<ReactionsChange, "reactions">): void;
  changed(): void;
}

/** Gives text that comes from elsewhere the meaning that it has as Antimony, and says where that matters. */
export class Pasting {
  /** The constants that were put in brackets, to stay whole laws. */
  private bracketed: readonly Span[] = [];
  private isDragging = false;

  constructor(private readonly host: Host) {}

  readonly extension: Extension = [
    EditorView.domEventHandlers({
      paste: ({ clipboardData }, view) => this.take(view, clipboardData, view.state.selection.main),
      drop: (event, view) => {
        const at = view.posAtCoords(event, false);
        return !this.isDragging && this.take(view, event.dataTransfer, { from: at, to: at });
      },
      dragstart: () => {
        this.isDragging = true;
      },
      dragend: () => {
        this.isDragging = false;
      },
    }),
    EditorView.updateListener.of(({ changes, state }) => {
      this.bracketed = this.bracketed
        .map(({ from, to }) => ({ from: changes.mapPos(from, 1), to: changes.mapPos(to, -1) }))
        .filter(({ from, to }) => from < to && /^\([^()]+\)$/.test(state.sliceDoc(from, to)));
    }),
  ];

  readonly sign = ({ clipboardData }: ClipboardEvent): void => clipboardData?.setData(OWN_TYPE, "1");

  forget(): void {
    this.bracketed = [];
  }

  private take(view: EditorView, data: DataTransfer | null, range: Span): boolean {
    const text = data?.getData("text/plain").replace(/\r\n?/g, "\n");
    if (!text || view.state.readOnly || data?.types.includes(OWN_TYPE)) return false;
    this.insert(view, text, range);
    return true;
  }

  private insert(view: EditorView, text: string, { from, to }: Span): void {
    const editing = this.host.editing();
    const { doc } = view.state;
    const rest = doc.sliceString(0, from) + doc.sliceString(to);
    const replacesAll = from < to && !rest.trim();
    const paste = pasteOf(text, replacesAll ? createNet() : editing.net);
    if ("file" in paste) return void this.join(paste.file, rest, replacesAll);
    const selection = { anchor: from + paste.text.length };
    view.dispatch({
      changes: { from, to, insert: paste.text },
      selection,
      userEvent: "input.paste",
      scrollIntoView: true,
    });
    this.bracketed = paste.bracketed.map((span) => ({ from: from + span.from, to: from + span.to }));
    if (paste.refusal && ONLY_ANTIMONY.test(text))
      editing.say(
        `This cannot be read as Antimony. In its line ${paste.refusal.line}: ${paste.refusal.message}`,
        "error",
      );
    this.host.changed();
  }

  /** `rest` is the text that stays. A model that replaces all of the text replaces the whole net. */
  private async join(file: AntimonyFile, rest: string, replacesAll: boolean): Promise<void> {
    const editing = this.host.editing();
    const [typed, current] = [this.host.read(rest), editing.net];
    if (!typed || typed.faults.length > 0)
      return editing.say("Mend the reactions first, and then paste the Antimony again.", "error");
    const outcome = withPasted(replacesAll ? createNet({ name: current.name }) : typed.net, file);
    const net = await drawn(outcome.net, current);
    if (editing.net !== current) return;
    editing.sought = "everything";
    editing.apply(PASTING.label, () => ({ ...outcome, net, renames: replacesAll ? [] : typed.renames }), PASTING.merge);
    this.host.keep(rest, PASTING);
  }

  /** For Antimony that was typed, or mended after pasting. */
  offer(view: EditorView) {
    const text = view.state.doc.toString();
    if (view.state.readOnly || !ONLY_ANTIMONY.test(text)) return nothing;
    return html`<button @click=${() => this.insert(view, text, { from: 0, to: text.length })}>Read as Antimony</button>`;
  }

  notice(view: EditorView) {
    const { bracketed } = this;
    if (bracketed.length === 0) return nothing;
    const answer = (changes: readonly Span[]) => {
      this.forget();
      view.dispatch({ changes });
      view.focus();
      this.host.changed();
    };
    const brackets = bracketed.flatMap(({ from, to }) => [
      { from, to: from + 1 },
      { from: to - 1, to },
    ]);
    const names = listed(bracketed.map(({ from, to }) => view.state.sliceDoc(from + 1, to - 1)));
    return html`<div class="notice warning row" role="alert">
      <span class="spacer">Pasted as Antimony, where a constant alone is the whole rate, whatever the reactants: ${names}.</span>
      <button @click=${() => answer(brackets)}>Use mass action</button>
      <button @click=${() => answer([])}>Keep constant rates</button>
    </div>`;
  }
}
