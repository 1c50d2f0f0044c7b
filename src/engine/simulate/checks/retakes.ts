import type { Flow } from "../flow/flow.ts";
import { firstTime } from "../flow/step-curve.ts";
import type { RunState } from "../state/state.ts";
import { Poles } from "./poles.ts";
import type { Probe } from "./probe.ts";
import { Pulses } from "./pulses.ts";

const MOST_OVERSHOOTS = 60;

/** Takes a step again, shorter, if it passed over something that error control cannot see. */
export class Retakes {
  readonly pulses: Pulses;
  private readonly poles: Poles;
  private readonly state: RunState;
  private readonly flow: Flow;
  private readonly probe: Probe;

  constructor(state: RunState, flow: Flow, probe: Probe) {
    this.state = state;
    this.flow = flow;
    this.probe = probe;
    this.pulses = new Pulses(state, flow);
    this.poles = new Poles(flow, probe, state.noise);
  }

  review(): void {
    const { flow, state, pulses, poles } = this;
    if (flow.coupling.idle) return;
    for (let tries = 0; ; tries++) {
      const overshot = tries < MOST_OVERSHOOTS ? this.overshotComponent() : -1;
      const time = overshot >= 0 ? this.timeAtZero(overshot) : Math.min(poles.firstFound(), pulses.firstFound());
      if (time === Infinity) return;
      flow.interrupt();
      if (overshot >= 0) this.dropNoise(overshot);
      else if (poles.reached >= 0)
        throw state.incidents.failure("blow-up", { transition: poles.reached }, state.time, "its rate is infinite");
      flow.step(time);
    }
  }

  /** One that the step takes below 0, though nothing draws on it at 0. A saturated rate dips too briefly to be seen. */
  private overshotComponent(): number {
    const { probe } = this;
    const { curve, coupling, integrator } = this.flow;
    const floor = -this.state.noise;
    for (let i = 0; i < coupling.components.length; i++) {
      const component = coupling.components[i];
      if (!(integrator.y[component] < floor && curve.at(component, curve.start) >= floor)) continue;
      if (!(probe.pushAt(curve.end, component, 0) >= 0)) continue;
      const passing = firstTime(curve.start, curve.end, (time) => curve.at(component, time) < floor);
      if (probe.pushAt(passing, component, 0) >= 0) return component;
    }
    return -1;
  }

  /** At most half of the step, so that retakes end. */
  private timeAtZero(component: number): number {
    const { curve } = this.flow;
    const half = (curve.start + curve.end) / 2;
    if (!(half > curve.start)) return Infinity;
    const isNegative = (time: number): boolean => curve.at(component, time) < 0;
    return curve.at(component, curve.start) > 0 && isNegative(half) ? firstTime(curve.start, half, isNegative) : half;
  }

  /** Below 0 a rate such as k·x² drives noise away ever faster. */
  private dropNoise(overshot: number): void {
    const { state } = this;
    if (state.marking[state.program.flowing[overshot]] < state.noise) this.flow.faint.tighten(overshot);
    for (const component of this.flow.coupling.components) {
      const place = state.program.flowing[component];
      const value = state.marking[place];
      if (component === overshot ? value < 0 : state.isNoise(place, value)) state.marking[place] = 0;
    }
  }
}
