import { readFileSync } from "node:fs";
import { readAndl } from "../../src/formats/andl/read.ts";

/** A hybrid net from the ANDL text of its parts. Places are listed under `tokens` and `amounts`. */
export function hybrid({ constants = "", functions = "", tokens = "", amounts = "", observers = "", ...transitions }) {
  const kinds = Object.entries(transitions).map(([kind, text]) => `${kind}:\n${text}`);
  return readAndl(`hpn [test] {
    constants: ${constants}
    functions: ${functions}
    places: discrete: ${tokens} continuous: ${amounts}
    observers: ${observers}
    transitions: ${kinds.join("\n")}
  }`).net;
}

export function example(name) {
  return readAndl(readFileSync(new URL(`../models/${name}`, import.meta.url), "utf8")).net;
}
