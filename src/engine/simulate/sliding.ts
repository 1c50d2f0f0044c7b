import type { Odes } from "../compile/ode-code.ts";

import type { OdeSystem } from "../ode/integrator.ts";
import { DenseLu } from "../ode/linear/dense.ts";
import { fullPattern, slidingJacobian } from "./sliding-jacobian.ts";
import type { RunState } from "./state.ts";
import type { Switches } from "./switches.ts";

/** A surface that the marking slides along. */
export interface Slide {
  readonly surfaces: readonly number[];
  /** The fraction of the time that the flows act as they do above it. */
  share: number;
  /** 0 while a share can hold the marking there; otherwise the way it leaves. */
  leaving: number;
}

const MOST_SWEEPS = 60;
const SETTLED = 1e-13;
const SWEEPS_BETWEEN_LEAPS = 6;
const MOST_LEAPING = 200;

/** The ODEs with Filippov's rule: where flows push against a surface from both sides, they mix so as to stay on it. */
export class Sliding {
  slides: Slide[] = [];
  /** The earliest time at which an evaluation found a slide leaving, since this was last reset. */
  suspectTime = Infinity;
  readonly system: OdeSystem;
  private readonly state: RunState;
  private readonly switches: Switches;
  private readonly plain: OdeSystem["derivative"];
  private readonly slopes: Float64Array;

  constructor(state: RunState, switches: Switches, odes: Odes) {
    const { placeCount, flowReads } = state.program;
    this.state = state;
    this.switches = switches;
    this.plain = odes.fragile ? ignoringNoise(state, odes) : odes.derivative;
    this.slopes = new Float64Array(odes.size);
    const canSlide = flowReads.targets.some(
      (signal) => signal > placeCount && !switches.onlyTime[signal - placeCount - 1],
    );
    const mixed: OdeSystem["derivative"] = (t, y, out) =>
      this.slides.length > 0 ? this.mix(t, y, out) : this.plain(t, y, out);
    const peeking: OdeSystem["derivative"] = (t, y, out) => this.peek(t, y, out);
    const { pattern, jacobian } = canSlide
      ? slidingJacobian(odes, peeking, () => this.slides.length > 0, state.atol / state.settings.rtol)
      : odes;
    this.system = { size: odes.size, pattern, jacobian, derivative: canSlide ? mixed : this.plain };
  }

  begin(): void {
    this.slides = [];
    this.suspectTime = Infinity;
  }

  slideOf(surface: number): Slide | undefined {
    return this.slides.length > 0 ? this.slides.find(({ surfaces }) => surfaces.includes(surface)) : undefined;
  }

  stop(surface: number): void {
    const slide = this.slideOf(surface);
    if (!slide) return;
    this.slides = this.slides.filter((other) => other !== slide);
    for (const k of slide.surfaces) this.switches.restoreShares(k);
  }

  /** Starts a slide if the flows on both sides lead back to the surface. */
  tryToStart(surface: number, t: number, y: Float64Array): Slide | undefined {
    const slide: Slide = { surfaces: this.switches.twinsOf(surface), share: 0, leaving: 0 };
    const [below, above] = [0, 1].map((share) => {
      this.setShare(slide, share);
      this.solve(t, y);
      return this.state.machine.code("slope")(surface, t, y, this.slopes);
    });
    if (below > 0 && above < 0) {
      slide.share = below / (below - above);
      this.slides.push(slide);
      return slide;
    }
    for (const k of slide.surfaces) this.switches.restoreShares(k);
    return undefined;
  }

  /** Finds the shares at a state, and which slides leave there. */
  solve(t: number, y: Float64Array): void {
    this.mix(t, y, this.slopes);
  }

  /** Lets flows see the shares at a state, and leaves no trace in the run. */
  peek(t: number, y: Float64Array, out = this.slopes): void {
    const { slides, suspectTime } = this;
    this.slides = slides.map((slide) => ({ ...slide }));
    this.mix(t, y, out);
    this.slides = slides;
    this.suspectTime = suspectTime;
  }

  /** Projected Gauss-Seidel: each share in turn moves, within [0, 1], to where its surface's gap stands still. */
  private mix(t: number, y: Float64Array, out: Float64Array): void {
    for (const slide of this.slides) this.setShare(slide, slide.share);
    this.plain(t, y, out);
    for (let sweep = 0, moved = Infinity; moved > SETTLED && sweep < MOST_SWEEPS; sweep++) {
      if (sweep > 0 && sweep % SWEEPS_BETWEEN_LEAPS === 0) this.leap(t, y, out);
      moved = 0;
      for (const slide of this.slides) moved = Math.max(moved, this.adjust(slide, t, y, out));
    }
    for (const { surfaces, leaving } of this.slides) {
      const place = this.switches.placeOf(surfaces[0]);
      if (leaving) this.suspectTime = Math.min(this.suspectTime, t);
      else if (place >= 0) out[this.state.program.componentOf[place]] = 0;
    }
  }

  /** A step of Newton's method on all the shares that hold, since sweeps creep where slides feed each other in a loop. */
  private leap(t: number, y: Float64Array, out: Float64Array): void {
    const free = this.slides.filter(({ leaving }) => !leaving);
    if (free.length > MOST_LEAPING) return;
    const slope = this.state.machine.code("slope");
    const driftsNow = (): number[] => free.map(({ surfaces }) => slope(surfaces[0], t, y, out));
    const drifts = Float64Array.from(driftsNow());
    const responses = free.flatMap((slide) => {
      const { share } = slide;
      const other = share < 0.5 ? 1 : 0;
      this.setShare(slide, other);
      this.plain(t, y, out);
      this.setShare(slide, share);
      return driftsNow().map((drift, i) => (drift - drifts[i]) / (other - share));
    });
    const solver = new DenseLu(fullPattern(free.length));
    if (solver.factor(Float64Array.from(responses)) && solver.solve(drifts) && drifts.every(Number.isFinite)) {
      for (const [i, slide] of free.entries()) this.setShare(slide, Math.min(1, Math.max(0, slide.share - drifts[i])));
    }
    this.plain(t, y, out);
  }

  /** `out` holds the derivative at the present shares, before and after. Gives how far the share moved. */
  private adjust(slide: Slide, t: number, y: Float64Array, out: Float64Array): number {
    const slope = this.state.machine.code("slope");
    const before = slide.share;
    const drift = slope(slide.surfaces[0], t, y, out);
    const limit = drift > 0 ? 1 : 0;
    slide.leaving = before === limit ? Math.sign(drift) || 0 : 0;
    if (before === limit || !drift) return 0;
    this.setShare(slide, limit);
    this.plain(t, y, out);
    const driftAtLimit = slope(slide.surfaces[0], t, y, out);
    if (driftAtLimit * drift < 0) {
      this.setShare(slide, before + ((limit - before) * drift) / (drift - driftAtLimit));
      this.plain(t, y, out);
    } else slide.leaving = Math.sign(driftAtLimit) || 0;
    return Math.abs(slide.share - before);
  }

  private setShare(slide: Slide, share: number): void {
    slide.share = share;
    for (const surface of slide.surfaces) this.switches.setShare(surface, share);
  }
}

/** The derivative, with the rule of `RunState.valueWithoutNoise`. */
function ignoringNoise(state: RunState, { size, derivative }: Odes): OdeSystem["derivative"] {
  const cleaned = new Float64Array(size);
  const { flowing } = state.program;
  return (t, y, out) => {
    derivative(t, y, out);
    let sum = 0;
    for (let i = 0; i < size; i++) sum += out[i];
    if (!Number.isNaN(sum)) return;
    for (let i = 0; i < size; i++) cleaned[i] = i < flowing.length && state.isNoise(flowing[i], y[i]) ? 0 : y[i];
    derivative(t, cleaned, out);
  };
}
