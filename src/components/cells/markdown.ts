import MarkdownIt, { type StateBlock, type StateInline } from "markdown-it";
import type { Quote } from "../../cells/kinds/text.ts";
import { LIVE_VALUE, liveValuesIn, NO_ARITHMETIC } from "../../cells/live.ts";
import { formatScalar } from "../../views/plot/scalar.ts";

export interface Context {
  readonly quotes?: ReadonlyMap<string, Quote>;
  /** Gives the markup of a formula; undefined leaves it as typed. */
  readonly tex: (source: string, display: boolean) => string | undefined;
}

// A dollar next to a space or before a digit is money, not mathematics.
const INLINE_MATH = /\$\$((?:\\[\s\S]|[^\\$])+)\$\$|\$(?!\s)((?:\\[\s\S]|[^\\$`])+)(?<!\s)\$(?!\d)/y;
const LIVE_HERE = new RegExp(LIVE_VALUE.source, "uy");
const BRACED = /\{\{[^{}\n]*\}\}/y;
const FORMS = "Write {{cell.name}}, {{cell.name at 20}}, or min, max or sd before it, as in {{max cell.name}}.";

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
markdown.inline.ruler.before("escape", "stray", inlineRule("stray", BRACED));
markdown.block.ruler.before("table", "math", mathBlock, { alt: ["paragraph", "list", "blockquote"] });

function liveText({ value = "…", ...known }: Quote = {}): string {
  if (typeof value === "object") return "?";
  return typeof value === "number" ? formatScalar({ ...known, value }) : value;
}

const failed = (source: string, message: string) =>
  `<span class="live failed">${escapeHtml(`${source} ${message}`)}</span>`;
const marked = (mark?: string) => (mark ? `<span class="mark"> (${escapeHtml(mark)})</span>` : "");

function helpWith(source: string): string {
  const calculates = /[-+*/^]/.test(source);
  return failed(source, calculates ? `is no live value. ${NO_ARITHMETIC}` : `is no live value. ${FORMS}`);
}

rules.stray = (tokens, index) => helpWith(tokens[index].content);

rules.live = (tokens, index, _options, env) => {
  const { content } = tokens[index];
  const quote = (env?.context as Context | undefined)?.quotes?.get(content) ?? {};
  const { value, unit, caveat, mark } = quote;
  if (typeof value === "object") return failed(content, value.message);
  const title = escapeHtml(caveat ? `${content}: ${caveat}` : content);
  const text = escapeHtml(unit ? `${liveText(quote)} ${unit.replace(/^1\//, "/")}` : liveText(quote));
  return `<span class="live${caveat ? " doubtful" : ""}" title="${title}">${text}${marked(mark)}</span>`;
};

function asTex(quote?: Quote): string {
  const unit = quote?.unit?.replace(/^1\//, "/").replace(/[\\{}$&#^_%~]/g, (sign) => `\\char${sign.charCodeAt(0)} `);
  return `{${liveText(quote)}${unit ? `\\,\\text{${unit}}` : ""}}`;
}

rules.math = (tokens, index, _options, env) => {
  const context = env?.context as Context;
  const { quotes, tex } = context;
  const { content } = tokens[index];
  const fence = content.startsWith("$$") ? 2 : 1;
  const source = content.slice(fence, -fence).replace(LIVE_VALUE, (live) => asTex(quotes?.get(live)));
  const markup = tex(source, fence === 2) ?? escapeHtml(content);
  const used = liveValuesIn(content).map(({ source }) => ({ source, ...quotes?.get(source) }));
  const faults = [
    ...used.flatMap(({ source, value }) => (typeof value === "object" ? failed(source, value.message) : [])),
    // Double braces are also TeX's own.
    ...(source.match(/\{\{[^{}]*\p{L}\.\p{L}[^{}]*\}\}/gu) ?? []).map(helpWith),
  ].map((fault) => ` ${fault}`);
  const caveat = used.find(({ caveat }) => caveat)?.caveat;
  const mark = marked(used.find(({ mark }) => mark)?.mark);
  return (
    (caveat ? `<span class="doubtful" title="${escapeHtml(caveat)}">${markup}${mark}</span>` : markup) + faults.join("")
  );
};

/** A notebook has no files beside it, so what begins like a host or a mail address is one. */
function absolute(address: string): string {
  if (/^[^\s/:@#?]+@[\w.-]+$/.test(address)) return `mailto:${address}`;
  return /^[\w-]+(\.[\w-]+)+(:\d+)?([/?#]|$)/.test(address) ? `https://${address}` : address;
}

rules.link_open = (tokens, index, options, _env, renderer) => {
  const link = tokens[index];
  const address = String(link.attrGet("href"));
  if (!address.startsWith("#")) {
    link.attrSet("href", absolute(address));
    link.attrSet("target", "_blank");
    link.attrSet("rel", "noopener noreferrer");
  }
  return renderer.renderToken(tokens, index, options);
};

// Opening a notebook must fetch nothing, so a picture that is not embedded becomes a link.
rules.image = (tokens, index) => {
  const source = escapeHtml(absolute(String(tokens[index].attrGet("src"))));
  const text = escapeHtml(tokens[index].content);
  if (source.startsWith("data:")) return `<img src="${source}" alt="${text}">`;
  return `<a href="${source}" target="_blank" rel="noopener noreferrer">${text || source}</a>`;
};

/** Markup that is safe to put in the page, whatever the text. */
export function renderMarkdown(text: string, context: Context): string {
  return markdown.render(text, { context });
}

export function headingsIn(text: string): { level: number; source: string }[] {
  return markdown
    .parse(text, {})
    .flatMap(({ type, tag }, i, all) =>
      type === "heading_open" ? { level: Number(tag[1]), source: all[i + 1].content } : [],
    );
}
