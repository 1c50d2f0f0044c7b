import { isForDevelopers } from "./manual.ts";
import type { Page, Section } from "./page.ts";

export interface Find {
  readonly page: Page;
  readonly section: Section;
  /** The text around the words. */
  readonly excerpt: string;
}

const MOST_FOUND = 30;
const [BEFORE, AFTER] = [50, 130];

/** What a question has besides its subject. */
const FILLER = /^(a|an|the|how|what|why|do|does|i|is|can|to|of|my|in)$/i;

/** One pattern for each word, as typed but for a plural's ending and a question mark. */
export function patternsOf(query: string): RegExp[] {
  const words = query.match(/\S+/g) ?? [];
  const telling = words.filter((word) => !FILLER.test(word));
  return (telling.length > 0 ? telling : words)
    .map((word) => word.replace(/(?<=\p{L}{4})(s\??|\?)$/u, "").replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"))
    .map((source) => new RegExp(source, "gi"));
}

/** Matches any of them, and captures it, so that splitting a text leaves the matches at the odd places. */
export const anyOf = (patterns: readonly RegExp[]) =>
  new RegExp(`(${patterns.map(({ source }) => source).join("|")})`, "gi");

/** A match inside a word counts for little. */
function weightIn(text: string, pattern: RegExp): number {
  let weight = 0;
  for (const { index } of text.matchAll(pattern)) weight += /\p{L}/u.test(text[index - 1] ?? "") ? 0.1 : 1;
  return weight;
}

function excerptOf(text: string, [first]: readonly RegExp[]): string {
  const at = Math.max(0, text.search(first));
  const start = at > BEFORE ? Math.min(at, text.indexOf(" ", at - BEFORE) + 1) : 0;
  const end = text.indexOf(" ", at + AFTER);
  return `${start > 0 ? "…" : ""}${end < 0 ? text.slice(start) : `${text.slice(start, end)}…`}`;
}

/** The sections that have every word, in their text, their heading or their page's title. The best is first. */
export function search(pages: readonly Page[], patterns: readonly RegExp[]): Find[] {
  const scored = pages.flatMap((page) =>
    page.sections.map((section) => {
      const scores = patterns.map((word) => {
        const named = Math.max(6 * weightIn(section.heading, word), 4 * weightIn(page.title, word));
        return Math.min(6, named) + Math.log1p(weightIn(section.text, word));
      });
      const score = scores.includes(0) ? 0 : scores.reduce((sum, each) => sum + each, 0);
      return { page, section, score: isForDevelopers(page) ? score / 10 : score };
    }),
  );
  return scored
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_FOUND)
    .map(({ page, section }) => ({ page, section, excerpt: excerptOf(section.text, patterns) }));
}

/** Tints the words in a page, in browsers that can. */
export function highlight(root: Node, patterns: readonly RegExp[]): void {
  const ranges: Range[] = [];
  const [texts, words] = [document.createTreeWalker(root, NodeFilter.SHOW_TEXT), anyOf(patterns)];
  for (let node = patterns.length > 0 ? texts.nextNode() : null; node; node = texts.nextNode()) {
    for (const { index, 0: word } of node.textContent?.matchAll(words) ?? []) {
      const range = new Range();
      range.setStart(node, index);
      range.setEnd(node, index + word.length);
      ranges.push(range);
    }
  }
  CSS.highlights?.set("found", new Highlight(...ranges.slice(0, 1000)));
}
