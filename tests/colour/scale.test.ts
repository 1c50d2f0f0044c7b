import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { declarationsOf } from "../../src/engine/colour/bindings.ts";
import { Budget } from "../../src/engine/colour/budget.ts";
import { solve } from "../../src/engine/colour/solve.ts";
import { readTransition } from "../../src/engine/colour/transitions.ts";
import { unfold } from "../../src/engine/colour/unfold.ts";
import { sizeOf } from "../../src/engine/net/flat.ts";
import { readModel } from "../../src/formats/read.ts";
import { colouredNet } from "./support.ts";

const { net: diffusion } = readModel(readFileSync(new URL("../models/diffusion.candl", import.meta.url)));
const sized = (value) => ({ overrides: [{ name: "D", value }] });
const gridNet = (size, guard, arcs = { "input P": "" }) =>
  colouredNet({
    sets: { L: `{1..${size}}`, G: "PROD(L,L)", Band: "G[y=x+1]" },
    variables: { x: "L", y: "L", a: "L", b: "L" },
    places: { P: Object.values(arcs)[0] ? "L" : "Dot" },
    guard,
    arcs,
  });

function search(net, most = 1e7) {
  const budget = new Budget(most);
  const { guard, variables } = readTransition(net.transitions[0], net.arcs, [], declarationsOf(net, {}, budget));
  const { count } = solve(
    guard,
    variables.flatMap(({ unknowns }) => unknowns),
    budget,
    most,
  );
  return { count, steps: budget.steps };
}

test.each([
  [60, "(a=x & (b=y+1 | b=y-1)) | (b=y & (a=x+1 | a=x-1))", 4 * 60 * 59, 3],
  [60, "(x=+a & y=b) | (x=a & -y=b)", 2 * 60 * 60, 3],
  [60, "abs(x-a) + abs(y-b) = 1", 4 * 60 * 59, 30],
  [60, "(x-a)^2 + (y-b)^2 <= 2 & !(x=a & y=b)", 4 * 59 * 119, 30],
  [10_000, "(x,y) elemOf Band & (y,a) elemOf Band", 9998, 6],
  [10_000, "y = x/2", 9999, 4],
  [10_000, "x = 100*a + b & b <= 100", 9900, 4],
  [1e9, "x + y + a = 12", 55, 10],
  [1e9, "x >= 5 & x < y & y <= 14", 45, 10],
])("solving over %d colours, %s costs a few steps per binding", (size, guard, count, stepsEach) => {
  const found = search(gridNet(size, guard));
  expect(found.count).toBe(count);
  expect(found.steps / count).toBeLessThan(stepsEach);
});

test("a network written out edge by edge is unfolded", () => {
  const guard = Array.from({ length: 2000 }, (_, k) => `(x=${k + 1} & y=${((k * 37) % 2000) + 1})`).join(" | ");
  expect(search(gridNet(2000, guard))).toEqual({ count: 2000, steps: 4000 });
});

test("bindings that could have no arc are not visited", () => {
  const sparse = gridNet(100_000, "", { "input P": "[y = x+99999] x" });
  expect(sizeOf(unfold(sparse, {})).transitions).toBe(1);
  const places = [{ name: "P", kind: "discrete", colourSet: "Band", marking: "" }];
  expect(sizeOf(unfold({ ...gridNet(6000, "", { "input P": "(x,y)" }), places }, {})).transitions).toBe(5999);
});

test("the number of families does not grow with the sets", () => {
  for (const side of [3, 40]) {
    const flat = unfold(diffusion, sized(side));
    expect(sizeOf(flat)).toEqual({
      places: side ** 2,
      transitions: 4 * side * (side - 1),
      arcs: 8 * side * (side - 1),
    });
    expect(flat.transitions).toHaveLength(1);
    expect(unfold(gridNet(side, "", { "input P": "x`x", "output P": "all -- x" }), {}).transitions).toHaveLength(1);
  }
});

test("the limit is exact, and the refusal names the set or the transition", () => {
  expect(sizeOf(unfold(diffusion, sized(10), { limit: 720 })).arcs).toBe(720);
  expect(() => unfold(diffusion, sized(10), { limit: 719 })).toThrow(/^transition move: .* limit of 719 arcs/);
  expect(() => unfold(diffusion, sized(1e6))).toThrow("the colour set Grid has 1,000,000,000,000 colours");
  expect(() => unfold(gridNet(1000, "", { "input P": "x ++ y ++ a ++ b" }), {})).toThrow("1,000,000,000,000 bindings");
  expect(() => unfold(gridNet(1e5, "", { "input P": "x", "output P": "all" }), {})).toThrow(/^transition t: /);
});

test("a search that is heading past the limit stops long before it", () => {
  const { count, steps } = search(gridNet(4000, "x != y"));
  expect(count).toBe(Infinity);
  expect(steps).toBeLessThan(100_000);
  expect(search(gridNet(400, "x != y"), 400 * 399).count).toBe(400 * 399);
});

test("a guard that cannot be solved is given up", () => {
  const budget = Object.defineProperty(new Budget(100), "patience", { value: 1e5 });
  const net = gridNet(1e6, "(2*x*y*a) % 2 = 1");
  const { guard, variables } = readTransition(net.transitions[0], net.arcs, [], declarationsOf(net, {}, budget));
  expect(() =>
    solve(
      guard,
      variables.flatMap(({ unknowns }) => unknowns),
      budget,
      100,
    ),
  ).toThrow("too many to try");
});

test("progress rises to 1, and a throw cancels", () => {
  const shares = [];
  unfold(diffusion, sized(100), { onProgress: (share) => shares.push(share) });
  expect(shares.length).toBeGreaterThan(4);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBe(1);
  const onProgress = () => {
    throw new Error("cancelled");
  };
  expect(() => unfold(diffusion, sized(500), { onProgress })).toThrow("cancelled");
});
