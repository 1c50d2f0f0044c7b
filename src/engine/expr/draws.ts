import { InputError } from "../problem.ts";
import { apply, reading } from "./algebra.ts";
import type { Builtin } from "./builtins.ts";
import { DISTRIBUTION_LIST, takeDrawFault } from "./distributions.ts";
import { type Expr, number, ref, ZERO } from "./expr.ts";

// A draw is the quantile of a *variate*: a number that is uniform between 0 and 1. So a formula stays a function of what
// it reads, and two runs that share their variates draw alike though their parameters differ.

/** The draws, as further functions for `Scope.resolve`. Each call that it meets takes the next variate. */
export function drawsOf(nextVariate: () => Expr): Map<string, Builtin> {
  return new Map(
    DISTRIBUTION_LIST.map(({ name, parameters, rules: { length }, isBounded }, kind): [string, Builtin] => [
      name,
      {
        least: 0,
        most: Infinity,
        expand(given) {
          // A lone scale is about 0.
          const args = given.length === 1 && "location" in parameters ? [ZERO, ...given] : given;
          if (args.length === length || (args.length === length + 2 && !isBounded))
            return apply("quantile", number(kind), nextVariate(), ...args);
          const names = Object.keys(parameters)
            .map((parameter) => `its ${parameter}`)
            .join(" and ");
          throw new InputError(`${name} takes ${names}${isBounded ? "" : ", and then both bounds or none"}`);
        },
      },
    ]),
  );
}

/** Each gives its median, which stands for it outside a run. */
export const MEDIANS: ReadonlyMap<string, Builtin> = drawsOf(() => number(0.5));

/** Draws that read `ref("variate", i)`, counting from `first`. */
export class Variates {
  readonly draws = drawsOf(() => ref("variate", this.count++));

  constructor(public count = 0) {}
}

export const hasDraw = (expr: Expr): boolean => reading(({ space }) => space === "variate")(expr);

/** Call with a value that has just been worked out. It throws if a draw has kept it from being a number. */
export function drawn(value: number): number {
  const fault = takeDrawFault();
  if (fault && Number.isNaN(value)) throw new InputError(fault);
  return value;
}
