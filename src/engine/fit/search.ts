import { InputError } from "../problem.ts";
import type { Hooks } from "../sensitivity/follow.ts";
import type { Likelihood, Scored } from "./likelihood.ts";
import type { Rows } from "./runs.ts";
import { type Box, minimise } from "./trust-region.ts";

/** Where a search has got to. */
export interface Ending {
  readonly values: readonly number[];
  readonly cost: number;
}

export interface Effort {
  /** How often one condition's run may report, each time after some thousand steps, before it is given up. */
  readonly patience: number;
  /** Called often. It may throw to abandon the work. */
  readonly onWork?: (best?: Ending) => void;
}

export interface Descended extends Ending {
  readonly isConverged: boolean;
}

/** But for the rough part of a start, no search integrates more loosely or more tightly than this. */
const RTOL = { rough: 1e-3, loosest: 1e-5, tightest: 1e-11 };
/** The error of integration stays below this share of a sigma. */
const SIGMAS_OF_ERROR = 3e-3;
/** A gain in cost that is not worth another step. */
export const GAINS = { glance: 0.1, rough: 3e-3, start: 1e-4, best: 1e-7 };
const MOST_STEPS = { fixed: 300, perParameter: 20, ofReadouts: 30 };
const PULL = { stiffness: 0.5, tolerance: 0.05, mostSteps: 60 };
/** Each part of a start ends where it is once it has worked as long as this many evaluations may. */
const ALLOWANCE = 50;

/** Goes downhill on a likelihood. */
export class Descent {
  evaluations = 0;
  /** Why the last evaluation that failed did. */
  failure = "";
  rtol: number;
  /** The most reports that a condition has taken. */
  reports = 0;
  private allowance = Infinity;

  constructor(
    readonly likelihood: Likelihood,
    private readonly effort: Effort,
  ) {
    this.rtol = Math.min(RTOL.loosest, likelihood.problem.settings.rtol);
  }

  /** Precise data need precise runs. True if they have become so now. */
  sharpen({ sharpness }: Scored): boolean {
    const needed = Math.max(RTOL.tightest, 10 ** Math.floor(Math.log10(SIGMAS_OF_ERROR / sharpness)));
    if (!(needed < this.rtol / 2)) return false;
    this.rtol = needed;
    return true;
  }

  /** For the run of one condition. */
  hooks(): Hooks {
    let reports = 0;
    const onProgress = () => {
      this.effort.onWork?.();
      this.allowance--;
      this.reports = Math.max(this.reports, ++reports);
      if (reports > this.effort.patience) throw new InputError("The run takes too many steps");
    };
    return { onProgress };
  }

  run(values: readonly number[], withSlopes = true): Rows[] {
    return this.likelihood.run({ values, rtol: this.rtol, withSlopes }, () => this.hooks());
  }

  /** The point at `x`, but with the best scales, offsets and sigmas within the box, since those need no further run. */
  at(x: Float64Array, box: Box, isFirst = false): Scored | undefined {
    const { likelihood } = this;
    if (this.allowance <= 0) return undefined;
    this.evaluations++;
    this.effort.onWork?.();
    return this.attempt(() => {
      const runs = this.run(likelihood.space.valuesAt(x));
      const best = likelihood.ofReadouts.length > 0 ? this.tuned(isFirst ? this.scaled(x, runs) : x, box, runs) : x;
      const point = likelihood.score(best, likelihood.space.valuesAt(best), runs);
      if (Number.isFinite(point.cost) && point.curvature.every(Number.isFinite)) return point;
      throw new InputError("The likelihood has no slope there");
    });
  }

  descend(first: Scored, box: Box, tolerance: number, share = 1) {
    const mostSteps = share * (MOST_STEPS.fixed + MOST_STEPS.perParameter * first.x.length);
    let least = first.cost;
    const evaluate = (x: Float64Array) => {
      const point = this.at(x, box);
      if (point && point.cost < least) {
        least = point.cost;
        this.effort.onWork?.(this.endingOf(point));
      }
      return point;
    };
    return minimise(evaluate, first, { lower: box.lower, upper: box.upper, tolerance, mostSteps });
  }

  /** The cost near `x`, by a rough run without slopes. */
  glance(x: Float64Array): Ending | undefined {
    const { likelihood } = this;
    const { space } = likelihood;
    this.effort.onWork?.();
    return this.attempt(() => {
      const runs = likelihood.run({ values: space.valuesAt(x), rtol: RTOL.rough, withSlopes: false }, () =>
        this.hooks(),
      );
      const best = likelihood.ofReadouts.length > 0 ? this.tuned(this.scaled(x, runs), space, runs, GAINS.glance) : x;
      return this.endingOf(likelihood.score(best, space.valuesAt(best), runs));
    });
  }

  /** Goes down with rough runs, which is where most steps are taken. `share` is of the usual steps. */
  roughly(values: readonly number[], share = 1, leavesPlateaus = true): Scored | undefined {
    const { space } = this.likelihood;
    const { rtol } = this;
    this.allow(share);
    this.rtol = RTOL.rough;
    const first = this.at(space.pointOf(values), space, true);
    const stuck = first && this.descend(first, space, GAINS.rough / share, share).point;
    const last = stuck && leavesPlateaus ? this.offPlateaus(stuck, share) : stuck;
    this.rtol = rtol;
    this.allow(1);
    return last;
  }

  private allow(share: number): void {
    this.allowance = share * ALLOWANCE * this.effort.patience * this.likelihood.layouts.length;
  }

  /** Nothing, if the net cannot be run at these values. */
  finish(values: readonly number[], tolerance: number): Descended | undefined {
    const { space } = this.likelihood;
    let found: ReturnType<Descent["descend"]> | undefined;
    do {
      const first = this.at(found?.point.x ?? space.pointOf(values), space);
      if (!first) break;
      found = this.descend(first, space, tolerance);
    } while (this.sharpen(found.point));
    return found && { ...this.endingOf(found.point), isConverged: found.isConverged && this.allowance > 0 };
  }

  /**
   * Most searches that go wrong end where a rate is too fast or too slow to matter. A weak pull towards the middle of
   * the bounds brings it back to where it does, and is then let go.
   */
  private offPlateaus(stuck: Scored, share: number): Scored {
    const { space, ofReadouts } = this.likelihood;
    const n = stuck.x.length;
    const pulled = (plain: Scored) => {
      const point = { ...plain, gradient: plain.gradient.slice(), curvature: plain.curvature.slice(), plain };
      for (const [p, x] of plain.x.entries()) {
        if (ofReadouts.includes(p)) continue;
        point.cost += (PULL.stiffness * (x - space.middle[p]) ** 2) / 2;
        point.gradient[p] += PULL.stiffness * (x - space.middle[p]);
        point.curvature[p * n + p] += PULL.stiffness;
      }
      return point;
    };
    const evaluate = (x: Float64Array) => {
      const point = this.at(x, space);
      return point && pulled(point);
    };
    const { plain } = minimise(evaluate, pulled(stuck), { lower: space.lower, upper: space.upper, ...PULL }).point;
    const freed = plain === stuck ? stuck : this.descend(plain, space, GAINS.rough / share, share).point;
    return freed.cost < stuck.cost ? freed : stuck;
  }

  endingOf({ x, cost }: Scored): Ending {
    return { values: this.likelihood.space.valuesAt(x), cost };
  }

  /** With the best automatic scales, offsets and sigmas for these values. */
  withAutomatic(values: readonly number[], runs: readonly Rows[]): number[] {
    const { space, problem } = this.likelihood;
    const x = this.scaled(space.pointOf(values), runs);
    const [lower, upper] = [space.lower, space.upper].map((ends) =>
      ends.map((end, p) => (problem.parameters[p].automatic ? end : x[p])),
    );
    const best = space.valuesAt(this.tuned(x, { lower, upper }, runs, 0));
    return values.map((value, p) => (problem.parameters[p].automatic ? best[p] : value));
  }

  /** Nothing, if the work fails. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.failure = error.message;
      return undefined;
    }
  }

  private tuned(x: Float64Array, box: Box, runs: readonly Rows[], tolerance = GAINS.best): Float64Array {
    const { likelihood } = this;
    const [lower, upper] = [x.slice(), x.slice()];
    for (const p of likelihood.ofReadouts) [lower[p], upper[p]] = [box.lower[p], box.upper[p]];
    const score = (at: Float64Array) =>
      likelihood.score(at, likelihood.space.valuesAt(at), runs, { readoutsOnly: true });
    const search = { lower, upper, tolerance, mostSteps: MOST_STEPS.ofReadouts };
    return minimise((at) => this.attempt(() => score(at)), score(x), search).point.x;
  }

  /** A scale that is out by many decades has no slope to follow, so automatic ones begin at the size of their data. */
  private scaled(x: Float64Array, runs: readonly Rows[]): Float64Array {
    const { space, problem, layouts } = this.likelihood;
    const values = space.valuesAt(x);
    const scales = [...values.keys()].filter((p) => problem.parameters[p].automatic === "scale");
    for (const p of scales) {
      let [measured, predicted] = [0, 0];
      for (const [condition, { measurements, readouts, predict, spec }] of layouts.entries()) {
        for (const { index, row } of measurements) {
          const { observable, time, value } = problem.measurements[index];
          if (!readouts.get(observable)?.sources.includes(~p)) continue;
          measured += Math.abs(value);
          predicted += Math.abs(predict(observable, time, runs[condition].cells, row * spec.columns.length, values));
        }
      }
      if (measured > 0 && predicted > 0) values[p] *= measured / predicted;
    }
    return scales.length > 0 ? space.pointOf(values) : x;
  }
}
