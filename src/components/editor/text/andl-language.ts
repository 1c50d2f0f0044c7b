import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { NAME_PATTERN } from "../../../engine/expr/spelling.ts";
import { PLACE_KINDS, TRANSITION_KINDS } from "../../../engine/net/net.ts";
import { CLASSES, OPTIONS, SECTIONS } from "../../../formats/andl/syntax.ts";

const LABELS = new Set<string>([...SECTIONS, ...PLACE_KINDS, ...TRANSITION_KINDS]);
const NAME = new RegExp(`^${NAME_PATTERN}`, "u");
const KEYWORDS = new Set([
  ...CLASSES,
  "int",
  "double",
  "bool",
  "enum",
  "string",
  "index",
  "valuesets",
  "ratesets",
  "all",
  "PROD",
]);

const opensOption = (before: string) => /\{(?:[^{}()]*,)?\s*$/.test(before);

/** The words of the language itself that may follow this start of a line. */
export function wordsAfter(before: string): { label: string; detail?: string }[] {
  if (opensOption(before)) return [...OPTIONS].map(([label, detail]) => ({ label, detail }));
  return before.trim() ? [] : [...LABELS].map((label) => ({ label: `${label}:` }));
}

const language = StreamLanguage.define<{ inComment: boolean }>({
  startState: () => ({ inComment: false }),
  languageData: { commentTokens: { line: "//" } },
  token(stream, state) {
    if (state.inComment || stream.match("/*")) {
      state.inComment = !stream.match(/^.*?\*\//);
      if (state.inComment) stream.skipToEnd();
      return "comment";
    }
    if (stream.match(/^\/\/.*/)) return "comment";
    if (stream.match(/^\d+(\.\d+)?(e[+-]?\d+)?/i) || stream.match(/^"[^"]*"/)) return "literal";
    if (!stream.match(NAME)) {
      stream.next();
      return null;
    }
    if (LABELS.has(stream.current()) && stream.peek() === ":") return "heading";
    const isOption = OPTIONS.has(stream.current()) && opensOption(stream.string.slice(0, stream.start));
    return isOption || KEYWORDS.has(stream.current()) ? "keyword" : null;
  },
});

const highlighting = HighlightStyle.define([
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
  { tag: tags.heading, color: "var(--accent)", fontWeight: "600" },
  { tag: tags.keyword, color: "var(--accent)" },
  { tag: tags.literal, color: "var(--ok)" },
]);

const theme = EditorView.theme({
  "&": { height: "100%", fontSize: "var(--text-sm)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--font-mono)", fontVariantLigatures: "none", lineHeight: "1.6" },
  "& .cm-content": { padding: "var(--space-2) 0", caretColor: "var(--text)" },
  "& .cm-gutters": { border: "0", background: "var(--surface)", color: "var(--muted)" },
  "& .cm-tooltip": {
    overflow: "hidden",
    border: "1px solid var(--border)",
    borderRadius: "var(--radius)",
    background: "var(--surface)",
    boxShadow: "var(--shadow)",
  },
  "& .cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--accent-soft)", color: "var(--text)" },
  "& .cm-diagnosticAction": { background: "var(--accent)", color: "var(--on-accent)" },
  "& .cm-lint-marker": { width: "0.8em", height: "0.8em" },
});

export const codeLook = [syntaxHighlighting(highlighting), theme];
export const andl = [language, codeLook];
