import { readFileSync } from "node:fs";
import { readAndl } from "../../src/formats/andl/read.ts";

/** The net of an ANDL text, with its nodes in two rows. */
export function drawn(text) {
  const { net } = readAndl(text);
  const inRow = (y) => (node, i) => ({ ...node, graphics: [{ x: 100 * i, y }] });
  return { ...net, places: net.places.map(inRow(0)), transitions: net.transitions.map(inRow(100)) };
}

export const model = (name) => drawn(readFileSync(new URL(`../models/${name}`, import.meta.url), "utf8"));

export const place = (name, copy = 0) => ({ type: "place", name, copy });
export const transition = (name, copy = 0) => ({ type: "transition", name, copy });
export const arc = (kind, place, transition) => ({ type: "arc", kind, place, transition });
export const named = (list, name) => list.find((item) => item.name === name);
