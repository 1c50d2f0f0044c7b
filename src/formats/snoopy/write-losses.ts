import { lossOf } from "../../engine/convert/losses.ts";
import { BUILTINS } from "../../engine/expr/builtins.ts";
import type { Net } from "../../engine/net/net.ts";
import type { Problem } from "../../engine/problem.ts";

const SNOOPY_FUNCTIONS = new Set(
  "abs ceil floor exp log log10 sqr sqrt sin cos tan asin acos atan pow min max BinomialCoefficient LigandBindingPotential gt lt geq leq eq neq and or not".split(
    " ",
  ),
);
const RESERVED = /^(all|pn|spn|cpn|hpn|xpn|int|double|string|enum|sum|prod|constants?|functions|ge)$/;

/** What a file keeps for Petribook, but Snoopy itself would ignore or refuse. */
export function beyondSnoopy(net: Net): Problem[] {
  const declared = new Set(net.functions.map(({ name }) => name));
  const isForeign = (formula: string) =>
    [...formula.matchAll(/\b(\w+)\s*\(/g)].some(
      ([, name]) => BUILTINS.has(name) && !SNOOPY_FUNCTIONS.has(name) && !declared.has(name),
    );
  const foreign = [
    ...net.transitions.filter(({ rates }) => rates.some(isForeign)),
    ...net.functions.filter(({ body }) => isForeign(body)),
    ...net.observers.filter(({ formula }) => isForeign(formula)),
    ...net.constants.filter(({ values }) => values.some(isForeign)),
  ];
  const observers = new Set(net.observers.map(({ name }) => name));
  const observing = net.transitions.filter(({ rates }) =>
    rates
      .join()
      .split(/\W+/)
      .some((word) => observers.has(word)),
  );
  const named = [...net.places, ...net.transitions, ...net.constants, ...net.functions, ...net.observers];
  const badName = ({ name }: { name: string }) =>
    !/^[A-Za-z]\w*$/.test(name) || RESERVED.test(name) || SNOOPY_FUNCTIONS.has(name);
  const kept = "Only Petribook reads this back, since Snoopy";
  return [
    ...lossOf(
      `${kept} has no conditions on transitions`,
      net.transitions.filter(({ condition }) => condition?.trim()),
    ),
    ...lossOf(
      `${kept} has no signed places`,
      net.places.filter(({ signed }) => signed),
    ),
    ...lossOf(`${kept} lacks functions that are used by`, foreign),
    ...lossOf(`${kept} has no observers in the rates of transitions`, observing),
    ...lossOf("Snoopy may refuse these names", named.filter(badName)),
  ];
}
