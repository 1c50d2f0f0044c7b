import type { Odes } from "../../compile/ode-code.ts";
import { type IntegratorOptions, StepFailure } from "../../ode/integrator.ts";
import { Rk } from "../../ode/rk.ts";
import { noWork, type RunState } from "../state/state.ts";
import { HEAD_START } from "../tolerances.ts";

/**
 * An empty place that soon rises to an ordinary amount, as a low power of time, outgrows its first errors. A short trial
 * finds such places, and they get plain `atol` from the start, unless a jump comes before they have risen.
 */
export class HeadStart {
  /** The components that are still on their way. */
  rising: readonly number[] = [];
  private trial?: Rk;
  /** All that the last trial depended on, and what it found. Most runs of an ensemble start alike. */
  private last?: { readonly inputs: readonly number[]; readonly found: readonly number[] };

  constructor(
    private readonly state: RunState,
    private readonly odes: Odes,
    private readonly options: IntegratorOptions,
  ) {}

  /** Call before the first step of a run. */
  grant(y: Float64Array, moving: Int32Array, limit: number): void {
    const { scales, settings, machine, time } = this.state;
    const { m, c, u, active } = machine.memory;
    if (m.length + c.length + u.length + active.length > HEAD_START.inputs) return;
    const empty = [...moving].filter((component) => scales.wasEmptyAt(component, time));
    if (empty.length === 0) return;
    const inputs = [limit, ...m, ...c, ...u, ...active];
    if (!this.last?.inputs.every((input, i) => Object.is(input, inputs[i])))
      this.last = { inputs, found: this.risersAmong(empty, y, limit) };
    this.rising = this.last.found;
    for (const component of this.rising) scales.suspend(component, settings.atol);
  }

  /** Call before each later step. */
  follow(y: Float64Array, hasJumped: boolean): void {
    const { scales } = this.state;
    this.rising = this.rising.filter((component) => {
      const hasRisen = Math.abs(y[component]) >= HEAD_START.amount;
      if (hasRisen) scales.raise(component, 1);
      if (hasRisen || hasJumped) scales.rescale(component, y[component]);
      return !(hasRisen || hasJumped);
    });
  }

  private risersAmong(empty: readonly number[], y: Float64Array, limit: number): number[] {
    const { time, program, scales } = this.state;
    this.trial ??= new Rk(this.odes, { ...this.options, tightening: 1, atol: y.slice(), work: noWork() });
    const { trial } = this;
    trial.arrays.atol.fill(Infinity).set(scales.tolerances.subarray(0, program.flowing.length));
    const [slopes] = trial.arrays.slopes;
    const waiting = new Set(empty);
    const found: number[] = [];
    trial.begin(time, y);
    try {
      for (let steps = 0; steps < HEAD_START.steps && waiting.size > 0 && trial.time < limit; steps++) {
        trial.step(limit);
        for (const c of waiting) {
          if (Math.abs(trial.y[c]) < HEAD_START.amount) continue;
          waiting.delete(c);
          if (((trial.time - time) * slopes[c]) / trial.y[c] <= HEAD_START.power) found.push(c);
        }
      }
    } catch (error) {
      if (!(error instanceof StepFailure)) throw error;
    }
    return found;
  }
}
