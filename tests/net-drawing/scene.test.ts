import { describe, expect, test } from "vitest";
import { move, setBends } from "../../src/engine/edit/move.ts";
import { coarsen } from "../../src/engine/edit/structure.ts";
import { updateGraphics, updateLabel } from "../../src/engine/edit/update.ts";
import { ARC_KINDS, createNet, PLACE_KINDS, TRANSITION_KINDS } from "../../src/engine/net/net.ts";
import { parseXml } from "../../src/formats/xml.ts";
import { distance } from "../../src/views/net/geometry.ts";
import { arrowMarkup, nodeMarkup } from "../../src/views/net/markup.ts";
import { itemsOf, SceneBuilder, sceneOf } from "../../src/views/net/scene.ts";
import { netToSvg } from "../../src/views/net/svg.ts";
import { THEMES } from "../../src/views/net/theme.ts";
import { arc, drawn, model, place, transition } from "../edit/support.ts";

const TANK = model("water-tank.andl");
const titles = (items) => items.map(({ title }) => title);

test("every arc starts and ends on the outlines of its nodes", () => {
  const { arcs } = sceneOf(setBends(TANK, [arc("input", "On", "On_to_Off")], [{ x: -70, y: 230 }]));
  const reach = (node, point) =>
    node.round ? distance(node, point) : Math.max(Math.abs(point.x - node.x), Math.abs(point.y - node.y));
  expect(arcs).toHaveLength(TANK.arcs.length);
  for (const { source, target, points } of arcs) {
    expect(reach(source, points[0])).toBeCloseTo(10);
    expect(reach(target, points.at(-1))).toBeCloseTo(10);
  }
});

test("arcs between the same two nodes keep apart", () => {
  const { arcs } = sceneOf(drawn("spn [n] { places: A = 1; transitions: t : [A < 9] : [A - 1] & [A + 2] : 1; }"));
  const across = arcs.map(({ middle }) => middle.x).sort((a, b) => a - b);
  expect(Math.min(across[1] - across[0], across[2] - across[1])).toBeGreaterThan(9);
});

test.each([
  [0, 100],
  [70, 70],
  [300, 20],
])("the heads of a read and a reset arc do not touch at %d, %d", (x, y) => {
  for (const kind of ["stochastic", "immediate"]) {
    const net = drawn(`gspn [n] { places: A = 1; transitions: ${kind}: t : [A >= 1] : [A = 0] : 1; }`);
    const [read, reset] = sceneOf(updateGraphics(net, [transition("t")], () => ({ x, y }))).arcs;
    // A head is 6.2 wide.
    expect(distance(read.points.at(-1), reset.points.at(-1))).toBeGreaterThan(6.5);
  }
});

test("every kind of node and of arc looks different", () => {
  const graphics = [{ x: 0, y: 0 }];
  const net = createNet({
    places: PLACE_KINDS.map((kind) => ({ name: kind, kind, marking: "0", graphics })),
    transitions: TRANSITION_KINDS.map((kind) => ({ name: kind, kind, rates: ["1"], graphics })),
    subnets: ["place", "transition"].map((kind, id) => ({ id, name: kind, kind, ...graphics[0] })),
  });
  expect(new Set(sceneOf(net).nodes.map((node) => nodeMarkup(node, THEMES.light))).size).toBe(10);
  const line = [graphics[0], { x: 50, y: 0 }];
  expect(new Set(ARC_KINDS.map((kind) => arrowMarkup(kind, line, false, "#000000", THEMES.light))).size).toBe(7);
});

describe("labels", () => {
  const NET = drawn("spn [n] { places: A = 123456; transitions: t : : [A - 1] : 7; }");
  const labelsOf = (net, options) => sceneOf(net, options).nodes.map(({ labels }) => labels);

  test("go to the side that the arcs leave free, unless they have an offset", () => {
    expect(labelsOf(NET)[0].every(({ y }) => y < -10)).toBe(true);
    expect(labelsOf(updateLabel(NET, [place("A")], "name", { dx: 3, dy: 40 }))[0][0]).toMatchObject({
      lines: ["A"],
      x: 3,
      y: 40,
    });
  });

  test("can be hidden and shown", () => {
    const net = updateLabel(updateLabel(NET, [transition("t")], "rate", { shown: true }), [transition("t")], "name", {
      shown: false,
    });
    expect(labelsOf(net)[1].map(({ lines }) => lines)).toEqual([["7"]]);
  });

  test("a marking is inside its place only if it fits", () => {
    expect(sceneOf(NET).nodes[0].inside).toBe("");
    expect(sceneOf(NET, { marking: new Map([["A", 12]]) }).nodes[0].inside).toBe("12");
  });
});

test("an arc into a subnet ends at the coarse node outside, and at a border node inside", () => {
  const inner = coarsen(TANK, [transition("Pulse")]);
  const { net } = coarsen(inner.net, inner.elements);
  const [deep, shallow] = net.subnets;
  const pulse = (page) => sceneOf(net, { page }).arcs.find(({ arc }) => arc.transition === "Pulse");
  expect([undefined, shallow.id, deep.id].map((page) => pulse(page).source.node.name)).toEqual([
    shallow.name,
    deep.name,
    "Pulse",
  ]);
  expect(pulse(deep.id).target.border).toBe(true);
  expect(titles(sceneOf(net, { page: deep.id }).nodes)).toEqual([
    "scheduled transition Pulse",
    "continuous place Water_tank",
  ]);
});

test("a place's title tells its marking", () => {
  const net = drawn("spn [n] { places: A = 12; B = 0; }");
  expect(titles(sceneOf(net).nodes)).toEqual(["discrete place A, marking 12", "discrete place B"]);
});

test("a move makes anew only the node and its arcs", () => {
  const builder = new SceneBuilder();
  const before = new Set(itemsOf(builder.build(TANK, {})));
  const after = itemsOf(builder.build(move(TANK, [transition("Pulse")], { x: 1, y: 0 }), {}));
  expect(after.filter((item) => !before.has(item)).map(({ key }) => key)).toEqual([
    "arc output Water_tank Pulse",
    "transition 0 Pulse",
  ]);
});

test("the SVG is well formed whatever the net's texts and colours hold", () => {
  const hostile = '</text><script>"&\u0001';
  const net = updateGraphics({ ...TANK, name: hostile, notes: [{ x: 0, y: 0, text: hostile }] }, [place("On")], () => ({
    pen: '"/><script/>',
  }));
  const names = (element) => [element.name, ...element.children.flatMap(names)];
  const svg = parseXml(netToSvg(net));
  expect(names(svg)).not.toContain("script");
  expect(svg.children[0].text).toBe('</text><script>"&');
});
