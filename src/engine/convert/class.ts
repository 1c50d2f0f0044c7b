import type { Net } from "../net/net.ts";
import type { Values } from "../net/values.ts";
import { toColoured } from "./coloured.ts";
import type { Converted } from "./losses.ts";
import { toContinuous, toStochastic } from "./one-regime.ts";
import { unfoldedNet } from "./unfolded.ts";

export const NET_CLASSES = ["spn", "cpn", "hpn", "colhpn"] as const;
export type NetClass = (typeof NET_CLASSES)[number];

/** The narrowest class that holds the net's kinds of node, colours aside. */
export function timingOf(net: Net): Exclude<NetClass, "colhpn"> {
  const nodes = [...net.places, ...net.transitions];
  if (nodes.every(({ kind }) => kind !== "continuous")) return "spn";
  return nodes.every(({ kind }) => kind === "continuous") ? "cpn" : "hpn";
}

/**
 * The net in another class. A coloured net is unfolded for an uncoloured class, and then has `values` as its `Main`
 * values; otherwise its sets stay as they are.
 */
export function convertClass(net: Net, target: NetClass, values: Values = {}): Converted {
  if (target === "colhpn") return toColoured(net);
  const unfolded = unfoldedNet(net, values);
  if (target === "hpn" || timingOf(unfolded.net) === target) return unfolded;
  const converted = (target === "spn" ? toStochastic : toContinuous)(unfolded.net);
  return { net: converted.net, losses: [...unfolded.losses, ...converted.losses] };
}
