import { describeSubject } from "../../engine/problem.ts";
import { child, children, type XmlElement } from "../xml.ts";
import { essentialText, labelOf, labelOrAttribute, labelText, TOOL, toolPart } from "./labels.ts";
import { ageInterval } from "./tapaal.ts";
import type { Skeleton, Tokens } from "./tokens.ts";

/** Their parts are read, or say nothing about how the net behaves. */
const KNOWN_TOOLS = new Set([TOOL, "StochasticPetriNet", "PIPE", "ProM", "WoPeD", "nupn", "org.pnml.tool"]);
const ASIDES = /^(labels|query|queries|stategroup)$/;

const isOtherThan = (text: string | undefined, ...neutral: number[]) => !!text && !neutral.includes(Number(text));

/** Reports the labels that we know, and that a net cannot hold. */
export function reportLosses(root: XmlElement, net: Skeleton, { guard, colours }: Tokens): void {
  const { places, transitions, links, losses } = net;
  const report = (
    nodes: Iterable<readonly [XmlElement, string]>,
    message: string,
    test: (node: XmlElement) => unknown,
  ) => {
    for (const [node, name] of nodes) if (test(node)) losses.add(node, message, name);
  };
  for (const [node, name] of [...places, ...transitions]) {
    if (labelOf(node) === name) continue;
    const message = "Labels that are not distinct names were changed, and kept as comments";
    losses.add(node, message, `"${labelOf(node)}" is ${name}`);
  }
  const arcs = links.map((link) => [link.element, describeSubject({ type: "arc", ...link })] as const);
  const woped = (node: XmlElement, name: string) => child(toolPart(node, "WoPeD"), name)?.text;

  report(places, "Place capacities were left out", (node) => isOtherThan(essentialText(node, "capacity"), 0));
  report(
    places,
    "Types of place that have no <structure> were left out",
    (node) => !colours && labelText(node, "type"),
  );
  report(places, "Limits on the age of tokens were left out", (node) => {
    return child(node, "colorinvariant") ?? !/^<\s*(inf|∞)$/.test(essentialText(node, "invariant") ?? "<inf");
  });
  report(arcs, "Tokens have no age, so the intervals on these arcs were left out", (arc) => {
    return child(arc, "colorinterval") ?? !/^\[0,(inf|∞)\)$/.test(ageInterval(arc) ?? "[0,inf)");
  });
  report(transitions, "Guards on data were left out", (node) => {
    return node.attributes.has("guard") || child(node, "guard") || (!guard && child(node, "condition"));
  });
  report(transitions, "Time intervals were left out", (node) => child(node, "delay"));
  report(transitions, "The players of a game were left out", (node) =>
    isOtherThan(labelOrAttribute(node, "player"), 0),
  );
  report(transitions, "WoPeD's service times were left out", (node) => isOtherThan(woped(node, "time"), 0));
  report(arcs, "WoPeD's probabilities were left out", (arc) => isOtherThan(woped(arc, "probability"), 0, 1));

  const byId = new Map([...places].map(([node, name]) => [node.attributes.get("id"), name]));
  for (const entry of children(net.element, "finalmarkings", "marking", "place")) {
    const name = byId.get(entry.attributes.get("idref"));
    if (name && Number(child(entry, "text")?.text) > 0) losses.add(entry, "Final markings were left out", name);
  }

  const pending = [root];
  for (const { children } of pending) {
    for (const part of children) {
      const tool = part.attributes.get("tool") ?? "one without a name";
      if (ASIDES.test(part.name)) losses.add(part, "Left out, with no effect on results", `<${part.name}>`);
      else if (part.name !== "toolspecific") pending.push(part);
      else if (!KNOWN_TOOLS.has(tool)) losses.add(part, "The <toolspecific> parts of these tools were not read", tool);
    }
  }
}
