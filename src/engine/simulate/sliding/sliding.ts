import type { Odes } from "../../compile/ode-code.ts";

import type { OdeSystem } from "../../ode/integrator.ts";
import { ignoringNoise } from "../flow/noise.ts";
import type { RunState } from "../state/state.ts";
import type { Switches } from "../state/switches.ts";
import { slidingJacobian } from "./jacobian.ts";
import { Mixture } from "./mixture.ts";
import { balancedShares } from "./shares.ts";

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
const FIRST_SWEEPS = 6;
/** Newton's method costs an evaluation per slide. It checks an exit among few slides, and helps sweeps among more. */
const MOST_DOUBTED = 24;
const MOST_BALANCED = 200;

/** The ODEs with Filippov's rule: where flows push against a surface from both sides, they mix so as to stay on it. */
export class Sliding {
  slides: Slide[] = [];
  /** The earliest time at which an evaluation found a slide leaving, since this was last reset. */
  suspectTime = Infinity;
  readonly system: OdeSystem;
  readonly mixture: Mixture;
  private readonly plain: OdeSystem["derivative"];
  private readonly slopes: Float64Array;

  constructor(
    private readonly state: RunState,
    private readonly switches: Switches,
    odes: Odes,
  ) {
    const { placeCount, flowReads, implied } = state.program;
    this.plain = odes.fragile ? ignoringNoise(state, odes) : odes.derivative;
    this.mixture = new Mixture(state, switches, odes, this.plain);
    this.slopes = new Float64Array(odes.size);
    const isTest = (signal: number): boolean => signal > placeCount && !switches.onlyTime[signal - placeCount - 1];
    const canSlide = flowReads.targets.some(isTest) || !!implied?.reads.some(isTest);
    const mixed: OdeSystem["derivative"] = (t, y, out) =>
      this.slides.length > 0 ? this.mix(t, y, out) : this.plain(t, y, out);
    const peeking: OdeSystem["derivative"] = (t, y, out) => this.peek(t, y, out);
    const { pattern, jacobian } = canSlide
      ? slidingJacobian(
          odes,
          peeking,
          () => this.slides.length > 0,
          (c) => state.scales.tolerances[c] / state.settings.rtol,
        )
      : odes;
    this.system = { size: odes.size, pattern, jacobian, derivative: canSlide ? mixed : this.plain };
  }

  begin(): void {
    this.mixture.begin();
    this.slides = [];
    this.suspectTime = Infinity;
  }

  slideOf(surface: number): Slide | undefined {
    return this.slides.length > 0 ? this.slides.find(({ surfaces }) => surfaces.includes(surface)) : undefined;
  }

  /** Whether the marking slides along it, or along others that keep it there. */
  holds(surface: number): boolean {
    return !!this.slideOf(surface) || this.mixture.followers.some((follower) => follower.surface === surface);
  }

  stop(surface: number): void {
    if (this.slides.length === 0) return;
    const slide = this.slideOf(surface);
    this.mixture.release(slide?.surfaces ?? [surface]);
    if (!slide) return;
    this.slides = this.slides.filter((other) => other !== slide);
    for (const k of slide.surfaces) this.switches.restoreShares(k);
  }

  /** Starts a slide if the flows on both sides lead back to the surface. */
  tryToStart(surface: number, t: number, y: Float64Array): Slide | undefined {
    const slide: Slide = { surfaces: this.switches.twinsOf(surface), share: 0, leaving: 0 };
    this.arrange([...this.slides, slide], y);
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
    this.arrange(this.slides, y);
    return undefined;
  }

  /** Starts slides on surfaces that the marking circles, if together they can hold it where they meet. */
  tryToStartAll(surfaces: readonly number[], t: number, y: Float64Array): Slide[] {
    const earlier = this.slides;
    const firsts = new Set(surfaces.map((surface) => this.switches.twinsOf(surface)[0]));
    const leaders = earlier.map((slide) => slide.surfaces[0]);
    const fresh = this.mixture.finder.independent([...leaders, ...firsts], y).filter((k) => firsts.has(k));
    const added = fresh.map((first) => ({ surfaces: this.switches.twinsOf(first), share: 0.5, leaving: 0 }));
    this.slides = [...earlier.map((slide) => ({ ...slide })), ...added];
    this.arrange(this.slides, y);
    const guess = this.slides.map(({ share }) => share);
    if (this.balance(guess, t, y, this.slopes) && this.slides.every(({ leaving }) => !leaving)) return added;
    this.slides = earlier;
    for (const slide of added) for (const k of slide.surfaces) this.switches.restoreShares(k);
    this.arrange(earlier, y);
    return [];
  }

  /** Call before going on after a jump. Ends the slides on which no flow pushes any longer, so that flows see m = w there and not an old share. */
  resume(t: number, y: Float64Array): void {
    this.arrange(this.slides, y);
    const slope = this.state.machine.code("slope");
    const { slides } = this;
    const shares = slides.map(({ share }) => share);
    // The shares all differ, since equal ones could balance two equal rates.
    const stillAt = (spacing: number): boolean[] => {
      for (const [i, slide] of slides.entries()) this.setShare(slide, ((i + 1) * spacing) % 1);
      this.mixture.derivative(t, y, this.slopes);
      return slides.map(({ surfaces }) => slope(surfaces[0], t, y, this.slopes) === 0);
    };
    const trials = [Math.SQRT1_2, Math.LN2].map(stillAt);
    for (const [i, slide] of slides.entries()) {
      this.setShare(slide, shares[i]);
      if (trials.every((still) => still[i])) this.stop(slide.surfaces[0]);
    }
    if (this.slides.length < slides.length) this.arrange(this.slides, y);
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

  private arrange(slides: readonly Slide[], y: Float64Array): void {
    this.mixture.arrange(
      slides.map(({ surfaces }) => surfaces),
      y,
    );
  }

  private mix(t: number, y: Float64Array, out: Float64Array): void {
    for (const slide of this.slides) this.setShare(slide, slide.share);
    this.mixture.derivative(t, y, out);
    const guess = this.slides.map(({ share }) => share);
    const isSettled = this.sweep(FIRST_SWEEPS, t, y, out);
    const isDoubtful = guess.length > 1 && guess.length <= MOST_DOUBTED && this.slides.some(({ leaving }) => leaving);
    if ((!isSettled || isDoubtful) && !this.balance(guess, t, y, out) && !isSettled) this.sweep(MOST_SWEEPS, t, y, out);
    for (const { surfaces, leaving } of this.slides) {
      const place = this.switches.placeOf(surfaces[0]);
      if (leaving) this.suspectTime = Math.min(this.suspectTime, t);
      else if (place >= 0) out[this.state.program.componentOf[place]] = 0;
    }
  }

  /** Projected Gauss-Seidel: each share in turn moves, within [0, 1], to where its gap stands still. True if they settle. */
  private sweep(times: number, t: number, y: Float64Array, out: Float64Array): boolean {
    let moved = Infinity;
    for (let left = times; moved > SETTLED && left > 0; left--) {
      moved = 0;
      for (const slide of this.slides) moved = Math.max(moved, this.adjust(slide, t, y, out));
    }
    return !(moved > SETTLED);
  }

  /** Sweeps creep where slides feed each other in a loop, and flip where one is held only through another. */
  private balance(guess: readonly number[], t: number, y: Float64Array, out: Float64Array): boolean {
    const { slides } = this;
    if (slides.length > MOST_BALANCED) return false;
    const slope = this.state.machine.code("slope");
    const driftsAt = (shares: readonly number[]): number[] => {
      for (const [i, slide] of slides.entries()) this.setShare(slide, shares[i]);
      this.mixture.derivative(t, y, out);
      return slides.map(({ surfaces }) => slope(surfaces[0], t, y, out));
    };
    const before = slides.map(({ share }) => share);
    const found = balancedShares(guess, driftsAt);
    const drifts = driftsAt(found ?? before);
    if (!found) return false;
    for (const [i, slide] of slides.entries()) {
      const isPushed = drifts[i] > 0 ? slide.share === 1 : drifts[i] < 0 && slide.share === 0;
      slide.leaving = isPushed ? Math.sign(drifts[i]) : 0;
    }
    return true;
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
    this.mixture.derivative(t, y, out);
    const driftAtLimit = slope(slide.surfaces[0], t, y, out);
    if (driftAtLimit * drift < 0) {
      this.setShare(slide, before + ((limit - before) * drift) / (drift - driftAtLimit));
      this.mixture.derivative(t, y, out);
    } else slide.leaving = Math.sign(driftAtLimit) || 0;
    return Math.abs(slide.share - before);
  }

  private setShare(slide: Slide, share: number): void {
    slide.share = share;
    for (const surface of slide.surfaces) this.switches.setShare(surface, share);
  }
}
