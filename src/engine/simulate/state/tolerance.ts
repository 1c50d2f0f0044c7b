import type { Program } from "../../compile/program.ts";
import { mayFlow } from "../../compile/roles.ts";
import { cellAt, isPlace, placeAt } from "../../compile/rows.ts";
import type { Start } from "../../compile/start.ts";
import { evaluation } from "../../expr/algebra.ts";
import type { SolverSettings } from "../../spec/settings.ts";

/** Below this, the absolute tolerance shrinks with the amounts. */
const SMALL_AMOUNT = 1e-3;

function medianSize(values: Float64Array): number | undefined {
  const sizes = values
    .map(Math.abs)
    .filter((size) => size > 0 && size < Infinity)
    .sort();
  return sizes[sizes.length >> 1];
}

/** Roughly what a transition of each family would bring to flowing places in the run, with its switches half on. */
function amountsToCome({ behaviours, componentOf }: Program, { marking, constants }: Start, end: number): number[] {
  return behaviours.flatMap(({ rows, role, flow, changes }) => {
    const evaluate = evaluation((leaf) => {
      if (isPlace(leaf)) return marking[placeAt(rows, 0, leaf)];
      if (leaf.space === "param") return cellAt(rows.params, 0, leaf.index);
      return leaf.space === "constant" ? constants[leaf.index] : leaf.space === "time" ? end / 2 : 0.5;
    });
    return changes
      .filter(({ slot }) => componentOf[cellAt(rows.places, 0, slot)] >= 0)
      .map(({ net }) => evaluate(net) * (mayFlow(role) ? evaluate(flow) * end : 1));
  });
}

/** Amounts in a tiny compartment can lie wholly below `atol`, which would leave them without error control. */
export function absoluteTolerance(program: Program, start: Start, { atol, end }: SolverSettings): number {
  if (program.flowing.length === 0) return atol;
  const typical =
    medianSize(Float64Array.from(program.flowing, (place) => start.marking[place])) ??
    // A rate may be in the far tail of a pulse, so this guess has a floor.
    Math.max(1e-30, medianSize(Float64Array.from(amountsToCome(program, start, end))) ?? 1);
  return atol * Math.min(1, typical / SMALL_AMOUNT);
}

/** In absolute tolerances. */
const FAINT = 1e4;
const TIGHTEST = 1e-20;

/** A place that starts all but empty has a tolerance of its own, in step with the most that it has held. */
export class FaintPlaces {
  /** Those whose tolerance is still below the common one. */
  components: number[] = [];
  private readonly perAmount: number;

  /** It changes `tolerances`, one per component, in place. */
  constructor(
    private readonly tolerances: Float64Array,
    private readonly common: number,
    { atol }: SolverSettings,
  ) {
    this.perAmount = atol / SMALL_AMOUNT;
  }

  begin({ flowing }: Program, marking: Float64Array): void {
    const { tolerances, common } = this;
    this.components = [];
    for (let component = 0; component < flowing.length; component++) {
      const size = Math.abs(marking[flowing[component]]);
      const own = size > 0 && size < FAINT * common ? this.perAmount * size : common;
      tolerances[component] = Math.min(own, common);
      if (own < common) this.components.push(component);
    }
  }

  /** For a place whose rates turn out to depend on amounts below its tolerance. */
  tighten(component: number): void {
    this.tolerances[component] = Math.max(this.tolerances[component] / 10, TIGHTEST * this.common);
  }

  follow(y: Float64Array): void {
    const { tolerances, common } = this;
    for (const component of this.components) {
      const wanted = this.perAmount * Math.abs(y[component]);
      tolerances[component] = Math.min(common, Math.max(tolerances[component], wanted));
    }
    if (this.components.some((component) => tolerances[component] === common))
      this.components = this.components.filter((component) => tolerances[component] < common);
  }
}
