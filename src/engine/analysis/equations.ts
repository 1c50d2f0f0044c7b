import { PAST_LIMIT } from "../colour/budget.ts";
import { withMainValues } from "../convert/main-values.ts";
import { claimName } from "../convert/names.ts";
import { kineticArcs, namesIn, SymbolicNet } from "../convert/symbolic.ts";
import { unfoldedNet } from "../convert/unfolded.ts";
import { writtenSize } from "../convert/written-size.ts";
import { apply, asTruth, mul, neg, sub, sum } from "../expr/algebra.ts";
import { call, type Expr, named, number, ONE, type Operator, ZERO } from "../expr/expr.ts";
import { parseFormula } from "../expr/parse.ts";
import type { KineticArc } from "../net/kinetics.ts";
import { type ArcKind, arcsByTransition, type Net, namesOf, type Transition } from "../net/net.ts";
import { parseMarking, parsePlainRate } from "../net/plain.ts";
import { eventRemarks, isUpdate } from "../net/rules.ts";
import type { Values } from "../net/values.ts";
import { InputError, type Subject, within } from "../problem.ts";
import { withCommas } from "../wording.ts";

/** The most arcs of a coloured net whose equations are written out. */
const MAX_EQUATION_ARCS = 500_000;

/** A rate that would add more parts than this to the equations by its repeats is defined once, and named. */
const MOST_REPEATED_PARTS = 2000;

/** Solved places and those of fast transitions do not start at their initial markings. */
export const initialHeading = ({ unknowns }: Pick<Equations, "unknowns">): string =>
  `Initial marking${unknowns.length > 0 ? ", before the constraints are met" : ""}`;

export interface Definition {
  /** A name, or a function's call with its parameters. */
  readonly left: Expr;
  readonly right: Expr;
}

export interface EventRule {
  readonly name: string;
  readonly trigger: Expr;
  readonly delay?: Expr;
  readonly priority?: Expr;
  /** Its options, in words. */
  readonly remarks: readonly string[];
  /** Each place that it changes, and the new marking. */
  readonly updates: readonly Definition[];
}

/** A net's ODEs under `bio` semantics, over the user's names. A test such as `(P >= 1)` is a factor of 1 or 0. */
export interface Equations {
  readonly constants: readonly Definition[];
  /** Functions, observers, and the rates of transitions that formulas name. */
  readonly definitions: readonly Definition[];
  /** Those among the definitions that the ODEs name only to stay short. */
  readonly longRates: readonly Definition[];
  readonly initial: readonly { readonly place: string; readonly marking: Expr }[];
  /** Formulas that are held at 0: the constraints, and the rates of fast transitions. */
  readonly constraints: readonly Expr[];
  /** What those determine: the solved places, and a flux for each fast transition. */
  readonly unknowns: readonly string[];
  readonly events: readonly EventRule[];
  /** One for each continuous place that is not solved. */
  readonly odes: readonly { readonly place: string; readonly derivative: Expr }[];
  /** The sum of the stochastic transitions' rates, if there are any. One of them fires when its integral reaches an exponential draw. */
  readonly propensity?: Expr;
  /** The other transitions whose firings change the marking in jumps, which the ODEs do not show. */
  readonly jumps: readonly string[];
}

const TESTS: Partial<Record<ArcKind, Operator>> = { input: "ge", read: "ge", inhibitor: "lt", equal: "eq" };

/** The limit is the equations' own, so the unfolder's advice to raise the solver's does not hold. */
function unfoldedWithin(limit: number, net: Net, values: Values) {
  try {
    return unfoldedNet(net, values, { limit });
  } catch (error) {
    if (!(error instanceof InputError) || !error.message.includes(PAST_LIMIT)) throw error;
    const more = limit < MAX_EQUATION_ARCS ? ` The model's export as ODEs takes ${withCommas(MAX_EQUATION_ARCS)}.` : "";
    throw new InputError(
      `The unfolded net passes the limit of ${withCommas(limit)} arcs or places for writing out equations. Use smaller colour sets.${more}`,
    );
  }
}

export function equationsOf(original: Net, values: Values = {}, { limit = MAX_EQUATION_ARCS } = {}): Equations {
  const { net } = original.colours ? unfoldedWithin(limit, original, values) : withMainValues(original, values);
  const symbolic = new SymbolicNet(net);
  const arcsOf = arcsByTransition(net);
  const discrete = new Set(net.places.filter(({ kind }) => kind === "discrete").map(({ name }) => name));
  const terms = new Map(net.places.filter(({ fixed }) => !fixed).map(({ name }): [string, Expr[]] => [name, []]));
  const parsed = (type: Exclude<Subject["type"], "arc">, name: string, field: string, text: string) =>
    within({ type, name }, field, () => parseFormula(text));

  function rateOf(
    { name, rates, condition }: Transition,
    regime: "stochastic" | "continuous",
    arcs: KineticArc[],
  ): Expr {
    const rate = within({ type: "transition", name }, "rates", () =>
      symbolic.expanded(parsePlainRate(rates[0] ?? "", regime)[0], { arcs, drawn: regime, runAs: regime }),
    );
    const tests = arcs.flatMap((arc) => {
      const op = TESTS[arc.kind];
      if (!op || (arc.kind === "input" && regime === "continuous")) return [];
      const implied = op === "ge" && discrete.has(String(arc.place)) && symbolic.impliesTest(rate, arc);
      return implied ? [] : [apply(op, arc.marking, arc.weight)];
    });
    if (condition?.trim()) tests.push(asTruth(parsed("transition", name, "condition", condition)));
    return mul(...tests, ...factorsOf(rate));
  }

  const rates = new Map<string, Expr>();
  const long = new Set<string>();
  const hazards: Expr[] = [];
  const constraints = (net.constraints ?? []).map(({ name, formula }) =>
    parsed("constraint", name, "formula", formula),
  );
  const unknowns = net.places.filter(({ solved }) => solved).map(({ name }) => name);
  const taken = new Set(
    namesOf([...net.places, ...net.transitions, ...net.constants, ...net.functions, ...net.observers]),
  );
  for (const transition of net.transitions) {
    const { name, kind } = transition;
    if (kind !== "continuous" && kind !== "stochastic") continue;
    const arcs = kineticArcs(arcsOf.get(name) ?? []);
    const rate = rateOf(transition, kind, arcs);
    rates.set(name, rate);
    if (kind === "stochastic") hazards.push(rate);
    else {
      const changes = changesOf(arcs);
      let factor = rate;
      if (transition.fast) {
        const flux = claimName(taken, `flux_${name}`);
        constraints.push(rate);
        unknowns.push(flux);
        factor = named(flux);
      } else if ((changes.size - 1) * writtenSize(rate) > MOST_REPEATED_PARTS) {
        long.add(name);
        factor = named(name);
      }
      for (const [place, change] of changes) terms.get(place)?.push(scaled(change, factor));
    }
  }
  const events = net.transitions
    .filter(({ kind }) => kind === "event")
    .map((event) => eventRule(event, kineticArcs(arcsOf.get(event.name) ?? []), (place) => terms.has(place)));

  const observers = net.observers.map(({ name, formula }) => ({
    left: named(name),
    right: parsed("observer", name, "formula", formula),
  }));
  const functions = net.functions.map(({ name, parameters, body }) => ({
    left: call(name, ...parameters.map(named)),
    right: parsed("function", name, "body", body),
  }));
  const used = namesIn([
    ...rates.values(),
    ...constraints,
    ...events.flatMap(({ trigger, delay, priority }) => [trigger, delay ?? ZERO, priority ?? ZERO]),
    ...[...observers, ...functions, ...events.flatMap(({ updates }) => updates)].map(({ right }) => right),
  ]);
  const namedRates = [...rates]
    .filter(([name]) => used.has(name) || long.has(name))
    .map(([name, right]) => ({ left: named(name), right }));
  return {
    constants: net.constants.map(({ name, type, values }) => {
      // An int constant's divisions drop their remainders, which its formula would not show.
      const formula = parsed("constant", name, "values", values[0] ?? "");
      const value = type === "double" ? undefined : symbolic.constantValue(named(name));
      return { left: named(name), right: value === undefined ? formula : number(value) };
    }),
    definitions: [...functions, ...observers, ...namedRates],
    longRates: [...long].map((name) => ({ left: named(name), right: rates.get(name) ?? ZERO })),
    initial: net.places.map((place) => ({ place: place.name, marking: parseMarking(place) })),
    ...{ constraints, unknowns, events },
    odes: net.places
      .filter(({ kind, solved }) => kind === "continuous" && !solved)
      .map(({ name }) => ({ place: name, derivative: sum(terms.get(name) ?? []) })),
    ...(hazards.length > 0 && { propensity: sum(hazards) }),
    jumps: net.transitions.filter(({ kind }) => kind !== "continuous" && kind !== "event").map(({ name }) => name),
  };
}

function eventRule(
  { name, condition, rates, event = {} }: Transition,
  arcs: KineticArc[],
  isFree: (place: string) => boolean,
): EventRule {
  const parsed = (field: string, text = "") =>
    text.trim() ? within({ type: "transition", name }, field, () => parseFormula(text)) : undefined;
  const tests = arcs.flatMap(({ kind, marking, weight }) => (TESTS[kind] ? apply(TESTS[kind], marking, weight) : []));
  const [first = ONE, ...more] = [parsed("condition", condition) ?? [], tests].flat();
  const changed = new Set(arcs.filter(({ kind }) => isUpdate(kind)).map(({ place }) => String(place)));
  const updates = [...changed].filter(isFree).map((place) => {
    const weightOf = (kind: ArcKind) => arcs.find((arc) => arc.kind === kind && arc.place === place)?.weight;
    const rest = weightOf("assign") ?? (weightOf("reset") ? ZERO : sub(named(place), weightOf("input") ?? ZERO));
    return { left: named(place), right: sum([rest, weightOf("output") ?? ZERO]) };
  });
  return {
    name,
    trigger: more.length > 0 ? apply("and", first, ...more) : first,
    delay: parsed("rates", rates[0]?.replace(/^0$/, "")),
    priority: parsed("priority", event.priority),
    remarks: eventRemarks(event),
    updates,
  };
}

const factorsOf = (expr: Expr): readonly Expr[] => (expr.kind === "op" && expr.op === "mul" ? expr.args : [expr]);

function changesOf(arcs: readonly KineticArc[]): Map<string, Expr> {
  const changes = new Map<string, Expr>();
  for (const { kind, place, weight } of arcs) {
    const before = changes.get(String(place)) ?? ZERO;
    if (kind === "input") changes.set(String(place), sub(before, weight));
    if (kind === "output") changes.set(String(place), sum([before, weight]));
  }
  return changes;
}

/** With the sign in front, so that a sum prints as `a - 2*b`. */
function scaled(change: Expr, rate: Expr): Expr {
  const negative = change.kind === "number" ? change.value < 0 : change.kind === "op" && change.op === "neg";
  return negative ? neg(mul(neg(change), ...factorsOf(rate))) : mul(change, ...factorsOf(rate));
}
