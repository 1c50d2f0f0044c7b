import { Variates } from "../expr/draws.ts";
import { type Expr, named, number, rewrite, visit } from "../expr/expr.ts";
import { parseFormula } from "../expr/parse.ts";
import { drawnConstants, evaluateConstants } from "../net/constants.ts";
import { type KineticArc, type Kinetics, ratePatterns } from "../net/kinetics.ts";
import type { Arc, Net } from "../net/net.ts";
import { parseMarking, parseWeight } from "../net/plain.ts";
import { Scope } from "../net/scope.ts";
import { within } from "../problem.ts";
import { patternUsers } from "./pattern-users.ts";
import { vanishing } from "./vanishing.ts";
import { writable } from "./written-size.ts";

/** The largest arc weight for which each smaller marking is tried. */
const LARGEST_TRIED = 20;

export function kineticArcs(arcs: readonly Arc[]): KineticArc[] {
  return arcs.map((arc) => ({
    kind: arc.kind,
    place: arc.place,
    marking: named(arc.place),
    weight: within({ type: "arc", ...arc }, "weight", () => parseWeight(arc)),
  }));
}

/** The names that formulas read. */
export function namesIn(formulas: Expr | readonly Expr[]): Set<string> {
  const names = new Set<string>();
  visit(formulas, (expr) => {
    if (expr.kind === "name") names.add(expr.name);
  });
  return names;
}

/** Works on the formulas of an uncoloured net while keeping their names, at its `Main` values. */
export class SymbolicNet {
  private readonly net: Net;
  private readonly functions: ReadonlyMap<string, Net["functions"][number]>;
  /** Constants that are not drawn are numbers here, and everything else that varies is a name. */
  private readonly running: Scope;
  private readonly initial: Scope;
  private readonly patternUsers: ReadonlySet<string>;
  private readonly zeros = new WeakMap<Expr, ReturnType<typeof vanishing>>();

  constructor(net: Net) {
    this.net = net;
    this.functions = new Map(net.functions.map((entry) => [entry.name, entry]));
    this.patternUsers = patternUsers(net);
    const values = [...evaluateConstants(net).values()];
    const drawn = drawnConstants(net);
    const constant = (index: number) =>
      drawn.has(net.constants[index].name) ? named(net.constants[index].name) : number(values[index]);
    this.running = new Scope(net, {
      constant,
      place: (index) => named(net.places[index].name),
      transition: (index) => named(net.transitions[index].name),
      time: named("time"),
      interval: [named("_SimStart"), named("_SimEnd")],
    });
    this.initial = new Scope(net, {
      constant,
      place: (index) => this.initialMarking(index),
      transition: (index) => named(net.transitions[index].name),
      time: number(0),
    });
  }

  /** Undefined if the formula is not constant. */
  constantValue(formula: Expr): number | undefined {
    const resolved = this.running.resolve(formula, new Variates().draws);
    return resolved.kind === "number" ? resolved.value : undefined;
  }

  initialMarking(place: number): Expr {
    const { name } = this.net.places[place];
    return this.initial.define({ type: "place", name }, "marking", () =>
      this.initial.resolve(parseMarking(this.net.places[place]), new Variates().draws),
    );
  }

  /** The rate with its patterns written out, also those inside functions. */
  expanded(rate: Expr, kinetics: Kinetics): Expr {
    const patterns = ratePatterns(kinetics);
    // This refuses undeclared names and circular functions, so the walk below ends.
    this.running.resolve(rate, patterns);
    const expand = (formula: Expr): Expr =>
      rewrite(formula, (expr) => {
        if (expr.kind !== "call") return undefined;
        const declared = this.functions.get(expr.name);
        if (!declared) return patterns.get(expr.name)?.expand(expr.args);
        if (!this.patternUsers.has(expr.name)) return undefined;
        const body = parseFormula(declared.body);
        const bound = rewrite(body, (leaf) =>
          leaf.kind === "name" ? expr.args[declared.parameters.indexOf(leaf.name)] : undefined,
        );
        const expandedBody = expand(bound);
        return expandedBody === bound ? undefined : expandedBody;
      });
    return writable(expand(rate));
  }

  /** Whether an expanded rate is 0 at every whole marking below the arc's weight, so that the arc's test adds nothing. */
  impliesTest(rate: Expr, { place, weight }: KineticArc): boolean {
    const bound = this.constantValue(weight);
    if (bound === undefined || bound > LARGEST_TRIED) return false;
    const vanishes = this.zeros.get(rate) ?? vanishing(this.running.resolve(rate));
    this.zeros.set(rate, vanishes);
    return vanishes(String(place), bound);
  }
}
