import type { Odes } from "../../compile/ode-code.ts";
import { Trait } from "../../compile/roles.ts";
import { endOfInstant } from "../../spec/instant.ts";
import type { RunState } from "../state/state.ts";
import { LOCATION_RESOLUTION } from "../tolerances.ts";
import { firstTime } from "./bisection.ts";
import { driftOf } from "./round-off.ts";
import type { StepCurve } from "./step-curve.ts";

/** So far below 0, as a part of its size, a large place is no worse off than a small one's noise at the default `atol`. */
const UNREMARKABLE = 1e-8;

/** Warns of an unsigned place that is further below 0 than error can explain. It never changes the course of a run. */
export class NegativeMarkings {
  /** Per component: how far below 0 is explained so far; infinite once it has had its warning. */
  private readonly excused: Float64Array;

  constructor(
    private readonly state: RunState,
    private readonly odes: Odes,
    private readonly curve: StepCurve,
  ) {
    this.excused = new Float64Array(state.program.flowing.length);
  }

  begin(): void {
    this.excused.fill(0);
  }

  /** Call when a component is below 0 at a time within the step. */
  note(component: number, time: number): void {
    const { state, curve, excused } = this;
    const { settings, program, scales } = state;
    const place = program.flowing[component];
    const depth = -curve.at(component, time);
    const noise = Math.max(scales.noise[component], UNREMARKABLE * scales.sizeOf(component));
    if (depth <= Math.max(excused[component], noise)) return;
    if (program.traits[place] & Trait.SIGNED || !settings.checkNegative) return;
    // The curve of a place that is only leaving 0 is as good as the step's larger end.
    const larger = Math.max(curve.at(component, curve.start), curve.at(component, curve.end));
    if (depth <= settings.rtol * larger) return;
    const y = Float64Array.from({ length: this.odes.size }, (_, i) => curve.at(i, time));
    excused[component] = Math.max(excused[component], driftOf(state, this.odes, component, time, y));
    // A place that follows from others has their errors.
    for (const input of program.implied?.places.has(place) ? program.implied.reads : []) {
      const other = program.componentOf[input];
      if (other >= 0)
        excused[component] = Math.max(excused[component], scales.noise[other] + settings.rtol * Math.abs(y[other]));
    }
    const floor = -Math.max(excused[component], noise);
    if (-depth >= floor) return;
    const since = firstTime(curve.start, time, (at) => curve.at(component, at) < floor);
    // A crossing of 0 is located only to within an instant.
    const isFresh = time <= endOfInstant(since) + LOCATION_RESOLUTION * (curve.end - curve.start);
    if (isFresh && curve.at(component, curve.start) >= floor) {
      excused[component] = 2 * depth;
      return;
    }
    excused[component] = Infinity;
    const advice = settings.semantics === "bio" ? "; under adaptive semantics an empty place stops its outflow" : "";
    state.incidents.warn("negative-marking", { place }, since, `its marking goes negative${advice}`);
  }
}
