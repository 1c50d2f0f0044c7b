import type { Transition } from "../../engine/net/net.ts";
import { child, children, type XmlElement } from "../xml.ts";
import { essentialText, labelError, labelOrAttribute, toolPart, truthOf } from "./labels.ts";
import { asNumber } from "./named-numbers.ts";
import type { Skeleton, Tokens } from "./tokens.ts";

export type Timing = Pick<Transition, "kind" | "rates">;

const UNKNOWN_DELAY = "These transitions' delay distributions became MassAction(1)";

function propertiesOf(transition: XmlElement): Map<string | undefined, string> {
  const properties = children(toolPart(transition, "StochasticPetriNet"), "property");
  return new Map(properties.map(({ attributes, text }) => [attributes.get("key"), text]));
}

/** Timing as ProM, PM4Py, PIPE and TAPAAL write it. */
export class Timings {
  /** TAPAAL writes a distribution on every transition, also where the net has none. */
  private readonly usesDistributions: boolean;
  /** Those whose delay we cannot represent. */
  private readonly delayed = new Set<XmlElement>();
  /** Of the transitions that can compete in no time. */
  private readonly priorities: { node: XmlElement; name: string; priority: number }[] = [];

  constructor(
    root: XmlElement,
    private readonly net: Skeleton,
    private readonly tokens: Tokens,
  ) {
    const feature = child(root, "feature");
    this.usesDistributions = !feature || feature.attributes.get("isStochastic") === "true";
  }

  /** `degrees` are those of the transition's input arcs. Undefined if it has no timing that we can use. */
  of(node: XmlElement, name: string, degrees: readonly string[]): Timing | undefined {
    const timing = this.ofProm(node, name) ?? this.ofPipe(node, name, degrees) ?? this.ofTapaal(node, name);
    if (timing ? timing.kind === "immediate" : !this.delayed.has(node)) {
      const priority = Number(propertiesOf(node).get("priority") ?? labelOrAttribute(node, "priority") ?? 1);
      this.priorities.push({ node, name, priority });
    }
    if (timing?.kind !== "immediate" && truthOf(node, "urgent"))
      this.net.losses.add(node, "Urgency was left out", name);
    return timing;
  }

  /** Call it after the last transition. */
  reportPriorities(): void {
    if (new Set(this.priorities.map(({ priority }) => priority)).size < 2) return;
    for (const { node, name } of this.priorities) this.net.losses.add(node, "Priorities were left out", name);
  }

  private unknown(node: XmlElement, name: string, what: string): undefined {
    this.delayed.add(node);
    this.net.losses.add(node, UNKNOWN_DELAY, `${name} (${what})`);
  }

  private ofProm(node: XmlElement, name: string): Timing | undefined {
    const properties = propertiesOf(node);
    const distribution = properties.get("distributionType")?.toLowerCase();
    if (!distribution) return undefined;
    const parameter = asNumber(properties.get("distributionParameters"));
    if (distribution === "exponential" && parameter) return { kind: "stochastic", rates: [parameter] };
    if (distribution === "deterministic" && parameter) return { kind: "deterministic", rates: [parameter] };
    if (distribution !== "immediate") return this.unknown(node, name, distribution);
    return this.immediate(node, name, properties.get("weight"));
  }

  private immediate(node: XmlElement, name: string, written: string | undefined): Timing {
    const weight = written ? this.net.numbers.numberOf(written) : "1";
    if (!weight) this.net.losses.add(node, "Weights that are not numbers became 1", `${name} (${written})`);
    return { kind: "immediate", rates: [weight ?? "1"] };
  }

  private ofPipe(node: XmlElement, name: string, degrees: readonly string[]): Timing | undefined {
    const [timed, written] = [truthOf(node, "timed"), child(node, "rate") && essentialText(node, "rate")];
    if (timed === undefined) return written ? this.unknown(node, name, "a <rate> without <timed>") : undefined;
    const { numbers } = this.net;
    const definition = toolPart(node, "PIPE")?.attributes.get("rateDefinition");
    const text = numbers.meaningOf(definition ?? written ?? "") ?? written ?? "1";
    const rate = numbers.numberOf(definition ?? text) ?? asNumber(text) ?? this.tokens.formula?.(text, name);
    if (!rate) return this.unknown(node, name, `the rate "${text}"`);
    if (!timed) return { kind: "immediate", rates: [rate] };
    if (!truthOf(node, "infiniteServer") || degrees.length === 0) return { kind: "stochastic", rates: [rate] };
    // Each set of tokens that could fire the transition has a clock of its own.
    const servers = degrees.length === 1 ? degrees[0] : `min(${degrees.join(", ")})`;
    return { kind: "stochastic", rates: [`${/^[\w.]+$/.test(rate) ? rate : `(${rate})`}*${servers}`] };
  }

  private ofTapaal(node: XmlElement, name: string): Timing | undefined {
    const { attributes } = node;
    const distribution = attributes.get("distribution");
    if (distribution === undefined) {
      const stray = ["rate", "value"].find((attribute) => attributes.has(attribute));
      return stray ? this.unknown(node, name, `a ${stray} without a distribution`) : undefined;
    }
    if (!this.usesDistributions) return undefined;
    if (distribution !== "constant" && distribution !== "exponential") return this.unknown(node, name, distribution);
    const label = distribution === "constant" ? "value" : "rate";
    const parameter = this.net.numbers.numberOf(attributes.get(label));
    if (!parameter) throw labelError(node, label, `is "${attributes.get(label) ?? ""}", but must be a number`);
    if (distribution === "exponential") return { kind: "stochastic", rates: [parameter] };
    const weight = attributes.get("weight");
    if (Number(parameter) === 0) return this.immediate(node, name, weight);
    if (Number(weight ?? 1) !== 1)
      this.net.losses.add(node, "Weights among delays that end together were left out", name);
    return { kind: "deterministic", rates: [parameter] };
  }
}
