import { expect, test } from "vitest";
import { renderMarkdown } from "../../src/components/cells/markdown.ts";
import { formatDecimal, parseDecimal } from "../../src/components/controls/decimal.ts";

test.each([
  ["0,5", 0.5],
  ["0,125", 0.125],
  ["1234,567", 1234.567],
  ["7,50E-06\r\n", 7.5e-6],
  ["−2,5", -2.5],
  ["1.234,5", 1234.5],
  ["1,234.5", 1234.5],
  ["1\u202f234,5", 1234.5],
  ["1'000", 1000],
  ["1,000,000", 1e6],
  ["1.000.000", 1e6],
  ["1.500", 1.5],
  [",5", 0.5],
])("%j is read as %d", (typed, value) => {
  expect(parseDecimal(typed)).toBe(value);
  expect(parseDecimal(formatDecimal(value))).toBe(value);
});

test("a comma that could go either way is explained, and other text refused", () => {
  expect(() => parseDecimal("1,500")).toThrow("1,500 could mean 1500 or 1.5");
  for (const typed of ["", "1,2,3", "0x10", "1 2", "Infinity", "1e999"])
    expect(() => parseDecimal(typed)).toThrow(/number/);
});

const render = (text: string) =>
  renderMarkdown(text, {
    quotes: new Map([["{{run.A}}", { value: 0.123456 }]]),
    tex: (source, display) => `[${display ? "display" : "inline"} ${source.trim()}]`,
  });

test("TeX is told from money, code and lists, and takes live values", () => {
  expect(render("$a_1 * b_1$ costs $5 or $6, `$x$`")).toBe(
    "<p>[inline a_1 * b_1] costs $5 or $6, <code>$x$</code></p>\n",
  );
  expect(render("So\n$$\na\n- b\n$$\nholds")).toContain("[display a\n- b]");
  expect(render("$x = {{run.A}}$ and {{run.A}}")).toMatch(/\[inline x = \{0.1235\}\] and <span[^>]*>0.1235</);
});

test("markup stays text, and a picture from elsewhere is only linked", () => {
  const markup = render(
    '<img src=x onerror=alert(1)> [a](javascript:alert(1)) ![b](https://example.org/b.png) {{a."><b>}}',
  );
  expect(markup).not.toMatch(/<img|<b>|href="javascript/);
  expect(markup).toContain('<a href="https://example.org/b.png"');
});
