import type { Owner } from "../../compile/constraints.ts";
import type { Machine } from "../../compile/machine.ts";
import { grossOf } from "../../compile/round-off.ts";
import type { Rule } from "../../compile/rules.ts";
import { Unit } from "../../compile/unit.ts";
import { gradientOf } from "../../expr/differentiate.ts";
import type { Ref } from "../../expr/expr.ts";

/** Why some implied places have no value. */
export interface Fault {
  readonly owner: Owner;
  readonly cause: string;
}

/** Works out some implied places in a *point*, which holds the flowing places and then the time. */
export interface Stage {
  /** It starts from the values that they have there. After a jump these may be far off. */
  solve(point: Float64Array, hasJumped: boolean): Fault | undefined;
  /** Gives their rates of change in `slopes`, from those of what they read. The point must have been solved. */
  differentiate(point: Float64Array, slopes: Float64Array): void;
  /** The same for their round-off. */
  estimateNoise(point: Float64Array, noise: Float64Array): void;
}

/** A rule's formula as code. */
export interface Formula {
  /** The entries of a point that it has a derivative by. */
  readonly inputs: readonly number[];
  valueAt(point: Float64Array): number;
  /** Leaves the derivatives in `partials`, as 0 where there is none, and the size of its terms in `gross`. */
  linearise(point: Float64Array): void;
  readonly partials: Float64Array;
  gross: number;
}

/** `entryOf` gives the position of a ref in a point, or −1 if it is read from the machine's memory. */
export function formulasOf(
  machine: Machine,
  rules: readonly Rule[],
  entryOf: (leaf: Ref) => number,
): Map<Rule, Formula> {
  const families = rules.map(({ rows, formula }, id) => ({
    rows: { ...rows, ids: Int32Array.of(id) },
    formula,
    gradient: gradientOf(formula).filter(({ by }) => by.space !== "constant" && entryOf(by) >= 0),
  }));
  const gross = grossOf();
  const [value, linearise] = [false, true].map((isLinear) =>
    new Unit(machine.program, machine.memory).dispatch<
      (id: number, y: Float64Array, out?: Float64Array) => number,
      (typeof families)[number]
    >(families, rules.length, "y, out", (site, { formula, gradient }) => {
      const held = site.onMarking("u");
      const emit = site.block.emitter((leaf) => (entryOf(leaf) < 0 ? held(leaf) : `y[${entryOf(leaf)}]`));
      for (const [i, { slope }] of isLinear ? gradient.entries() : []) site.block.add(`out[${i}] = ${emit(slope)};`);
      site.block.add(`return ${emit(isLinear ? gross(formula) : formula)};`);
    }),
  );
  return new Map(
    families.map(({ gradient }, id) => {
      const inputs = gradient.map(({ by }) => entryOf(by));
      const partials = new Float64Array(inputs.length);
      const formula: Formula = {
        inputs,
        partials,
        gross: 0,
        valueAt: (point) => value(id, point),
        linearise(point) {
          this.gross = linearise(id, point, partials);
          for (let i = 0; i < inputs.length; i++) {
            if (Number.isFinite(partials[i])) this.gross += Math.abs(partials[i] * point[inputs[i]]);
            else partials[i] = 0;
          }
        },
      };
      return [rules[id], formula];
    }),
  );
}

/** The rate of change of a formula that has been linearised. */
export function slopeOf({ inputs, partials }: Formula, slopes: Float64Array): number {
  let slope = 0;
  for (let i = 0; i < inputs.length; i++) slope += partials[i] * slopes[inputs[i]];
  return slope;
}

export const noiseOf = ({ inputs, partials, gross }: Formula, noise: Float64Array): number =>
  inputs.reduce((sum, input, i) => sum + Math.abs(partials[i]) * noise[input], Number.EPSILON * gross);

/** Holds a formula's value in a hidden place. */
export class Definition implements Stage {
  constructor(
    private readonly owner: Owner,
    private readonly formula: Formula,
    private readonly entry: number,
  ) {}

  solve(point: Float64Array): Fault | undefined {
    point[this.entry] = this.formula.valueAt(point);
    if (Number.isFinite(point[this.entry])) return undefined;
    return { owner: this.owner, cause: `an argument of its delay() is ${point[this.entry]}` };
  }

  differentiate(point: Float64Array, slopes: Float64Array): void {
    this.formula.linearise(point);
    slopes[this.entry] = slopeOf(this.formula, slopes);
  }

  estimateNoise(point: Float64Array, noise: Float64Array): void {
    this.formula.linearise(point);
    noise[this.entry] = noiseOf(this.formula, noise);
  }
}

export function solveAll(stages: readonly Stage[], point: Float64Array, hasJumped: boolean): Fault | undefined {
  for (let i = 0; i < stages.length; i++) {
    const fault = stages[i].solve(point, hasJumped);
    if (fault) return fault;
  }
  return undefined;
}
