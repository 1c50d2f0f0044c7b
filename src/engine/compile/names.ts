import { sum } from "../expr/algebra.ts";
import { type Expr, ref, TIME } from "../expr/expr.ts";
import type { FlatNet } from "../net/flat.ts";
import { instancesOf, numbersIn } from "../net/instances.ts";
import type { Net } from "../net/net.ts";
import { Scope } from "../net/scope.ts";

/** The constants of a run are the net's, then `_SimStart`, `_SimEnd` and the molecules per unit, then what is derived. */
export const givenConstantCount = (net: Net): number => net.constants.length + 3;
export const perUnitIndex = (net: Net): number => net.constants.length + 2;

/** The scope of formulas that are evaluated on a marking. `rateOf` gives the rate of one transition instance. */
export function markingScope(net: Net, flat: FlatNet, rateOf: (transition: number) => Expr): Scope {
  const instances = instancesOf(flat);
  const totals = new Map<number, Expr>();
  const totalOf = (index: number): Expr => {
    const total =
      totals.get(index) ??
      sum(numbersIn(instances.places.get(net.places[index].name)).map((place) => ref("place", place)));
    totals.set(index, total);
    return total;
  };
  return new Scope(net, {
    constant: (index) => ref("constant", index),
    place: totalOf,
    transition: (index) => sum(numbersIn(instances.transitions.get(net.transitions[index].name)).map(rateOf)),
    time: TIME,
    interval: [ref("constant", net.constants.length), ref("constant", net.constants.length + 1)],
    other(name) {
      const place = instances.place(name);
      if (place !== undefined) return ref("place", place);
      const transition = instances.transition(name);
      return transition === undefined ? undefined : rateOf(transition);
    },
  });
}
