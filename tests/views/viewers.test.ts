import { decode } from "fast-png";
import { describe, expect, test } from "vitest";
import { prepare } from "../../src/engine/experiment/prepare.ts";
import { tableOf } from "../../src/engine/results/table.ts";
import { completeSettings } from "../../src/engine/spec/settings.ts";
import { DEFAULT_VIEW } from "../../src/engine/spec/view.ts";
import { readAndl } from "../../src/formats/andl/read.ts";
import { keyCell } from "../../src/formats/csv/write.ts";
import { sheetOf } from "../../src/views/plot/sheets.ts";
import { draw, sourcesOf } from "./draw.ts";
import { ensemble, result, series } from "./results.ts";

const over = (values: number[]) => result([...values.keys()], [series("x", values)]);
const cellsOf = ({ chart }: ReturnType<typeof draw>) => chart.table?.map(({ cells }) => Array.from(cells));

describe("histogram", () => {
  const viewer = "histogram";

  test("a value on an edge goes into the bin that starts there", () => {
    const drawn = draw({ viewer, histogram: { binWidth: 0.1 } }, over([0.1, 0.3, 0.3, 0.39, 0.2 + 0.2]));
    expect(cellsOf(drawn)).toEqual([
      [0.1, 0.2, 0.3, 0.4],
      [0.2, 0.3, 0.4, 0.5],
      [1, 0, 3, 1],
    ]);
  });

  test("whole numbers get a bar each, centred on them and as wide as asked", () => {
    const { all, frame } = draw({ viewer, histogram: { barWidth: 50 } }, over([-1, 2, 2]));
    const bars = all('[aria-label="rect"] rect').map((bar) => {
      const [x, y, width] = ["x", "y", "width"].map((name) => Number(bar.getAttribute(name)));
      return [frame.x.invert(x), frame.x.invert(x + width), frame.y.invert(y)].map((value) => +value.toFixed(3));
    });
    expect(bars).toEqual([
      [-1.25, -0.75, 1],
      [1.75, 2.25, 2],
    ]);
  });

  test("across runs it counts the chosen time, in percent of all runs even when zoomed", () => {
    const runs = result(
      [0, 5, 10],
      [
        ensemble("n", [
          [0, 1, 7],
          [0, 1, 7],
          [0, 2, 7],
          [0, 9, 7],
        ]),
      ],
    );
    const drawn = draw({ viewer, time: 6, x: { max: 2 }, histogram: { over: "runs", frequency: "percent" } }, runs);
    expect(cellsOf(drawn)?.[2]).toEqual([50, 25]);
    expect(drawn.notes).toContain("Counts 4 runs at time 5.");
    expect(draw({ viewer, histogram: { over: "runs" } }, { ...runs, runs: 9000 }).notes).toContain(
      "the first 4 of 9,000 runs",
    );
  });

  test("on a log axis bins are decades", () => {
    const drawn = draw({ viewer, x: { log: true }, histogram: { binWidth: 1 } }, over([0, 1, 5, 10, 1000]));
    expect(cellsOf(drawn)).toEqual([
      [1, 10, 100, 1000],
      [10, 100, 1000, 10_000],
      [2, 1, 0, 1],
    ]);
    expect(drawn.notes).toContain("left out");
  });

  test("a width that would give a billion bins is replaced, with a note", () => {
    expect(draw({ viewer, histogram: { binWidth: 1e-9 } }, over([0, 0.5, 1])).notes).toContain(
      "would give over 1,000 bins",
    );
  });
});

describe("heat map", () => {
  const viewer = "heatmap";
  const instance = (colour: string, values: number[]) => series(`my_p_${colour}`, values, { instanceOf: "my_p" });

  test("a grid is in numeric order, at the chosen time, with holes left blank", () => {
    const grid = result([0, 1], [instance("10_a", [1, 2]), instance("2_a", [3, 4]), instance("2_b", [5, 6])]);
    const { chart, read } = draw({ viewer, time: 0, selection: { names: ["my_p"] } }, grid);
    expect([chart.x.categories, chart.y.categories]).toEqual([
      ["2", "10"],
      ["a", "b"],
    ]);
    expect([read(0, 0), read(1, 0), read(0, 1), read(1, 1)].map((reading) => reading?.rows[0].text)).toEqual([
      "3",
      "1",
      "5",
      "–",
    ]);
  });

  test("colours may have underscores in their names", () => {
    const { net } =
      readAndl(`colspn [n] { colorsets: enum Side = {far_left, near}; Row = {1..2}; Grid = PROD(Side, Row);
      places: discrete: Grid my_p = 3\`(far_left, 2); }`);
    const { columns } = prepare({ net, values: {}, settings: completeSettings({}) });
    const grid = result(
      [0],
      columns.map((column, i) => series(column.name, [i], column)),
    );
    const { chart } = draw({ viewer, selection: { names: ["my_p"] } }, grid);
    expect([chart.x.categories, chart.y.categories]).toEqual([
      ["far_left", "near"],
      ["1", "2"],
    ]);
  });

  test("a grid that is even within the solver's error has one colour", () => {
    const even = result([0], [instance("1_1", [399.999]), instance("1_2", [400.001])]);
    expect(draw({ viewer, selection: { names: ["my_p"] } }, even).all('[aria-label="cells"] path')).toHaveLength(1);
  });

  test("a third component is summed over", () => {
    const cube = result([0], [instance("1_1_1", [2]), instance("1_1_2", [5])]);
    expect(draw({ viewer, selection: { names: ["my_p"] } }, cube).read(0, 0)?.rows[0].text).toBe("7");
  });

  test("a large grid is one image with a pixel per cell", () => {
    const cells = [...Array(120 * 60).keys()].map((i) => instance(`${i % 120}_${Math.floor(i / 120)}`, [i % 2]));
    const href = draw({ viewer, selection: { names: ["my_p"] } }, result([0], cells))
      .all("image")[0]
      .getAttribute("href");
    const { width, height, data } = decode(Buffer.from(href?.split(",")[1] ?? "", "base64"));
    expect([width, height, data[0], data[1]]).toEqual([120, 60, 1, 253]);
  });

  test("other columns are rows over time, and a spike survives", () => {
    const { chart, read } = draw({ viewer }, over(Array(8000).fill(0).fill(9, 4005, 4006)));
    expect(chart.ramp?.scale.domain).toEqual([0, 9]);
    expect(read(4005, 0)).toMatchObject({ heading: "Time 4,005", rows: [{ text: "9" }] });
  });
});

describe("table", () => {
  const names = (sources: Parameters<typeof sourcesOf>[0]) =>
    sheetOf(DEFAULT_VIEW, sourcesOf(sources)).map(({ name }) => name);

  test("an ensemble has its standard deviation beside each mean", () => {
    expect(names(result([0], [ensemble("n", [[1], [2]])]))).toEqual(["time", "n", "n-sd"]);
  });

  test("simulations share the time column only if they can", () => {
    const [a, b, c] = [[1, 2], [3, 4], [5]].map((values, i) => ({ name: "abc"[i], table: tableOf(over(values)) }));
    expect(names([a, b])).toEqual(["time", "x · a", "x · b"]);
    expect(names([a, c])).toEqual(["time · a", "x · a", "time · c", "x · c"]);
  });

  test("round-off is taken from times, and never from values", () => {
    const table = sheetOf(DEFAULT_VIEW, sourcesOf(result([0.1 + 0.2], [series("x", [0.1 + 0.2])])));
    expect(table.map((column) => keyCell(column, 0))).toEqual([0.3, 0.1 + 0.2]);
  });
});

test("a heat map puts uneven rows at their times", () => {
  const { read } = draw({ viewer: "heatmap" }, result([0, 1, 2, 100], [series("x", [5, 6, 7, 8])]));
  expect([30, 70].map((time) => read(time, 0).heading)).toEqual(["Time 2", "Time 100"]);
});
