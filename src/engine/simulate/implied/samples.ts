import type { Integrator } from "../../ode/integrator.ts";
import type { RunState } from "../state/state.ts";
import { DEGREE, interpolate, NODES, polynomialAt, WIDTH } from "./polynomial.ts";
import type { Fault } from "./stage.ts";
import type { System } from "./system.ts";

/** The part of its tolerance that a polynomial may be off by. A delayed value has the errors of earlier steps in it. */
const SHARE = { usual: 0.01, delayed: 0.3 };
/** Samples are taken to have up to this many times the round-off that is estimated. */
const NOISE_MARGIN = 32;
/** Two solutions are different roots if they differ by this part of the change over the step. */
const OTHER_ROOT = 0.01;

/** The implied places over a step of the ODEs: exact at some times, and polynomials in between. */
export class Samples {
  /** Per entry of a point, for the implied places only. */
  readonly values: Float64Array[] = [];
  readonly curves: Float64Array[] = [];
  /** The most that each has been seen to hold. */
  readonly peaks: Float64Array;
  /** The last sample. */
  readonly point: Float64Array;
  private readonly y: Float64Array;
  private readonly errors: Float64Array;
  private readonly spare: Float64Array;
  private readonly slack: Float64Array;

  /** `prepare` is told of each state before it is completed. */
  constructor(
    private readonly state: RunState,
    private readonly system: System,
    size: number,
    private readonly prepare: (time: number, y: Float64Array) => void,
  ) {
    this.point = new Float64Array(state.program.flowing.length + 1);
    this.peaks = this.point.slice();
    [this.errors, this.spare, this.slack] = [0, 0, 0].map(() => this.point.slice());
    this.y = new Float64Array(size);
    for (const entry of system.entries) {
      this.values[entry] = new Float64Array(WIDTH);
      this.curves[entry] = new Float64Array(WIDTH);
    }
  }

  /** Samples the integrator's last step, which began at the complete point `first`. */
  take(integrator: Integrator, first: Float64Array): Fault | undefined {
    const { point, y, values, peaks, system } = this;
    const { start, time: end } = integrator;
    const { degree, coefficients } = integrator.dense();
    point.set(first);
    this.slack.fill(0);
    for (let node = 0; node <= DEGREE; node++) {
      if (node > 0) {
        const [isLast, theta] = [node === DEGREE, NODES[node]];
        const time = isLast ? end : start + theta * (end - start);
        for (let i = 0; i < y.length; i++)
          y[i] = isLast ? integrator.y[i] : polynomialAt(coefficients, i, theta, 0, y.length, degree + 1);
        this.prepare(time, y);
        system.load(point, time, y, point);
        const fault = system.complete(point);
        if (fault) return fault;
      }
      for (const entry of system.entries) {
        values[entry][node] = point[entry];
        peaks[entry] = Math.max(peaks[entry], Math.abs(point[entry]));
      }
    }
    return undefined;
  }

  /** Finds the curves, and gives the worst of their errors, relative to what is allowed. */
  fit(): number {
    const { system, errors } = this;
    for (const entry of system.entries) errors[entry] = interpolate(this.values[entry], this.curves[entry]);
    const worst = this.worst();
    if (worst <= 1) return worst;
    this.findSlack();
    return this.worst(system.noiseAt(this.point));
  }

  /** The derivatives seek each root straight from the first point. Tells whether that finds the last sample's. */
  keepsRoots(first: Float64Array): boolean {
    const { system, spare, point } = this;
    if (system.blocks.size === 0) return true;
    system.load(spare, point[point.length - 1], point, first);
    if (system.complete(spare)) return false;
    for (const entry of system.blocks.keys())
      if (
        Math.abs(spare[entry] - point[entry]) > OTHER_ROOT * (this.changeOf(entry) + this.toleranceOf(entry)) &&
        Math.abs(spare[entry] - point[entry]) > NOISE_MARGIN * system.noiseAt(point)[entry]
      )
        return false;
    return true;
  }

  /** No implied place need be known better than the absolute tolerances of the flowing ones allow. */
  findSlack(): void {
    const { slack, system, state } = this;
    slack.set(state.scales.tolerances.subarray(0, slack.length - 1));
    for (const stage of system.stages) stage.differentiate(this.point, slack);
    for (const { entry, history } of system.delays) slack[entry] = slack[history.entry];
    for (const entry of system.entries) slack[entry] = Math.min(Math.abs(slack[entry]) || 0, state.settings.atol);
  }

  /** For a step too short to tell any times within it apart. */
  straighten(): void {
    for (const entry of this.system.entries) {
      const values = this.values[entry];
      this.curves[entry].fill(0).set([values[0], values[DEGREE] - values[0]]);
    }
  }

  changeOf(entry: number): number {
    return Math.abs(this.values[entry][DEGREE] - this.values[entry][0]);
  }

  toleranceOf(entry: number): number {
    const { atol, rtol } = this.state.settings;
    const values = this.values[entry];
    const size = Math.max(Math.abs(values[0]), Math.abs(values[DEGREE >> 1]), Math.abs(values[DEGREE]));
    return Math.max(atol * Math.min(1, this.peaks[entry]), this.slack[entry]) + rtol * size + Number.MIN_VALUE;
  }

  private worst(noise?: Float64Array): number {
    const { system, errors } = this;
    let worst = 0;
    for (const entry of system.entries) {
      if (errors[entry] === 0) continue;
      const allowed = (system.isDelayed[entry] ? SHARE.delayed : SHARE.usual) * this.toleranceOf(entry);
      worst = Math.max(worst, errors[entry] / (allowed + NOISE_MARGIN * (noise?.[entry] || 0)));
    }
    return worst;
  }
}
