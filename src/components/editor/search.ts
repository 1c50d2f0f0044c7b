import { html } from "lit";
import { DECLARED_TYPES, listOf } from "../../engine/edit/update.ts";
import { didYouMean } from "../../engine/suggest.ts";
import type { Editing } from "./editing.ts";

const MOST_OFFERED = 20;

const declarations = ({ net }: Editing) =>
  DECLARED_TYPES.flatMap((type) => listOf(net, type).map(({ name }) => ({ type, name })));

/** The declarations whose names hold `text`, the closest first. */
function matches(editing: Editing, text: string) {
  const wanted = text.toLowerCase();
  const rank = (name: string) => (name === text ? -1 : 1000 * name.toLowerCase().indexOf(wanted) + name.length);
  return declarations(editing)
    .filter(({ name }) => name.toLowerCase().includes(wanted))
    .sort((a, b) => rank(a.name) - rank(b.name));
}

/** Finds a node, on whatever page, or a declaration. */
export function searchBox(editing: Editing) {
  const go = (input: HTMLInputElement) => {
    const text = input.value.trim();
    if (!text) return;
    const [found] = matches(editing, text);
    if (found) {
      input.value = "";
      editing.reveal(found);
    } else
      editing.say(
        `Nothing is called ${text}.${didYouMean(
          text,
          declarations(editing).map(({ name }) => name),
        )}`,
        "warning",
      );
  };
  const typed = (event: Event) => {
    const input = event.target as HTMLInputElement;
    const picked = !(event instanceof InputEvent) || event.inputType === "insertReplacementText";
    input.list?.replaceChildren(
      ...matches(editing, input.value.trim())
        .slice(0, MOST_OFFERED)
        .map(({ name }) => new Option(name)),
    );
    if (picked) go(input);
  };
  return html`<input type="search" list="names" aria-label="Find in the net" placeholder="Find" autocomplete="off"
      @input=${typed} @keydown=${(event: KeyboardEvent) => event.key === "Enter" && go(event.target as HTMLInputElement)} />
    <datalist id="names"></datalist>`;
}
