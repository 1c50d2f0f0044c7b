import { readFileSync } from "node:fs";
import { MOST_SEARCHED_IN_ORDER } from "../../src/engine/simulate/jumps/selector.ts";
import { readAndl } from "../../src/formats/andl/read.ts";

/** A hybrid net from the ANDL text of its parts. Places are listed under `tokens` and `amounts`. */
export function hybrid({
  constants = "",
  functions = "",
  tokens = "",
  amounts = "",
  observers = "",
  constraints = "",
  ...transitions
}) {
  const kinds = Object.entries(transitions).map(([kind, text]) => `${kind}:\n${text}`);
  return readAndl(`hpn [test] {
    constants: ${constants}
    functions: ${functions}
    places: discrete: ${tokens} continuous: ${amounts}
    observers: ${observers}
    ${constraints && `constraints: ${constraints}`}
    transitions: ${kinds.join("\n")}
  }`).net;
}

export function example(name) {
  return readAndl(readFileSync(new URL(`../models/${name}`, import.meta.url), "utf8")).net;
}

/** With transitions that never fire, so that the methods for large nets run it. */
export function enlarged(net) {
  const idle = Array.from({ length: MOST_SEARCHED_IN_ORDER + 1 }, (_, i) => ({
    name: `idle_${i}`,
    kind: "stochastic",
    rates: ["0"],
  }));
  return { ...net, transitions: [...net.transitions, ...idle] };
}
