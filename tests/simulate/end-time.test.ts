import { expect, test } from "vitest";
import { hybrid } from "../support/nets.ts";
import { simulate } from "./support.ts";

const BURST = { tokens: "x = 0; on = 1;", stochastic: "s : [on] : [x + 1] : 1e6*on;" };

test.each([
  ["a test on time", { ...BURST, stochastic: "s {if time < 3} : : [x + 1] : 1e6;" }],
  ["a scheduled transition", { ...BURST, scheduled: "stop : : [on - 1] : 3, 0, 3;" }],
  ["an intervention", BURST, [{ time: 3, name: "on", formula: "0" }]],
])("a burst of firings that %s ends is the same however long the run", (_, parts, interventions) => {
  const [short, long] = [1e4, 1e6].map((end) => simulate(hybrid(parts), { end, intervals: 1, interventions }));
  expect(short.at("x") / 3e6).toBeCloseTo(1, 2);
  expect(long.at("x")).toBe(short.at("x"));
});

test("a burst that outlasts timer after timer stops the run", () => {
  const net = hybrid({ ...BURST, deterministic: "tick : : [x + 1] : 0.5;" });
  expect(simulate(net, { end: 1e6, intervals: 1 }).failure.message).toMatch(/transition s: .*would never end/);
});
