import { lossOf } from "../../engine/convert/losses.ts";
import { patternUsers } from "../../engine/convert/pattern-users.ts";
import { writable } from "../../engine/convert/written-size.ts";
import { add, apply, neg, sum } from "../../engine/expr/algebra.ts";
import type { Builtin } from "../../engine/expr/builtins.ts";
import { type Expr, named, number, TIME, ZERO } from "../../engine/expr/expr.ts";
import { parseFormula, parseRate } from "../../engine/expr/parse.ts";
import { type KineticArc, type Regime, ratePatterns } from "../../engine/net/kinetics.ts";
import type { ArcKind, Constant, Net, NetFunction, Place, Transition } from "../../engine/net/net.ts";
import { isWeighted } from "../../engine/net/rules.ts";
import { type Meanings, Scope } from "../../engine/net/scope.ts";
import { type Problem, type Subject, within } from "../../engine/problem.ts";
import { isSbmlId, Names } from "./names.ts";
import { FunctionDefinitions } from "./write-functions.ts";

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
  /** The rate with its functions written out, for reasoning about it. */
  readonly expandedRate: (runAs: Regime) => Expr;
}

export const flows = ({ kind }: Transition): boolean => kind === "stochastic" || kind === "continuous";

/** A transition's patterns under the net's functions, which are not copied for each transition. */
class Overlay extends Map<string, Builtin> {
  constructor(
    patterns: ReadonlyMap<string, Builtin>,
    private readonly functions: ReadonlyMap<string, Builtin>,
  ) {
    super(patterns);
  }

  override get(name: string): Builtin | undefined {
    return this.functions.get(name) ?? super.get(name);
  }
}

/** What the parts of the writer share: the ids, the resolved formulas of an uncoloured net, and the losses. */
export class WriteContext {
  readonly net: Net;
  readonly ids: Names;
  readonly losses: Problem[] = [];
  readonly steps: readonly Step[];
  readonly functions: FunctionDefinitions;
  /** Those that call a rate pattern, and so have to be written out in each rate. */
  readonly inlined: readonly NetFunction[];
  /** It knows only the inlined functions. */
  readonly #scope: Scope;
  readonly #expandingScope: Scope;

  /** It is the `Main` values and rates that are written. */
  constructor(net: Net) {
    this.net = net;
    const declared = [...net.places, ...net.transitions, ...net.constants, ...net.observers, ...net.functions];
    this.ids = new Names(
      declared.map(({ name }) => name),
      isSbmlId,
    );
    const users = patternUsers(net);
    const kept = net.functions.filter(({ name }) => !users.has(name));
    this.inlined = net.functions.filter(({ name }) => users.has(name));
    this.functions = new FunctionDefinitions(kept, this.ids, () => this.#scope);
    // Observers keep their names in formulas, as constants do.
    const standIns = net.observers.map(({ name }): Constant => ({ name, type: "double", group: "", values: [] }));
    const constants = [...net.constants, ...standIns];
    const id = (declared: { name: string }) => named(this.ids.of(declared.name));
    const meanings: Meanings = {
      constant: (index) => id(constants[index]),
      place: (index) => id(net.places[index]),
      transition: (index) => (flows(net.transitions[index]) ? id(net.transitions[index]) : ZERO),
      time: TIME,
      interval: [ZERO, number(Number.POSITIVE_INFINITY)],
      // A function without parameters may be called without brackets.
      other: (name) => this.functions.calls.get(name)?.expand([]),
    };
    this.#scope = new Scope({ ...net, constants, observers: [], functions: this.inlined }, meanings);
    this.#expandingScope = new Scope({ ...net, constants, observers: [] }, meanings);
    for (const definition of kept) this.functions.define(definition);
    this.steps = this.#resolveTransitions();
  }

  resolve(formula: string, subject: Subject, field: string): Expr {
    return within(subject, field, () => writable(this.#scope.resolve(parseFormula(formula), this.functions.calls)));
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
      const patternsIn = (runAs: Regime) => ratePatterns({ arcs: links, drawn, runAs });
      const written = () => parseRate(node.rates[0])[0].parts;
      const parts = (runAs: Regime) =>
        within(subject, "rates", () => {
          const calls = new Overlay(patternsIn(runAs), this.functions.calls);
          return written().map((part) => writable(this.#scope.resolve(part, calls)));
        });
      const expandedRate = (runAs: Regime) =>
        within(subject, "rates", () => this.#expandingScope.resolve(written()[0], patternsIn(runAs)));
      const condition = node.condition?.trim() ? this.resolve(node.condition, subject, "condition") : undefined;
      return { node, id: this.ids.of(node.name), links, condition, parts, expandedRate };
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
  const byPlace = new Map<string, Link[]>();
  for (const link of links.filter(({ kind }) => kind === "input" || kind === "output" || kind === "reset")) {
    if (!byPlace.get(link.place)?.push(link)) byPlace.set(link.place, [link]);
  }
  return Array.from(byPlace, ([place, own]) => {
    const [{ node }] = own;
    const of = (wanted: ArcKind) => own.filter((link) => link.kind === wanted);
    const total = (kind: ArcKind) => sum(of(kind).map(({ weight }) => weight));
    const reset = of("reset").length > 0;
    const [takes, gives] = [reset ? named(place) : total("input"), total("output")];
    const change = add(gives, neg(takes));
    return { place, node, takes, gives, change, after: reset ? gives : add(named(place), change) };
  });
}
