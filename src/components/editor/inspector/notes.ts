import { html, nothing } from "lit";
import type { Description } from "../../../engine/net/net.ts";

/** The words of some XHTML, a paragraph to a line. A parsed document is inert: it runs and loads nothing. */
function plainText(markup: string): string {
  const closed = markup.replace(/<([\w:]+)([^<>]*)\/>/g, (tag, name) => (name === "br" ? tag : ""));
  const { body } = new DOMParser().parseFromString(closed.replace(/\s+/g, " "), "text/html");
  for (const unseen of body.querySelectorAll("script, style, title")) unseen.remove();
  for (const cell of body.querySelectorAll("td, th")) cell.append(" ");
  for (const block of body.querySelectorAll("p, div, li, tr, br, h1, h2, h3, h4, pre, dt, dd")) block.after("\n");
  return (body.textContent ?? "").replace(/\s*\n\s*/g, "\n").trim();
}

/** The notes that a file had on an element, to read. */
export function notesOf({ description }: { readonly description?: Description }) {
  const text = description?.notes && plainText(description.notes);
  if (!text) return nothing;
  return html`<details class="notes" ?open=${text.length < 300}>
    <summary>Notes</summary>${text.split("\n").map((line) => html`<p>${line}</p>`)}
  </details>`;
}
