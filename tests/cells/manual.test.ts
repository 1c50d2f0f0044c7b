import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CELL_KINDS } from "../../src/cells/kinds/index.ts";
import { GALLERY } from "../../src/components/app/examples.ts";
import { parseRoute } from "../../src/components/app/route.ts";
import { KIND_PAGES, PAGES } from "../../src/components/help/manual.ts";
import { readPage } from "../../src/components/help/page.ts";
import { patternsOf, search } from "../../src/components/help/search.ts";

const addresses = new Set(PAGES.flatMap(({ sections }) => sections.map(({ address }) => address)));
const found = (query: string) => search(PAGES, patternsOf(query)).map(({ section }) => section.address);

test("the manual has every page of docs, with those for developers last", () => {
  const files = readdirSync("docs").filter((name) => name.endsWith(".md"));
  expect(PAGES.map(({ name }) => `${name}.md`).sort()).toEqual(files.sort());
  expect([PAGES[0].name, PAGES.at(-1)?.name]).toEqual(["notebooks", "architecture"]);
});

test("every link between its pages leads to a heading, and so does that of every kind of cell", () => {
  expect(Object.keys(KIND_PAGES).sort()).toEqual(Object.keys(CELL_KINDS).sort());
  const links = [...PAGES, { name: "kinds", links: Object.values(KIND_PAGES) }].flatMap(({ name, links }) =>
    links.map((link) => ({ name, link })),
  );
  expect(links.length).toBeGreaterThan(100);
  expect(links.filter(({ link }) => !addresses.has(link))).toEqual([]);
  for (const key of addresses) expect(parseRoute(`#/help/${key}`)).toMatchObject({ page: "help", key });
});

test("a page's headings are named as on GitHub, and its HTML stays text", () => {
  const source =
    "# A\n## How `auto` works?\n## Twice\n## Twice\n<img src=x> [b](b.md#c) [here](#twice-1) [file](../x.ts)";
  const page = readPage("a", source);
  expect(page.sections.map(({ address }) => address)).toEqual(["a", "a/how-auto-works", "a/twice", "a/twice-1"]);
  expect(page.markup()).toContain(
    '&lt;img src=x&gt; <a href="#/help/b/c">b</a> <a href="#/help/a/twice-1">here</a> file',
  );
});

test("the search puts headings first, needs every word, and takes signs as they are", () => {
  expect(found("passage times")[0]).toBe("measures/passage-times");
  expect(found("How do I export views?")[0]).toBe("views/export");
  expect(found("passage zzz")).toEqual([]);
  expect(found("Ctrl+K")).toContain("notebooks/finding-your-way");
  expect(found(".*(\\[")).toEqual([]);
});

test("each example has a small picture of its own: npm run pictures", () => {
  const paths = GALLERY.map((name) => `notebooks/pictures/${name}.svg`);
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
  const pictures = paths.map((path) => readFileSync(path, "utf8"));
  expect(new Set(pictures).size).toBe(GALLERY.length);
  expect(Math.max(...pictures.map(({ length }) => length))).toBeLessThan(60_000);
});
