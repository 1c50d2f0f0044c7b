import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/engine/problem.ts";
import { tableOf } from "../../src/engine/results/table.ts";
import { LEGEND_POSITIONS, VIEWERS } from "../../src/engine/spec/view.ts";
import { formatNumber, formatTicks } from "../../src/views/plot/numbers.ts";
import { draw } from "./draw.ts";
import { ensemble, result, series, timesTo } from "./results.ts";

const near = (points: number[][]) => points.map((point) => point.map((value) => expect.closeTo(value, 3)));
const TWO = result([0, 1, 2], [series("b10", [1, 4, 2], { stepwise: true }), series("b9", [3, 5, 9])]);
const RUNS = result(
  [0, 1],
  [
    ensemble(
      "n",
      [0, 1, 2, 3, 4].map((run) => [10, 10 + 2 * run]),
      { stepwise: true },
    ),
  ],
);

describe("curves", () => {
  test("a discrete place is drawn in steps, a continuous one straight", () => {
    const { lines } = draw({}, TWO);
    expect(lines[0]).toEqual(
      near([
        [0, 1],
        [1, 1],
        [1, 4],
        [2, 4],
        [2, 2],
      ]),
    );
    expect(lines[1]).toEqual(
      near([
        [0, 3],
        [1, 5],
        [2, 9],
      ]),
    );
    expect(draw({ steps: false }, TWO).lines[0]).toHaveLength(3);
  });

  test("a phase plot has a column on X", () => {
    const { lines, chart } = draw({ xColumn: "b10" }, TWO);
    expect(lines).toEqual([
      near([
        [1, 3],
        [4, 5],
        [2, 9],
      ]),
    ]);
    expect([chart.x.label, chart.y.label]).toEqual(["b10", "b9"]);
    expect(() => draw({ xColumn: "b1O" }, TWO)).toThrow(/no column b1O.*Did you mean b10/);
  });

  test("a mean is no staircase, and its band is one standard deviation", () => {
    const { lines, areas, notes } = draw({}, RUNS);
    expect(lines).toEqual([
      near([
        [0, 10],
        [1, 14],
      ]),
    ]);
    expect(areas).toEqual([
      near([
        [0, 10],
        [1, 14 + Math.sqrt(10)],
        [1, 14 - Math.sqrt(10)],
        [0, 10],
      ]),
    ]);
    expect(notes).toBe("Mean ± standard deviation of 5 runs.");
  });

  test("quantile bands and single runs lie behind the mean", () => {
    const { areas, lines, notes } = draw({ spread: "quantiles", singleRuns: 2 }, { ...RUNS, runs: 50 });
    expect(areas.map((area) => [area[2][1], area[1][1]])).toEqual(
      near([
        [10.4, 17.6],
        [12, 16],
      ]),
    );
    expect(lines.map((line) => line.at(-1) ?? [])).toEqual(
      near([
        [1, 10],
        [1, 12],
        [1, 14],
      ]),
    );
    expect(notes).toContain("of the first 5");
  });

  test("simulations share a column's colour and differ in line style", () => {
    const { all, legend } = draw({}, [
      { name: "one", table: tableOf(TWO) },
      { name: "two", table: tableOf(TWO) },
    ]);
    const lines = all('[aria-label="line"]');
    expect(legend).toEqual(["b10 · one", "b9 · one", "b10 · two", "b9 · two"]);
    expect(lines[2].getAttribute("stroke")).toBe(lines[0].getAttribute("stroke"));
    expect(lines.map((line) => line.hasAttribute("stroke-dasharray"))).toEqual([false, false, true, true]);
  });

  test("a curve's own style wins over the view's", () => {
    const { all } = draw(
      { width: 3, marks: "both", curves: [{ name: "b9", colour: "#aa0000", width: 5, marks: "lines" }] },
      TWO,
    );
    const lines = all('[aria-label="line"]');
    expect(lines.map((line) => line.getAttribute("stroke-width"))).toEqual(["3", "5"]);
    expect(lines[1].getAttribute("stroke")).toBe("#aa0000");
    expect(all('[aria-label="dot"] > *')).toHaveLength(3);
  });

  test("hovering reads the nearest row", () => {
    expect(draw({}, RUNS).read(0.8, 12)).toMatchObject({ heading: "Time 1", rows: [{ name: "n", text: "14 ± 3.2" }] });
    expect(draw({ xColumn: "b10" }, TWO).read(3.99, 5)).toMatchObject({ heading: "b10 4", rows: [{ text: "5" }] });
  });

  test("firings and regimes get lanes", () => {
    const firings = [0.5, 1.5].map((time) => ({ time, transition: "t" }));
    const partition = [
      { time: 0, transition: "u", regime: "stochastic" },
      { time: 1.2, transition: "u", regime: "continuous" },
    ] as const;
    expect(draw({ firings: true }, { ...TWO, firings, partition }).chart.lanes).toMatchObject([
      {
        name: "u",
        spans: [
          { from: 0, to: 1.2 },
          { from: 1.2, to: 2 },
        ],
      },
      { name: "t", spans: [{ from: 0.5 }, { from: 1.5 }] },
    ]);
    expect(draw({ partition: false }, { ...TWO, firings, partition }).chart.lanes).toEqual([]);
  });
});

describe("a million rows", () => {
  const times = timesTo(1e6, 1e6);
  const values = times
    .map((time) => Math.sin(time))
    .fill(50, 123_457, 123_458)
    .fill(-20, 876_543, 876_544);
  const long = result(times, [series("x", values), series("clock", times)]);
  const selection = { names: ["x"] };

  test.each([undefined, "clock"])("are thinned without losing a spike (X axis: %s)", (xColumn) => {
    const [line] = draw({ selection, xColumn }, long).lines;
    const heights = line.map(([, y]) => y);
    expect(line.length).toBeLessThan(xColumn ? 40_000 : 4000);
    expect([[Math.min(...heights), Math.max(...heights)]]).toEqual(near([[-20, 50]]));
  });

  test("come back when zoomed in on, with a Y axis that fits", () => {
    const { lines, chart } = draw({ selection, x: { min: 1000, max: 1100 } }, long);
    expect(lines[0]).toEqual(near([...Array(101).keys()].map((row) => [1000 + row, Math.sin(1000 + row)])));
    expect(chart.y.domain).toEqual([-1, 1]);
  });
});

describe("axes and legend", () => {
  test("a log scale leaves a gap at zero, and says so", () => {
    const { lines, notes } = draw({ y: { log: true } }, result([0, 1, 2, 3], [series("x", [0, 1, 10, 1000])]));
    expect(lines[0].map(([x, y]) => [x, Math.log10(y)])).toEqual(
      near([
        [1, 0],
        [2, 1],
        [3, 3],
      ]),
    );
    expect(notes).toContain("leaves out values of 0");
  });

  test("fixed ends hold, and a range the wrong way round is explained", () => {
    expect(draw({ y: { min: 2, max: 3.3 } }, TWO).chart.y.domain).toEqual([2, 3.3]);
    expect(() => draw({ y: { min: 3, max: 2 } }, TWO)).toThrow("its minimum must be below its maximum");
  });

  test("the legend sorts numbers in names by value, and counts what does not fit", () => {
    expect(draw({ legendOrder: "ascending" }, TWO).legend).toEqual(["b9", "b10"]);
    const { legend, lines, notes } = draw(
      {},
      result(
        [0, 1],
        [...Array(500).keys()].map((i) => series(`p${i}`, [0, i])),
      ),
    );
    expect(legend.at(-1)).toBe(`and ${lines.length - legend.length + 1} more`);
    expect(notes).toBe("The first 200 of 500 curves are drawn.");
  });

  test.each(LEGEND_POSITIONS)("the legend goes %s", (legend) => {
    const { all, frame } = draw({ legend }, TWO);
    const [, x, y] = (
      all("[data-entry]")[0]
        ?.getAttribute("transform")
        ?.match(/\((.*),(.*)\)/) ?? []
    ).map(Number);
    const vertical = y < frame.top ? "top" : y > frame.bottom ? "bottom" : "";
    const horizontal = x < 100 ? "left" : x > 600 ? "right" : "";
    expect(x === undefined ? "none" : [vertical, horizontal].filter(Boolean).join("-") || "centre").toBe(legend);
  });

  test("a name that the results lack is reported", () => {
    expect(draw({ selection: { names: ["b9", "gone"] } }, TWO).notes).toBe("The results do not have gone.");
  });

  test("numbers are short, but ticks stay distinct", () => {
    expect([0.1 + 0.2, 1234567.8, -2.5e-7, 1e12].map((value) => formatNumber(value))).toEqual([
      "0.3",
      "1,234,568",
      "−2.5×10⁻⁷",
      "10¹²",
    ]);
    expect(formatTicks([1000.001, 1000.002])).toEqual(["1,000.001", "1,000.002"]);
  });
});

test("any numbers and settings give a picture with finite coordinates, or an explanation", () => {
  const number = fc.oneof(fc.double(), fc.integer({ min: -3, max: 3 }), fc.constantFrom(Number.NaN, Infinity));
  const setting = fc.option(
    fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.integer({ min: -3, max: 3 })),
    { nil: undefined, freq: 2 },
  );
  const axis = fc.record({ min: setting, max: setting, log: fc.boolean() });
  const spec = fc.record({
    viewer: fc.constantFrom(...VIEWERS),
    xColumn: fc.constantFrom(undefined, "x"),
    marks: fc.constantFrom(undefined, "both" as const),
    width: setting,
    x: axis,
    y: axis,
    z: axis,
    histogram: fc.record({ binWidth: setting, barWidth: setting }),
  });
  const property = fc.property(spec, fc.array(number, { maxLength: 4 }), (part, values) => {
    try {
      const { svg } = draw(part, result([...values.keys()], [series("x", values)]), 320);
      expect(svg.outerHTML).not.toMatch(/NaN|Infinity|undefined/);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});
