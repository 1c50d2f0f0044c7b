import { linksFrom } from "../../compile/links.ts";
import type { Machine } from "../../compile/machine.ts";
import type { Odes } from "../../compile/ode-code.ts";
import type { Program } from "../../compile/program.ts";
import { Role, Trait } from "../../compile/roles.ts";
import type { Start } from "../../compile/start.ts";
import { namingTotals, recount } from "../../compile/totals.ts";
import { takeDrawFault } from "../../expr/distributions.ts";
import type { SolverSettings } from "../../spec/settings.ts";
import type { Work } from "../../spec/trace.ts";
import { ErrorScales } from "./error-scales.ts";
import { Incidents, type RunFailure, shortNumber } from "./incidents.ts";
import { Random } from "./random.ts";

/** A negative rate is round-off if in the whole run it would undo no more firings than this. */
const NEGLIGIBLE_FIRINGS = 1e-6;

export const noWork = (): Work => ({
  steps: 0,
  rejectedSteps: 0,
  rateEvaluations: 0,
  jacobianEvaluations: 0,
  factorisations: 0,
  firings: 0,
  restarts: 0,
});

/** An event that has been set off. */
export interface Execution {
  readonly transition: number;
  readonly since: number;
  readonly due: number;
  readonly kept: readonly number[];
}

export interface SavedEvents {
  /** By transition, for the events that the earlier net had. */
  readonly triggers: ReadonlyMap<number, boolean>;
  readonly pending: readonly Execution[];
}

/** Where a run that is continued takes up, in the terms of its own program. */
export interface Resumption {
  readonly leg: number;
  readonly time: number;
  readonly marking: Float64Array;
  /** What `Timers.save` gave for a deterministic transition, if the earlier net had it. */
  timerOf(transition: number): Float64Array | undefined;
  /** What `Crossings.save` gave, if the earlier net had the same nodes. */
  readonly sides?: Float64Array;
  readonly events?: SavedEvents;
}

/** What every part of a run shares. */
export class RunState {
  time = 0;
  readonly program: Program;
  /** It may be replaced between runs. */
  start: Start;
  readonly scales: ErrorScales;
  /** The marking, then the time. What moves is up to date only after `Flow.sync`. */
  readonly marking: Float64Array;
  /** Firings so far, per transition. */
  readonly counts: Float64Array;
  readonly random = new Random();
  readonly work = noWork();
  readonly incidents: Incidents;
  private readonly wentNegative: Uint8Array;
  private readonly flowsAtFirst: Uint8Array;

  constructor(
    readonly machine: Machine,
    start: Start,
    readonly settings: SolverSettings,
    odes: Odes,
    countsFirings: boolean,
  ) {
    this.program = machine.program;
    this.start = start;
    this.scales = new ErrorScales(machine, settings, odes, countsFirings);
    this.marking = machine.memory.m;
    this.counts = new Float64Array(this.program.transitionCount);
    this.incidents = new Incidents(namingTotals(this.program.flat, this.program.keptTotals));
    this.wentNegative = new Uint8Array(this.program.transitionCount);
    this.flowsAtFirst = this.program.roles.map((role) => +(role === Role.FLOW));
  }

  begin(seed: number, run: number, resumed?: Resumption): void {
    const { m, c, active } = this.machine.memory;
    this.time = resumed?.time ?? 0;
    m.set((resumed ?? this.start).marking);
    recount(this.program.keptTotals, m);
    m[this.program.placeCount] = this.time;
    c.set(this.start.constants);
    active.set(this.flowsAtFirst);
    this.counts.fill(0);
    this.wentNegative.fill(0);
    this.random.seed(seed, run, resumed?.leg);
    this.incidents.clear();
    Object.assign(this.work, noWork());
  }

  /** Call before working out a transition's formulas that may draw. */
  drawVariates(transition: number): void {
    const { variateCounts } = this.program;
    if (!variateCounts) return;
    takeDrawFault();
    for (let i = 0; i < variateCounts[transition]; i++) this.machine.memory.variates[i] = this.random.variate();
  }

  /** The failure for a value that a transition cannot use. If a draw is to blame, that is given as the cause. */
  badValue(transition: number, cause: string): RunFailure {
    const fault = this.program.variateCounts && takeDrawFault();
    return this.incidents.failure("bad-value", { transition }, this.time, fault ?? cause);
  }

  /** A hazard or weight as it is used: a negative one is 0, and one that is not a finite number stops the run. */
  usable(transition: number, value: number): number {
    return value >= 0 && value < Infinity ? value : this.unusable(transition, value);
  }

  /** A root or fractional power of a marking that is negative only through integration error is that of 0. */
  valueWithoutNoise(transition: number): number {
    const { marking, program } = this;
    const noisy = [...linksFrom(program.reads, transition)].filter((place) => this.isNoise(place, marking[place]));
    const before = noisy.map((place) => marking[place]);
    for (const place of noisy) marking[place] = 0;
    const value = this.machine.code("value")(transition);
    for (const [i, place] of noisy.entries()) marking[place] = before[i];
    return value;
  }

  /** Whether a place's marking is below 0 by no more than integration error. */
  isNoise(place: number, value: number): boolean {
    if (!(value < 0) || this.program.traits[place] & Trait.SIGNED) return false;
    const component = this.program.componentOf[place];
    return component >= 0 && value >= -this.scales.noise[component];
  }

  /** The absolute tolerance of a place; 0 if it never flows. */
  toleranceOf(place: number): number {
    const component = this.program.componentOf[place];
    return component >= 0 ? this.scales.tolerances[component] : 0;
  }

  private isTrulyNegative(transition: number, value: number): boolean {
    if (-value * this.settings.end <= NEGLIGIBLE_FIRINGS) return false;
    const readsNoise = linksFrom(this.program.reads, transition).some((place) =>
      this.isNoise(place, this.marking[place]),
    );
    return !readsNoise || this.valueWithoutNoise(transition) < 0;
  }

  private unusable(transition: number, given: number): number {
    const value = Number.isNaN(given) ? this.valueWithoutNoise(transition) : given;
    if (value >= 0 && value < Infinity) return value;
    const what = this.program.roles[transition] === Role.IMMEDIATE ? "weight" : "rate";
    if (!(value < 0)) {
      const [kind, is] = value > 0 ? (["blow-up", "infinite"] as const) : (["not-a-number", "not a number"] as const);
      throw this.incidents.failure(kind, { transition }, this.time, `its ${what} is ${is}`);
    }
    if (!this.wentNegative[transition] && this.isTrulyNegative(transition, value)) {
      this.wentNegative[transition] = 1;
      this.incidents.warn(
        "negative-rate",
        { transition },
        this.time,
        `its ${what} is negative (${shortNumber(value)}) and counts as 0`,
      );
    }
    return 0;
  }
}
