import { lossOf } from "../../engine/convert/losses.ts";
import type { Written } from "../model-file.ts";
import { plain, toAscii } from "./text.ts";

const LONGEST_LINE = 1000;

const PREAMBLE = String.raw`\documentclass[a4paper,10pt]{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage[margin=22mm]{geometry}
\usepackage{amsmath,array,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\setlength{\LTleft}{0pt}
\renewcommand{\arraystretch}{1.15}
\newcolumntype{L}[1]{>{\raggedright\arraybackslash}p{\dimexpr#1\linewidth-2\tabcolsep\relax}}
% A table cannot keep its heading with it, so a heading near the foot of a page moves on.
\newcommand{\keeproom}{\par\vskip 0pt plus 9\baselineskip\penalty-200\vskip 0pt plus -9\baselineskip\vskip 9\baselineskip\penalty9999\vskip -9\baselineskip}
% In-line mathematics, unlike a display, breaks long sums over lines and pages.
\newcommand{\ode}[1]{{\raggedright\hangindent=2em\lineskip=5pt\lineskiplimit=3pt\everymath{\displaystyle}$#1$\par\smallskip}}`;

/** A whole document that pdflatex compiles, in ASCII. */
export function latexDocument(title: string, body: readonly string[], packages: readonly string[] = []): Written {
  const missing: string[] = [];
  const heading = `{\\raggedright\\LARGE\\bfseries ${plain(title)}\\par}\\bigskip`;
  const parts = [[PREAMBLE, ...packages].join("\n"), "\\begin{document}", heading, ...body, "\\end{document}"];
  const ascii = toAscii(parts.filter(Boolean).join("\n\n"), (character) => missing.push(character));
  return {
    text: `${ascii.split("\n").map(wrapped).join("\n")}\n`,
    losses: lossOf("These characters are not in pdflatex's fonts, and appear as their Unicode numbers", missing),
  };
}

/** TeX's input buffer holds a line of limited length. */
function wrapped(line: string): string {
  if (line.length <= LONGEST_LINE) return line;
  let since = 0;
  return line.replace(/(?<!\\) (?=\S)|\\allowbreak\{\}/g, (gap, at: number) => {
    if (at - since < LONGEST_LINE / 10) return gap;
    since = at;
    return gap === " " ? "\n" : `${gap}%\n`;
  });
}

/** Nothing if there is no content. */
export function section(title: string, content: readonly string[], level = "section"): string {
  const parts = content.filter(Boolean);
  return parts.length > 0 ? [`\\keeproom\\${level}*{${title}}`, ...parts].join("\n") : "";
}

/** A table over any number of pages. `columns` are headings and relative widths; those with no entries are left out. */
export function table(
  columns: readonly [heading: string, width: number][],
  rows: readonly (readonly string[])[],
): string {
  if (rows.length === 0) return "";
  const shown = [...columns.keys()].filter((k) => rows.some((row) => row[k]));
  const total = shown.reduce((sum, k) => sum + columns[k][1], 0);
  const layout = shown.map((k) => `L{${(Math.floor((1000 * columns[k][1]) / total) / 1000).toFixed(3)}}`).join("");
  const line = (cells: readonly string[]) => `${shown.map((k) => cells[k]).join(" & ")} \\\\`;
  const head = line(columns.map(([heading]) => `\\textbf{${heading}}`));
  return [
    `\\begin{longtable}{${layout}}`,
    `\\hline ${head} \\hline \\endhead`,
    "\\hline \\endfoot",
    ...rows.map(line),
    "\\end{longtable}",
  ].join("\n");
}
