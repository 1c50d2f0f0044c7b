import { namesIn } from "../../engine/convert/symbolic.ts";
import { add, apply } from "../../engine/expr/algebra.ts";
import { BUILTINS, TIME_NAMES } from "../../engine/expr/builtins.ts";
import { type Expr, number, ONE, rewrite, visit, ZERO } from "../../engine/expr/expr.ts";
import { printFormula } from "../../engine/expr/print.ts";
import type {
  Arc,
  ArcKind,
  Constant,
  Description,
  EventOptions,
  Net,
  NetFunction,
  Observer,
  Place,
  Transition,
} from "../../engine/net/net.ts";
import { nameProblem } from "../../engine/net/rules.ts";
import { InputError } from "../../engine/problem.ts";
import { withCommas } from "../../engine/wording.ts";
import { withoutBlanks } from "./markup.ts";
import { DELAY, isDraw } from "./operators.ts";

type DraftPlace = Omit<Place, "marking"> & { readonly marking: Expr };
type DraftTransition = Omit<Transition, "rates" | "condition" | "event"> & {
  /** An event may have no delay. */
  readonly rate?: Expr;
  readonly condition?: Expr;
  readonly event?: DraftOptions;
};
type DraftOptions = Omit<EventOptions, "priority"> & { readonly priority?: Expr };
type DraftArc = Omit<Arc, "weight"> & { readonly weight: Expr };
type DraftConstant = Omit<Constant, "values" | "type"> & { readonly value: Expr };
type DraftObserver = Omit<Observer, "formula"> & { readonly formula: Expr };
type DraftFunction = Omit<NetFunction, "body"> & { readonly body: Expr };

export function substitute(body: Expr, parameters: readonly string[], args: readonly Expr[]): Expr {
  return rewrite(body, (expr) => (expr.kind === "name" ? args[parameters.indexOf(expr.name)] : undefined));
}

/** A declared name hides a built-in one, and imported formulas may need these. */
const RESERVED = ["Infinity", "NaN", TIME_NAMES.at(-1)];

/** Functions that each call the next one twice would otherwise never be done. */
const MAX_EXPANSIONS = 200_000;

export const usableInNet = (name: string): boolean => !RESERVED.includes(name) && nameProblem(name) === undefined;

/** A net under construction, whose formulas are still trees. */
export class Draft {
  readonly places = new Map<string, DraftPlace>();
  readonly transitions = new Map<string, DraftTransition>();
  readonly constants = new Map<string, DraftConstant>();
  readonly observers = new Map<string, DraftObserver>();
  readonly functions = new Map<string, DraftFunction>();
  readonly constraints = new Map<string, Expr>();
  readonly descriptions = new Map<string, Description>();
  /** The subnet of each node that is in one. */
  readonly pages = new Map<string, number>();
  readonly #arcs = new Map<string, DraftArc>();
  readonly #initialValues = new Map<string, Expr>();
  #expansions = 0;

  addPlace = (place: DraftPlace) => this.places.set(place.name, place);
  addTransition = (transition: DraftTransition) => this.transitions.set(transition.name, transition);
  addObserver = (observer: DraftObserver) => this.observers.set(observer.name, observer);
  addEvent = ({
    name,
    condition,
    rate,
    ...event
  }: Pick<DraftTransition, "name" | "condition" | "rate"> & DraftOptions) =>
    this.addTransition({ name, kind: "event", condition, rate, event });

  /** The weights of repeated arcs add up. */
  connect(kind: ArcKind, place: string, transition: string, weight: Expr = ONE): void {
    const key = `${kind} ${place} ${transition}`;
    const earlier = this.#arcs.get(key)?.weight;
    this.#arcs.set(key, { kind, place, transition, weight: earlier ? add(earlier, weight) : weight });
  }

  /** Draws a modifier arc from each of these places that is not a pre-place yet. */
  showInfluence(places: Iterable<string>, transition: string): void {
    for (const place of places) {
      const drawn = ["input", "read", "inhibitor", "modifier"].some((kind) =>
        this.#arcs.has(`${kind} ${place} ${transition}`),
      );
      if (!drawn) this.connect("modifier", place, transition);
    }
  }

  markSigned(name: string): void {
    const place = this.places.get(name);
    if (place) this.addPlace({ ...place, signed: true });
  }

  /** Also through observers and transitions' rates. */
  placesRead(exprs: Expr | readonly Expr[]): string[] {
    const names = namesIn(exprs);
    for (const name of names) for (const inner of namesIn(this.#definition(name) ?? [])) names.add(inner);
    return [...names].filter((name) => this.places.has(name));
  }

  /** Whether a formula makes such a call, also within the functions that it calls. */
  calls(formula: Expr, matches: (call: Expr & { kind: "call" }) => boolean): boolean {
    let found = false;
    const bodies = new Set([formula]);
    for (const body of bodies) {
      visit(body, (expr) => {
        if (expr.kind !== "call") return;
        found ||= matches(expr);
        bodies.add(this.functions.get(expr.name)?.body ?? formula);
      });
    }
    return found;
  }

  /** Puts the body in place of the outermost call. */
  expandCall(expr: Expr): Expr {
    const called = expr.kind === "call" && this.functions.get(expr.name);
    if (called && ++this.#expansions > MAX_EXPANSIONS) {
      const limit = withCommas(MAX_EXPANSIONS);
      throw new InputError(`With its functions written out, the model makes over ${limit} calls, some to ${expr.name}`);
    }
    return called ? substitute(called.body, called.parameters, expr.args) : expr;
  }

  /** Not a number if the definitions are circular, which the net's own checks report. */
  initialValue(formula: Expr): number {
    const value = rewrite(formula, (expr) => {
      if (expr.kind === "op") return apply(expr.op, ...expr.args);
      if (expr.kind === "call") {
        // What is drawn is taken to be an ordinary amount.
        if (isDraw(expr) || expr.name === DELAY) return isDraw(expr) ? ONE : expr.args[0];
        return BUILTINS.get(expr.name)?.expand(expr.args) ?? number(this.initialValue(this.expandCall(expr)));
      }
      if (expr.kind !== "name") return expr.kind === "ref" ? ZERO : expr;
      const { name } = expr;
      if (!this.#initialValues.has(name)) {
        this.#initialValues.set(name, number(Number.NaN));
        const definition = this.places.get(name)?.marking ?? this.constants.get(name)?.value ?? this.#definition(name);
        if (definition) this.#initialValues.set(name, number(this.initialValue(definition)));
      }
      return this.#initialValues.get(name);
    });
    return value.kind === "number" ? value.value : Number.NaN;
  }

  #definition(name: string): Expr | undefined {
    return this.observers.get(name)?.formula ?? this.transitions.get(name)?.rate;
  }

  /** With subnets, every node is put on its page, at no position yet. */
  finish(hasSubnets: boolean): Partial<Net> {
    const declarations = [
      this.places,
      this.transitions,
      this.constants,
      this.observers,
      this.functions,
      this.constraints,
    ];
    const [time] = TIME_NAMES.filter((name) => !declarations.some((declared) => declared.has(name)));
    const print = (expr: Expr) => printFormula(expr, () => time);
    const each = <From, To extends { name: string }>(
      items: Map<string, From>,
      convert: (item: From, name: string) => To,
    ) =>
      Array.from(items, ([name, item]) =>
        withoutBlanks({ ...convert(item, name), description: this.descriptions.get(name) }),
      );
    const graphicsOf = (name: string) =>
      hasSubnets ? [withoutBlanks({ x: 0, y: 0, page: this.pages.get(name) })] : undefined;
    const optionsOf = ({ priority, ...flags }: DraftOptions) => {
      const options = withoutBlanks({ ...flags, priority: priority && print(priority) });
      return Object.keys(options).length > 0 ? options : undefined;
    };
    const constraints = each(this.constraints, (formula, name) => ({ name, formula: print(formula) }));
    return {
      places: each(this.places, (place, name) => ({
        ...place,
        marking: print(place.marking),
        graphics: graphicsOf(name),
      })),
      transitions: each(this.transitions, ({ rate, condition, event, ...rest }, name) => ({
        ...rest,
        rates: [rate ? print(rate) : ""],
        condition: condition && print(condition),
        event: event && optionsOf(event),
        graphics: graphicsOf(name),
      })),
      ...(constraints.length > 0 && { constraints }),
      arcs: Array.from(this.#arcs.values(), (arc) => ({ ...arc, weight: print(arc.weight) })),
      constants: each(this.constants, ({ value, ...rest }) => ({ ...rest, type: "double", values: [print(value)] })),
      observers: each(this.observers, (observer) => ({ ...observer, formula: print(observer.formula) })),
      functions: each(this.functions, (definition) => ({ ...definition, body: print(definition.body) })),
    };
  }
}
