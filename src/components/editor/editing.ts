import { unfoldingWarnings } from "../../engine/colour/check-unfolded.ts";
import { checkNet } from "../../engine/compile/check.ts";
import { type DraftChange, type NetChange, type Outcome, outcomeOf, type TypedText } from "../../engine/edit/change.ts";
import {
  findArc,
  findNode,
  keyOf,
  keysOf,
  type NetElement,
  nodeElement,
  type Page,
  pathTo,
} from "../../engine/edit/element.ts";
import { alike, alikeButDrawing } from "../../engine/net/alike.ts";
import { createNet, type Net } from "../../engine/net/net.ts";
import type { Values } from "../../engine/net/values.ts";
import { InputError, type Problem, type Subject } from "../../engine/problem.ts";
import { itemsOf, type Scene, SceneBuilder, type SceneItem } from "../../views/net/scene.ts";
import type { Runner } from "../../workers/runner.ts";

export type Edit = (net: Net) => Net | Outcome;

/** Where the editor shows what. A table is named by the type of its rows. */
export type View =
  | { readonly pane: "drawing" | "reactions" | "text" | "unfolded" }
  | { readonly pane: "tables"; readonly table: Subject["type"]; readonly row?: string };

/** A values cell of the model. */
export interface NamedValues {
  readonly name: string;
  readonly values: Values;
}

export interface Message {
  readonly text: string;
  readonly severity: "error" | "warning" | "";
}

/** Typing and the net that it gives are one undo step. */
export const TYPING = { label: "Edit text", merge: "text" };

const NO_VALUES: Values = {};
const CHECK_DELAY_MS = 150;
const MESSAGE_MS = 8000;

/** The state that the parts of one editor share, and the one way by which they change its net. */
export class Editing {
  net = createNet();
  values = NO_VALUES;
  valuesCells: readonly NamedValues[] = [];
  readonly = false;
  /** The net is too large to be drawn unasked. */
  undrawn = false;
  runner?: Runner;
  view: View = { pane: "drawing" };
  page: Page;
  selection: readonly NetElement[] = [];
  problems: readonly Problem[] = [];
  text: TypedText = {};
  /** Why the text's draft cannot be read. */
  textFault?: Problem;
  message?: Message;
  /** What the drawing should bring into view. */
  sought?: "selection" | "everything";

  private readonly scenes = new SceneBuilder();
  private drawn?: Scene;
  private readonly watchers = new Set<() => void>();
  private checking?: ReturnType<typeof setTimeout>;
  private fading?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly onChange: (change: NetChange) => void,
    private readonly onDraft: (change: DraftChange) => void,
  ) {}

  /** Calls `watcher` after every change of state, until the result is called. */
  watch(watcher: () => void): () => void {
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  }

  follow(valuesCells: readonly NamedValues[]): void {
    if (alike(valuesCells, this.valuesCells)) return;
    this.valuesCells = valuesCells;
    this.notify();
  }

  /** Takes a net that came from outside, as by undo, or from an edit. */
  load(net: Net, values = NO_VALUES, { draft, draftBase, source }: TypedText = {}): void {
    const text = { draft, draftBase, source };
    if (net === this.net && values === this.values && alike(text, this.text)) return;
    if (draft === undefined) this.textFault = undefined;
    if (!this.checking || !alikeButDrawing(net, this.net) || (net.colours && values !== this.values)) {
      clearTimeout(this.checking);
      this.checking = setTimeout(() => this.check(), CHECK_DELAY_MS);
    }
    const redraws = net !== this.net || values.rateSet !== this.values.rateSet;
    this.net = net;
    this.values = values;
    this.text = text;
    if (redraws) this.open(this.page);
    else this.notify();
  }

  open(page: Page): void {
    this.page = pathTo(this.net, page).at(-1);
    this.drawn = undefined;
    this.select(this.selection);
  }

  get scene(): Scene {
    this.drawn ??= this.scenes.build(this.net, { page: this.page, rateSet: this.values.rateSet });
    return this.drawn;
  }

  /** Differs whenever the unfolding may. It does not throw for values that no longer fit the net. */
  get meaning(): string {
    return JSON.stringify([this.net, this.values], (key, value) => (/^graphics?$/.test(key) ? undefined : value));
  }

  /** Of these, only what is on the page gets selected. */
  select(elements: readonly NetElement[]): void {
    const present = new Set(this.itemsAmong(elements).map(({ key }) => key));
    this.selection = elements.filter((element) => present.delete(keyOf(element)));
    this.notify();
  }

  get selectedItems(): SceneItem[] {
    return this.itemsAmong(this.selection);
  }

  private itemsAmong(elements: readonly NetElement[]): SceneItem[] {
    const keys = keysOf(elements);
    return keys.size > 0 ? itemsOf(this.scene).filter(({ key }) => keys.has(key)) : [];
  }

  show(view: View): void {
    this.view = view;
    this.say(undefined);
  }

  /** Goes to where something is edited: a node or arc in the drawing, a declaration in its table. */
  reveal(subject: Subject, copy = 0): void {
    if (this.undrawn || (subject.type !== "place" && subject.type !== "transition" && subject.type !== "arc")) {
      this.show({ pane: "tables", table: subject.type, row: "name" in subject ? subject.name : undefined });
      return;
    }
    const node =
      subject.type === "arc"
        ? nodeElement("transition", subject.transition)
        : nodeElement(subject.type, subject.name, copy);
    const drawnAt = subject.type === "arc" ? (findArc(this.net, subject)?.graphic?.transitionCopy ?? 0) : copy;
    this.sought = "selection";
    this.selection = [subject.type === "arc" ? subject : node];
    this.open(findNode(this.net, node)?.graphics?.[drawnAt]?.page);
    this.show({ pane: "drawing" });
  }

  /** Makes an edit, or gives the reason why it is refused. */
  attempt(label: string, edit: Edit, merge?: string): string | undefined {
    if (this.readonly) return "This notebook is read-only.";
    let outcome: Outcome;
    try {
      outcome = outcomeOf(edit(this.net));
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
    const { net, elements, renames = [], log = [] } = outcome;
    if (net === this.net) return undefined;
    const renamed = (name: string) => renames.find(({ type, from }) => type === "name" && from === name)?.to ?? name;
    this.selection =
      elements ?? this.selection.map((each) => ("name" in each ? { ...each, name: renamed(each.name) } : each));
    this.load(net, this.values, this.text);
    this.say(log[0] && `${log[0].message}${log.length > 1 ? " The log has more." : ""}`, "warning");
    this.onChange({ net, label, renames, log, merge });
    return undefined;
  }

  /** Makes an edit, or tells the user why not. */
  apply(label: string, edit: Edit, merge?: string): void {
    const refusal = this.attempt(label, edit, merge);
    if (refusal) this.say(refusal, "error");
  }

  say(text: string | undefined, severity: Message["severity"] = ""): void {
    clearTimeout(this.fading);
    this.message = text ? { text, severity } : undefined;
    if (text) this.fading = setTimeout(() => this.say(undefined), MESSAGE_MS + 40 * text.length);
    this.notify();
  }

  keepText(text: TypedText, step: Omit<DraftChange, "text"> = TYPING): void {
    this.load(this.net, this.values, text);
    this.onDraft({ text, ...step });
  }

  blameText(fault: Problem | undefined): void {
    this.textFault = fault;
    this.notify();
  }

  private check(): void {
    this.problems = [...checkNet(this.net), ...unfoldingWarnings(this.net, this.values)];
    this.notify();
  }

  private notify(): void {
    for (const watcher of this.watchers) watcher();
  }
}
