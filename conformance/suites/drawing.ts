import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Point } from "../../src/engine/net/graphics.ts";
import { decodeText } from "../../src/formats/decode.ts";
import { readModel } from "../../src/formats/read.ts";
import { children, parseXml } from "../../src/formats/xml.ts";
import { distance } from "../../src/views/net/geometry.ts";
import { needsLayout, withLayout } from "../../src/views/net/layout.ts";
import { sceneOf } from "../../src/views/net/scene.ts";
import type { Case } from "../case.ts";

/** The lines that Snoopy stored for its arcs, with their ends on the nodes' outlines. */
function storedLines(bytes: Uint8Array): Point[][] {
  const graphics = children(parseXml(decodeText(bytes)), "edgeclasses", "edgeclass")
    .flatMap((edges) => children(edges, "edge"))
    .flatMap((edge) => children(edge, "graphics", "graphic"));
  return graphics.map((graphic) =>
    children(graphic, "points", "point").map(({ attributes }) => ({
      x: Number(attributes.get("x") ?? 0),
      y: Number(attributes.get("y") ?? 0),
    })),
  );
}

async function check(bytes: Uint8Array): Promise<string | undefined> {
  const { net } = readModel(bytes);
  const { nodes, arcs } = sceneOf(await withLayout(net));
  assert.equal(arcs.length, net.arcs.length);
  assert.equal(new Set(nodes.map(({ x, y }) => `${x} ${y}`)).size, nodes.length, "nodes lie on each other");
  if (needsLayout(net)) return "laid out, since its nodes lie in a heap";
  const lines = storedLines(bytes);
  // Arcs that Snoopy draws on top of each other are bowed apart here, and so left out.
  for (const { points, source, target, title } of arcs.filter(({ lane }) => lane === 0)) {
    const gaps = lines
      .filter((line) => line.length === points.length)
      .map((line) => Math.max(...line.map((point, i) => distance(point, points[i]))));
    // Snoopy ends a line on the square around a circle, and files with large nodes were made by other programs.
    const size = Math.max(source.width, target.width);
    const allowed = target.scale > 1 ? size : ((Math.SQRT2 - 1) * size) / 2 + 1;
    assert.ok(Math.min(...gaps) <= allowed, `${title} is ${Math.min(...gaps).toFixed(1)} from where Snoopy drew it`);
  }
  return undefined;
}

export function cases(data: string): Case[] {
  const folder = join(data, "models", "snoopy");
  return readdirSync(folder).map((name) => ({ name, check: () => check(readFileSync(join(folder, name))) }));
}
