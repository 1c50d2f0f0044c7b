import { groups } from "d3-array";
import { DEFAULT_VIEW } from "../../engine/spec/view.ts";
import { provisionalNote } from "../plot/files.ts";
import { columnNotes, troubleNotes } from "../plot/source.ts";
import { progressNotes } from "../plot/sweep/points.ts";
import { texNotes } from "../plot/tex.ts";
import { type Content, exhibitIn, type Panel, viewIn } from "./panels.ts";
import { type FigureSpec, letterOf } from "./spec.ts";

export function provisionalNotes(content: Content): string[] {
  if (typeof content === "string") return ["Provisional: there is nothing to show."];
  const note = provisionalNote(exhibitIn(content)?.sources ?? []);
  return note ? [note] : [];
}

/** What bears on how far a panel can be trusted, and so is not left to a caption. */
function warningsOf({ chart, content }: Panel): string[] {
  const { spec = DEFAULT_VIEW, sources = [] } = exhibitIn(content) ?? {};
  const doubts = [
    ...troubleNotes(sources),
    ...columnNotes(spec, sources),
    ...sources.flatMap(({ table }) => (table.rows ? progressNotes(table) : [])),
  ];
  return chart?.notes.filter((note) => note.startsWith("Warning") || doubts.includes(note)) ?? [];
}

/** The notes of all panels, each once, after the letters that it holds for. The page has a status for what is provisional. */
export function footnotesOf(
  figure: FigureSpec,
  panels: readonly Panel[],
  isLettered: boolean,
  onPage: boolean,
): string {
  const notes = panels.flatMap((panel, index) =>
    [
      ...(figure.notes === false ? warningsOf(panel) : (panel.chart?.notes ?? [])),
      ...texNotes({ ...DEFAULT_VIEW, title: viewIn(panel.spec, exhibitIn(panel.content)?.spec ?? DEFAULT_VIEW).title }),
      ...(onPage ? [] : provisionalNotes(panel.content)),
    ].map((note) => ({ note, letter: letterOf(index, figure) })),
  );
  const owned = groups(notes, ({ note }) => note).map(([note, own]) => ({
    note,
    letters: own.map(({ letter }) => letter).join(", "),
  }));
  return groups(owned, ({ letters }) => letters)
    .map(([letters, own]) => (isLettered ? `(${letters}) ` : "") + own.map(({ note }) => note).join(" "))
    .join(" ");
}
