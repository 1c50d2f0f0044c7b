import { declaredNames } from "../edit/names.ts";
import { apply, div, mul, neg } from "../expr/algebra.ts";
import { call, type Expr, isNumber, number, ONE, ZERO } from "../expr/expr.ts";
import { snapToWhole } from "../expr/maths.ts";
import { printFormula } from "../expr/print.ts";
import { type Kinetics, ratePatterns } from "../net/kinetics.ts";
import { type Arc, arcsByTransition, inSet, type Net, type Place, type Transition } from "../net/net.ts";
import { parsePlainRate, parseWeight } from "../net/plain.ts";
import { isStandard } from "../net/rules.ts";
import { within } from "../problem.ts";
import { withoutConstraints } from "./classic.ts";
import { type Converted, lossOf } from "./losses.ts";
import { claimName } from "./names.ts";
import { withoutParallels } from "./parallel-arcs.ts";
import { kineticArcs, SymbolicNet } from "./symbolic.ts";

function parsedRates(transition: Transition, change: (rate: Expr) => Expr): string[] {
  return within({ type: "transition", name: transition.name }, "rates", () =>
    transition.rates.map((text) => {
      if (!text.trim()) return text;
      const [rate] = parsePlainRate(text, transition.kind);
      const changed = change(rate);
      return changed === rate ? text : printFormula(changed);
    }),
  );
}

/** A rate for the other regime with the same large-number limit: Π C(m, w) is about Π m^w / Π w!. */
function inOtherRegime(symbolic: SymbolicNet, rate: Expr, kinetics: Kinetics): Expr {
  const expanded = symbolic.expanded(rate, kinetics);
  if (
    rate.kind === "call" &&
    rate.name === "MassAction" &&
    symbolic.expanded(rate.args[0], kinetics) === rate.args[0]
  ) {
    // With every marking 1, a stochastic pattern run continuously is 1 / Π w!.
    const arcs = kinetics.arcs.map((arc) => ({ ...arc, marking: ONE }));
    const share = ratePatterns({ arcs, drawn: "stochastic", runAs: "continuous" }).get("MassAction")?.expand([ONE]);
    if (share?.kind === "number" && !arcs.some(({ kind }) => kind === "equal")) {
      const orders = number(snapToWhole(1 / share.value));
      if (isNumber(orders, 1)) return rate;
      return call("MassAction", (kinetics.runAs === "continuous" ? div : mul)(rate.args[0], orders));
    }
  }
  const unchanged = symbolic.expanded(rate, { ...kinetics, drawn: kinetics.runAs });
  return printFormula(unchanged) === printFormula(expanded) ? rate : expanded;
}

/** Every place becomes discrete and every continuous transition stochastic. The net must be uncoloured. */
export function toStochastic(original: Net): Converted {
  const { net, losses } = withoutConstraints(original);
  const symbolic = new SymbolicNet(net);
  const taken = new Set(declaredNames(net));
  const continuous = new Set(net.places.filter(({ kind }) => kind === "continuous").map(({ name }) => name));
  const [rounded, reweighted, split]: string[][] = [[], [], []];

  const places = net.places.map(({ signed: _, ...place }, index): Place => {
    const initial = place.kind === "continuous" ? symbolic.initialMarking(index) : ZERO;
    // One that is drawn at random is not known.
    const value = initial.kind === "number" ? initial.value : Number.NaN;
    if (Number.isInteger(snapToWhole(value)) && value >= 0) return { ...place, kind: "discrete" };
    rounded.push(place.name);
    const literal = value < 0 || !Number.isNaN(Number(place.marking));
    const marking = literal ? String(Math.max(0, Math.round(value))) : `floor(${place.marking} + 0.5)`;
    return { ...place, kind: "discrete", marking };
  });

  function wholeWeight(arc: Arc): Arc {
    const weight = continuous.has(arc.place) ? symbolic.constantValue(kineticArcs([arc])[0].weight) : undefined;
    if (weight === undefined || Number.isInteger(snapToWhole(weight))) return arc;
    // On whole markings, a test against the next whole number is the same test.
    if (!isStandard(arc) && arc.kind !== "assign") return { ...arc, weight: String(Math.ceil(weight)) };
    reweighted.push(arc.transition);
    return { ...arc, weight: String(Math.max(Number(isStandard(arc)), Math.round(weight))) };
  }

  const arcsOf = arcsByTransition(net);
  const parts = net.transitions.flatMap(({ reversible, ...transition }): { transition: Transition; arcs: Arc[] }[] => {
    const arcs = (arcsOf.get(transition.name) ?? []).map(wholeWeight);
    if (transition.kind !== "continuous") return [{ transition, arcs }];
    const kinetics = { arcs: kineticArcs(arcs), drawn: "continuous", runAs: "stochastic" } as const;
    const withRates = (change: (rate: Expr) => Expr): Transition => ({
      ...transition,
      kind: "stochastic",
      rates: parsedRates(transition, change),
    });
    if (!reversible) return [{ transition: withRates((rate) => inOtherRegime(symbolic, rate, kinetics)), arcs }];
    split.push(transition.name);
    const direction = (sign: (rate: Expr) => Expr) =>
      withRates((rate) => apply("max", sign(symbolic.expanded(rate, kinetics)), ZERO));
    const name = claimName(taken, `${transition.name}_reverse`);
    const { graphics: _, ...backward } = direction(neg);
    return [
      { transition: direction((rate) => rate), arcs },
      { transition: { ...backward, name }, arcs: reversed(arcs, name) },
    ];
  });
  return {
    net: {
      ...net,
      places,
      transitions: parts.map((part) => part.transition),
      arcs: parts.flatMap((part) => part.arcs),
    },
    losses: [
      ...losses,
      ...lossOf("These initial markings are rounded to whole tokens", rounded),
      ...lossOf("These transitions moved fractions of a token, and their arc weights are rounded", reweighted),
      ...lossOf(
        "These places can no longer be negative",
        net.places.filter(({ signed }) => signed),
      ),
      ...lossOf("Each of these net rates is split by its sign, which keeps the mean flow but not the noise", split),
    ],
  };
}

/** The arcs of the opposite direction. What was consumed stays visible to the rate. */
function reversed(arcs: readonly Arc[], transition: string): Arc[] {
  const turned = arcs.map(({ graphic: _, ...arc }): Arc => {
    return { ...arc, transition, kind: isStandard(arc) ? (arc.kind === "input" ? "output" : "input") : arc.kind };
  });
  const seen = new Set(turned.filter(({ kind }) => kind !== "output").map(({ place }) => place));
  const unseen = turned.filter(({ place }) => !seen.has(place));
  return [...turned, ...unseen.map(({ place }): Arc => ({ kind: "modifier", place, transition, weight: "1" }))];
}

/** Every node becomes continuous. The net must be uncoloured. */
export function toContinuous(net: Net): Converted {
  const symbolic = new SymbolicNet(net);
  const discrete = new Set(net.places.filter(({ kind }) => kind === "discrete").map(({ name }) => name));
  const arcsOf = arcsByTransition(net);
  const parts = net.transitions.map((transition) => {
    const arcs = arcsOf.get(transition.name) ?? [];
    const drawn = transition.kind === "continuous" ? "continuous" : "stochastic";
    if (transition.kind !== drawn) return { transition: { ...transition, rates: ["0"] }, arcs };
    const kinetics: Kinetics = { arcs: kineticArcs(arcs), drawn, runAs: "continuous" };
    const wholeRates = within({ type: "transition", name: transition.name }, "rates", () =>
      transition.rates.map((_, set) =>
        symbolic.expanded(parsePlainRate(inSet(transition.rates, set), drawn)[0], { ...kinetics, runAs: drawn }),
      ),
    );
    // A read arc that only restates the rate would become a switch, which stops the flow below one token.
    const restating = arcs.filter(
      ({ kind, place }, i) =>
        kind === "read" &&
        discrete.has(place) &&
        wholeRates.every((rate) => symbolic.impliesTest(rate, kinetics.arcs[i])),
    );
    const rewired =
      restating.length > 0 || arcs.some(({ kind }) => kind === "equal" || kind === "reset" || kind === "assign");
    const rates = parsedRates(transition, (rate) => {
      if (rewired) return symbolic.expanded(rate, kinetics);
      return drawn === "continuous" ? rate : inOtherRegime(symbolic, rate, kinetics);
    });
    return {
      transition: { ...transition, rates },
      arcs: arcs.map((arc) => (restating.includes(arc) ? asModifier(arc) : arc)),
    };
  });
  const ownersOf = (kind: Arc["kind"]) => net.arcs.filter((arc) => arc.kind === kind).map((arc) => arc.transition);
  const timed = net.transitions.filter(({ kind }) => kind !== "stochastic" && kind !== "continuous");
  return {
    net: {
      ...net,
      places: net.places.map((place) => ({ ...place, kind: "continuous" })),
      transitions: parts.map(({ transition: { event: _, ...transition } }) => ({ ...transition, kind: "continuous" })),
      arcs: parts.flatMap(({ arcs }) => continuousArcs(arcs)),
    },
    losses: [
      ...lossOf(
        "Immediate and timed transitions have no continuous form, so these have the rate 0",
        timed.filter(({ kind }) => kind !== "event"),
      ),
      ...lossOf(
        "Events have no continuous form, so these have the rate 0",
        timed.filter(({ kind }) => kind === "event"),
      ),
      ...lossOf("The assign arcs of these transitions no longer set their places", ownersOf("assign")),
      ...lossOf("The reset arcs of these transitions no longer empty their places", ownersOf("reset")),
      ...lossOf("The equal arcs of these transitions now test w <= m < w + 1", ownersOf("equal")),
    ],
  };
}

const asModifier = (arc: Arc): Arc => ({ ...arc, kind: "modifier", weight: "1" });

/** One transition's arcs without the kinds that a continuous net lacks. */
function continuousArcs(arcs: readonly Arc[]): Arc[] {
  const replaced = arcs.flatMap((arc): Arc[] => {
    if (arc.kind !== "equal") return [arc.kind === "reset" || arc.kind === "assign" ? asModifier(arc) : arc];
    const above = printFormula(apply("add", parseWeight(arc), ONE));
    return [
      { ...arc, kind: "read" },
      { ...arc, kind: "inhibitor", weight: above },
    ];
  });
  return withoutParallels(replaced, false);
}
