import { DOMParser } from "linkedom";
import { expect, test } from "vitest";
import { DEFAULT_VIEW } from "../../src/engine/spec/view.ts";
import { compose } from "../../src/views/figure/compose.ts";
import { framesOf } from "../../src/views/picture/animation.ts";
import { loadTex, runsOf, withoutTex } from "../../src/views/plot/tex.ts";
import { draw, roughly, sourcesOf } from "./draw.ts";
import { notebookOf, sawtooth, sourcesIn } from "./notebook.ts";
import { ensemble, result, series } from "./results.ts";

const document = new DOMParser().parseFromString("<svg/>", "image/svg+xml") as unknown as Document;
const ramp = (end: number, top: number) => ({
  spec: DEFAULT_VIEW,
  sources: sourcesOf(result([0, end], [series("A", [0, top])])),
});
const textsIn = (parent: Element, selector = "text") =>
  [...parent.querySelectorAll(selector)].map(({ textContent }) => textContent);
const cells = (count: number) => Array.from({ length: count }, () => ({ cell: "plot" }));

test("a figure has its width in mm and its type in pt, and its panels line up", async () => {
  const { svg } = await compose(
    { panels: cells(4), width: 120, typeSize: 7 },
    [ramp(1, 1), ramp(1, 2), ramp(1, 50_000), ramp(1, 1)],
    document,
  );
  const pointsPerUnit = ((120 / 25.4) * 72) / Number(svg.getAttribute("viewBox").split(" ")[2]);
  expect([svg.getAttribute("width"), roughly(pointsPerUnit * Number(svg.getAttribute("font-size")))]).toEqual([
    "120mm",
    7,
  ]);
  const panels = [...svg.querySelectorAll("[data-panel]")];
  expect(panels.map((panel) => panel.lastElementChild.textContent)).toEqual(["A", "B", "C", "D"]);
  const lefts = panels.map((panel) => Number(panel.querySelector('[aria-label="frame"] line').getAttribute("x1")));
  expect(lefts[0]).toBe(lefts[2]);
  expect(lefts[0]).toBeGreaterThan(lefts[1]);
  expect(new Set([...svg.querySelectorAll("[id]")].map(({ id }) => id)).size).toBe(4);
  await expect(compose({ panels: cells(2), width: 40 }, [ramp(1, 1), ramp(1, 1)], document)).rejects.toThrow(
    /too narrow/,
  );
});

test("shared axes cover every panel, and are labelled once", async () => {
  const figure = { panels: cells(3), shareX: true, shareY: "rows" } as const;
  const { svg } = await compose(figure, [ramp(1, 10), ramp(2, 100), ramp(4, 1)], document);
  const panels = [...svg.querySelectorAll("[data-panel]")];
  const ends = (axis: string) =>
    panels.map((panel) => textsIn(panel, `[aria-label="${axis}-axis tick label"] text`).at(-1));
  expect([ends("x"), ends("y")]).toEqual([
    ["4", "4", "4"],
    ["100", "100", "1"],
  ]);
  expect(panels.map((panel) => textsIn(panel).includes("Time"))).toEqual([false, true, true]);
});

test("notes can be left to a caption, but not warnings or what is provisional", async () => {
  const [source] = sourcesOf(
    result(
      [0, 1],
      [
        ensemble("A", [
          [0, 1],
          [0, 3],
        ]),
      ],
    ),
  );
  const sources = [{ ...source, notes: ["Warning from run: odd."], caveat: "run was stopped." }];
  const footOf = async (notes: boolean) => {
    const { svg, isProvisional } = await compose(
      { panels: cells(2), notes },
      [ramp(1, 1), { spec: DEFAULT_VIEW, sources }],
      document,
    );
    return `${isProvisional} ${textsIn(svg, '[aria-label="notes"] text').join(" ")}`;
  };
  expect(await footOf(true)).toMatch(/^true \(B\) Mean ± standard deviation of 2 runs. Warning/);
  expect(await footOf(false)).toBe("true (B) Warning from run: odd. Provisional: run was stopped. run holds 2 runs.");
});

test("axes show units, legends display names, and a second axis has its own scale", async () => {
  const sources = await sourcesIn(notebookOf(sawtooth(), { end: 4 }));
  expect(draw({}, sources).legend).toEqual(["Level (mM)", "y (g)"]);
  expect(draw({ displayNames: false, selection: { names: ["x"] } }, sources).chart.y.label).toBe("x (mM)");
  const { chart, legend, frame, lines, read } = draw({ curves: [{ name: "y", axis: "right" }] }, sources);
  expect([chart.y.label, chart.y2.label, legend]).toEqual(["Level (mM)", "y (g)", ["Level", "y (right axis)"]]);
  expect(roughly(frame.y2.invert(frame.y(lines[1].at(-1)[1])))).toBe(160);
  expect(roughly(frame.y2.invert(read(2, 2).dots[1].y))).toBe(80);
});

test("TeX becomes real text, and other text stays as it is", async () => {
  await loadTex();
  expect(runsOf("$\\alpha_1^{-2}$ <b>")).toMatchObject([
    { text: "α", italic: true, rise: 0 },
    { text: "1", rise: expect.toSatisfy((rise) => rise < 0) },
    { text: "−", rise: expect.toSatisfy((rise) => rise > 0) },
    { text: "2" },
    { text: " <b>", size: 1, rise: 0 },
  ]);
  const plain = (tex: string) => withoutTex(tex).replace(/\s/g, "");
  expect(["$\\frac{a+b}{2c}$", "$\\sqrt{x+1}$", "$\\dot x$", "$5 or $6"].map(plain)).toEqual([
    "(a+b)/(2c)",
    "√(x+1)",
    "x\u0307",
    "$5or$6",
  ]);
  const { svg, legend } = draw(
    { title: "$\\nope$", curves: [{ name: "A", label: "$\\beta$ & <i>" }] },
    ramp(1, 1).sources,
  );
  expect(legend).toEqual(["β\u00a0& <i>"]);
  expect(textsIn(svg)).toEqual(expect.arrayContaining(["$\\nope$", expect.stringMatching(/faulty TeX.*nope/)]));
});

test("snapshots and an animation have one colour scale", () => {
  const grid = ["1_1", "1_2", "2_1", "2_2"].map((at, i) =>
    series(`p_${at}`, [i ? 0 : 8, i ? 1 : 5, 2], { instanceOf: "p" }),
  );
  const sources = sourcesOf(result([0, 1, 2], [series("p", [8, 8, 8], { folded: true, instances: 4 }), ...grid]));
  const { chart, all, read } = draw({ viewer: "heatmap", snapshots: [1, 2] }, sources);
  expect([chart.ramp.scale.domain, chart.x.categories, all('[aria-label="cells"]').length]).toEqual([
    [1, 5],
    ["1", "2"],
    2,
  ]);
  expect([read(-0.2, 0), read(0.8, 0)].map(({ rows }) => rows[0].text)).toEqual(["5", "2"]);
  const frames = framesOf({ spec: { ...DEFAULT_VIEW, viewer: "heatmap" }, sources });
  expect(frames.map(({ spec }) => [spec.time, draw(spec, sources).chart.ramp.scale.domain])).toEqual(
    [0, 1, 2].map((time) => [time, [0, 8]]),
  );
});
