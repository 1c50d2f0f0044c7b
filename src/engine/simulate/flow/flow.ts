import type { Links } from "../../compile/links.ts";
import type { Odes } from "../../compile/ode-code.ts";
import { createIntegrator } from "../../ode/create.ts";
import { type Integrator, type IntegratorOptions, type OdeSystem, StepFailure } from "../../ode/integrator.ts";
import { fixedVector } from "../../ode/stepper.ts";
import { explainStall, explainStepFailure } from "../diagnose/flow-failure.ts";
import type { RunState } from "../state/state.ts";
import { REJECTIONS_PER_PROBE } from "../tolerances.ts";
import { type Coupling, couplingOf } from "./coupling.ts";
import { HeadStart } from "./head-start.ts";
import { LAP, Laps } from "./laps.ts";
import { NegativeMarkings } from "./negative-markings.ts";
import { Onsets } from "./onsets.ts";
import { reducedIntegrator } from "./reduce.ts";
import { allowForRoundOff } from "./round-off.ts";
import { StepCurve } from "./step-curve.ts";

/** Round-off is measured in so many more steps once it has loosened a tolerance. */
const FURTHER_PROBES = 8;
/** A run that spends a lap before this part of it is probed there, since a formula of time hardly moves before. */
const EARLY = 7.3e-4;
const STEPS_BETWEEN_CHECKS = 2 ** 18;
const MOST_STEPS_AHEAD = 2e9;

function integratorOptions(state: RunState, odes: Odes, coupling: Coupling): IntegratorOptions {
  const { rtol, atol, initialStep, linearSolver, end } = state.settings;
  const { placeCount, flowReads, implied } = state.program;
  // Error control cannot see a pulse that falls between the stages of a long step.
  const mayPulse =
    flowReads.targets.includes(placeCount) ||
    implied?.reads.includes(placeCount) ||
    (odes.hazard >= 0 && coupling.monitored.length > 0);
  return {
    rtol,
    tightening: 1,
    atol: state.scales.tolerances,
    atolWhenEmpty: atol,
    initialStep,
    maxStep: end / (mayPulse ? 100 : 10),
    linearSolver,
    work: state.work,
  };
}

export type IntegratorMaker = (state: RunState, system: OdeSystem, options: IntegratorOptions) => Integrator;

/** The continuous part of a run. It looks one step ahead, and the marking is read off that step when it is needed. */
export class Flow {
  /** The curve is good up to here. */
  reach = 0;
  /** Something has jumped: the marking array is the truth, and the curve is out of date. */
  interrupted = true;
  /** The integrator has started this run. */
  begun = false;
  /** It has taken an ordinary step since the coupling last changed. */
  hasStepped = false;
  /** The time of the marking array and `y`; not a number if they are of no one time. */
  syncedAt = 0;
  coupling: Coupling;
  /** How much more the hazard component must grow from 0, where it is at each restart, to cause a firing. */
  hazardTarget = 0;
  /** Is told when it is interrupted, and when it goes on. */
  listener?: { pause(): void; resume(): void };
  readonly curve: StepCurve;
  readonly integrator: Integrator;
  private readonly options: IntegratorOptions;
  private readonly onsets: Onsets;
  private readonly headStart: HeadStart;
  /** The state at the last `sync`. */
  readonly y: Float64Array;
  private readonly flowing: Int32Array;
  private readonly firstCoupling: Coupling;
  private readonly negatives: NegativeMarkings;

  /** In this lap. */
  stepsLeft = 0;
  private readonly laps: Laps;
  private checkedAt = 0;
  private rejectionsAtProbe = 0;
  /** In a run of many firings, which cause rejections too, it doubles after each probe that finds nothing. */
  private rejectionsPerProbe = REJECTIONS_PER_PROBE.least;
  private probesLeft = 0;

  /** `system` is `odes`, perhaps with a derivative that does more. */
  constructor(
    private readonly state: RunState,
    readonly odes: Odes,
    system: OdeSystem,
    makeIntegrator?: IntegratorMaker,
  ) {
    const { program, settings, machine } = state;
    const integrated = odes.hazard >= 0;
    this.flowing = program.flowing;
    this.firstCoupling = machine.once(`coupling ${integrated}`, () =>
      couplingOf(program, machine.memory.active, integrated),
    );
    this.coupling = this.firstCoupling;
    const options = integratorOptions(state, odes, this.coupling);
    this.options = options;
    this.headStart = new HeadStart(state, odes, options);
    this.laps = new Laps(state);
    this.onsets = new Onsets(state, odes);
    this.integrator =
      makeIntegrator?.(state, system, options) ||
      (settings.reduce && reducedIntegrator(state, system, options)) ||
      createIntegrator(settings.solver, system, options);
    this.curve = new StepCurve(this.integrator);
    this.y = fixedVector(odes.size);
    this.negatives = new NegativeMarkings(state, odes, this.curve);
  }

  /** The method that took the last step, if any did. */
  get method(): Integrator["method"] | undefined {
    return this.begun && this.odes.size > 0 ? this.integrator.method : undefined;
  }

  begin(): void {
    this.state.scales.begin(this.state.marking);
    this.onsets.begin();
    this.headStart.rising = [];
    this.options.tightening = 1;
    this.y.fill(0);
    this.negatives.begin();
    this.coupling = this.firstCoupling;
    this.interrupted = true;
    this.begun = false;
    this.hasStepped = false;
    this.reach = 0;
    this.stepsLeft = LAP;
    this.laps.begin();
    this.rejectionsAtProbe = this.probesLeft = 0;
    this.rejectionsPerProbe = REJECTIONS_PER_PROBE.least;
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
    const { begun, interrupted, headStart } = this;
    if (interrupted) this.restart();
    else this.countStep();
    if (!begun) headStart.grant(integrator.y, this.coupling.components, limit);
    else if (headStart.rising.length > 0) headStart.follow(integrator.y, interrupted);
    this.state.scales.follow(integrator.y, this.coupling.components);
    this.takeStep(limit);
    this.curve.update();
    if (this.probesLeft > 0 || this.state.work.rejectedSteps >= this.rejectionsAtProbe + this.rejectionsPerProbe)
      this.probeRoundOff();
    this.hasStepped = !this.onsets.isOpen && this.probesLeft === 0 && headStart.rising.length === 0;
    this.reach = integrator.time;
    this.syncedAt = Number.NaN;
  }

  /** Call when steps like the last one are rejected, perhaps only for round-off. */
  probeRoundOff(): void {
    const { integrator, state } = this;
    this.rejectionsAtProbe = state.work.rejectedSteps;
    const { time, start, y } = integrator;
    const sampled = this.laps.count > 0 ? Math.max(time, EARLY * state.settings.end) : time;
    // Longer steps meet more round-off, so it is followed until they have grown.
    const hasLoosened = allowForRoundOff(state, this.odes, sampled, y, time - start);
    const { least, most } = REJECTIONS_PER_PROBE;
    this.rejectionsPerProbe =
      hasLoosened || state.work.firings < most ? least : Math.min(most, 2 * this.rejectionsPerProbe);
    if (hasLoosened) this.probesLeft = FURTHER_PROBES;
    else if (this.probesLeft > 0) this.probesLeft--;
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
      if (value < 0) this.negatives.note(component, time);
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
    if (!this.interrupted) this.listener?.pause();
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
    } else {
      // The first step size is guessed from all places, and firings may have filled some by now.
      for (let c = 0; c < this.flowing.length; c++) state.scales.rescale(c, y[c]);
      this.integrator.begin(state.time, y);
    }
    this.listener?.resume();
    this.begun = true;
    this.interrupted = false;
  }

  private takeStep(limit: number): void {
    const { integrator, onsets } = this;
    const { time, y } = integrator;
    try {
      integrator.step(onsets.isOpen ? onsets.limitAt(time, y, limit) : limit);
    } catch (error) {
      if (!(error instanceof StepFailure)) throw error;
      if (onsets.open(time, y)) {
        integrator.begin(time, y);
        this.probesLeft = FURTHER_PROBES;
        this.takeStep(limit);
        return;
      }
      this.interrupted = true;
      throw explainStepFailure(this.state, this.odes, y, error);
    }
  }

  private countStep(): void {
    this.sync(this.state.time);
    if (--this.stepsLeft > 0) return;
    this.stepsLeft = LAP;
    this.probesLeft ||= 1;
    this.laps.finish();
    this.options.tightening = this.laps.tightening();
    if ((this.laps.count * LAP) % STEPS_BETWEEN_CHECKS === 0) this.detectStall();
  }

  private detectStall(): void {
    const { time, settings } = this.state;
    if ((STEPS_BETWEEN_CHECKS * (settings.end - time)) / (time - this.checkedAt) > MOST_STEPS_AHEAD) {
      throw explainStall(this.state, this.odes, this.y, (time - this.checkedAt) / STEPS_BETWEEN_CHECKS);
    }
    this.checkedAt = time;
  }
}
