import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readModel } from "../../src/formats/read.ts";
import { assertClose, curves } from "../sbml/curves.ts";

const model = (name) => readModel(readFileSync(new URL(`../models/${name}`, import.meta.url))).net;
const each = (line) => ["a c", "b a", "c b"].map((pair) => line(...pair.split(" "))).join("\n");

const TWIN = `hpn [twin] {
places:
discrete: ${each((x) => `gene_${x} = 1;`)} ${each((x) => `blocked_${x} = 0;`)}
continuous: ${each((x) => `protein_${x} = 0;`)}
transitions:
stochastic:
  ${each((x, before) => `block_${x} : [protein_${before} >= 1] : [gene_${x} - 1] & [blocked_${x} + 1] : gene_${x} * protein_${before};`)}
  ${each((x) => `unblock_${x} : : [blocked_${x} - 1] & [gene_${x} + 1] : 0.0001 * blocked_${x};`)}
continuous:
  ${each((x) => `generate_${x} : [gene_${x} >= 1] : [protein_${x} + 1] : 0.1 * gene_${x};`)}
  ${each((x) => `degrade_${x} : : [protein_${x} - 1] : 0.001 * protein_${x};`)}
}`;

test.each(["exact", "stochastic", "continuous"])(
  "the repressilator has the curves of its unfolded twin: %s",
  (algorithm) => {
    const twin = readModel(TWIN).net;
    const columns = twin.places.map(({ name }) => name);
    const settings = { algorithm, seed: 3, end: algorithm === "continuous" ? 60 : 30_000, intervals: 60 };
    const expected = curves(twin, columns, settings);
    expect(Math.max(...columns.flatMap((name) => expected.get(name)))).toBeGreaterThan(1.05);
    assertClose(curves(model("repressilator.candl"), columns, settings), expected, (_, peak) => 1e-5 * peak);
  },
  60_000,
);

test("diffusion follows the cosine series of a closed grid", () => {
  const [side, k, time] = [7, 0.1, 10];
  const mode = (m, x) => Math.cos((Math.PI * m * (x - 0.5)) / side);
  const along = (x) =>
    Array.from({ length: side }, (_, m) => {
      const decay = Math.exp(-2 * k * (1 - Math.cos((Math.PI * m) / side)) * time);
      return ((m === 0 ? 1 : 2) / side) * mode(m, 4) * mode(m, x) * decay;
    }).reduce((a, b) => a + b);
  const values = { overrides: [{ name: "D", value: side }] };
  const found = curves(model("diffusion.candl"), ["p", "p_4_4", "p_1_6"], { end: time, intervals: 1 }, values);
  expect(found.get("p")[1]).toBeCloseTo(10_000, 6);
  expect(found.get("p_4_4")[1]).toBeCloseTo(10_000 * along(4) ** 2, 4);
  expect(found.get("p_1_6")[1]).toBeCloseTo(10_000 * along(1) * along(6), 4);
});

test("delays, schedules and weights may depend on the colour", () => {
  const { net } = readModel(`colhpn [timed] { colorsets: L = {1..3}; variables: L : x;
    places: L A = 1\`all; L B = 0\`all; L C = 0\`all;
    transitions: deterministic: wait : : [A - {x}] & [B + {x\`x}] : [val(x)];
    scheduled: tick : : [C + {x}] : [x=1] 0.5, 1, 10 ++ [true] x, 0, x; }`);
  const found = curves(net, ["B", "C_1", "C_3"], { end: 3, intervals: 3 });
  expect([...found.values()]).toEqual([
    [0, 1, 3, 6],
    [0, 1, 2, 3],
    [0, 0, 0, 1],
  ]);
});
