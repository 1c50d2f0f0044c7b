import { expect, test } from "vitest";
import { prepare } from "../../src/engine/experiment/prepare.ts";
import { resultOf, runPart } from "../../src/engine/results/part.ts";
import type { Keep } from "../../src/engine/results/result.ts";
import { completeSettings } from "../../src/engine/spec/settings.ts";
import { readAndl } from "../../src/formats/andl/read.ts";
import { withCell } from "../cells/notebooks.ts";
import { ALL, INTEGRATORS } from "../simulate/support.ts";
import { longTest, spread } from "../support/matrix.ts";
import { randomNet } from "../support/random-net.ts";
import { csv, draw, roughly } from "./draw.ts";
import { notebookOf, sawtooth, sourcesIn } from "./notebook.ts";

const ONLY_X = { selection: { names: ["x"] } };
const births = (rate: number) =>
  `spn [births] { places: discrete: x = 0; transitions: stochastic: birth : : [x + 1] : ${rate}; }`;

function run(net, settings, keep?: Keep) {
  const simulation = prepare({ net, values: {}, settings: completeSettings(settings) });
  return resultOf(runPart(simulation, 3, 0, settings.runs ?? 1, { keep }), 3);
}

/** Where a line is vertical, as the time and the heights before and after. */
const jumpsIn = (line: number[][]) =>
  line.slice(1).flatMap(([time, y], i) => (time === line[i][0] && y !== line[i][1] ? [[time, line[i][1], y]] : []));

test.each(spread("integrators of a sawtooth", INTEGRATORS))(
  "a sawtooth peaks at 5 and falls vertically, by %s",
  async (solver) => {
    const sources = await sourcesIn(notebookOf(sawtooth(), { end: 12, intervals: 12, solver }));
    const { lines, chart } = draw(ONLY_X, sources);
    expect(roughly(jumpsIn(lines[0]))).toEqual([
      [5, 5, 0],
      [10, 5, 0],
    ]);
    for (const [time, x] of lines[0]) if (Math.abs(((time + 1) % 5) - 1) > 0.01) expect(x).toBeCloseTo(time % 5, 2);
    expect(chart.y.domain).toEqual([0, 5]);
    expect(csv(ONLY_X, sources)).toHaveLength(14);
  },
);

test.each([1e-9, 1e9])("its jumps are found at a scale of %d, and from a late first row", (scale) => {
  const { net } = readAndl(sawtooth(5 * scale, scale));
  const { course } = run(net, { start: 7, end: 15, intervals: 2, atol: 1e-8 * scale }, { course: "always" }).series[0];
  const line = [...course.times].map((time, i) => [time, course.values[i] / scale]);
  expect(roughly(jumpsIn(line.slice(0, -1)))[0]).toEqual([10, 5, 0]);
  expect(roughly([line[0], line.at(-1)[0]])).toEqual([[7, 2], 15]);
});

test("a dose between two rows is a vertical step, in a formula too", async () => {
  const decay = "cpn [d] { places: continuous: x = 8; transitions: continuous: loss : : [x - 1] : x; }";
  const dosed = withCell(notebookOf(decay, { end: 2, intervals: 2 }), "values", "values", () => ({
    steps: ["at 0.5: x = x + 3"],
  }));
  const view = { viewer: "xy", selection: { names: ["x", "2*x"] } } as const;
  const { lines } = draw(view, await sourcesIn(withCell(dosed, "view", "plot", () => ({ view }))));
  const before = 8 * Math.exp(-0.5);
  expect(roughly(lines.map(jumpsIn))).toEqual(roughly([1, 2].map((n) => [[0.5, n * before, n * (before + 3)]])));
});

test("each jump of a small stochastic run is drawn at its time, unless steps are off", () => {
  const result = run(readAndl(births(3)).net, { end: 10, intervals: 2 }, { course: "always", firings: true });
  const jumps = jumpsIn(draw({}, result).lines[0]);
  expect(jumps.length).toBeGreaterThan(15);
  expect(jumps).toEqual(result.firings.map(({ time }, n) => [time, n, n + 1].map((each) => expect.closeTo(each, 2))));
  expect(draw({ steps: false }, result).lines[0]).toHaveLength(3);
});

test("a run with very many events, an ensemble and a smooth run keep only their rows", () => {
  const smooth = "cpn [d] { places: continuous: x = 8; transitions: continuous: loss : : [x - 1] : x; }";
  const results = [
    run(readAndl(births(3000)).net, { end: 10 }, { course: "always" }),
    run(readAndl(births(3)).net, { end: 10, runs: 5 }, { course: "if-alike" }),
    run(readAndl(smooth).net, { end: 10 }, { course: "always" }),
  ];
  expect(results.map(({ series }) => series[0].course)).toEqual([undefined, undefined, undefined]);
  expect(results[0]).toEqual(run(readAndl(births(3000)).net, { end: 10 }));
});

test("a wide run with too many steps keeps its jumps alone", () => {
  const idle = Array.from({ length: 1000 }, (_, i) => `p${i} = 0;`).join(" ");
  const { net } = readAndl(`hpn [wide] {
    places: continuous: x = 0; y = 0; ${idle}
    transitions: continuous: rise : : [x + 1] : 1; wave : : [y + 1] : 1 + sin(40*time); immediate: reset : [x >= 5] : [x = 0] : 1;
  }`);
  const { series, work } = run(net, { end: 12, intervals: 2, rtol: 1e-9 }, { course: "always" });
  const { times, values } = series[0].course;
  expect(work.steps).toBeGreaterThan(400);
  expect(roughly([...times].map((time, i) => [time, values[i]]))).toEqual([
    [0, 0],
    [5, 5],
    [5, 0],
    [6, 1],
    [10, 5],
    [10, 0],
    [12, 2],
    [12, 2],
  ]);
});

longTest.each(ALL)("following a run changes no bit of its rows under %s", (algorithm) => {
  let followed = 0;
  for (let seed = 1; seed <= 12; seed++) {
    const [plain, traced] = [undefined, { course: "always" } as const].map((keep) =>
      run(randomNet(seed, { live: true }), { end: 3, intervals: 7, algorithm }, keep),
    );
    expect(traced.series.map(({ mean }) => mean)).toEqual(plain.series.map(({ mean }) => mean));
    expect([traced.work, traced.warnings]).toEqual([plain.work, plain.warnings]);
    if (traced.series[0].course) followed++;
  }
  expect(followed).toBeGreaterThan(0);
});

test("a small coloured net shows its instances, and a large one its totals", async () => {
  const ring = (size: number) => `colcpn [ring] {
    colorsets: Cell = {1..${size}};
    variables: Cell : c;
    places: continuous: Cell p = 1\`1;
    transitions: continuous: move : : [p - {c}] & [p + {+c}] : MassAction(1);
  }`;
  const legendOf = async (size: number) => draw({}, await sourcesIn(notebookOf(ring(size), { end: 1 }))).legend;
  expect([await legendOf(4), await legendOf(25)]).toEqual([["p_1", "p_2", "p_3", "p_4"], ["p"]]);
});
