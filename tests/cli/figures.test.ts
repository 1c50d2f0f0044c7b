import { readdirSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { decode } from "fast-png";
import { expect, test } from "vitest";
import { writeNotebook } from "../../src/cells/write.ts";
import { drawFigure } from "../../src/cli/figure.ts";
import { galleryNotebook } from "../cells/notebooks.ts";
import { longTest } from "../support/matrix.ts";
import { sourcesOf } from "../views/draw.ts";
import { notebookOf, sawtooth, withCells } from "../views/notebook.ts";
import { result, series, timesTo } from "../views/results.ts";
import { contentOf, file, folder, petribook } from "./support.ts";

const panels = [{ cell: "model" }, { cell: "plot", title: "$\\alpha_1$ in 酵母" }];
const saw = notebookOf(sawtooth(), { end: 12 });
const paper = file(
  "paper.petribook.json",
  writeNotebook(withCells(saw, { kind: "figure", name: "one", panels, width: 127, dpi: 200 })),
);

test.concurrent("a figure is a PDF of its size with embedded fonts, and a glyph that they lack is named", async () => {
  const { code, stderr } = await petribook(`run ${paper} --cell one -o one.pdf`);
  expect([code, stderr]).toEqual([0, expect.stringMatching(/^warning: The font has no glyph for 酵 母/)]);
  const pdf = contentOf("one.pdf", "latin1");
  expect(pdf).toMatch(/\/MediaBox \[0 0 360 /);
  expect([pdf.match(/\/FontFile2/g).length, /Helvetica|\/Subtype \/Image/.test(pdf)]).toEqual([3, false]);
});

longTest.concurrent("--all writes a figure three ways, and a PNG states its resolution", async () => {
  expect((await petribook(`run ${paper} --all -o paper`)).code).toBe(0);
  expect(readdirSync(join(folder, "paper")).filter((name) => name.startsWith("one"))).toEqual([
    "one.pdf",
    "one.png",
    "one.svg",
  ]);
  await petribook(`run ${paper} --cell one --dpi 100 -o small.png`);
  const pngs = ["paper/one.png", "small.png"].map((name) => decode(contentOf(name, null), { checkCrc: true }));
  expect(pngs.map(({ width, resolution }) => [width, Math.round(resolution.x * 0.0254)])).toEqual([
    [1000, 200],
    [500, 100],
  ]);
  expect(await petribook(`run ${paper} --cell one`)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(".pdf"),
  });
});

longTest.concurrent("a plot and a net are PDFs too, and only a grid is an animation", async () => {
  const grid = file("grid.petribook.json", writeNotebook(galleryNotebook("grid-diffusion")));
  const commands = [
    `run ${paper} -o plot.pdf`,
    `convert ${paper} net.pdf`,
    `run ${grid} --cell map --intervals 3 -o map.gif`,
    `run ${paper} -o no.gif`,
  ];
  expect((await Promise.all(commands.map(petribook))).map(({ code }) => code)).toEqual([0, 0, 0, 1]);
  expect(["plot.pdf", "net.pdf"].map((name) => contentOf(name).slice(0, 5))).toEqual(["%PDF-", "%PDF-"]);
  expect(contentOf("map.gif", "latin1").split("\0!\xf9\x04").length).toBeGreaterThanOrEqual(4);
});

longTest("no cell of a large heat map is transparent in a PDF, not even the highest", async () => {
  const times = timesTo(1, 499);
  const rows = Array.from({ length: 20 }, (_, i) =>
    series(
      `p${i}`,
      times.map((time) => Math.sin(300 * time + i)),
    ),
  );
  const pdf = Buffer.from(
    await drawFigure("pdf", sourcesOf(result(times, rows)), { viewer: "heatmap", selection: {} }),
  );
  const [, mask] = /\/DeviceGray[^>]*>>\nstream\n(.*?)\nendstream/s.exec(pdf.toString("latin1"));
  const opacities = inflateSync(Buffer.from(mask, "latin1"));
  expect([opacities.length, new Set(opacities)]).toEqual([10_000, new Set([255])]);
});
