import { expect, test } from "vitest";
import { longTest, spread } from "../support/matrix.ts";
import { csv, DECAY, fitted, LINE, logRange, normals, range, regression } from "./support.ts";

const TIMES = [0, 1, 2, 3, 4, 5, 6, 7];
const YS = [5.3, 6.6, 9.4, 10.7, 13.5, 14.6, 17.3, 18.8];
/** The 97.5 % points of the normal distribution, and of Student's with 6 degrees of freedom. */
const [Z, T6] = [1.959964, 2.446912];
const LINE_RANGES = [range("a", 0, 20), range("b", 0, 20)];

const rowsOf = (ys, ...more) => TIMES.map((t, i) => [t, ys[i], ...more]);
const within = (value, slack) => expect.toSatisfy((found) => Math.abs(found - value) <= slack, `${value} ± ${slack}`);
function interval(value, half, from = (each) => each) {
  const slack = 1e-3 * Math.abs(from(value + half) - from(value));
  const [low, high] = [from(value - half), from(value + half)].sort((a, b) => a - b);
  return {
    value: within(from(value), slack),
    low: within(low, slack),
    high: within(high, slack),
    verdict: "determined",
  };
}

test("a line with known errors has the textbook's estimates, intervals, likelihood and correlation", async () => {
  const { a, b, rss, varianceAt, varianceOfB, meanT } = regression(TIMES, YS);
  const found = await fitted(LINE, csv("time,x,x-sd", rowsOf(YS, 0.4)), { estimates: LINE_RANGES });
  expect(found.estimates).toEqual({
    a: interval(a, Z * 0.4 * Math.sqrt(varianceAt(0))),
    b: interval(b, Z * 0.4 * Math.sqrt(varianceOfB)),
  });
  const llh = -4 * Math.log(2 * Math.PI * 0.16) - rss / 0.32;
  expect([found.chi2, found.llh, found.aic]).toEqual([rss / 0.16, llh, 4 - 2 * llh].map((each) => within(each, 1e-5)));
  expect(found.fitted).toEqual(TIMES.map((t) => within(a + b * t, 1e-4)));
  expect(found.correlations[0][1]).toBeCloseTo(-meanT * Math.sqrt(varianceOfB / varianceAt(0)), 5);
  expect(found.warnings).toEqual([]);
});

test("with estimated noise, the intervals and the band are Student's", async () => {
  const { a, b, rss, varianceAt, varianceOfB } = regression(TIMES, YS);
  const s = Math.sqrt(rss / 6);
  const { estimates, table } = await fitted(LINE, csv("time,x", rowsOf(YS)), { estimates: LINE_RANGES });
  expect(estimates).toMatchObject({
    a: interval(a, T6 * s * Math.sqrt(varianceAt(0))),
    b: interval(b, T6 * s * Math.sqrt(varianceOfB)),
    sigma_x: { value: within(Math.sqrt(rss / 8), 1e-4) },
  });
  const { high } = table.series[0].interval;
  expect([...high]).toEqual(
    [...table.keys[0].cells].map((t) => within(a + b * t + T6 * s * Math.sqrt(varianceAt(t)), 1e-3)),
  );
});

test.each([
  [1, 1],
  [1e-15, 1e9],
  [1e18, 1e-9],
])(
  "a decay with log-normal noise is a regression of logarithms, at amounts of %d and times of %d",
  async (amount, unit) => {
    const logs = YS.map((y) => -y / 5);
    const { a, b, rss, varianceAt, varianceOfB } = regression(TIMES, logs);
    const reach = T6 * Math.sqrt(rss / 6);
    const rows = TIMES.map((t, i) => [t * unit, amount * Math.exp(logs[i])]);
    const { estimates } = await fitted(DECAY, csv("time,x", rows), {
      estimates: [logRange("k", 0.01 / unit, 3 / unit), logRange("x", amount / 1e3, amount * 1e3)],
      observables: [{ name: "x", noise: "log-normal" }],
    });
    expect(estimates).toMatchObject({
      k: interval(b, reach * Math.sqrt(varianceOfB), (slope) => -slope / unit),
      x: interval(a, reach * Math.sqrt(varianceAt(0)), (log) => amount * Math.exp(log)),
    });
  },
);

test.each(spread("scale", [1e-12, 1e12]))("a scale of %d and an offset are found without bounds", async (unit) => {
  const { a, b, rss, varianceAt, varianceOfB } = regression(
    TIMES.map((t) => 1 + t),
    YS.map((y) => y * unit),
  );
  const reach = T6 * Math.sqrt(rss / 6);
  const observables = [{ name: "x", scale: true, offset: true }];
  const { estimates } = await fitted(LINE, csv("time,x", rowsOf(YS.map((y) => y * unit))), { observables });
  expect(estimates).toMatchObject({
    scale_x: interval(b, reach * Math.sqrt(varianceOfB)),
    offset_x: interval(a, reach * Math.sqrt(varianceAt(0))),
  });
});

test("Laplace noise finds the median, and a normal prior weighs in as one more point", async () => {
  const table = csv(
    "time,x,x-sd",
    [1, 2, 4, 8, 30].map((y) => [0, y, 1]),
  );
  const median = await fitted(LINE, table, {
    estimates: [range("a", 0, 50)],
    observables: [{ name: "x", noise: "laplace", sigma: "2" }],
  });
  expect([median.estimates.a.value, median.llh]).toEqual([within(4, 1e-3), within(-5 * Math.log(4) - 35 / 2, 1e-3)]);
  const prior = { kind: "normal", parameters: [3, 1] };
  const { estimates } = await fitted(LINE, table, { estimates: [{ name: "a", prior }] });
  expect(estimates.a).toEqual(interval(8, Z / Math.sqrt(6)));
});

const decayed = (noise = normals(1), sd = 0.2) => TIMES.map((t) => 10 * Math.exp(-0.3 * t) + sd * noise());

test.each([false, true])(
  "of a product only the product is determined, whatever the bounds do (log: %s)",
  async (log) => {
    const net = DECAY.replace("k*x", "k*j*x").replace("double k", "double j = 1; double k");
    const { estimates, table, warnings } = await fitted(net, csv("time,x,x-sd", rowsOf(decayed(), 0.2)), {
      estimates: [range("k", 0.01, 10, { log }), range("j", 0.2, 2, { log }), range("x", 1, 100)],
    });
    const open = { low: null, high: null, verdict: "not determined" };
    expect(estimates).toMatchObject({ k: open, j: open, x: { verdict: "determined" } });
    expect(estimates.k.value * estimates.j.value).toBeCloseTo(0.3, 1);
    expect(warnings).toEqual(["k, j are not determined by the data"]);
    expect(table.series[0].interval.high.every(Number.isFinite)).toBe(true);
  },
);

test("one that the data push against a bound, and one that has no effect, get no interval", async () => {
  const net = DECAY.replace("double k", "double idle = 1; double k");
  const { estimates } = await fitted(net, csv("time,x,x-sd", rowsOf(decayed(), 0.2)), {
    estimates: [range("k", 0.01, 0.25), range("idle", 0, 5)],
  });
  expect(estimates.k).toMatchObject({ value: 0.25, high: null, verdict: "on a bound" });
  expect(estimates.idle).toMatchObject({ low: null, high: null, verdict: "not determined" });
});

test("an interval spans two valleys that fit equally well", async () => {
  const net = DECAY.replace("k*x", "k^2*x");
  const { estimates } = await fitted(net, csv("time,x,x-sd", rowsOf(decayed(), 0.2)), {
    estimates: [range("k", -2, 2)],
    starts: 6,
  });
  expect(estimates.k.low).toBeCloseTo(-estimates.k.high, 3);
  expect(estimates.k.high).toBeGreaterThan(Math.sqrt(0.28));
});

test("data without noise give the truth, and as many points as estimates give no interval", async () => {
  const estimates = [logRange("k", 0.01, 10), range("x", 1, 100)];
  const exact = await fitted(DECAY, csv("time,x", rowsOf(decayed(undefined, 0))), { estimates });
  expect(exact.estimates.k).toMatchObject({
    value: within(0.3, 1e-7),
    low: within(0.3, 1e-5),
    high: within(0.3, 1e-5),
  });
  const few = await fitted(DECAY, "time,x\n1,8\n2,5", { estimates });
  expect(few.estimates.k).toMatchObject({ value: within(Math.log(8 / 5), 1e-5), low: null, high: null });
});

longTest.each(["known", "estimated"])(
  "about 19 in 20 of the intervals hold the truth, with %s noise",
  { timeout: 300_000 },
  async (noise) => {
    const count = 150;
    let held = 0;
    for (let seed = 0; seed < count; seed++) {
      const ys = decayed(normals(100 + seed), 0.5);
      const table = noise === "known" ? csv("time,x,x-sd", rowsOf(ys, 0.5)) : csv("time,x", rowsOf(ys));
      const { estimates } = await fitted(DECAY, table, {
        estimates: [logRange("k", 0.01, 10), range("x", 1, 100)],
        starts: 1,
      });
      for (const [{ low, high }, truth] of [
        [estimates.k, 0.3],
        [estimates.x, 10],
      ])
        held += low !== null && low < truth && truth < high;
    }
    expect(held / (2 * count)).toEqual(within(0.95, 2.5 * Math.sqrt((0.95 * 0.05) / (1.5 * count))));
  },
);

longTest("among many valleys, the starts after the tenth hop to the deepest", async () => {
  const waves = `cpn [waves] { constants: double v = 1; double w = 1; places: x = 50; y = 50;
    transitions: swing : : [x + 1] : 10 + v*cos(v*time); sway : : [y + 1] : 10 + w*cos(w*time); }`;
  const wave = (speed, t) => 50 + 10 * t + Math.sin(speed * t);
  const rows = [0.3, 0.7, 1.2, 1.9, 2.3, 3.1, 3.4, 4.2, 4.9].map((t) => [t, wave(7.3, t), 0.05, wave(4.1, t), 0.05]);
  const fields = { estimates: [range("v", 0.5, 9), range("w", 0.5, 9)], starts: 20, intervals: false };
  const { estimates, outcome } = await fitted(waves, csv("time,x,x-sd,y,y-sd", rows), fields);
  expect([estimates.v.value, estimates.w.value]).toEqual([within(7.3, 1e-4), within(4.1, 1e-4)]);
  // Its valley covers a twentieth of the bounds, so plain starts would reach it once.
  expect(outcome.starts.costs.filter((cost) => cost < outcome.starts.costs[0] + 0.1).length).toBeGreaterThanOrEqual(8);
});
