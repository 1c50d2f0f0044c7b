import { describe, expect, test } from "vitest";
import { parseList } from "../../src/components/controls/decimal.ts";
import { variablesOf } from "../../src/components/sweep/plan-edits.ts";
import { createNet } from "../../src/engine/net/net.ts";
import type { Factor } from "../../src/engine/results/sweep.ts";
import { tableOf } from "../../src/engine/results/table.ts";
import { DEFAULT_VIEW, SWEEP_DISPLAYS } from "../../src/engine/spec/view.ts";
import { chooseDisplay } from "../../src/views/plot/sweep/choice.ts";
import { fillWaiting } from "../../src/views/plot/sweep/surface.ts";
import { draw } from "./draw.ts";
import { ensemble, measured, result, series, sweep } from "./results.ts";

const list = (name: string, ...values: number[]): Factor => ({ kind: "list", name, values });
const range = (name: string, count: number): Factor => ({ kind: "range", name, from: 1, to: count, count });
const measures = [{ kind: "max", of: "x" }] as const;
const rounded = (lines: number[][][]) =>
  lines.map((line) => line.map((point) => point.map((value) => +value.toFixed(2))));
const overrides = (a: number, b: number) => ({
  overrides: [
    { name: "a", value: a },
    { name: "b", value: b },
  ],
});

const PRODUCT = sweep({ factors: [list("a", 3, 1, 2), list("b", 10, 20)], measures }, ([a, b]) =>
  a === 2 && b === 20 ? { failure: "It blew up." } : measured(a * b, 0.5),
);

test("the display follows the plan, and falls back when a choice is no longer possible", () => {
  const factors = [range("a", 2), range("b", 2), range("c", 2)];
  const plans = [{ factors }, ...[1, 2, 3].map((count) => ({ factors: factors.slice(0, count), measures }))];
  const stale = { ...DEFAULT_VIEW, sweep: { display: "curves", x: "gone", measure: "gone" } } as const;
  expect(plans.map((plan) => chooseDisplay(tableOf(sweep(plan, () => ({}))), stale).display)).toEqual([
    "curves",
    "response",
    "heatmap",
    "sensitivity",
  ]);
});

describe("heat map", () => {
  test("each cell is its point, and offers that point's values", () => {
    expect(draw({}, PRODUCT).read(2, 1)).toMatchObject({
      heading: "a = 3, b = 20",
      rows: [{ text: "60 ± 0.5" }, { text: "100" }],
      values: overrides(3, 20),
    });
    expect(draw({ sweep: { x: "b" } }, PRODUCT).read(0, 1)?.values).toEqual(overrides(2, 10));
  });

  test("a failed point is crossed and explained, and leaves the colours alone", () => {
    const { all, notes, read, chart } = draw({}, PRODUCT);
    expect(all(".failed > *")).toHaveLength(1);
    expect(notes).toBe("1 point failed at a = 2, b = 20: It blew up.");
    expect(read(1, 1)?.rows[0].name).toBe("Failed: It blew up.");
    expect(chart.ramp?.scale.domain).toEqual([10, 60]);
  });

  test("waiting cells borrow from the nearest finished one, and failed cells do not", () => {
    const cells = Float64Array.of(1, NaN, NaN, 2, NaN, NaN, NaN, NaN);
    fillWaiting(cells, [false, true, true, false, true, false, true, true], 4);
    expect([...cells]).toEqual([1, 1, 2, 2, 1, NaN, 2, 2]);
  });

  test("on a numeric axis cells lie at their values", () => {
    const fine = sweep(
      { factors: [range("a", 20), { kind: "range", name: "b", from: 1e-5, to: 1e5, count: 11, log: true }], measures },
      ([a]) => measured(a),
    );
    expect(draw({}, fine).read(7, 100)?.values).toEqual(overrides(7, 100));
  });

  test("a third factor is averaged over, and then no single point is offered", () => {
    const cube = sweep({ factors: [range("a", 2), range("b", 2), range("c", 3)], measures }, ([a, , c]) =>
      measured(a * c),
    );
    const reading = draw({ sweep: { display: "heatmap" } }, cube).read(1, 0);
    expect([reading?.rows[0].text, reading?.values]).toEqual(["4", undefined]);
  });
});

describe("response curve", () => {
  test("there is one line per level of the other factor, broken where a point failed", () => {
    const { lines, legend, all, read } = draw({ sweep: { display: "response" } }, PRODUCT);
    expect(legend).toEqual(["b = 10", "b = 20"]);
    expect(rounded(lines)).toEqual([
      [
        [1, 10],
        [2, 20],
        [3, 30],
      ],
      [
        [1, 20],
        [3, 60],
      ],
    ]);
    expect(all('[aria-label="line"] path')[1].getAttribute("d")).not.toContain("L");
    expect(read(3, 30)?.values).toEqual(overrides(3, 10));
  });

  test("a line passes over points that are still to come", () => {
    const { lines, notes } = draw(
      {},
      sweep({ factors: [range("a", 3)], measures }, ([a]) => (a === 2 ? {} : measured(a))),
    );
    expect([rounded(lines), notes]).toEqual([
      [
        [
          [1, 1],
          [3, 3],
        ],
      ],
      "2 of 3 points computed.",
    ]);
  });

  test("kept curves give one too, with the standard error of the mean", () => {
    const kept = sweep({ factors: [range("a", 2)] }, ([a]) => ({
      result: result(
        [0, 1],
        [
          ensemble("x", [
            [0, a - 3],
            [0, a + 3],
          ]),
        ],
      ),
    }));
    expect(draw({ sweep: { display: "response" } }, kept).read(2, 2)?.rows[0]).toMatchObject({
      name: "x at time 1",
      text: "2 ± 3",
    });
  });
});

describe("family of curves", () => {
  const family = (count: number) =>
    sweep({ factors: [range("a", count)] }, ([a]) => ({
      result: result([0, 1], [series("x", [0, a]), series("y", [0, -a])]),
    }));

  test("a few are named, and a click on one adopts it", () => {
    const { legend, lines, read } = draw({ selection: { names: ["y"] } }, family(2));
    expect(legend).toEqual(["a = 1", "a = 2"]);
    expect(rounded(lines).map((line) => line[1][1])).toEqual([-1, -2]);
    expect(read(1, -2)?.values).toEqual({ overrides: [{ name: "a", value: 2 }] });
  });

  test("many get a colour scale", () => {
    const { legend, lines, chart } = draw({}, family(30));
    expect([legend.length, lines.length, chart.ramp?.scale.domain]).toEqual([0, 30, [1, 30]]);
  });
});

test("sensitivities are ranked by strength and keep their sign", () => {
  const sample = sweep(
    { factors: [range("idle", 2), range("weak", 2), range("strong", 2)], hypercube: 200, measures },
    ([, weak, strong]) => measured(weak - 5 * strong),
  );
  const [names, correlations] = draw({}, sample).chart.table?.map(({ cells }) => Array.from(cells)) ?? [];
  expect(names).toEqual(["strong", "weak", "idle"]);
  expect(correlations[0]).toBeLessThan(-0.95);
  expect(correlations[1]).toBeGreaterThan(0.8);
  expect(Math.abs(Number(correlations[2]))).toBeLessThan(4 / Math.sqrt(200));
});

test.each(SWEEP_DISPLAYS.filter((display) => display !== "sensitivity"))(
  "%s is drawn before any point is done, and when all fail",
  (display) => {
    for (const point of [{}, { failure: "No." }]) {
      const { svg } = draw(
        { sweep: { display } },
        sweep({ factors: [range("a", 2), range("b", 1)], measures }, () => point),
      );
      expect(svg.outerHTML).not.toContain("NaN");
    }
  },
);

describe("the plan's editor", () => {
  test.each([
    ["1,2,4", [1, 2, 4]],
    ["0.5, 1e3, -2,", [0.5, 1000, -2]],
    ["1 2 4", [1, 2, 4]],
    ["0,5; 1,5", [0.5, 1.5]],
    ["0,5\t1,5", [0.5, 1.5]],
  ])("reads the list %j", (text, values) => {
    expect(parseList(text)).toEqual(values);
  });

  test("names the item that is no number", () => {
    expect(() => parseList("1, two")).toThrow('"two"');
  });

  test("does not guess between a decimal comma and a missing space", () => {
    expect(() => parseList("1, 2,5")).toThrow("semicolons");
  });

  test("suggests a range around the value in use", () => {
    const net = createNet({
      constants: [{ name: "k", type: "double", group: "all", values: ["2"] }],
      places: [{ name: "A", kind: "discrete", marking: "k" }],
    });
    expect(
      variablesOf(net, { overrides: [{ name: "k", value: 10 }] }).map((variable) => variable.suggest()),
    ).toMatchObject([{ name: "k", from: 5, to: 15 }, { name: "A", from: 5, to: 15 }, { name: "molecules-per-unit" }]);
  });
});
