import { applyTo, identification, replacement, substitution } from "../expr/algebra.ts";
import { type Expr, memoised, type Operation, ref } from "../expr/expr.ts";
import { type Behaviour, formulasOf, mapBehaviour } from "./behaviour.ts";
import type { Owner } from "./constraints.ts";
import { cellAt, instantiate } from "./rows.ts";
import { type Rule, ruleOf } from "./rules.ts";

export const isDelay = (expr: Expr): expr is Operation => expr.kind === "op" && expr.op === "delay";

export const delaying = (): ((expr: Expr) => boolean) =>
  memoised((expr, recurse) => expr.kind === "op" && (expr.op === "delay" || expr.args.some(recurse)));

/** The formula with each delay read as one of 0, for a first guess at an initial marking. */
export const withoutDelays = (formula: Expr): Expr =>
  replacement((expr) => (isDelay(expr) ? withoutDelays(expr.args[0]) : undefined))(formula);

/** Gives hidden places to each `delay(x, lag)`: one each for x, for the lag and for the value. Equal ones are shared. */
export class Delays {
  /** One per hidden place, in their order. */
  readonly rules: Rule[] = [];
  /** Per place that is remembered: its formula, with the delays still in it. */
  readonly sources = new Map<number, Expr>();
  readonly occurIn = delaying();
  private readonly identify = identification();
  private readonly known = new Map<string, number>();

  constructor(
    private readonly first: number,
    /** Writes out the rates that an observer reads. */
    private readonly rateOf: (transition: number) => Expr,
  ) {}

  /** For a formula without slots or params. */
  extract(formula: Expr, owner: Owner): Expr {
    return this.replacing((delay) => ref("place", this.placeOf(delay, owner)))(formula);
  }

  /** The instances of a family read theirs through further slots. */
  extractFrom(behaviour: Behaviour, ownerOf: (transition: number) => Owner): Behaviour {
    if (!formulasOf(behaviour).some((formula) => this.occurIn(formula))) return behaviour;
    const { rows } = behaviour;
    const columns: Int32Array[] = [];
    const replace = this.replacing((delay) => {
      columns.push(rows.ids.map((id, row) => this.placeOf(instantiate(delay, rows, row), ownerOf(id))));
      return ref("slot", rows.places.width + columns.length - 1);
    });
    const replaced = mapBehaviour(behaviour, replace);
    const width = rows.places.width + columns.length;
    const cells = new Int32Array(width * rows.ids.length).map((_, cell) => {
      const [row, slot] = [Math.floor(cell / width), cell % width];
      return slot < rows.places.width ? cellAt(rows.places, row, slot) : columns[slot - rows.places.width][row];
    });
    return { ...replaced, rows: { ...rows, places: { width, cells } } };
  }

  private replacing(replace: (delay: Expr) => Expr): (expr: Expr) => Expr {
    const replaced = new Map<number, Expr>();
    return memoised((expr, recurse) => {
      if (expr.kind !== "op" || !this.occurIn(expr)) return expr;
      if (expr.op !== "delay") return applyTo(expr.op, expr.args.map(recurse));
      const made = replaced.get(this.identify(expr)) ?? replace(expr);
      replaced.set(this.identify(expr), made);
      return made;
    });
  }

  /** An instance's delay may have folded to a number. */
  private placeOf(given: Expr, owner: Owner): number {
    const delay = substitution(({ space, index }) => (space === "rate" ? this.rateOf(index) : undefined))(given);
    const defined = (formula: Expr): number =>
      this.hidden(`${this.identify(formula)}`, () => ruleOf("definition", owner, [], this.extract(formula, owner)));
    if (!isDelay(delay)) return defined(delay);
    const [source, lag] = delay.args.map(defined);
    this.sources.set(source, delay.args[0]);
    return this.hidden(`${source} ${lag}`, () => ruleOf("delay", owner, [], ref("place", lag), source));
  }

  private hidden(key: string, make: () => Rule): number {
    if (!this.known.has(key)) {
      const rule = make();
      const place = this.first + this.rules.length;
      this.rules.push({ ...rule, places: [place] });
      this.known.set(key, place);
    }
    return this.known.get(key) as number;
  }
}
