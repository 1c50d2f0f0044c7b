import MarkdownIt, { type Token } from "markdown-it";

/** What stands under one heading. */
export interface Section {
  /** As `views/export`; the first section has its page's name alone. */
  readonly address: string;
  readonly heading: string;
  readonly level: number;
  text: string;
}

export interface Page {
  readonly name: string;
  readonly title: string;
  readonly sections: readonly Section[];
  /** The addresses in the manual that it links to. */
  readonly links: readonly string[];
  /** HTML in the source stays text. */
  markup(): string;
}

export const HELP_ROUTE = "#/help/";

/** A table with a longer row than this, in characters, becomes a list where there is little room. */
const WORDY_ROW = 70;

const markdown = new MarkdownIt({ html: false });
const { rules } = markdown.renderer;
// What scrolls sideways must be within the keyboard's reach.
const SCROLLER = '<section class="scrolls" tabindex="0">';
rules.table_open = (tokens, index, options, _, renderer) => SCROLLER + renderer.renderToken(tokens, index, options);
rules.table_close = () => "</table></section>";
rules.fence = rules.code_block = (tokens, index) =>
  `${SCROLLER}<pre><code>${markdown.utils.escapeHtml(tokens[index].content)}</code></pre></section>`;

const textOf = ({ children, content }: Token): string =>
  children?.map((child) => (child.type === "image" ? "" : child.type === "softbreak" ? " " : child.content)).join("") ??
  content;

/** As on GitHub, so that a link works in both places. */
const slugOf = (heading: string) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");

/** Gives each cell its column's heading, to show beside it when the rows are stacked. */
function labelCells(tokens: readonly Token[], start: number): void {
  const headings: string[] = [];
  let [column, length] = [0, 0];
  for (let i = start; tokens[i].type !== "table_close"; i++) {
    const { type } = tokens[i];
    if (type === "tr_open") column = length = 0;
    if (type !== "th_open" && type !== "td_open") continue;
    const text = textOf(tokens[i + 1]);
    if (type === "td_open") tokens[i].attrSet("data-label", headings[column++]);
    else headings.push(text);
    if (text === "") tokens[i].tag = tokens[i + 2].tag = "td";
    length += text.length;
    if (length > WORDY_ROW) tokens[start].attrSet("class", headings.length > 2 ? "wordy labelled" : "wordy");
  }
}

/** Points links at the app's own addresses. One to a file that the app does not have keeps only its words. */
function resolveLinks(page: string, inline: readonly Token[], pictures: ReadonlyMap<string, string>): string[] {
  return inline.flatMap((token, i) => {
    if (token.type === "image") {
      const source = pictures.get(String(token.attrGet("src")));
      if (source) token.attrSet("src", source);
      else Object.assign(token, { type: "text", content: "" });
    }
    if (token.type !== "link_open") return [];
    const href = String(token.attrGet("href"));
    const [isOwn, name = page, slug] = /^(?:([\w-]+)\.md)?(?:#(.+))?$/.exec(href) ?? [];
    const address = slug ? `${name}/${decodeURIComponent(slug)}` : name;
    if (isOwn) token.attrSet("href", HELP_ROUTE + address);
    else if (/^https?:/.test(href)) token.attrs?.push(["target", "_blank"], ["rel", "noopener noreferrer"]);
    else
      for (const end of [token, inline.slice(i).find(({ type }) => type === "link_close") ?? token]) end.hidden = true;
    return isOwn ? address : [];
  });
}

/** `pictures` has the addresses of the files beside the page. */
export function readPage(name: string, source: string, pictures: ReadonlyMap<string, string> = new Map()): Page {
  const tokens = markdown.parse(/^# /.test(source) ? source : `# ${name}\n\n${source}`, {});
  const [sections, links]: [Section[], string[]] = [[], []];
  const uses = new Map<string, number>();
  for (const [i, token] of tokens.entries()) {
    if (token.type === "table_open") labelCells(tokens, i);
    if (token.type === "heading_open") {
      const heading = textOf(tokens[i + 1]);
      const slug = slugOf(heading);
      const earlier = uses.get(slug) ?? 0;
      uses.set(slug, earlier + 1);
      const address = i === 0 ? name : `${name}/${slug}${earlier ? `-${earlier}` : ""}`;
      token.attrs = [
        ["id", address],
        ["tabindex", "-1"],
      ];
      sections.push({ address, heading, level: Number(token.tag[1]), text: "" });
    } else if (token.content && tokens[i - 1].type !== "heading_open") {
      sections[sections.length - 1].text += textOf(token) + (/^t[dh]_open/.test(tokens[i - 1].type) ? " · " : " ");
    }
    links.push(...resolveLinks(name, token.children ?? [], pictures));
  }
  const markup = () => markdown.renderer.render(tokens, markdown.options, {});
  return { name, title: sections[0].heading, sections, links, markup };
}
