import { Ark } from "./ark.ts";
import type { Family } from "./families.ts";
import { History } from "./history.ts";
import { ImplicitStepper } from "./implicit.ts";
import type { DenseOutput, IntegratorOptions, OdeSystem } from "./integrator.ts";
import { weightedNorm } from "./linear/matrix.ts";
import type { Newton } from "./newton.ts";

/** The share of the tolerance that a step aims for. Unlike a Runge-Kutta pair's, the estimated error is really made. */
const AIM = 0.12;
const NEWTON_TOLERANCE = 0.1;
/** A step this much shorter than planned would leave two past points too close to tell apart. */
const SLIVER = 0.1;
const SETTLING_STEPS = 6;

/**
 * BDF or Adams with variable step, order and coefficients. A run begins at order 1. After a jump, one Runge-Kutta step
 * of full size supplies a new past, so the method goes on at order 4 instead of creeping up from tiny steps.
 */
export class Multistep extends ImplicitStepper {
  readonly method: Family["name"];
  readonly starter: Ark;
  private readonly family: Family;
  private readonly history: History;
  private readonly polynomial: Float64Array;
  private readonly known = this.vector();
  private readonly correction = this.vector();
  private readonly next = this.vector();
  /** The solution's first coefficient beyond the order, as estimated in the last step. */
  private readonly beyond = this.vector();
  private output: DenseOutput | undefined;
  private cold = true;
  private stepsSinceJump = 0;
  private stepsAtOrder = 0;
  /** Waits for the next step, since the dense output needs the present order. */
  private orderChange = 0;

  constructor(family: Family, system: OdeSystem, options: IntegratorOptions, newton: Newton, y?: Float64Array) {
    super(system, options, newton, y);
    this.method = family.name;
    this.family = family;
    // Tighter tolerances mean more steps, whose errors add up. This keeps their sum in proportion, down to round-off.
    this.strictness = Math.max(1, Math.min((1e-3 / this.givenRtol) ** 0.2, this.givenRtol / 1e-13));
    this.history = new History(system.size, family.highestOrder);
    this.starter = new Ark(system, options, newton, this.y);
    this.polynomial = new Float64Array(family.highestOrder + 2);
  }

  get order(): number {
    return this.history.order;
  }

  override begin(t: number, y: Float64Array): void {
    super.begin(t, y);
    this.starter.begin(t, y);
    this.cold = true;
  }

  override restart(t: number, y: Float64Array): void {
    // The first few steps after a jump are cautious, and would talk the starter's size down jump by jump.
    if (!this.fresh) {
      const own = this.stepsSinceJump < SETTLING_STEPS ? this.starter.stepSize : 0;
      this.starter.stepSize = Math.max(own, 2 * this.stepSize);
    }
    this.stepsSinceJump = 0;
    super.restart(t, y);
    this.starter.restart(t, y);
  }

  /** After `begin`, to take over from another method in the middle of a run. */
  startWarm(stepSize: number): void {
    this.cold = false;
    this.stepSize = this.starter.stepSize = stepSize;
  }

  step(limit: number): void {
    if (this.cold) this.startCold(limit);
    if (!this.fresh && limit - this.time < SLIVER * Math.min(this.stepSize, this.options.maxStep)) {
      this.restart(this.time, this.y);
    }
    if (this.fresh) this.stepByStarter(limit);
    else this.stepByHistory(limit);
  }

  dense(): DenseOutput {
    this.output ??= this.history.dense();
    return this.output;
  }

  private startCold(limit: number): void {
    const slope = this.history.terms[1];
    this.newton.evaluate(this.time, this.y, slope);
    this.requireFinite(slope);
    if (this.stepSize === 0) this.stepSize = this.firstStepSize(1, limit, slope, this.known, this.next);
    this.history.startFromSlope(this.y);
    this.cold = this.fresh = false;
    this.stepsAtOrder = this.orderChange = 0;
  }

  private stepByStarter(limit: number): void {
    const { starter } = this;
    starter.step(limit);
    this.start = starter.start;
    this.time = starter.time;
    this.output = starter.dense();
    if (this.time === limit) return;
    const h = this.time - this.start;
    this.history.startFromStep(this.output, h, this.y);
    this.stepSize = h / 2;
    this.fresh = false;
    this.stepsAtOrder = this.orderChange = 0;
  }

  private stepByHistory(limit: number): void {
    const { history, family, newton, correction } = this;
    if (this.orderChange !== 0) this.changeOrder();
    for (let failures = 0; ; ) {
      const left = limit - this.time;
      // Two even steps before the limit keep the past well spread.
      const end = this.endOfStep(left > this.stepSize && left < 2 * this.stepSize ? left / 2 : this.stepSize, limit);
      const h = end - this.time;
      if (!this.solveStep(h, end)) {
        if (newton.renew(1)) continue;
        this.reject(h, 0.25, newton.blame);
      } else {
        const { order, past } = history;
        const toCoefficient = family.nextCoefficient(order, past, this.polynomial[1]);
        const error = toCoefficient * family.errorConstant(order, past) * weightedNorm(correction, newton.weights);
        if (error <= 1) {
          this.accept(h, end, error, toCoefficient, failures > 0);
          return;
        }
        this.rejectFor(correction, h, Math.max(0.1, growth(error, order)));
      }
      if (++failures === 3) {
        // The past is no guide here.
        this.restart(this.time, this.y);
        this.stepByStarter(limit);
        return;
      }
    }
  }

  private solveStep(h: number, end: number): boolean {
    const { history, newton, polynomial, known, correction, next } = this;
    history.predict(h);
    this.family.corrector(history.order, history.past, polynomial);
    const predicted = history.predicted[0];
    const rise = history.predicted[1];
    const share = 1 / polynomial[1];
    for (let i = 0; i < known.length; i++) {
      known[i] = -share * rise[i];
      correction[i] = 0;
    }
    this.weigh(predicted);
    if (!newton.prepare(end, predicted, share * h)) return false;
    if (!newton.solve(end, share * h, predicted, known, correction, NEWTON_TOLERANCE)) return false;
    for (let i = 0; i < next.length; i++) next[i] = predicted[i] + correction[i];
    return newton.canGoOn(end, this.y, next);
  }

  private accept(h: number, end: number, error: number, toCoefficient: number, retried: boolean): void {
    const { history, beyond, correction } = this;
    const stepRatio = h / history.unit;
    history.advance(h, this.polynomial, correction);
    this.y.set(this.next);
    let factor = growth(error, history.order);
    if (++this.stepsAtOrder > history.order) factor = this.chooseOrder(factor, toCoefficient, stepRatio);
    if (this.stepsAtOrder >= history.order)
      for (let i = 0; i < beyond.length; i++) beyond[i] = toCoefficient * correction[i];
    // High orders stay stable only if the step changes gently, and a small change is not worth new factors.
    factor = Math.min(factor, retried ? 1 : history.order === 1 ? 10 : history.order < 4 ? 3 : 2);
    this.planNext(h, factor > 0.9 && factor < 1.2 ? 1 : factor);
    this.output = undefined;
    this.start = this.time;
    this.time = end;
    this.stepsSinceJump++;
    this.work.steps++;
  }

  /** Plans the neighbouring order if it allows a longer step than `factor` does, and returns the best factor. */
  private chooseOrder(factor: number, toCoefficient: number, stepRatio: number): number {
    const { family, correction, beyond, known: change } = this;
    const { order, past, terms } = this.history;
    const { weights } = this.newton;
    let lower = 0;
    let higher = 0;
    if (order > 1)
      lower = growth(family.errorConstant(order - 1, past) * weightedNorm(terms[order], weights), order - 1);
    if (order < family.highestOrder) {
      const rescale = stepRatio ** (order + 1);
      for (let i = 0; i < change.length; i++) change[i] = toCoefficient * correction[i] - rescale * beyond[i];
      const constant = family.errorConstant(order + 1, past) * family.secondCoefficient(order, past);
      higher = growth(1.5 * constant * weightedNorm(change, weights), order + 1);
    }
    const best = Math.max(factor, lower, higher);
    if (best > factor) this.orderChange = best === lower ? -1 : 1;
    return best;
  }

  private changeOrder(): void {
    const { history, polynomial } = this;
    const raising = this.orderChange > 0;
    this.family.newTerm(history.order + (raising ? 1 : 0), history.past, polynomial);
    if (raising) history.raise(polynomial, this.beyond);
    else history.lower(polynomial);
    this.stepsAtOrder = this.orderChange = 0;
  }
}

function growth(error: number, order: number): number {
  return (AIM / error) ** (1 / (order + 1));
}
