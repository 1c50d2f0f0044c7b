import { checkColours } from "../colour/check.ts";
import { markingProblems } from "../colour/check-unfolded.ts";
import type { Builtin } from "../expr/builtins.ts";
import { drawn, MEDIANS } from "../expr/draws.ts";
import { type Expr, number, ref, refsOf, rewrite, TIME, visit } from "../expr/expr.ts";
import { snapToWhole } from "../expr/maths.ts";
import { parseFormula, parseRate } from "../expr/parse.ts";
import { constantEvaluator } from "../net/constants.ts";
import { drawsDelay, drawsWeight } from "../net/drawn.ts";
import { ratePatterns } from "../net/kinetics.ts";
import { initialValue } from "../net/marking.ts";
import { type Arc, arcsByTransition, type Net, type Place, type Transition } from "../net/net.ts";
import { parseMarking, parsePlainRate, parseWeight } from "../net/plain.ts";
import { isOutgoing } from "../net/rules.ts";
import { Scope } from "../net/scope.ts";
import { arcSubject, structureProblems } from "../net/structure.ts";
import { describeSubject, InputError, type Problem, type Subject, within } from "../problem.ts";
import { constraintParts, ownerOf, pairOff } from "./constraints.ts";
import { placesIn } from "./rules.ts";

/** Stands for a value that only a run, or an unfolding, would give. */
const UNKNOWN = ref("param");
const ANY_PATTERNS = ratePatterns({ arcs: [], drawn: "stochastic", runAs: "stochastic" });
const ANY_CALLS = new Map([...ANY_PATTERNS, ...MEDIANS]);

type Calls = ReadonlyMap<string, Builtin> | undefined;

function changesPlace({ kind, place, weight }: Arc, arcs: readonly Arc[]): boolean {
  const back = kind === "input" ? "output" : kind === "output" ? "input" : undefined;
  if (!back) return kind === "assign" || kind === "reset";
  return !arcs.some((arc) => arc.kind === back && arc.place === place && arc.weight === weight);
}

class Checker {
  readonly problems: Problem[];
  private readonly scope: Scope;
  private readonly places: ReadonlyMap<string, Place>;

  constructor(private readonly net: Net) {
    this.problems = [...structureProblems(net)];
    this.places = new Map(net.places.map((place) => [place.name, place]));
    const constants = this.checkConstants();
    const variables = new Set(net.colours?.variables.map(({ name }) => name));
    const nodes = new Set([...net.places, ...net.transitions].map(({ name }) => name));
    const mayBeInstance = (name: string) =>
      [...name.matchAll(/_/g)].some(({ index }) => nodes.has(name.slice(0, index)));
    this.scope = new Scope(net, {
      constant: (index) => constants[index],
      place: (index) => ref("place", index),
      transition: () => UNKNOWN,
      time: TIME,
      interval: [UNKNOWN, UNKNOWN],
      other: (name) => (net.colours && (variables.has(name) || mayBeInstance(name)) ? UNKNOWN : undefined),
    });
  }

  checkFormulas(): void {
    const { net, scope } = this;
    for (const { name, parameters, body } of net.functions) {
      const locals = new Map(parameters.map((parameter) => [parameter, UNKNOWN]));
      this.attempt({ type: "function", name }, "body", () => scope.resolve(parseFormula(body), ANY_CALLS, locals));
      // Whatever calls such a function would take as long to be refused.
      if (scope.hasOverflowed) return;
    }
    for (const [index, { name }] of net.observers.entries())
      this.attempt({ type: "observer", name }, "formula", () => scope.observer(index));
    for (const place of net.colours ? [] : net.places) {
      this.attempt({ type: "place", name: place.name }, "marking", () => {
        const marking = scope.resolve(parseMarking(place), MEDIANS);
        if (marking.kind === "number") initialValue(drawn(marking.value), place);
      });
    }
    const arcsOf = arcsByTransition(net);
    for (const transition of net.transitions) this.checkTransition(transition, arcsOf.get(transition.name) ?? []);
    this.checkConstraints();
  }

  private checkConstraints(): void {
    const { net } = this;
    const constraints = (net.constraints ?? []).map(({ name, formula }) => {
      const owner = ownerOf({ type: "constraint", name });
      const resolve = () => refsOf(constraintParts(net, formula).map((part) => this.resolve(part, undefined)));
      return { owner, refs: this.attempt(owner.subject, "formula", resolve) ?? [UNKNOWN] };
    });
    const solved = new Map(
      net.places.flatMap(({ name, solved }, i) => (solved ? [[i, ownerOf({ type: "place", name })] as const] : [])),
    );
    const [first] = [...constraints.map(({ owner }) => owner), ...solved.values()];
    // A rate that a constraint reads may read any place.
    if (!first || net.colours || constraints.some(({ refs }) => refs.includes(UNKNOWN))) return;
    const reading = constraints.map(({ owner, refs }) => ({ owner, reads: refs.flatMap(placesIn) }));
    this.attempt(first.subject, "formula", () => pairOff(reading, solved));
  }

  /** What only an unfolding can work out is left unknown. */
  resolve(expr: Expr, calls: Calls): Expr {
    const { colours } = this.net;
    const isColoured = (node: Expr): boolean =>
      node.kind === "colour" || (node.kind === "call" && !!colours?.functions.some(({ name }) => name === node.name));
    const plain = colours ? rewrite(expr, (node) => (isColoured(node) ? UNKNOWN : undefined)) : expr;
    return this.scope.resolve(plain, calls);
  }

  private checkConstants(): Expr[] {
    const { net } = this;
    const inSets = net.valueSets.map((set, position) => {
      const valueSets = [...new Set(net.constants.map(({ group }) => group))].map((group) => ({ group, set }));
      const valueAt = constantEvaluator(net, { valueSets }, ({ name }, exact) =>
        this.warn({ type: "constant", name }, "values", `it is an int, so ${exact} is cut to ${Math.trunc(exact)}`),
      );
      const context = position > 0 ? ` (value set ${set})` : "";
      return net.constants.map(
        ({ name }, i) =>
          this.attempt({ type: "constant", name }, "values", () => number(valueAt(i)), context) ?? UNKNOWN,
      );
    });
    return inSets[0] ?? net.constants.map(() => UNKNOWN);
  }

  private checkTransition({ name, kind, rates, condition, event }: Transition, arcs: readonly Arc[]): void {
    const subject = { type: "transition", name } as const;
    const prePlaces = new Set(arcs.filter((arc) => arc.kind !== "output").map(({ place }) => place));
    const resolve = (expr: Expr, about: Subject, field: string, calls?: Calls): Expr => {
      const resolved = this.resolve(expr, calls);
      const isAssigned = about.type === "arc" && about.kind === "assign";
      if (field !== "condition" && kind !== "event" && !isAssigned)
        this.checkPrePlaces(expr, prePlaces, name, about, field);
      return resolved;
    };
    for (const [set, text] of (rates.length > 0 ? rates : [""]).entries()) {
      if (set > 0 && !text.trim()) continue;
      const check = (): void => {
        if (kind === "event" && !text.trim()) return;
        const calls = kind === "event" ? MEDIANS : drawsDelay(kind) ? ANY_CALLS : ANY_PATTERNS;
        const parts = this.net.colours ? parseRate(text).flatMap((row) => row.parts) : parsePlainRate(text, kind);
        for (const part of parts) this.checkNumber(resolve(part, subject, "rates", calls), kind);
      };
      this.attempt(subject, "rates", check, set > 0 ? ` (rate set ${this.net.rateSets[set]})` : "");
    }
    if (condition?.trim())
      this.attempt(subject, "condition", () => resolve(parseFormula(condition), subject, "condition"));
    const priority = event?.priority?.trim() && event.priority;
    if (priority)
      this.attempt(subject, "priority", () =>
        this.checkNumber(resolve(parseFormula(priority), subject, "priority", MEDIANS), "immediate"),
      );
    for (const arc of arcs) {
      if (arc.kind === "assign" && this.places.get(arc.place)?.fixed)
        this.warn(arcSubject(arc), "weight", `${arc.place} is fixed, so the arc has no effect`);
      if (this.places.get(arc.place)?.solved && changesPlace(arc, arcs))
        this.attempt(arcSubject(arc), "weight", () => {
          throw new InputError(`${arc.place} is solved, so no transition can change it`);
        });
      if (this.net.colours) continue;
      const calls = drawsWeight(kind, arc.kind) ? MEDIANS : undefined;
      this.attempt(arcSubject(arc), "weight", () =>
        this.checkWeight(resolve(parseWeight(arc), arcSubject(arc), "weight", calls), arc),
      );
    }
  }

  private checkNumber(value: Expr, kind: Transition["kind"]): void {
    if (value.kind !== "number") return;
    if (Number.isNaN(drawn(value.value))) throw new InputError("the value is not a number");
    if (value.value < 0 && (drawsDelay(kind) || kind === "scheduled"))
      throw new InputError(`a time cannot be ${value.value}`);
  }

  private checkWeight(weight: Expr, arc: Arc): void {
    const place = this.places.get(arc.place);
    if (weight.kind === "number") drawn(weight.value);
    if (weight.kind !== "number" || !place || place.signed) return;
    if (!(weight.value >= 0)) throw new InputError(`a weight cannot be ${weight.value}`);
    const moves = arc.kind === "input" || isOutgoing(arc.kind);
    if (moves && place.kind === "discrete" && !Number.isInteger(snapToWhole(weight.value))) {
      throw new InputError(`the weight is ${weight.value}, but a discrete place holds whole numbers`);
    }
  }

  private checkPrePlaces(
    expr: Expr,
    prePlaces: Set<string>,
    transition: string,
    subject: Subject,
    field: string,
  ): void {
    visit(expr, (node) => {
      if (node.kind !== "name" || !this.places.has(node.name) || prePlaces.has(node.name)) return;
      prePlaces.add(node.name);
      this.warn(subject, field, `it uses ${node.name}, which is not a pre-place`, {
        offset: node.at,
        fix: { type: "addModifierArc", place: node.name, transition },
      });
    });
  }

  private warn(subject: Subject, field: string, cause: string, details: Partial<Problem> = {}): void {
    this.problems.push({
      ...details,
      severity: "warning",
      subject,
      field,
      message: `${describeSubject(subject)}: ${cause}`,
    });
  }

  private attempt<T>(subject: Subject, field: string, work: () => T, context = ""): T | undefined {
    try {
      return within(subject, field, work);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // An offset is into the Main entry, so one into another set would mislead.
      this.problems.push(
        context ? { ...error.problem, offset: undefined, message: error.message + context } : error.problem,
      );
      return undefined;
    }
  }
}

/** One fault is met by every formula that depends on it, so only the first error in each field is kept. */
function withoutRepeats(problems: readonly Problem[]): Problem[] {
  const seen = new Set<string>();
  return problems.filter(({ severity, subject, field, message }) => {
    const key = severity === "error" && subject && field ? `${describeSubject(subject)} ${field}` : message;
    return !seen.has(key) && seen.add(key);
  });
}

/** Everything wrong that shows without unfolding the transitions or running the net, errors first. */
export function checkNet(net: Net): Problem[] {
  const checker = new Checker(net);
  checker.checkFormulas();
  const resolve = (expr: Expr, mayDraw = true): Expr => {
    const resolved = checker.resolve(expr, mayDraw ? ANY_CALLS : ANY_PATTERNS);
    if (resolved.kind === "number") drawn(resolved.value);
    return resolved;
  };
  const problems = withoutRepeats([
    ...(net.colours ? [...checkColours(net, resolve), ...markingProblems(net, resolve)] : []),
    ...checker.problems,
  ]);
  return [
    ...problems.filter(({ severity }) => severity === "error"),
    ...problems.filter(({ severity }) => severity !== "error"),
  ];
}
