import { checkArgumentCount } from "../expr/builtins.ts";
import { type Expr, named, ONE, rewrite } from "../expr/expr.ts";
import { parseFormula, parseRate } from "../expr/parse.ts";
import { escapeTex, printTex } from "../expr/tex.ts";
import { type KineticArc, ratePatterns } from "../net/kinetics.ts";
import type { Arc, Net, Transition } from "../net/net.ts";
import { isOutgoing, isWeighted } from "../net/rules.ts";
import { InputError } from "../problem.ts";

/** In a coloured net, one factor per term of the inscription, as for a binding whose colours all differ. */
function kineticArcs(net: Net, { kind, place, weight }: Arc): KineticArc[] {
  if (!net.colours)
    return [{ kind, place, marking: named(place), weight: isWeighted(kind) ? parseFormula(weight) : ONE }];
  return weight.split("++").map((term) => {
    const [, count = "1", colour = ""] = /^(?:([^`]*)`)?([^`]*)$/.exec(term.trim()) ?? [];
    if (kind !== "modifier" && /\[|--|\ball\b|^$/.test(colour + count.replace(/[^[]/g, ""))) {
      throw new InputError("the factors depend on the binding");
    }
    const marking: Expr = colour === "dot" ? named(place) : { kind: "colour", place, source: colour, at: 0 };
    return { kind, place: `${place} ${colour}`, marking, weight: parseFormula(count) };
  });
}

/** A rate as TeX, with its patterns written out; nothing if it does not parse. */
export function rateTex(net: Net, transition: Transition, rate: string): string | undefined {
  const regime = transition.kind === "continuous" ? "continuous" : "stochastic";
  const expand = (expr: Expr): Expr | undefined => {
    if (expr.kind !== "call" || net.functions.some(({ name }) => name === expr.name)) return undefined;
    if (!ratePatterns({ arcs: [], drawn: regime, runAs: regime }).has(expr.name)) return undefined;
    const before = net.arcs.filter((arc) => arc.transition === transition.name && !isOutgoing(arc.kind));
    const arcs = before.flatMap((arc) => kineticArcs(net, arc));
    const pattern = ratePatterns({ arcs, drawn: regime, runAs: regime }).get(expr.name);
    if (pattern) checkArgumentCount(expr.name, expr.args.length, pattern.least, pattern.most);
    return pattern?.expand(expr.args);
  };
  try {
    const rows = parseRate(rate).map(({ predicate, parts }) => ({
      value: parts.map((part) => printTex(rewrite(part, expand))).join(",\\;"),
      when: predicate ? `\\text{if ${escapeTex(predicate.source)}}` : "",
    }));
    if (rows.length === 1 && !rows[0].when) return rows[0].value;
    return `\\begin{cases}${rows.map(({ value, when }) => `${value} & ${when}`).join("\\\\")}\\end{cases}`;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
