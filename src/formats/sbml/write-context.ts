import { lossOf } from "../../engine/convert/losses.ts";
import { add, apply, neg, sum } from "../../engine/expr/algebra.ts";
import { type Expr, named, number, TIME, ZERO } from "../../engine/expr/expr.ts";
import { parseFormula, parseRate } from "../../engine/expr/parse.ts";
import { type KineticArc, type Regime, ratePatterns } from "../../engine/net/kinetics.ts";
import type { ArcKind, Constant, Net, Place, Transition } from "../../engine/net/net.ts";
import { isWeighted } from "../../engine/net/rules.ts";
import { Scope } from "../../engine/net/scope.ts";
import { type Problem, type Subject, within } from "../../engine/problem.ts";
import { Names } from "./names.ts";

/** An arc whose formulas are over SBML ids. */
export interface Link extends KineticArc {
  readonly place: string;
  readonly node: Place;
}

/** A transition whose formulas are over SBML ids. */
export interface Step {
  readonly node: Transition;
  readonly id: string;
  readonly links: readonly Link[];
  readonly condition?: Expr;
  /** The rate, weight, delay or schedule, as it is when the transition runs in this regime. */
  readonly parts: (runAs: Regime) => Expr[];
}

export const flows = ({ kind }: Transition): boolean => kind === "stochastic" || kind === "continuous";

/** What the parts of the writer share: the ids, the resolved formulas of an uncoloured net, and the losses. */
export class WriteContext {
  readonly net: Net;
  readonly ids: Names;
  readonly losses: Problem[] = [];
  readonly steps: readonly Step[];
  readonly #scope: Scope;

  /** It is the `Main` values and rates that are written. */
  constructor(net: Net) {
    this.net = net;
    const names = [...net.places, ...net.transitions, ...net.constants, ...net.observers].map(({ name }) => name);
    this.ids = new Names(names, (name) => /^[A-Za-z_]\w*$/.test(name));
    // Observers keep their names in formulas, as constants do.
    const standIns = net.observers.map(({ name }): Constant => ({ name, type: "double", group: "", values: [] }));
    const constants = [...net.constants, ...standIns];
    const id = (declared: { name: string }) => named(this.ids.of(declared.name));
    this.#scope = new Scope(
      { ...net, constants, observers: [] },
      {
        constant: (index) => id(constants[index]),
        place: (index) => id(net.places[index]),
        transition: (index) => (flows(net.transitions[index]) ? id(net.transitions[index]) : ZERO),
        time: TIME,
        interval: [ZERO, number(Number.POSITIVE_INFINITY)],
      },
    );
    this.steps = this.#resolveTransitions();
  }

  resolve(formula: string, subject: Subject, field: string): Expr {
    return within(subject, field, () => this.#scope.resolve(parseFormula(formula)));
  }

  /** Reports a loss, if any element suffers it. */
  lose(message: string, elements: Parameters<typeof lossOf>[1]): void {
    this.losses.push(...lossOf(message, elements));
  }

  #resolveTransitions(): Step[] {
    const places = new Map(this.net.places.map((place) => [place.name, place]));
    const linksOf = new Map(this.net.transitions.map(({ name }) => [name, [] as Link[]]));
    for (const arc of this.net.arcs) {
      const [node, place] = [places.get(arc.place) as Place, this.ids.of(arc.place)];
      const weight = isWeighted(arc.kind) ? this.resolve(arc.weight, { type: "arc", ...arc }, "weight") : ZERO;
      linksOf.get(arc.transition)?.push({ kind: arc.kind, place, node, marking: named(place), weight });
    }
    return this.net.transitions.map((node) => {
      const subject = { type: "transition", name: node.name } as const;
      const links = linksOf.get(node.name) ?? [];
      const drawn = node.kind === "continuous" ? "continuous" : "stochastic";
      const parts = (runAs: Regime) =>
        within(subject, "rates", () => {
          const patterns = ratePatterns({ arcs: links, drawn, runAs });
          return parseRate(node.rates[0])[0].parts.map((part) => this.#scope.resolve(part, patterns));
        });
      const condition = node.condition?.trim() ? this.resolve(node.condition, subject, "condition") : undefined;
      return { node, id: this.ids.of(node.name), links, condition, parts };
    });
  }
}

/** What an arc asks of its place before a discrete firing. */
export function testOf({ kind, marking, weight }: Link): Expr | undefined {
  if (kind === "read" || kind === "input") return apply("ge", marking, weight);
  if (kind === "inhibitor") return apply("lt", marking, weight);
  return kind === "equal" ? apply("eq", marking, weight) : undefined;
}

/** For each place that a firing changes, what it takes and gives, the net change, and the marking afterwards. */
export function effectsOf({ links }: Step) {
  const changing = links.filter(({ kind }) => kind === "input" || kind === "output" || kind === "reset");
  return [...new Map(changing.map(({ place, node }) => [place, node]))].map(([place, node]) => {
    const of = (wanted: ArcKind) => changing.filter((link) => link.place === place && link.kind === wanted);
    const total = (kind: ArcKind) => sum(of(kind).map(({ weight }) => weight));
    const reset = of("reset").length > 0;
    const [takes, gives] = [reset ? named(place) : total("input"), total("output")];
    const change = add(gives, neg(takes));
    return { place, node, takes, gives, change, after: reset ? gives : add(named(place), change) };
  });
}
