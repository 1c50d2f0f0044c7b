import { lossOf } from "../../engine/convert/losses.ts";
import { drawTest } from "../../engine/convert/pattern-users.ts";
import { BUILTINS } from "../../engine/expr/builtins.ts";
import type { Net } from "../../engine/net/net.ts";
import type { Problem } from "../../engine/problem.ts";

const SNOOPY_FUNCTIONS = new Set(
  "abs ceil floor exp log log10 sqr sqrt sin cos tan asin acos atan pow min max BinomialCoefficient LigandBindingPotential gt lt geq leq eq neq and or not".split(
    " ",
  ),
);
const RESERVED = /^(all|pn|spn|cpn|hpn|xpn|int|double|string|enum|sum|prod|constants?|functions|ge)$/;

const KEPT = "Only Petribook reads this back, since Snoopy";

/** What Snoopy XML keeps in attributes of our own, which Snoopy skips. */
export function ownAttributes(net: Net): Problem[] {
  return [
    ...lossOf(
      `${KEPT} has no conditions on transitions`,
      net.transitions.filter(({ condition }) => condition?.trim()),
    ),
    ...lossOf(
      `${KEPT} has no signed places`,
      net.places.filter(({ signed }) => signed),
    ),
    ...lossOf(
      `${KEPT} has no second names for the observers`,
      net.observers.filter(({ alias }) => alias !== undefined),
    ),
    ...lossOf(`${KEPT} has no list of default columns`, net.defaultColumns ?? []),
  ];
}

/** The formulas and names that Snoopy would refuse, in any format. */
export function beyondSnoopy(net: Net): Problem[] {
  const named = [...net.places, ...net.transitions, ...net.constants, ...net.functions, ...net.observers];
  const declared = new Set(named.map(({ name }) => name));
  const draws = drawTest(net);
  const isForeign = (formula: string) =>
    draws(formula) ||
    [...formula.matchAll(/\b(\w+)\s*\(/g)].some(
      ([, name]) => BUILTINS.has(name) && !SNOOPY_FUNCTIONS.has(name) && !declared.has(name),
    );
  const foreign = [
    ...net.transitions.filter(({ rates }) => rates.some(isForeign)),
    ...net.functions.filter(({ body }) => isForeign(body)),
    ...net.observers.filter(({ formula }) => isForeign(formula)),
    ...net.constants.filter(({ values }) => values.some(isForeign)),
    // In a coloured net these are colour expressions, which have functions of their own.
    ...net.places.filter(({ marking }) => (net.colours ? draws : isForeign)(marking)),
    ...net.arcs.filter(({ weight }) => (net.colours ? draws : isForeign)(weight)).map(({ transition }) => transition),
  ];
  const observers = new Set(net.observers.map(({ name }) => name));
  const observing = net.transitions.filter(({ rates }) =>
    rates
      .join()
      .split(/\W+/)
      .some((word) => observers.has(word)),
  );
  const badName = ({ name }: { name: string }) =>
    !/^[A-Za-z]\w*$/.test(name) || RESERVED.test(name) || SNOOPY_FUNCTIONS.has(name);
  return [
    ...lossOf(`${KEPT} lacks functions that are used by`, foreign),
    ...lossOf(`${KEPT} has no observers in the rates of transitions`, observing),
    ...lossOf("Snoopy may refuse these names", named.filter(badName)),
  ];
}
