import { expect, test } from "vitest";
import { unfoldedNet } from "../../src/engine/convert/unfolded.ts";
import { crosses, distance, distanceToSegment } from "../../src/views/net/geometry.ts";
import { withLayout } from "../../src/views/net/layout.ts";
import { sceneOf } from "../../src/views/net/scene.ts";
import { drawn, model } from "../edit/support.ts";

const undrawn = ({ graphics, ...node }) => node;
const bare = (net) => ({ ...net, places: net.places.map(undrawn), transitions: net.transitions.map(undrawn) });
const pairs = (items) => items.flatMap((a, i) => items.slice(0, i).map((b) => [a, b]));
const closest = (nodes) => pairs(nodes).reduce((least, [a, b]) => Math.min(least, distance(a, b)), Infinity);

test.each([
  ["t7.andl", 0],
  ["repressilator.candl", 0],
  ["water-tank.andl", 1],
  ["vilar.andl", 4],
])("%s is laid out with room between nodes, no arc through one, and at most %d crossings", async (name, most) => {
  const { nodes, arcs } = sceneOf(await withLayout(bare(model(name))));
  expect(closest(nodes)).toBeGreaterThanOrEqual(50);
  const hits = (arc) => nodes.filter((node) => distanceToSegment(node, arc.source, arc.target) < 14).length - 2;
  expect(arcs.filter(hits)).toEqual([]);
  expect(pairs(arcs).filter(([a, b]) => crosses(a.source, a.target, b.source, b.target)).length).toBeLessThanOrEqual(
    most,
  );
});

test("a chain runs from left to right", async () => {
  const net = drawn("spn [n] { places: A = 1; B = 0; transitions: s : : [A - 1] & [B + 1] : 1; t : : [B - 1] : 1; }");
  const { nodes } = sceneOf(await withLayout(bare(net)));
  expect(nodes.toSorted((a, b) => a.x - b.x).map(({ node }) => node.name)).toEqual(["A", "s", "B", "t"]);
});

test("a large grid is untangled: no arc is long, and no nodes overlap", async () => {
  const { net } = unfoldedNet(model("diffusion.candl"), { overrides: [{ name: "D", value: 8 }] });
  const { nodes, arcs } = sceneOf(await withLayout(bare(net)));
  expect(nodes).toHaveLength(64 + 4 * 8 * 7);
  expect(closest(nodes)).toBeGreaterThan(28);
  expect(Math.max(...arcs.map(({ source, target }) => distance(source, target)))).toBeLessThan(200);
});

test("nodes that a file leaves in a heap are laid out", async () => {
  const net = model("t7.andl");
  const heap = (node) => ({ ...node, graphics: [{ x: 1, y: 1 }] });
  const laidOut = await withLayout({ ...net, places: net.places.map(heap), transitions: net.transitions.map(heap) });
  expect(closest(sceneOf(laidOut).nodes)).toBeGreaterThanOrEqual(50);
});

test("a net always gets the same drawing, and one that has a drawing keeps it", async () => {
  const net = await withLayout(bare(model("t7.andl")));
  expect(await withLayout(bare(model("t7.andl")))).toEqual(net);
  expect(await withLayout(net)).toBe(net);
  const patchedUp = await withLayout({ ...net, places: net.places.with(0, undrawn(net.places[0])) });
  expect(patchedUp.transitions).toEqual(net.transitions);
  expect(closest(sceneOf(patchedUp).nodes)).toBeGreaterThanOrEqual(60);
});
