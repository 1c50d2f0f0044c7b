import { mul, sub, sum } from "../expr/algebra.ts";
import { type Expr, isNumber, named, number } from "../expr/expr.ts";
import { negated, PRODUCT, precedenceOf } from "../expr/precedence.ts";
import { printTex } from "../expr/tex.ts";
import { refNamer } from "./moment.ts";
import type { Board, BoardTransition } from "./playthrough.ts";

/** What one transition adds to a place's derivative, per unit of its rate. */
export interface FlowTerm {
  readonly transition: number;
  readonly change: Expr;
}

function changeOf({ arcs }: BoardTransition, place: number): Expr {
  const weight = (kind: string) =>
    sum(arcs.filter((arc) => arc.kind === kind && arc.place === place).map((arc) => arc.weight));
  return sub(weight("output"), weight("input"));
}

/** The terms of each place that a flow changes, by the place's number. */
export function flowTerms({ places, transitions }: Board): Map<number, FlowTerm[]> {
  const terms = places.map((): FlowTerm[] => []);
  for (const [transition, instance] of transitions.entries()) {
    for (const place of new Set(instance.flow ? instance.arcs.map((arc) => arc.place) : [])) {
      const change = changeOf(instance, place);
      if (!places[place].fixed && !isNumber(change, 0)) terms[place].push({ transition, change });
    }
  }
  return new Map([...terms.entries()].filter(([, own]) => own.length > 0));
}

/** With its sign, which the first of a sum needs only if it is a minus. */
export function termTex(board: Board, { transition, change }: FlowTerm, isFirst: boolean): string {
  const taken = negated(change);
  const { name, fast, flow = number(0) } = board.transitions[transition];
  const product = mul(taken ?? change, fast ? named(`flux_${name}`) : flow);
  const tex = printTex(product, refNamer(board));
  const needsBrackets = precedenceOf(product) < PRODUCT || negated(product);
  const sign = taken ? "-" : isFirst ? "" : "+";
  return `${isFirst ? "" : "{}"}${sign}${needsBrackets ? `\\left(${tex}\\right)` : tex}`;
}
