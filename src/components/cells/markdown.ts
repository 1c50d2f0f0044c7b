import MarkdownIt, { type StateBlock, type StateInline } from "markdown-it";
import type { Quote } from "../../cells/kinds/text.ts";
import { LIVE_VALUE, liveValuesIn } from "../../cells/live.ts";
import { formatNumber } from "../../views/plot/numbers.ts";

export interface Context {
  readonly quotes?: ReadonlyMap<string, Quote>;
  /** Gives the markup of a formula; undefined leaves it as typed. */
  readonly tex: (source: string, display: boolean) => string | undefined;
}

// A dollar next to a space or before a digit is money, not mathematics.
const INLINE_MATH = /\$\$((?:\\[\s\S]|[^\\$])+)\$\$|\$(?!\s)((?:\\[\s\S]|[^\\$`])+)(?<!\s)\$(?!\d)/y;
const LIVE_HERE = new RegExp(LIVE_VALUE.source, "uy");

function inlineRule(type: string, pattern: RegExp) {
  return (state: StateInline, silent: boolean): boolean => {
    pattern.lastIndex = state.pos;
    const match = pattern.exec(state.src);
    if (!match || pattern.lastIndex > state.posMax) return false;
    if (!silent) state.push(type, "", 0).content = match[0];
    state.pos = pattern.lastIndex;
    return true;
  };
}

/** `$$` at the start of a line, up to the line that ends in `$$`. Those between may look like lists or headings. */
function mathBlock(state: StateBlock, first: number, limit: number, silent: boolean): boolean {
  const lineAt = (line: number) =>
    state.src.slice(state.bMarks[line] + state.tShift[line], state.eMarks[line]).trimEnd();
  if (!lineAt(first).startsWith("$$")) return false;
  let last = first;
  const rest = () => (last === first ? lineAt(first).slice(2) : lineAt(last));
  while (!rest().includes("$$")) if (++last >= limit || state.isEmpty(last)) return false;
  if (rest().indexOf("$$") !== rest().length - 2) return false;
  if (silent) return true;
  state.push("math", "", 0).content = state.getLines(first, last + 1, state.blkIndent, false).trim();
  state.line = last + 1;
  return true;
}

const markdown = new MarkdownIt({ html: false, linkify: true, typographer: true });
const { escapeHtml } = markdown.utils;
const { rules } = markdown.renderer;
markdown.inline.ruler.before("escape", "math", inlineRule("math", INLINE_MATH));
markdown.inline.ruler.before("escape", "live", inlineRule("live", LIVE_HERE));
markdown.block.ruler.before("table", "math", mathBlock, { alt: ["paragraph", "list", "blockquote"] });

function liveText(source: string, { quotes }: Context): string {
  const value = quotes?.get(source)?.value ?? "…";
  if (typeof value === "object") return "?";
  return typeof value === "number" ? formatNumber(value, 4) : value;
}

rules.live = (tokens, index, _options, env) => {
  const context = env?.context as Context;
  const { content } = tokens[index];
  const { value, caveat } = context.quotes?.get(content) ?? {};
  if (typeof value === "object") return `<span class="live failed">${escapeHtml(`${content} ${value.message}`)}</span>`;
  return `<span class="live${caveat ? " doubtful" : ""}" title="${escapeHtml(caveat ? `${content}: ${caveat}` : content)}">${escapeHtml(liveText(content, context))}</span>`;
};

rules.math = (tokens, index, _options, env) => {
  const context = env?.context as Context;
  const { content } = tokens[index];
  const fence = content.startsWith("$$") ? 2 : 1;
  const asTex = (source: string) => `{${liveText(source, context).replace(/e([-−+]?\d+)$/, "\\cdot 10^{$1}")}}`;
  const markup =
    context.tex(content.slice(fence, -fence).replace(LIVE_VALUE, asTex), fence === 2) ?? escapeHtml(content);
  const caveat = liveValuesIn(content)
    .map(({ source }) => context.quotes?.get(source)?.caveat)
    .find(Boolean);
  return caveat ? `<span class="doubtful" title="${escapeHtml(caveat)}">${markup}</span>` : markup;
};

rules.link_open = (tokens, index, options, _env, renderer) => {
  const link = tokens[index];
  if (!String(link.attrGet("href")).startsWith("#/")) {
    link.attrSet("target", "_blank");
    link.attrSet("rel", "noopener noreferrer");
  }
  return renderer.renderToken(tokens, index, options);
};

// Opening a notebook must fetch nothing, so a picture that is not embedded becomes a link.
rules.image = (tokens, index) => {
  const source = escapeHtml(String(tokens[index].attrGet("src")));
  const text = escapeHtml(tokens[index].content);
  if (source.startsWith("data:")) return `<img src="${source}" alt="${text}">`;
  return `<a href="${source}" target="_blank" rel="noopener noreferrer">${text || source}</a>`;
};

/** Markup that is safe to put in the page, whatever the text. */
export function renderMarkdown(text: string, context: Context): string {
  return markdown.render(text, { context });
}
