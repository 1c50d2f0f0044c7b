import { expect, test } from "vitest";
import { completeSettings } from "../../src/engine/spec/settings.ts";
import { example, hybrid } from "../support/nets.ts";
import { inlineRunner, scrambledRunner } from "../workers/support.ts";

const tokens = "p = 1; a = 0; b = 0; c = 0;";
const specOf = (net, runs) => ({
  net,
  values: {},
  settings: completeSettings({ end: 60, intervals: 2, seed: 1, runs }),
});

test.each([
  ["the water tank", example("water-tank.andl"), false],
  [
    "timers that add to one place at once",
    hybrid({ tokens, deterministic: "s : : [a + 1] : 1; t : : [a + 2] : 1;" }),
    false,
  ],
  [
    "immediate transitions apart",
    hybrid({ tokens: "p = 1; q = 1;", immediate: "s : : [p - 1] : 1; t : : [q - 1] : 1;" }),
    false,
  ],
  [
    "rivals that are never due together",
    hybrid({ tokens, deterministic: "s : : [p - 1] : 1; t : : [p - 1] & [a + 1] : 2;" }),
    false,
  ],
  ["rivals for a token", hybrid({ tokens, deterministic: "s : : [p - 1] : 1; t : : [p - 1] & [a + 1] : 1;" }), true],
  ["immediate rivals", hybrid({ tokens, immediate: "s : : [p - 1] : 1; t : : [p - 1] & [a + 1] : 1;" }), true],
  [
    "a weight that reads what the other adds to",
    hybrid({ tokens, deterministic: "s : : [a + 1] : 1; t : [a] : [b + a] : 1;" }),
    true,
  ],
  ["a reset beside an addition", hybrid({ tokens, deterministic: "s : : [a + 1] : 1; t : : [a = 0] : 1;" }), true],
  [
    "rivals through what they enable",
    hybrid({
      tokens,
      deterministic: "s : : [a + 1] : 1; t : : [b + 1] : 1;",
      immediate: "u : [a >= 1] : [p - 1] : 1; v : [b >= 1] : [p - 1] & [c + 1] : 1;",
    }),
    true,
  ],
])("chance in %s", async (_, net, random) => {
  const result = await scrambledRunner(3, 2).simulate(specOf(net, 20), { keep: { ends: true } });
  expect(result).toMatchObject({ random, runs: random ? 20 : 1, ends: { random } });
  expect(result.series.some(({ sd }) => sd.some(Boolean))).toBe(random);
});

test("one run of a net without chance has a standard error of 0, whatever watches it", async () => {
  const measures = [
    { kind: "value", of: "Water_tank" },
    { kind: "passage", of: "Off == 1" },
  ];
  const factors = [{ kind: "list", name: "high", values: [2] }];
  const { random, points } = await inlineRunner().sweep({
    ...specOf(example("water-tank.andl"), 1),
    factors,
    measures,
  });
  expect([random, ...points[0].estimates.map(({ error }) => error)]).toEqual([false, 0, 0]);
});
