import { createIntegrator } from "../../ode/create.ts";
import {
  type DenseOutput,
  type Integrator,
  type IntegratorOptions,
  type OdeSystem,
  StepFailure,
} from "../../ode/integrator.ts";
import type { RunState } from "../state/state.ts";
import { differencedJacobian } from "./jacobian.ts";
import { Memory } from "./memory.ts";
import { DEGREE } from "./polynomial.ts";
import { Samples } from "./samples.ts";
import type { Fault } from "./stage.ts";
import { failureOf, type System } from "./system.ts";

const MOST_COEFFICIENTS = 16;
const MOST_TRIES = 60;
/** An error at which a step is halved. */
const HALVING = 10;
/** A step that looks into itself is taken again, at most so often, until its delayed values agree to this part of a tolerance. */
const RETAKES = { most: 3, agreement: 0.3 };
/** A solved place that moves by this part of its peak in no time has gone over to another root. */
const LEAP = 1e-3;
/** The ODEs are put back on the equilibrium if they have left it by this part, after at least so many steps. */
const DRIFT = { part: 1e-3, steps: 8 };
/** For a solved place that magnifies errors by more than this gain, `rtol` shrinks by at most this factor, and down to this value. */
const TIGHTEST = { gain: 2, factor: 1e-4, rtol: 1e-13 };

/**
 * Integrates the places that truly flow, with the implied ones worked out for each derivative. Its steps are short
 * enough for the implied places to be polynomials too, and it presents them as components like any other.
 */
export class ImplyingIntegrator implements Integrator {
  start = 0;
  time = 0;
  readonly y: Float64Array;
  readonly memory: Memory;
  private readonly inner: Integrator;
  private readonly own: IntegratorOptions;
  private readonly samples: Samples;
  private readonly from: Float64Array;
  /** What a curve keeps of its distance from the exact value, so that it does not go back over a threshold just crossed. */
  private readonly offsets = new Map<number, number>();
  private readonly output: { degree: number; coefficients: Float64Array };
  private longest = Infinity;
  private tightening = 1;
  private stepsSinceRestart = 0;

  /** `odes` completes each state itself. `prepare` is as for `Samples`. */
  constructor(
    private readonly state: RunState,
    private readonly system: System,
    odes: OdeSystem,
    private readonly options: IntegratorOptions,
    private readonly prepare: (time: number, y: Float64Array) => void,
  ) {
    [this.y, this.from] = [0, 0].map(() => new Float64Array(odes.size));
    this.output = { degree: DEGREE, coefficients: new Float64Array(MOST_COEFFICIENTS * odes.size) };
    this.samples = new Samples(state, system, odes.size, prepare);
    this.memory = new Memory(system, this.samples);
    const whole = this.y.slice();
    const point = system.anchor.slice();
    const derivative: OdeSystem["derivative"] = (t, y, out) => {
      // A slide reads the state as it is given.
      if (system.watched.length > 0) system.fill(t, y, point, whole);
      odes.derivative(t, system.watched.length > 0 ? whole : y, out);
      for (const entry of system.computed) out[entry] *= 0;
    };
    const leastScale = (c: number): number => options.atol[c] / options.rtol;
    const differenced = differencedJacobian(state.program, system, odes, derivative, leastScale);
    const jacobian: OdeSystem["jacobian"] = (t, y, out) =>
      differenced.jacobian(Math.max(t, this.memory.overrunAt), y, out);
    this.own = { ...options };
    this.inner = createIntegrator(
      state.settings.solver,
      { size: odes.size, derivative, ...differenced, jacobian },
      this.own,
    );
  }

  get method(): Integrator["method"] {
    return this.inner.method;
  }

  /** Call before each run. `begin` may also come within one. */
  forget(): void {
    this.longest = Infinity;
    this.tightening = 1;
    this.samples.peaks.fill(0);
    this.memory.begin();
  }

  begin(t: number, y: Float64Array): void {
    this.inner.begin(t, this.adopt(t, y));
  }

  restart(t: number, y: Float64Array): void {
    this.inner.restart(t, this.adopt(t, y));
  }

  dense(): DenseOutput {
    return this.output;
  }

  step(limit: number): void {
    const { inner, system, samples, memory, from, time, options } = this;
    const shortest = 16 * Number.EPSILON * time;
    system.frontier.known = time;
    from.set(inner.y);
    if (++this.stepsSinceRestart > DRIFT.steps && this.hasDrifted()) inner.restart(time, this.onAnchor());
    this.own.tightening = Math.min(options.tightening ?? 1, this.tightening);
    let stop = Math.min(limit, memory.limitAt(time, system.anchor), time + Math.max(this.longest, shortest));
    for (let tries = 0, retakes = 0; ; tries++) {
      const { fault, error: ofCurves, agrees } = this.attempt(stop);
      const error = ofCurves <= 1 && !samples.keepsRoots(system.anchor) ? HALVING : ofCurves;
      const length = inner.time - time;
      const factor = Math.min(5, Math.max(0.1, 0.8 * error ** (-1 / (DEGREE - 1))));
      if (error <= 1 && agrees) {
        if (length * factor > this.longest || factor < 1 || inner.time === time + this.longest)
          this.longest = length * factor;
        break;
      }
      if (length <= 2 * shortest || tries >= MOST_TRIES) {
        const blocking = fault ?? this.lostRoot();
        if (blocking) throw failureOf(blocking, time);
        samples.straighten();
        break;
      }
      this.state.work.steps--;
      this.state.work.rejectedSteps++;
      if (error <= 1 && ++retakes <= RETAKES.most) stop = inner.time;
      else {
        this.longest = length * Math.min(factor, 0.5);
        stop = time + Math.max(this.longest, shortest);
      }
      inner.restart(time, from);
    }
    this.start = time;
    this.time = inner.time;
    memory.accept(time, this.time);
    system.anchor.set(samples.point);
    this.publish();
    this.tightening = this.tighteningForSolved();
  }

  private attempt(stop: number): { fault?: Fault; error: number; agrees: boolean } {
    const { inner, system, samples, time } = this;
    system.frontier.isOverrun = false;
    system.fault = undefined;
    try {
      inner.step(stop);
    } catch (error) {
      throw error instanceof StepFailure && system.fault ? failureOf(system.fault, time) : error;
    }
    let fault = samples.take(inner, system.anchor);
    if (fault || !system.frontier.isOverrun) return { fault, error: fault ? Infinity : samples.fit(), agrees: true };
    samples.fit();
    this.memory.record(time, inner.time);
    const foreseen = system.delays.map(({ entry }) => samples.values[entry].slice());
    fault = samples.take(inner, system.anchor);
    const agrees = system.delays.every(({ entry }, d) =>
      foreseen[d].every(
        (value, i) => Math.abs(value - samples.values[entry][i]) <= RETAKES.agreement * samples.toleranceOf(entry),
      ),
    );
    return { fault, error: fault ? Infinity : samples.fit(), agrees };
  }

  /** Gives the state for the inner integrator. */
  private adopt(time: number, y: Float64Array): Float64Array {
    const { system, options } = this;
    const { anchor } = system;
    const toleranceOf = (entry: number): number => options.atol[entry] + options.rtol * Math.abs(anchor[entry]);
    this.start = this.time = system.frontier.known = time;
    this.y.set(y);
    this.from.set(y);
    system.load(anchor, time, y, y);
    this.prepare(time, y);
    const fault = system.complete(anchor);
    if (fault) throw failureOf(fault, time);
    for (const entry of system.watched) {
      const offset = y[entry] - anchor[entry];
      this.offsets.set(entry, Math.abs(offset) <= toleranceOf(entry) ? offset : 0);
    }
    this.memory.resume(time, anchor, toleranceOf);
    return this.onAnchor();
  }

  private onAnchor(): Float64Array {
    for (const entry of this.system.entries) this.from[entry] = this.system.anchor[entry];
    this.stepsSinceRestart = 0;
    return this.from;
  }

  private hasDrifted(): boolean {
    const { anchor, fastParts } = this.system;
    return fastParts.some((part) => {
      const fullest = part.reduce((most, entry) => Math.max(most, Math.abs(anchor[entry])), 0);
      return part.some((entry) => Math.abs(this.from[entry] - anchor[entry]) > DRIFT.part * fullest);
    });
  }

  private publish(): void {
    const { inner, output, y, samples, offsets } = this;
    const { degree, coefficients } = inner.dense();
    const size = y.length;
    output.degree = Math.max(degree, DEGREE);
    output.coefficients.fill(0, 0, (output.degree + 1) * size).set(coefficients.subarray(0, (degree + 1) * size));
    y.set(inner.y);
    for (const entry of this.system.entries) {
      for (let k = 0; k <= output.degree; k++)
        output.coefficients[k * size + entry] = k <= DEGREE ? samples.curves[entry][k] : 0;
      y[entry] = samples.point[entry];
    }
    for (const [entry, offset] of offsets) {
      const kept = 2 * Math.abs(offset) < samples.changeOf(entry) ? 0 : offset;
      output.coefficients[entry] += offset;
      output.coefficients[size + entry] += kept - offset;
      y[entry] += kept;
      offsets.set(entry, kept);
    }
  }

  private lostRoot(): Fault | undefined {
    const { system, samples } = this;
    const leapt = system.entries.filter((entry) => samples.changeOf(entry) > LEAP * samples.peaks[entry]);
    const hasCause = leapt.some((entry) => system.isDelayed[entry] || !system.computed.includes(entry));
    const block = hasCause ? undefined : leapt.map((entry) => system.blocks.get(entry)).find((each) => each);
    return block?.fault(`loses the solution for ${block.names} that it has followed`);
  }

  /** A solved place that moves through more of its tolerances than any place that flows has that much more error. */
  private tighteningForSolved(): number {
    const { system, samples, from, inner, options } = this;
    if (system.blocks.size === 0) return 1;
    let flowing = 0;
    for (let c = 0; c < system.anchor.length - 1; c++)
      flowing = Math.max(
        flowing,
        Math.abs(inner.y[c] - from[c]) / (options.atol[c] + options.rtol * Math.abs(inner.y[c])),
      );
    const gain = (): number =>
      [...system.blocks.keys()].reduce(
        (most, entry) => Math.max(most, samples.changeOf(entry) / samples.toleranceOf(entry)),
        0,
      ) / flowing;
    if (!(flowing > 0 && gain() > TIGHTEST.gain)) return 1;
    samples.findSlack();
    return Math.min(1, Math.max(1 / gain(), TIGHTEST.factor, TIGHTEST.rtol / options.rtol));
  }
}
