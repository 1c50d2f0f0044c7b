import { type Added, type ArcStyle, addNote, addPlace, addSubnet, addTransition } from "../../../engine/edit/add.ts";
import type { NodeType } from "../../../engine/edit/element.ts";
import type { NodeGraphic } from "../../../engine/net/graphics.ts";
import type { Net, PlaceKind, TransitionKind } from "../../../engine/net/net.ts";

export interface Tool {
  readonly label: string;
  /** As in Snoopy, but with Alt where Snoopy's Ctrl+P and Ctrl+T belong to the browser. */
  readonly keys: string;
  /** What a click on the background adds. */
  readonly add?: (net: Net, at: NodeGraphic) => Added;
  /** What a drag between nodes draws. */
  readonly arc?: ArcStyle;
}

const place = (kind: PlaceKind) => (net: Net, at: NodeGraphic) => addPlace(net, kind, at);
const transition = (kind: TransitionKind) => (net: Net, at: NodeGraphic) => addTransition(net, kind, at);
const subnet = (kind: NodeType) => (net: Net, at: NodeGraphic) => addSubnet(net, kind, at);

export const SELECT: Tool = { label: "Select", keys: "S" };
export const PAN: Tool = { label: "Pan", keys: "H" };
export const COMMENT: Tool = { label: "Comment", keys: "C", add: addNote };

export const TOOL_GROUPS: readonly (readonly Tool[])[] = [
  [SELECT, PAN],
  [
    { label: "Discrete place", keys: "P", add: place("discrete") },
    { label: "Continuous place", keys: "Shift+P", add: place("continuous") },
  ],
  [
    { label: "Stochastic transition", keys: "T", add: transition("stochastic") },
    { label: "Continuous transition", keys: "Shift+T", add: transition("continuous") },
    { label: "Immediate transition", keys: "Shift+I", add: transition("immediate") },
    { label: "Deterministic transition", keys: "Shift+D", add: transition("deterministic") },
    { label: "Scheduled transition", keys: "Shift+S", add: transition("scheduled") },
    { label: "Event", keys: "Shift+E", add: transition("event") },
  ],
  [
    { label: "Standard arc", keys: "E", arc: "standard" },
    { label: "Read arc", keys: "R", arc: "read" },
    { label: "Inhibitor arc", keys: "I", arc: "inhibitor" },
    { label: "Equal arc", keys: "Q", arc: "equal" },
    { label: "Reset arc", keys: "Z", arc: "reset" },
    { label: "Modifier arc", keys: "M", arc: "modifier" },
    { label: "Assign arc", keys: "A", arc: "assign" },
  ],
  [
    { label: "Coarse place", keys: "Alt+P", add: subnet("place") },
    { label: "Coarse transition", keys: "Alt+T", add: subnet("transition") },
    COMMENT,
  ],
];

export const TOOLS = TOOL_GROUPS.flat();

/** A key press as shortcuts are written, such as `Ctrl+Shift+G`. Command counts as Ctrl. */
export function chordOf(event: KeyboardEvent): string {
  // With Alt, or in another script, a letter key reports some other character.
  const letter = /^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : /^Key(.)$/.exec(event.code)?.[1];
  const held = [(event.ctrlKey || event.metaKey) && "Ctrl", event.altKey && "Alt", event.shiftKey && "Shift"];
  return [...held.filter(Boolean), letter ?? event.key].join("+");
}

/** A shortcut as this keyboard labels it. */
export const keyLabel = (keys: string): string =>
  /Mac|iP/.test(navigator.platform) ? keys.replace("Ctrl+", "⌘").replace("Alt+", "⌥") : keys;
