import { shapingConstants } from "../colour/check.ts";
import { visit } from "../expr/expr.ts";
import { parseFormula } from "../expr/parse.ts";
import { drawnConstants, evaluateConstants } from "../net/constants.ts";
import { meaningOf } from "../net/meaning.ts";
import type { Constant, Net } from "../net/net.ts";
import type { Values } from "../net/values.ts";
import type { Factor } from "../results/sweep.ts";

export type Range = Extract<Factor, { kind: "range" }>;

/** Those that can change by a little: all but the Booleans, and those that decide what a coloured net unfolds to. */
export function variableConstants(net: Net): Constant[] {
  const shaping = new Set(net.colours ? shapingConstants(net) : []);
  return net.constants.filter(({ name, type }) => type !== "bool" && !shaping.has(name));
}

/** A range for each constant that can change and is not 0. One that is drawn, or worked out from others, is left so. */
export function halfToTwice(given: Net, values: Values): Range[] {
  const net = meaningOf(given, values);
  const present = evaluateConstants(net, { overrides: values.overrides });
  const set = new Set(values.overrides?.map(({ name }) => name));
  const drawn = drawnConstants(net, { overrides: values.overrides });
  const follows = ({ name, values: [formula] }: Constant): boolean => {
    let found = false;
    visit(parseFormula(formula), (node) => (found ||= node.kind === "name" && present.has(node.name)));
    return drawn.has(name) || (found && !set.has(name));
  };
  return variableConstants(net).flatMap((constant): Range | [] => {
    const value = present.get(constant.name) as number;
    if (value === 0 || !Number.isFinite(value) || follows(constant)) return [];
    const [from, to] = [value / 2, value * 2].sort((a, b) => a - b);
    return { kind: "range", name: constant.name, from, to, count: 3, ...(value > 0 && { log: true }) };
  });
}
