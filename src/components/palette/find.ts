import type { MenuAction } from "../controls/menu.ts";

/** Something that the search can find. */
export interface Entry extends MenuAction {
  /** More words to find it by, such as the text of a page. They are not shown. */
  readonly text?: string;
}

export interface Group {
  readonly heading: string;
  /** How many of its entries are offered before anything is typed. */
  readonly offered: number;
  /** However well it matches, so that Enter does a thing rather than explains it. */
  readonly comesLast?: boolean;
  readonly entries: readonly Entry[];
}

const MOST_FOUND = 8;

/** Lower is better: the label itself, its start, the start of its words, any part of it, the hint, the text. */
function rankOf({ label, hint = "", text = "" }: Entry, query: string): number {
  const [own, wanted] = [label.toLowerCase(), query.toLowerCase()];
  if (own.startsWith(wanted)) return label === query ? 0 : own === wanted ? 1 : 2;
  const places = [` ${own.replace(/[_-]/g, " ")}`, own, hint.toLowerCase(), text.toLowerCase()];
  const ranks = wanted
    .split(/\s+/)
    .map((word) => places.findIndex((place, i) => place.includes(i === 0 ? ` ${word}` : word)));
  return ranks.includes(-1) ? Infinity : 3 + Math.max(...ranks);
}

/** The groups that have something for a query, the best first, each with its best entries. */
export function find(groups: readonly Group[], typed: string): Group[] {
  const query = typed.trim();
  return groups
    .map((group) => {
      const ranked = group.entries
        .map((entry) => ({ entry, rank: query ? rankOf(entry, query) : 0 }))
        .filter(({ entry, rank }) => !entry.disabled && rank < Infinity)
        .sort((a, b) => a.rank - b.rank)
        .slice(0, query ? MOST_FOUND : group.offered);
      return { ...group, entries: ranked.map(({ entry }) => entry), best: ranked[0]?.rank };
    })
    .filter(({ entries }) => entries.length > 0)
    .sort((a, b) => Number(a.comesLast ?? 0) - Number(b.comesLast ?? 0) || a.best - b.best);
}
