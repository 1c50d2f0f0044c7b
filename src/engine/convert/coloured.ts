import { declaredNames } from "../edit/names.ts";
import { type Expr, named, number, rewrite } from "../expr/expr.ts";
import { printFormula } from "../expr/print.ts";
import type { Constant, Net } from "../net/net.ts";
import { parseMarking, parseWeight } from "../net/plain.ts";
import { isWeighted } from "../net/rules.ts";
import { Scope } from "../net/scope.ts";
import { within } from "../problem.ts";
import type { Converted } from "./losses.ts";
import { claimName } from "./names.ts";
import { drawTest } from "./pattern-users.ts";
import { namesIn } from "./symbolic.ts";
import { writable } from "./written-size.ts";

/** The same net with the colour set Dot on every place. */
export function toColoured(net: Net): Converted {
  if (net.colours) return { net, losses: [] };
  const taken = new Set(declaredNames(net));
  const constants: Constant[] = [...net.constants];
  const functions = [...net.functions];
  const draws = drawTest(net);
  const constantNames = new Set(constants.map(({ name }) => name));
  const constant = (index: number) => named(net.constants[index].name);
  const initial: Scope = new Scope(net, { constant, place: marking, time: number(0) });
  function marking(index: number): Expr {
    const place = net.places[index];
    return initial.define({ type: "place", name: place.name }, "marking", () => {
      const formula = parseMarking(place);
      if (!draws(place.marking)) return initial.resolve(formula);
      // All that read this marking must share its draw.
      const own = rewrite(formula, (part) => (part.kind === "name" ? initial.resolve(part) : undefined));
      return named(count(own, `initial_${place.name}`, "marking"));
    });
  }

  // Colour expressions have their own arithmetic (`/` drops the remainder), so a formula moves into a constant or a function.
  function count(formula: Expr, hint: string, group: string): string {
    if (formula.kind === "number" ? formula.value >= 0 : formula.kind === "name") return printFormula(formula);
    const name = claimName(taken, hint);
    constants.push({ name, type: "double", group, values: [printFormula(formula)] });
    return name;
  }

  const places = net.places.map((place, index) => {
    const amount = within({ type: "place", name: place.name }, "marking", () => writable(marking(index)));
    return { ...place, colourSet: "Dot", marking: `${count(amount, `initial_${place.name}`, "marking")}\`dot` };
  });
  const arcs = net.arcs.map((arc) => {
    if (!isWeighted(arc.kind) || arc.weight.trim() === "1") return { ...arc, weight: "dot" };
    const weight = within({ type: "arc", ...arc }, "weight", () => parseWeight(arc));
    const varying = [...namesIn(weight)].filter((name) => !constantNames.has(name));
    const hint = `weight_${arc.transition}_${arc.place}`;
    const isConstant = varying.length === 0 && !draws(arc.weight);
    if (isConstant || weight.kind === "name") return { ...arc, weight: `${count(weight, hint, "all")}\`dot` };
    if (/^[\w\s.+*]*$/.test(arc.weight)) return { ...arc, weight: `(${arc.weight})\`dot` };
    const name = claimName(taken, hint);
    functions.push({ name, parameters: varying, body: arc.weight });
    return { ...arc, weight: `${name}(${varying.join(", ")})\`dot` };
  });
  const colours = { sets: [{ name: "Dot", definition: "{dot}" }], variables: [], functions: [] };
  return { net: { ...net, places, arcs, constants, functions, colours }, losses: [] };
}
