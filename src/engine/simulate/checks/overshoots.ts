import { firstTime } from "../flow/bisection.ts";
import type { Flow } from "../flow/flow.ts";
import type { RunState } from "../state/state.ts";
import { MOST_OVERSHOOTS } from "../tolerances.ts";
import { ACCEPT, type StepCheck, type StepVerdict } from "./check.ts";
import type { Probe } from "./probe.ts";

/** Rejects a step that makes a marking negative where the true solution stays at 0 or above. */
export class Overshoots implements StepCheck {
  constructor(
    private readonly state: RunState,
    private readonly flow: Flow,
    private readonly probe: Probe,
  ) {}

  check(rejections: number): StepVerdict {
    const overshot = rejections < MOST_OVERSHOOTS ? this.overshotComponent() : -1;
    const until = overshot < 0 ? Infinity : this.timeAtZero(overshot);
    return until < Infinity ? { kind: "reject", until, repair: this.dropNoise.bind(this, overshot) } : ACCEPT;
  }

  /** One that the step takes below 0, though nothing draws on it at 0. A saturated rate dips too briefly to be seen. */
  private overshotComponent(): number {
    const { probe } = this;
    const { curve, coupling, integrator } = this.flow;
    const { program, scales } = this.state;
    const { noise } = scales;
    for (let i = 0; i < coupling.components.length; i++) {
      const component = coupling.components[i];
      const floor = -noise[component];
      if (!(integrator.y[component] < floor && curve.at(component, curve.start) >= floor)) continue;
      if (program.implied?.places.has(program.flowing[component])) continue;
      if (!(probe.pushAt(curve.end, component, 0) >= 0)) continue;
      const passing = firstTime(curve.start, curve.end, (time) => curve.at(component, time) < floor);
      if (probe.pushAt(passing, component, 0) >= 0) return component;
    }
    return -1;
  }

  /** At most half of the step, so that rejections end. */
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
    const held = state.marking[state.program.flowing[overshot]];
    if (held < state.scales.noise[overshot]) {
      state.scales.tighten(overshot, held);
      this.flow.probeRoundOff();
    }
    for (const component of this.flow.coupling.components) {
      const place = state.program.flowing[component];
      const value = state.marking[place];
      if (component === overshot ? value < 0 : state.isNoise(place, value)) state.marking[place] = 0;
    }
  }
}
