import { buildLinks, indicesWhere, positionOf } from "../../compile/links.ts";
import { mayFlow } from "../../compile/roles.ts";
import { cellAt, changesInRun } from "../../compile/rows.ts";
import { reading } from "../../expr/algebra.ts";
import { createIntegrator } from "../../ode/create.ts";
import { Fallback } from "../../ode/fallback.ts";
import type { DenseOutput, Integrator, IntegratorOptions, OdeSystem } from "../../ode/integrator.ts";
import { StepFailure } from "../../ode/integrator.ts";
import type { SparsePattern } from "../../ode/linear/matrix.ts";
import type { RunState } from "../state/state.ts";
import { type Combination, dependentRows } from "./conserved.ts";

const LEAST_PART = 0.05;

/** The components that follow from others through a conserved total. */
function conservationLaws({ program, machine, start }: RunState): Map<number, Combination> {
  const { flowing, componentOf } = program;
  // The fullest place of a total comes last and is left out, since it suffers least from being found by subtraction.
  const order = [...flowing.keys()].sort((a, b) => start.marking[flowing[a]] - start.marking[flowing[b]]);
  const rows = new Map<number, Combination>(order.map((component) => [component, new Map()]));
  const varies = reading(changesInRun);
  for (const { role, rows: instances, changes } of program.behaviours) {
    if (!mayFlow(role)) continue;
    for (const [row, transition] of instances.ids.entries()) {
      for (const { slot, net } of changes)
        if (varies(net)) rows.delete(componentOf[cellAt(instances.places, row, slot)]);
      machine.code("eachChange")(
        transition,
        (place, change) => change && rows.get(componentOf[place])?.set(transition, change),
      );
    }
  }
  return dependentRows(rows);
}

/** Integrates the other components only, and presents the whole state. */
class ReducedIntegrator implements Integrator {
  readonly y: Float64Array;
  private readonly inner: Integrator;
  private readonly kept: Int32Array;
  /** Per component of the whole: the kept components that it moves with, and by what factor. */
  private readonly terms: (readonly [kept: number, factor: number])[][];
  private readonly totals: Float64Array;
  private readonly reduced: Float64Array;
  private readonly wholeOptions: IntegratorOptions;
  private readonly options: IntegratorOptions;
  private coefficients = new Float64Array(0);

  constructor(state: RunState, whole: OdeSystem, options: IntegratorOptions, laws: ReadonlyMap<number, Combination>) {
    this.kept = indicesWhere(whole.size, (component) => !laws.has(component));
    const position = new Map(Array.from(this.kept, (component, i) => [component, i]));
    this.terms = Array.from({ length: whole.size }, (_, component) =>
      [...(laws.get(component) ?? [[component, 1]])].map(
        ([other, factor]) => [position.get(other) as number, factor] as const,
      ),
    );
    this.y = new Float64Array(whole.size);
    this.totals = new Float64Array(whole.size);
    this.reduced = new Float64Array(this.kept.length);
    this.wholeOptions = options;
    this.options = { ...options, atol: new Float64Array(this.kept.length) };
    this.inner = createIntegrator(state.settings.solver, this.reducedSystem(whole, position), this.options);
  }

  get method(): Integrator["method"] {
    return this.inner.method;
  }

  get start(): number {
    return this.inner.start;
  }

  get time(): number {
    return this.inner.time;
  }

  begin(t: number, y: Float64Array): void {
    this.inner.begin(t, this.adopt(y));
  }

  restart(t: number, y: Float64Array): void {
    this.inner.restart(t, this.adopt(y));
  }

  /** Some place that is left out has become a small difference of large numbers, and so inherits their errors. */
  isInexact(): boolean {
    const { y } = this.inner;
    return this.terms.some((terms, component) =>
      terms.some(
        ([other, factor]) =>
          LEAST_PART * Math.abs(factor * y[other]) > Math.abs(this.y[component]) + this.wholeOptions.atol[component],
      ),
    );
  }

  step(limit: number): void {
    for (const [i, component] of this.kept.entries()) this.options.atol[i] = this.wholeOptions.atol[component];
    this.options.tightening = this.wholeOptions.tightening;
    try {
      this.inner.step(limit);
    } catch (error) {
      throw error instanceof StepFailure ? new StepFailure(error.reason, this.kept[error.component]) : error;
    }
    this.expand(this.inner.y, 0, this.y, 0);
  }

  dense(): DenseOutput {
    const { degree, coefficients } = this.inner.dense();
    if (this.coefficients.length < (degree + 1) * this.y.length)
      this.coefficients = new Float64Array((degree + 1) * this.y.length);
    for (let k = 0; k <= degree; k++)
      this.expand(coefficients, k * this.kept.length, this.coefficients, k * this.y.length);
    return { degree, coefficients: this.coefficients };
  }

  /** The totals belong to the values, at offset 0, and not to higher coefficients. */
  private expand(from: Float64Array, fromOffset: number, to: Float64Array, toOffset: number): void {
    for (let component = 0; component < this.terms.length; component++) {
      let value = toOffset === 0 ? this.totals[component] : 0;
      for (const [other, factor] of this.terms[component]) value += factor * from[fromOffset + other];
      to[toOffset + component] = value;
    }
  }

  private adopt(y: Float64Array): Float64Array {
    const { kept, reduced, totals } = this;
    for (let i = 0; i < kept.length; i++) reduced[i] = y[kept[i]];
    totals.fill(0);
    this.expand(reduced, 0, this.y, 0);
    for (let i = 0; i < totals.length; i++) totals[i] = y[i] - this.y[i];
    this.y.set(y);
    return reduced;
  }

  private reducedSystem(whole: OdeSystem, position: ReadonlyMap<number, number>): OdeSystem {
    const { kept, terms } = this;
    const state = new Float64Array(whole.size);
    const slopes = new Float64Array(whole.size);
    let mapping:
      | { pattern: SparsePattern; entries: Float64Array; moves: [from: number, to: number, factor: number][] }
      | undefined;
    const mapped = (): NonNullable<typeof mapping> => {
      if (mapping) return mapping;
      const { starts, rows } = whole.pattern();
      const uses = terms.flatMap((columnTerms, column) =>
        Array.from(rows.subarray(starts[column], starts[column + 1]), (row, i) => ({
          row: position.get(row) ?? -1,
          from: starts[column] + i,
        }))
          .filter(({ row }) => row >= 0)
          .flatMap((entry) => columnTerms.map(([other, factor]) => ({ ...entry, other, factor }))),
      );
      const links = buildLinks(kept.length, (link) => {
        for (const { other, row } of uses) link(other, row);
      });
      mapping = {
        pattern: { starts: links.starts, rows: links.targets },
        entries: new Float64Array(rows.length),
        moves: uses.map(({ from, other, row, factor }) => [from, positionOf(links, other, row), factor]),
      };
      return mapping;
    };
    return {
      size: kept.length,
      pattern: () => mapped().pattern,
      derivative: (t, y, out) => {
        this.expand(y, 0, state, 0);
        whole.derivative(t, state, slopes);
        for (let i = 0; i < kept.length; i++) out[i] = slopes[kept[i]];
      },
      jacobian: (t, y, out) => {
        const { entries, moves } = mapped();
        this.expand(y, 0, state, 0);
        whole.jacobian(t, state, entries);
        out.fill(0);
        for (const [from, to, factor] of moves) out[to] += factor * entries[from];
      },
    };
  }
}

/** An integrator that leaves out one place of each conserved total, if there is any, while that costs no accuracy. */
export function reducedIntegrator(
  state: RunState,
  system: OdeSystem,
  options: IntegratorOptions,
): Integrator | undefined {
  const laws = conservationLaws(state);
  if (laws.size === 0) return undefined;
  return new Fallback(
    new ReducedIntegrator(state, system, options, laws),
    createIntegrator(state.settings.solver, system, options),
  );
}
