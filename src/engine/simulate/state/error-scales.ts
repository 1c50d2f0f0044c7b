import type { Machine } from "../../compile/machine.ts";
import type { Odes } from "../../compile/ode-code.ts";
import { fixedVector } from "../../ode/stepper.ts";
import type { SolverSettings } from "../../spec/settings.ts";
import { DEEPEST_DIP, EMPTY_SIZE, NEXT_TO_NOTHING, NOISE, RESCALING } from "../tolerances.ts";
import { fieldsOf, selfFeeding } from "./place-kinds.ts";

/**
 * The absolute tolerance of each component of the ODEs, so that no unit is assumed: `atol` times the component's size,
 * which is the most that it has held in this run, up to 1.
 */
export class ErrorScales {
  /** The integrator reads these in place. */
  readonly tolerances: Float64Array;
  /** How far below 0 integration error may take each component. */
  readonly noise: Float64Array;
  /** The tolerance stands while the component's absolute value stays within these. */
  readonly least: Float64Array;
  readonly most: Float64Array;
  /** What round-off has been seen to do to each component. No tolerance is below it. */
  readonly roundOff: Float64Array;
  private readonly sizes: Float64Array;
  /** When each first held more than next to nothing. */
  private readonly filledAt: Float64Array;
  /** The factor by which `tighten` has lowered each tolerance. */
  private readonly tightened: Float64Array;
  private readonly feedsItself: Uint8Array;
  /** The components with an error scale of their own come first. */
  readonly count: number;
  private emptySize = EMPTY_SIZE;

  /** With `countsFirings`, total flows are only rounded to whole firings. */
  constructor(
    private readonly machine: Machine,
    private readonly settings: SolverSettings,
    { size, hazard }: Odes,
    countsFirings: boolean,
  ) {
    const { program } = machine;
    this.count = countsFirings ? program.flowing.length : hazard < 0 ? size : hazard;
    this.tolerances = fixedVector(size).fill(1);
    // An error in the hazard integral is one in probability, so its natural scale is 1.
    if (hazard >= 0) this.tolerances[hazard] = settings.rtol;
    this.noise = fixedVector(size);
    this.least = fixedVector(size);
    this.most = fixedVector(size);
    this.roundOff = new Float64Array(size);
    this.sizes = new Float64Array(size);
    this.filledAt = new Float64Array(size);
    this.tightened = new Float64Array(size);
    this.feedsItself = machine.once("self-feeding", () => selfFeeding(program));
  }

  begin(marking: Float64Array): void {
    const { sizes, count, machine } = this;
    const { flowing } = machine.program;
    if (count === 0) return;
    sizes.fill(0);
    let largest = 0;
    for (let c = 0; c < flowing.length; c++) {
      sizes[c] = Math.abs(marking[flowing[c]]);
      largest = Math.max(largest, sizes[c]);
    }
    for (const { first, end } of machine.once("fields", () => fieldsOf(machine.program))) {
      const fullest = sizes.subarray(first, end).reduce((most, size) => Math.max(most, size));
      for (let c = first; c < end; c++) sizes[c] ||= fullest;
    }
    this.emptySize = EMPTY_SIZE * Math.min(1, largest || 1);
    this.roundOff.fill(0);
    this.tightened.fill(1);
    for (let c = 0; c < count; c++) {
      this.filledAt[c] = sizes[c] > 0 ? -Infinity : Infinity;
      sizes[c] ||= this.emptySize;
      this.rescale(c, c < flowing.length ? marking[flowing[c]] : 0);
    }
  }

  /** Call before a step from `y`, with the components of the places that move. */
  follow(y: Float64Array, moving: Int32Array): void {
    for (let i = 0; i < moving.length; i++) this.followOne(moving[i], y[moving[i]]);
    for (let total = this.feedsItself.length; total < this.count; total++) this.followOne(total, y[total]);
  }

  sizeOf(component: number): number {
    return this.sizes[component];
  }

  /** Whether it had held nothing, or next to nothing, up to that time. */
  wasEmptyAt(component: number, time: number): boolean {
    return time <= this.filledAt[component];
  }

  /** For a place whose rates turn out to depend on amounts below its tolerance. */
  tighten(component: number, value: number): void {
    this.tightened[component] = Math.max(this.tightened[component] / 10, DEEPEST_DIP);
    this.rescale(component, value);
  }

  /** No step can give the component, which is now at `value`, a smaller error than this. */
  allowRoundOff(component: number, value: number, error: number): void {
    this.roundOff[component] = Math.max(this.roundOff[component], error);
    this.rescale(component, value);
  }

  /** Takes effect at the next `rescale`. */
  raise(component: number, size: number): void {
    this.sizes[component] = Math.max(this.sizes[component], size);
  }

  /** Gives a component this tolerance until the next `rescale`. */
  suspend(component: number, tolerance: number): void {
    this.tolerances[component] = tolerance;
    this.noise[component] = NOISE.tolerances * tolerance;
    this.least[component] = 0;
    this.most[component] = Infinity;
  }

  /** Works out the tolerance again, for a component that is now at `value`. */
  rescale(component: number, value: number): void {
    const { atol, rtol } = this.settings;
    const amount = Math.abs(value);
    const size = Math.max(this.sizes[component], amount);
    const usual = atol * Math.min(1, size);
    const roundOff = this.roundOff[component];
    let tolerance = usual * this.tightened[component];
    let least = 0;
    let most =
      size < 1 ? Math.min(1, RESCALING * size) : Math.max(RESCALING * size, (NOISE.tolerances * atol) / NOISE.ofSize);
    // What is left of such a place may grow back, and so would its error.
    if (this.feedsItself[component]) {
      const hasDipped = rtol * amount < tolerance;
      least = hasDipped ? amount / RESCALING : tolerance / rtol;
      if (hasDipped) most = Math.min(most, RESCALING * amount);
      if (hasDipped && value > 0) tolerance = Math.max(rtol * least, DEEPEST_DIP * usual);
    }
    if (this.filledAt[component] === Infinity && size > NEXT_TO_NOTHING * this.emptySize)
      this.filledAt[component] = this.machine.memory.m[this.machine.program.placeCount];
    this.sizes[component] = size;
    this.tolerances[component] = Math.max(tolerance, roundOff);
    this.noise[component] = Math.max(NOISE.tolerances * Math.max(usual, roundOff), NOISE.ofSize * size);
    this.least[component] = least;
    this.most[component] = most;
  }

  private followOne(component: number, value: number): void {
    const amount = Math.abs(value);
    if (amount > this.most[component] || amount < this.least[component]) this.rescale(component, value);
  }
}
