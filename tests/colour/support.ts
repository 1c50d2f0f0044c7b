import { flatten } from "../../src/engine/compile/flatten.ts";
import { evaluation } from "../../src/engine/expr/algebra.ts";
import { number } from "../../src/engine/expr/expr.ts";
import { evaluateConstants } from "../../src/engine/net/constants.ts";
import { placeName, transitionName } from "../../src/engine/net/flat.ts";
import { ratePatterns } from "../../src/engine/net/kinetics.ts";
import { createNet } from "../../src/engine/net/net.ts";
import { Scope } from "../../src/engine/net/scope.ts";

const NO_KINETICS = ratePatterns({ arcs: [], drawn: "stochastic", runAs: "stochastic" });
const entries = (table = {}) => Object.entries(table);

/**
 * A coloured net with one transition, t. Places are `name: "Set"` or `name: "Set = marking"`, arcs are
 * `"kind place": inscription`, and functions are `"returns name(Set a, Set b)": body`.
 */
export function colouredNet({
  sets,
  variables,
  functions,
  constants,
  places,
  arcs,
  guard,
  rate = "1",
  kind,
  continuous,
}) {
  return createNet({
    constants: entries(constants).map(([name, value]) => ({
      name,
      type: String(value).includes(".") ? "double" : "int",
      group: "all",
      values: [String(value)],
    })),
    places: entries(places).map(([name, text]) => {
      const [, colourSet, marking = ""] = /^(\w+)(?: = (.*))?$/.exec(text);
      return { name, kind: continuous ? "continuous" : "discrete", colourSet, marking };
    }),
    transitions: arcs ? [{ name: "t", kind: kind ?? "stochastic", rates: [rate], guard }] : [],
    arcs: entries(arcs).map(([ends, weight]) => {
      const [arcKind, place] = ends.split(" ");
      return { kind: arcKind, place, transition: "t", weight };
    }),
    colours: {
      sets: entries(sets).map(([name, definition]) => ({ name, definition })),
      variables: entries(variables).map(([name, colourSet]) => ({ name, colourSet })),
      functions: entries(functions).map(([head, body]) => {
        const [, returns, name, list] = /^(\w+) (\w+)\((.*)\)$/.exec(head);
        const parameters = list.split(", ").map((one) => ({ colourSet: one.split(" ")[0], name: one.split(" ")[1] }));
        return { name, returns, parameters, body };
      }),
    },
  });
}

/** The unfolded net in numbers: `marking` by place, and each instance's `arcs` and `rate` at `tokens(place)`.
 * `MassAction(k)` is given as k. */
export function spellOut(net, values = {}, tokens = () => 0) {
  const flat = flatten(net, values);
  const constants = [...evaluateConstants(net, values).values()];
  const scope = new Scope(net, { constant: (index) => number(constants[index]) });
  const marking = {};
  for (const group of flat.places) {
    const counts = new Array(group.count).fill(0);
    for (const { amount, instances } of group.marking) {
      for (const i of instances ?? counts.keys()) counts[i] += scope.resolve(amount).value;
    }
    for (const [i, count] of counts.entries()) marking[placeName(flat, group.first + i)] = count;
  }
  const instances = {};
  for (const family of flat.transitions) {
    for (let row = 0; row < family.count; row++) {
      const nameAt = (slot) => placeName(flat, family.places[row * family.slots.length + slot]);
      const evaluate = evaluation(({ space, index }) =>
        space === "slot" ? tokens(nameAt(index)) : family.params[row * family.paramCount + index],
      );
      const at = (formula) => evaluate(scope.resolve(formula, NO_KINETICS)) + 0;
      const name = transitionName(flat, family.first + row);
      if (name in instances) throw new Error(`${name} was unfolded twice`);
      instances[name] = {
        arcs: family.arcs.map(({ kind, slot, weight }) => `${kind} ${nameAt(slot)} ${at(weight)}`).sort(),
        rate: family.rate.map(at),
      };
    }
  }
  return { flat, marking, instances };
}
