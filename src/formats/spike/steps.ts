import { claimName } from "../../engine/convert/names.ts";
import type { Change } from "../../engine/experiment/spec.ts";
import { all, apply, applyTo, choose, div, evaluation, sub } from "../../engine/expr/algebra.ts";
import { TIME_NAMES } from "../../engine/expr/builtins.ts";
import { type Expr, named, number, TIME, visit } from "../../engine/expr/expr.ts";
import { printFormula } from "../../engine/expr/print.ts";
import { underscored } from "../../engine/expr/spelling.ts";
import { type Net, namesOf } from "../../engine/net/net.ts";
import type { SolverSettings } from "../../engine/spec/settings.ts";
import { didYouMean } from "../../engine/suggest.ts";
import { withCommas } from "../../engine/wording.ts";
import type { Position } from "../position.ts";
import { timeNameIn } from "../sedml/quantities.ts";
import { errorAt } from "../xml.ts";
import type { Node } from "./node.ts";
import type { Item, Term } from "./parse.ts";
import type { Warn } from "./solver.ts";

/** An `onStep` block as a protocol. Its variables, and the outcome of each test, are constants of the net. */
export interface Protocol {
  readonly changes: readonly Change[];
  readonly constants: readonly string[];
  /** The constant of each observed variable. */
  readonly observed: ReadonlyMap<string, string>;
}

/** When a statement is carried out. */
interface Guard {
  /** The times that the tests on the clock leave, and those tests. */
  readonly times: readonly number[];
  readonly onClock: readonly Expr[];
  /** The outcome of the other tests. */
  readonly onState?: Expr;
}

/** As many as a run can have. */
const MOST_CHANGES = 200_000;
const MOST_TESTS = 20_000_000;
const MOST_CHARACTERS = 1800;
/** A statement for no more steps than these gets a line for each. */
const FEW = 3;

export const isPlace = ({ places, colours }: Net, name: string): boolean =>
  places.some((place) => place.name === name || (colours && name.startsWith(`${place.name}_`)));

function readsState(expr: Expr): boolean {
  let found = false;
  visit(expr, (part) => (found ||= part.kind === "name"));
  return found;
}

/** Nothing in it is run as code: each statement becomes a guarded step, and there are no loops. */
export function protocolOf(onStep: Node, net: Net, { start, end, intervals }: SolverSettings, warn: Warn): Protocol {
  const taken = new Set([
    ...TIME_NAMES,
    "pi",
    ...namesOf([...net.places, ...net.transitions, ...net.constants, ...net.observers, ...net.functions]),
  ]);
  const [variables, observed] = [new Map<string, string>(), new Map<string, string>()];
  const [changes, constants]: [Change[], string[]] = [[], []];
  const [period, clock] = [(end - start) / intervals, timeNameIn(net)];
  const overBudget = (at: Position) =>
    errorAt(at, `onStep is over its budget of ${withCommas(MOST_CHANGES)} changes in a run. Use fewer steps`);
  if (intervals > MOST_CHANGES) throw overBudget(onStep.entry.at);
  const everyTime = Array.from({ length: intervals + 1 }, (_, step) => Number((start + step * period).toPrecision(15)));
  const known = new Map<string, Expr>([
    ["simulation.time", TIME],
    ["simulation.step", apply("floor", apply("add", div(sub(TIME, number(start)), number(period)), number(0.5)))],
    ["interval.start", number(start)],
    ["interval.end", number(end)],
    ["interval.splitting", number(intervals)],
  ]);
  let [made, tested] = [0, 0];

  const declare = (wish: string) => constants[constants.push(claimName(taken, underscored(wish))) - 1];

  function nameOf(key: string, at: Position): string | undefined {
    const [, kind, name] = /^(place|constant|observer)\.(.+)$/.exec(key) ?? [];
    const names = namesOf(kind === "place" ? net.places : kind === "constant" ? net.constants : net.observers);
    if (kind && !names.includes(name) && !(kind === "place" && isPlace(net, name)))
      throw errorAt(at, `The model has no ${kind} ${name}.${didYouMean(name, names)}`);
    return name ?? variables.get(key);
  }

  function formulaOf(term: Term): Expr {
    if (term.kind === "op" && term.op !== "join") return applyTo(term.op, term.args.map(formulaOf));
    const name = term.kind === "reference" ? nameOf(term.text, term.at) : undefined;
    const own = name ? named(name) : term.kind === "reference" && known.get(term.text);
    if (own) return own;
    const scalar = onStep.evaluate(term);
    if (scalar.number === undefined) throw errorAt(term.at, `"${scalar.text}" is text, which onStep can only log`);
    return number(scalar.number);
  }

  function assign(name: string, value: Expr, { times, onClock, onState }: Guard, at: Position): void {
    made += times.length <= FEW ? times.length : everyTime.length;
    if (made > MOST_CHANGES) throw overBudget(at);
    const guarded = (tests: readonly Expr[]) => {
      const formula = printFormula(tests.length > 0 ? choose(all(tests), value, named(name)) : value, () => clock);
      if (formula.length > MOST_CHARACTERS)
        throw errorAt(at, "With its conditions, this statement is too long for a step");
      return formula;
    };
    const tests = onState ? [onState] : [];
    if (times.length <= FEW) changes.push(...times.map((time) => ({ time, name, formula: guarded(tests) })));
    else changes.push({ time: start, every: period, name, formula: guarded([...onClock, ...tests]) });
  }

  function branch({ cases, at }: Extract<Item, { kind: "if" }>, outer: Guard): void {
    let rest = outer;
    // All tests come first, since a body may change what a later one reads.
    const guards = cases.map(({ test: written }): Guard => {
      const guard = rest;
      if (!written) return guard;
      const test = formulaOf(written);
      if (!readsState(test)) {
        tested += guard.times.length;
        if (tested > MOST_TESTS) throw overBudget(at);
        const holds = guard.times.map((time) => evaluation(() => time)(test) !== 0);
        const part = (wanted: boolean) => ({
          ...guard,
          times: guard.times.filter((_, i) => holds[i] === wanted),
          onClock: [...guard.onClock, wanted ? test : apply("not", test)],
        });
        rest = part(false);
        return part(true);
      }
      const flag = named(declare(`test_${written.at.line}`));
      const within = (own: Expr) => (guard.onState ? apply("and", guard.onState, own) : own);
      assign(constants[constants.length - 1], within(all([test])), { ...guard, onState: undefined }, at);
      rest = { ...guard, onState: within(apply("not", flag)) };
      return { ...guard, onState: flag };
    });
    for (const [i, { body }] of cases.entries()) carryOut(body.items, guards[i]);
  }

  function carryOut(items: readonly Item[], guard: Guard): void {
    for (const item of items) {
      if (item.kind === "if") branch(item, guard);
      else if (item.key === "LOG") warn(onStep, "What onStep logs is not printed.");
      else if (item.key !== "do") {
        const { key, value, at } = item;
        if (!("at" in value)) throw errorAt(at, `${key} must be a single value`);
        const formula = formulaOf(value);
        const name = nameOf(key, at) ?? (key.includes(".") ? undefined : variables.set(key, declare(key)).get(key));
        if (!name || key.startsWith("observer.")) throw errorAt(at, `${key} cannot be assigned to`);
        if (item.kind === "entry" && item.labels.includes("observe")) observed.set(key, name);
        assign(name, formula, guard, at);
      }
    }
  }

  carryOut(onStep.items, { times: [0], onClock: [] });
  for (const { items } of onStep.all("do")) carryOut(items, { times: everyTime, onClock: [] });
  return { changes, constants, observed };
}
