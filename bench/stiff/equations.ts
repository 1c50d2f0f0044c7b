import { flatten } from "../../src/engine/compile/flatten.ts";
import { Resolver, rowsOf } from "../../src/engine/compile/inscriptions.ts";
import { instantiate } from "../../src/engine/compile/rows.ts";
import { evaluation, mul, neg, substitution, sum } from "../../src/engine/expr/algebra.ts";
import { differentiate } from "../../src/engine/expr/differentiate.ts";
import { type Expr, number, ref, refsOf, ZERO } from "../../src/engine/expr/expr.ts";
import { evaluateConstants } from "../../src/engine/net/constants.ts";
import type { Net } from "../../src/engine/net/net.ts";

/** With every constant folded in, which favours the C compiler. A `place` ref is an index into `names`. */
export interface Equations {
  readonly names: readonly string[];
  readonly initial: readonly number[];
  readonly slopes: readonly Expr[];
  /** Column by column, rows ascending, diagonal included. */
  readonly jacobian: readonly (readonly (readonly [row: number, entry: Expr])[])[];
}

/** The ODEs of an uncoloured net of continuous reactions. */
export function reactionEquations(net: Net): Equations {
  const flat = flatten(net);
  const resolver = new Resolver(net, flat);
  const values = evaluateConstants(net);
  const constant = (index: number) => values.get(net.constants[index].name) ?? Number.NaN;
  const marking = (place: number): number =>
    evaluate(resolver.scope.resolve(sum(flat.places[place].marking.map(({ amount }) => amount))));
  const evaluate = evaluation(({ space, index }) =>
    space === "constant" ? constant(index) : space === "place" ? marking(index) : 0,
  );
  const free = flat.places.filter(({ fixed }) => !fixed);
  const indexOf = new Map(free.map(({ first }, i) => [first, i]));
  const fold = substitution(({ space, index }) => {
    if (space === "constant") return number(constant(index));
    if (space !== "place") return undefined;
    return indexOf.has(index) ? ref("place", indexOf.get(index)) : number(marking(index));
  });

  const terms = free.map((): Expr[] => []);
  const columns = free.map((_, j) => new Map<number, Expr[]>([[j, [ZERO]]]));
  for (const family of flat.transitions) {
    const inscriptions = resolver.inscriptions(family);
    const concrete = (expr: Expr) => fold(instantiate(expr, rowsOf(family), 0));
    const rate = concrete(inscriptions.rate("continuous")[0]);
    const partials = refsOf(rate).flatMap((by) =>
      by.space === "place" ? [[by.index, differentiate(rate, by)] as const] : [],
    );
    for (const { kind, slot, weight } of inscriptions.arcs) {
      const row = indexOf.get(family.places[slot]);
      if (row === undefined || (kind !== "input" && kind !== "output")) continue;
      const change = kind === "input" ? neg(concrete(weight)) : concrete(weight);
      terms[row].push(mul(change, rate));
      for (const [j, partial] of partials) columns[j].set(row, [...(columns[j].get(row) ?? []), mul(change, partial)]);
    }
  }
  return {
    names: free.map(({ name }) => name),
    initial: free.map(({ first }) => marking(first)),
    slopes: terms.map(sum),
    jacobian: columns.map((column) =>
      [...column].sort(([a], [b]) => a - b).map(([row, parts]) => [row, sum(parts)] as const),
    ),
  };
}
