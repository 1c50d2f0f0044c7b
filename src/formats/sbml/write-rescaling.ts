import { mul } from "../../engine/expr/algebra.ts";
import { call, type Expr, named, ONE } from "../../engine/expr/expr.ts";
import { parseFormula } from "../../engine/expr/parse.ts";
import { printFormula } from "../../engine/expr/print.ts";
import type { Arc, Net } from "../../engine/net/net.ts";
import { isUpdate } from "../../engine/net/rules.ts";
import { ON_FIRING } from "./operators.ts";
import type { Species } from "./write-idioms.ts";

const factorsOf = (expr: Expr): Expr[] =>
  expr.kind === "op" && expr.op === "mul" ? expr.args.flatMap(factorsOf) : [expr];

/**
 * SBML rescales a concentration at each change of size, which the net does by an arc of its own. Gives those arcs, each
 * with the concentration that its event assigns besides, if any. Gives nothing if some change of size lacks its arc.
 */
export function rescalingOf(net: Net, { carrier, compartment }: Species): Map<Arc, string | undefined> | undefined {
  const updatesOf = (place: string) => net.arcs.filter((arc) => arc.place === place && isUpdate(arc.kind));
  const [resizings, changes] = [updatesOf(compartment), updatesOf(carrier)];
  const found = new Map<Arc, string | undefined>();
  for (const resizing of resizings) {
    const transition = net.transitions.find(({ name }) => name === resizing.transition);
    if (transition?.kind === "continuous") continue;
    const [arc, other] = changes.filter((each) => each.transition === resizing.transition);
    if (transition?.kind !== "event" || resizing.kind !== "assign" || arc?.kind !== "assign" || other) return undefined;
    const [weight, size] = [arc, resizing].map((each) => parseFormula(each.weight.trim() || "1"));
    const [amount, divisor] = weight.kind === "op" && weight.op === "div" ? weight.args : [];
    if (!amount || printFormula(divisor) !== printFormula(size)) return undefined;
    const atFiring = (name: string) =>
      printFormula(transition.event?.evaluatesOnFiring ? named(name) : call(ON_FIRING, named(name)));
    const factors = factorsOf(amount);
    if (printFormula(factors.pop() ?? ONE) !== atFiring(compartment)) return undefined;
    const assigned = printFormula(mul(ONE, ...factors));
    found.set(arc, assigned === atFiring(carrier) ? undefined : assigned);
  }
  return found;
}
