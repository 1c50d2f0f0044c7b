import {
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  type CompletionSource,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, StreamLanguage } from "@codemirror/language";
import { lintGutter } from "@codemirror/lint";
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  keymap,
  lineNumbers,
  placeholder,
  WidgetType,
} from "@codemirror/view";
import { allSuggestions } from "../../../engine/edit/suggestions.ts";
import { NAME_CHARACTERS, NAME_PATTERN } from "../../../engine/expr/spelling.ts";
import type { Net } from "../../../engine/net/net.ts";
import { ARROW, NUMBER } from "../../../formats/reactions/parse.ts";
import { codeLook } from "../text/andl-language.ts";

const [NAME, DIGITS, ARROW_HERE] = [NAME_PATTERN, NUMBER, ARROW.source].map(
  (pattern) => new RegExp(`^(?:${pattern})`, "u"),
);
const WORD = new RegExp(NAME_PATTERN, "u");
const REST_OF_WORD = new RegExp(`^[${NAME_CHARACTERS}]*$`, "u");

const EXAMPLE = `Type reactions, or paste Antimony. For example:

bind: A + B -> C; kon
C <-> 2 D; k1, k2
-> mRNA; v/(1 + (D/K)^2)
A = 100; kon = 0.01`;

const language = StreamLanguage.define<{ inComment: boolean }>({
  startState: () => ({ inComment: false }),
  languageData: { commentTokens: { line: "#" } },
  token(stream, state) {
    if (state.inComment || stream.match("/*")) {
      state.inComment = !stream.match(/^.*?\*\//);
      if (state.inComment) stream.skipToEnd();
      return "comment";
    }
    if (stream.match(/^(#|\/\/).*/)) return "comment";
    if (stream.match(ARROW_HERE) || stream.match(/^species(?=\s+[$\p{L}_])/u)) return "keyword";
    if (stream.match(DIGITS)) return "literal";
    if (stream.match(NAME)) return stream.match(/^\s*:(?!=)/, false) ? "heading" : null;
    stream.next();
    return null;
  },
});

class Remark extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  override eq({ text }: Remark): boolean {
    return text === this.text;
  }

  override toDOM(): HTMLElement {
    return Object.assign(document.createElement("span"), { className: "remark", textContent: this.text });
  }
}

/** Puts remarks at these offsets, in place of all others. */
export const setRemarks = StateEffect.define<ReadonlyMap<number, string>>();

const remarks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(old, { effects, changes }) {
    const given = effects.findLast((effect) => effect.is(setRemarks))?.value as ReadonlyMap<number, string> | undefined;
    if (!given) return old.map(changes);
    return Decoration.set(
      [...given].map(([at, text]) => Decoration.widget({ widget: new Remark(text), side: 1 }).range(at)),
      true,
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** Species in an equation, and every name in a formula. `wanting` are used already, but have no value yet. */
export function completions(context: CompletionContext, net: Net, wanting: readonly string[]): CompletionResult | null {
  const word = context.matchBefore(WORD);
  const line = context.state.doc.lineAt(context.pos);
  const before = line.text.slice(0, context.pos - line.from);
  if (/#|\/\//.test(before) || (!word && !context.explicit)) return null;
  const [own, earlier = ""] = before.split(";").reverse();
  const inFormula = ARROW.test(earlier) || (own.includes("=") && !ARROW.test(own));
  const known = inFormula ? allSuggestions(net) : net.places.map(({ name }) => ({ text: name, detail: "species" }));
  const wanted = ARROW.test(own) ? [] : wanting.map((text) => ({ text, detail: "needs a value" }));
  const options = [...wanted, ...known]
    .map(({ text, detail }) => ({ label: text.replace("()", ""), detail, boost: text.endsWith("()") ? -50 : 0 }))
    .filter(({ label }) => label !== word?.text);
  return { from: word?.from ?? context.pos, options, validFor: REST_OF_WORD };
}

/** Where the text has nothing to undo, as after pasting a model, `travel` asks the notebook. */
export function reactionsEditor(complete: CompletionSource, travel: (direction: "undo" | "redo") => void): Extension {
  const asking = (direction: "undo" | "redo") => () => {
    travel(direction);
    return true;
  };
  const beyond = [
    { key: "Mod-z", run: asking("undo"), shift: asking("redo") },
    { key: "Mod-y", run: asking("redo") },
  ];
  return [
    [language, codeLook, remarks, placeholder(EXAMPLE), EditorView.lineWrapping],
    [lineNumbers(), lintGutter(), history(), bracketMatching()],
    autocompletion({ override: [complete], icons: false, selectOnOpen: false }),
    keymap.of([...defaultKeymap, ...historyKeymap, ...beyond]),
    EditorView.contentAttributes.of({ "aria-label": "Reactions text" }),
  ];
}
