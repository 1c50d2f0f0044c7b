import type { Links } from "../../compile/links.ts";
import type { Odes } from "../../compile/ode-code.ts";
import { Trait } from "../../compile/roles.ts";
import { createIntegrator } from "../../ode/create.ts";
import { type Integrator, type IntegratorOptions, type OdeSystem, StepFailure } from "../../ode/integrator.ts";
import { fixedVector } from "../../ode/stepper.ts";
import { explainStall, explainStepFailure } from "../diagnose/flow-failure.ts";
import type { RunState } from "../state/state.ts";
import { FaintPlaces } from "../state/tolerance.ts";
import { firstTime } from "./bisection.ts";
import { type Coupling, couplingOf } from "./coupling.ts";
import { reducedIntegrator } from "./reduce.ts";
import { StepCurve } from "./step-curve.ts";

const STEPS_BETWEEN_CHECKS = 2 ** 18;
const MOST_STEPS_AHEAD = 2e9;

function integratorOptions(state: RunState, odes: Odes, coupling: Coupling, looseTotals: boolean): IntegratorOptions {
  const { rtol, initialStep, linearSolver, end } = state.settings;
  const { flowing, placeCount, flowReads } = state.program;
  const tolerances = fixedVector(odes.size).fill(state.atol);
  if (looseTotals) tolerances.fill(1, flowing.length);
  // An error in the hazard integral is one in probability, so its natural scale is 1.
  if (odes.hazard >= 0) tolerances[odes.hazard] = rtol;
  // Error control cannot see a pulse that falls between the stages of a long step.
  const mayPulse = flowReads.targets.includes(placeCount) || (odes.hazard >= 0 && coupling.monitored.length > 0);
  return { rtol, atol: tolerances, initialStep, maxStep: end / (mayPulse ? 100 : 10), linearSolver, work: state.work };
}

/** The continuous part of a run. It looks one step ahead, and the marking is read off that step when it is needed. */
export class Flow {
  /** The curve is good up to here. */
  reach = 0;
  /** Something has jumped: the marking array is the truth, and the curve is out of date. */
  interrupted = true;
  /** The integrator has started this run. */
  begun = false;
  /** It has taken a step since the coupling last changed. */
  hasStepped = false;
  /** The time of the marking array and `y`; not a number if they are of no one time. */
  syncedAt = 0;
  coupling: Coupling;
  /** How much more the hazard component must grow from 0, where it is at each restart, to cause a firing. */
  hazardTarget = 0;
  readonly curve: StepCurve;
  readonly integrator: Integrator;
  readonly faint: FaintPlaces;
  /** The state at the last `sync`. */
  readonly y: Float64Array;
  private readonly flowing: Int32Array;
  private readonly firstCoupling: Coupling;
  private readonly wentNegative: Uint8Array;

  stepsLeft = 0;
  private checkedAt = 0;

  /** `system` is `odes`, perhaps with a derivative that does more. */
  constructor(
    private readonly state: RunState,
    readonly odes: Odes,
    system: OdeSystem,
    looseTotals: boolean,
  ) {
    const { program, settings, machine } = state;
    const integrated = odes.hazard >= 0;
    this.flowing = program.flowing;
    this.firstCoupling = machine.once(`coupling ${integrated}`, () =>
      couplingOf(program, machine.memory.active, integrated),
    );
    this.coupling = this.firstCoupling;
    const options = integratorOptions(state, odes, this.coupling, looseTotals);
    this.faint = new FaintPlaces(options.atol, state.atol, settings);
    this.integrator =
      (settings.reduce && reducedIntegrator(state, system, options)) ||
      createIntegrator(settings.solver, system, options);
    this.curve = new StepCurve(this.integrator);
    this.y = fixedVector(odes.size);
    this.wentNegative = new Uint8Array(program.flowing.length);
  }

  /** The method that took the last step, if any did. */
  get method(): Integrator["method"] | undefined {
    return this.begun && this.odes.size > 0 ? this.integrator.method : undefined;
  }

  begin(): void {
    this.faint.begin(this.state.program, this.state.marking);
    this.y.fill(0);
    this.wentNegative.fill(0);
    this.coupling = this.firstCoupling;
    this.interrupted = true;
    this.begun = false;
    this.hasStepped = false;
    this.reach = 0;
    this.stepsLeft = STEPS_BETWEEN_CHECKS;
    this.checkedAt = this.state.time;
  }

  /** Call when `active` has changed. */
  recouple(): void {
    const { program, machine } = this.state;
    this.coupling = couplingOf(program, machine.memory.active, this.odes.hazard >= 0);
    this.hasStepped = false;
  }

  /** Takes a step from the present time, which is `reach`. */
  step(limit: number): void {
    const { integrator } = this;
    if (this.coupling.idle) {
      this.reach = Infinity;
      return;
    }
    if (this.interrupted) this.restart();
    else this.detectStall();
    if (this.faint.components.length > 0) this.faint.follow(integrator.y);
    try {
      integrator.step(limit);
    } catch (error) {
      if (!(error instanceof StepFailure)) throw error;
      this.interrupted = true;
      throw explainStepFailure(this.state, this.odes, integrator.y, error);
    }
    this.curve.update();
    this.hasStepped = true;
    this.reach = integrator.time;
    this.syncedAt = Number.NaN;
  }

  /** Brings the marking array and `y` to a time within the step. */
  sync(time: number): void {
    const { marking } = this.state;
    marking[marking.length - 1] = time;
    if (this.interrupted || time === this.syncedAt) return;
    const { y, curve, flowing } = this;
    const { components } = this.coupling;
    for (let i = 0; i < components.length; i++) {
      const component = components[i];
      const value = curve.at(component, time);
      y[component] = value;
      marking[flowing[component]] = value;
      if (value < 0) this.noteNegative(component, time);
    }
    for (let extra = flowing.length; extra < y.length; extra++) y[extra] = curve.at(extra, time);
    this.syncedAt = time;
  }

  /** Brings only the signals that `from` links to up to a time within the step. */
  syncSome({ starts, targets }: Links, from: number, time: number): void {
    const { marking, program } = this.state;
    marking[marking.length - 1] = time;
    if (this.interrupted) return;
    this.syncedAt = Number.NaN;
    for (let i = starts[from]; i < starts[from + 1] && targets[i] < program.placeCount; i++) {
      const place = targets[i];
      if (this.coupling.moving[place]) marking[place] = this.curve.at(program.componentOf[place], time);
    }
  }

  /** Call before changing anything that the step depends on. */
  interrupt(): void {
    this.sync(this.state.time);
    this.interrupted = true;
    this.reach = this.state.time;
  }

  /** Copies the marking array into `y`. */
  load(): void {
    const { y, flowing } = this;
    const { marking } = this.state;
    for (let component = 0; component < flowing.length; component++) y[component] = marking[flowing[component]];
  }

  private restart(): void {
    const { y, state } = this;
    const { hazard } = this.odes;
    this.load();
    if (hazard >= 0) {
      this.hazardTarget -= y[hazard];
      y[hazard] = 0;
    }
    if (this.begun) {
      this.integrator.restart(state.time, y);
      state.work.restarts++;
    } else this.integrator.begin(state.time, y);
    this.begun = true;
    this.interrupted = false;
  }

  private detectStall(): void {
    const { time, settings } = this.state;
    this.sync(time);
    if (--this.stepsLeft > 0) return;
    if ((STEPS_BETWEEN_CHECKS * (settings.end - time)) / (time - this.checkedAt) > MOST_STEPS_AHEAD) {
      throw explainStall(this.state, this.odes, this.y, (time - this.checkedAt) / STEPS_BETWEEN_CHECKS);
    }
    this.stepsLeft = STEPS_BETWEEN_CHECKS;
    this.checkedAt = time;
  }

  private noteNegative(component: number, time: number): void {
    const { settings, program, incidents } = this.state;
    const place = this.flowing[component];
    const isNegative = (at: number): boolean =>
      this.curve.at(component, at) < 0 && !this.state.isNoise(place, this.curve.at(component, at));
    if (
      this.wentNegative[component] ||
      program.traits[place] & Trait.SIGNED ||
      !settings.checkNegative ||
      !isNegative(time)
    )
      return;
    this.wentNegative[component] = 1;
    const advice = settings.semantics === "bio" ? "; under adaptive semantics an empty place stops its outflow" : "";
    incidents.warn(
      "negative-marking",
      { place },
      firstTime(this.curve.start, time, isNegative),
      `its marking goes negative${advice}`,
    );
  }
}
