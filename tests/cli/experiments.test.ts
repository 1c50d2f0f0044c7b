import { expect, test } from "vitest";
import { writeNotebook } from "../../src/cells/write.ts";
import { chainNotebook, withCell } from "../cells/notebooks.ts";
import { DECAY } from "../workers/support.ts";
import { contentOf, file, petribook, table } from "./support.ts";

const near = (...values) => values.map((value) => expect.closeTo(value, 3));
const decay = file("decay.andl", DECAY);
const faster = withCell(chainNotebook(), "values", "before", () => ({
  values: { overrides: [{ name: "k", value: 0.2 }] },
}));
const chain = file("chain.petribook.json", writeNotebook(faster));

test.concurrent("--times gives rows at exactly those times, and the row at an --at shows the change", async () => {
  const { rows } = await table(`run ${decay} --times 0,0.5,2,700 --at 0.5:x=x+d --at 2:k=0`);
  const dosed = 3 * Math.exp(-0.5) + 1;
  expect(rows).toEqual([
    near(0, 3),
    near(0.5, dosed),
    near(2, dosed * Math.exp(-1.5)),
    near(700, dosed * Math.exp(-1.5)),
  ]);
});

test.concurrent("a sweep reaches a constant that only a change uses", async () => {
  const { rows } = await table(`sweep ${decay} --end 2 --set x=0 --at 1:x=d --vary d=1,2 --measure value(x)`);
  expect(rows).toEqual([near(1, 1 / Math.E, 0), near(2, 2 / Math.E, 0)]);
});

test.concurrent.each([
  ["--times 0,2,1", "--times has 1, but each must be later than the one before, 2"],
  ["--times 0,7 --end 5", "--times has 7, which is after the end, 5"],
  ["--times 0,1 --intervals 3", "cannot be used with"],
  ["--at x=1", "TIME:NAME=FORMULA"],
])("%s is refused as a matter of usage", async (options, message) => {
  expect(await petribook(`run ${decay} ${options}`)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});

test.concurrent("a chain runs from its head; --set is for the chosen cell, and the seed and the runs for all", async () => {
  const options = "--seed 3 --runs 40 --intervals 1 --columns x,A,N";
  const first = await table(`run ${chain} --cell first ${options}`);
  const second = await table(`run ${chain} --cell second ${options} --set k=0.1 --end 5 --threads 2`);
  expect(second.rows[0].slice(0, 3)).toEqual(near(...first.rows[1].slice(0, 3)));
  expect(second.rows[1]).toEqual([15, ...near(10 * Math.exp(-2.5)), expect.closeTo(75, -1), 5]);
});

test.concurrent("the seed that is drawn for a chain repeats it, firings and all", async () => {
  const drawn = await petribook(`run ${chain} --cell second --firings chain-log.csv`);
  const [, seed] = /^seed: (\d+)\n$/.exec(drawn.stderr);
  expect((await petribook(`run ${chain} --cell second --seed ${seed}`)).stdout).toBe(drawn.stdout);
  expect(contentOf("chain-log.csv")).toMatch(/^run,time,transition\n1,1\d\.\d+,birth\n/);
});
