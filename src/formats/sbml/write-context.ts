import { lossOf } from "../../engine/convert/losses.ts";
import { patternUsers } from "../../engine/convert/pattern-users.ts";
import { writable } from "../../engine/convert/written-size.ts";
import { add, apply, neg, sum } from "../../engine/expr/algebra.ts";
import type { Builtin } from "../../engine/expr/builtins.ts";
import { type Expr, number, TIME, ZERO } from "../../engine/expr/expr.ts";
import { parseFormula, parseRate } from "../../engine/expr/parse.ts";
import { type KineticArc, type Regime, ratePatterns } from "../../engine/net/kinetics.ts";
import type { ArcKind, Constant, Net, NetFunction, Place, Transition } from "../../engine/net/net.ts";
import { namesOf } from "../../engine/net/net.ts";
import { isUpdate, isWeighted } from "../../engine/net/rules.ts";
import { type Meanings, Scope } from "../../engine/net/scope.ts";
import { describeSubject, InputError, type Problem, type Subject, within } from "../../engine/problem.ts";
import type { Names } from "./names.ts";
import { hasCall, isWrittenDraw } from "./operators.ts";
import { writeModelUnits } from "./units.ts";
import { FunctionDefinitions, SBML_CALLS } from "./write-functions.ts";
import { type Described, Marker } from "./write-marks.ts";
import { Symbols } from "./write-symbols.ts";

/** An arc whose formulas are over SBML ids. */
export interface Link extends KineticArc {
  readonly place: string;
  readonly node: Place;
  /** Its weight is drawn at each firing. */
  readonly draws: boolean;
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
  readonly symbols: Symbols;
  readonly ids: Names;
  /** The element that each id is written for. */
  readonly elements = new Map<string, Described>();
  readonly marker: Marker;
  /** The model's attributes that name a unit. */
  readonly modelUnits: Readonly<Record<string, string | undefined>>;
  /** Only Version 1 has fast reactions. */
  readonly version: 1 | 2;
  readonly losses: Problem[] = [];
  readonly steps: readonly Step[];
  readonly functions: FunctionDefinitions;
  /** Those that call a rate pattern, and so have to be written out in each rate. */
  readonly inlined: readonly NetFunction[];
  /** It knows only the inlined functions. */
  readonly #scope: Scope;
  readonly #expandingScope: Scope;

  /** It is the `Main` values and rates that are written. */
  constructor(
    net: Net,
    readonly asImported: boolean,
  ) {
    this.net = net;
    this.symbols = new Symbols(net, asImported);
    this.ids = this.symbols.ids;
    for (const element of [...net.places, ...net.constants, ...net.observers]) {
      if (this.symbols.idOf(element.name) === this.ids.of(element.name))
        this.elements.set(this.ids.of(element.name), element);
    }
    this.marker = new Marker(net, new Map([...this.elements].map(([id, element]) => [element, id])));
    this.modelUnits = writeModelUnits(net, this.marker);
    this.version = net.transitions.some(({ fast }) => fast) ? 1 : 2;
    const users = patternUsers(net);
    const kept = net.functions.filter(({ name }) => !users.has(name));
    this.inlined = net.functions.filter(({ name }) => users.has(name));
    this.functions = new FunctionDefinitions(kept, this.ids, this.marker, () => this.#scope);
    // Observers keep their names in formulas, as constants do.
    const standIns = net.observers.map(({ name }): Constant => ({ name, type: "double", group: "", values: [] }));
    const constants = [...net.constants, ...standIns];
    const id = (declared: { name: string }) => this.symbols.valueOf(declared.name);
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
    const reactions = new Set(namesOf(this.net.transitions.filter(flows)));
    for (const arc of this.net.arcs) {
      const formula = this.symbols.weightOf(arc);
      if (formula === undefined) continue;
      const [node, place] = [places.get(arc.place) as Place, this.symbols.idOf(arc.place)];
      const subject = { type: "arc", ...arc } as const;
      const written = isWeighted(arc.kind) ? this.resolve(formula.trim() || "1", subject, "weight") : ZERO;
      const draws =
        hasCall(written) && hasCall(this.#expandingScope.resolve(parseFormula(formula), SBML_CALLS), isWrittenDraw);
      if (draws && reactions.has(arc.transition)) {
        throw new InputError(`${describeSubject(subject)}: SBML cannot draw a stoichiometry anew for each firing`, {
          subject,
        });
      }
      const marking = this.symbols.valueOf(arc.place);
      // A drawn input takes at most what is there.
      const weight = draws && arc.kind === "input" ? apply("min", written, marking) : written;
      linksOf.get(arc.transition)?.push({ kind: arc.kind, place, node, marking, weight, draws });
    }
    return this.net.transitions.map((node) => {
      const subject = { type: "transition", name: node.name } as const;
      const links = linksOf.get(node.name) ?? [];
      const drawn = node.kind === "continuous" ? "continuous" : "stochastic";
      const patternsIn = (runAs: Regime) => ratePatterns({ arcs: links, drawn, runAs });
      const written = () => parseRate(node.rates[0]?.trim() || "0")[0].parts;
      const parts = (runAs: Regime) =>
        within(subject, "rates", () => {
          const calls = new Overlay(patternsIn(runAs), this.functions.calls);
          return written().map((part) => writable(this.#scope.resolve(part, calls)));
        });
      const expandedRate = (runAs: Regime) =>
        within(subject, "rates", () =>
          this.#expandingScope.resolve(written()[0], new Overlay(patternsIn(runAs), SBML_CALLS)),
        );
      const condition = node.condition?.trim() ? this.resolve(node.condition, subject, "condition") : undefined;
      return { node, id: this.ids.of(node.name), links, condition, parts, expandedRate };
    });
  }
}

/** What an arc asks of its place before a discrete firing. */
export function testOf({ kind, marking, weight, draws }: Link): Expr | undefined {
  if (draws) return undefined;
  if (kind === "read" || kind === "input") return apply("ge", marking, weight);
  if (kind === "inhibitor") return apply("lt", marking, weight);
  return kind === "equal" ? apply("eq", marking, weight) : undefined;
}

/** For each place that a firing changes, what it takes and gives, the net change, and the marking afterwards. */
export function effectsOf({ links }: Step) {
  const byPlace = new Map<string, Link[]>();
  for (const link of links.filter(({ kind }) => isUpdate(kind))) {
    if (!byPlace.get(link.place)?.push(link)) byPlace.set(link.place, [link]);
  }
  return Array.from(byPlace, ([place, own]) => {
    const [{ node, marking }] = own;
    const of = (wanted: ArcKind) => own.filter((link) => link.kind === wanted);
    const total = (kind: ArcKind) => sum(of(kind).map(({ weight }) => weight));
    const isSet = of("reset").length + of("assign").length > 0;
    const [takes, gives] = [isSet ? marking : total("input"), add(total("assign"), total("output"))];
    const change = add(gives, neg(takes));
    return { place, node, takes, gives, change, isSet, after: isSet ? gives : add(marking, change) };
  });
}
