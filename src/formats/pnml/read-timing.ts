import { lossOf } from "../../engine/convert/losses.ts";
import type { Transition } from "../../engine/net/net.ts";
import type { Problem } from "../../engine/problem.ts";
import { children, type XmlElement } from "../xml.ts";
import { labelText, toolPart } from "./labels.ts";

type Timing = Pick<Transition, "kind" | "rates">;

const asNumber = (text: string | undefined): string | undefined => (text && Number(text) >= 0 ? text : undefined);

function propertiesOf(transition: XmlElement): Map<string | undefined, string> {
  const properties = children(toolPart(transition, "StochasticPetriNet"), "property");
  return new Map(properties.map(({ attributes, text }) => [attributes.get("key"), text]));
}

/** Timing as ProM, PM4Py and PIPE write it. A string names a distribution that we do not have. */
export function timingOf(transition: XmlElement): Timing | string | undefined {
  const properties = propertiesOf(transition);
  const distribution = properties.get("distributionType");
  const parameter = asNumber(properties.get("distributionParameters"));
  if (distribution === "IMMEDIATE") return { kind: "immediate", rates: [asNumber(properties.get("weight")) ?? "1"] };
  if (distribution === "EXPONENTIAL" && parameter) return { kind: "stochastic", rates: [parameter] };
  if (distribution === "DETERMINISTIC" && parameter) return { kind: "deterministic", rates: [parameter] };
  if (distribution) return distribution.toLowerCase();
  const [timed, rate] = [labelText(transition, "timed"), asNumber(labelText(transition, "rate"))];
  if (timed === undefined) return undefined;
  if (!rate) return "marking-dependent";
  if (timed !== "true") return { kind: "immediate", rates: [rate] };
  return {
    kind: "stochastic",
    rates: [labelText(transition, "infiniteServer") === "true" ? `MassAction(${rate})` : rate],
  };
}

export function timingLosses(transitions: ReadonlyMap<XmlElement, string>): Problem[] {
  const all = [...transitions].map(([element, name]) => ({
    name,
    timing: timingOf(element),
    priority: propertiesOf(element).get("priority") ?? labelText(element, "priority") ?? "1",
    isTimeInterval: element.children.some((part) => part.name === "delay"),
  }));
  const immediate = all.filter(({ timing }) => typeof timing === "object" && timing.kind === "immediate");
  const foreign = all.flatMap(({ name, timing }) => (typeof timing === "string" ? [`${name} (${timing})`] : []));
  return [
    ...lossOf("These transitions' delay distributions became MassAction(1)", foreign),
    ...lossOf(
      "Time intervals were left out",
      all.filter(({ isTimeInterval }) => isTimeInterval),
    ),
    ...lossOf(
      "Priorities among immediate transitions were left out",
      new Set(immediate.map(({ priority }) => priority)).size > 1 ? immediate : [],
    ),
  ];
}
