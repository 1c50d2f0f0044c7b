import { linksFrom } from "../../compile/links.ts";
import type { Coupling } from "../../simulate/flow/coupling.ts";
import { Direct } from "../../simulate/jumps/direct.ts";
import { Exact } from "../../simulate/jumps/exact.ts";
import { Hrssa } from "../../simulate/jumps/hrssa.ts";
import { ListSelector, MOST_SEARCHED_IN_ORDER } from "../../simulate/jumps/selector.ts";
import { TwinnedHazards } from "../../simulate/jumps/steady-hazards.ts";
import type { Run } from "../../simulate/run.ts";
import { type Burst, compileBurst } from "./code.ts";
import { directSampler } from "./direct.ts";
import { exactSampler } from "./exact.ts";
import { hrssaSampler } from "./hrssa.ts";
import { type BurstSampler, type Bursts, Handover, MOST_EVENTS } from "./sampler.ts";
import { twinBursts } from "./twins.ts";

/** Generating and optimising a burst costs about as much as this many events. */
const EVENTS_BEFORE_COMPILING = 5000;
const MOST_BURSTS = 16;
const MOST_PARTITIONS = 1000;
const MOST_COMPONENTS = 64;

interface Partition {
  events: number;
  burst?: Burst;
}

/** Generated code for the common events of a small net: one function per partition that is much used. */
class SmallBursts implements Bursts {
  readonly path = "smallBursts";
  private readonly partitions = new Map<string, Partition>();
  private compiled = 0;
  private coupling?: Coupling;
  private current: Partition = { events: 0 };

  constructor(
    private readonly run: Run,
    private readonly sampler: () => BurstSampler,
  ) {}

  take(): number {
    if (this.run.flow.coupling !== this.coupling) this.follow();
    const { current } = this;
    if (current.burst) return this.takeWith(current.burst);
    if (++current.events === EVENTS_BEFORE_COMPILING && this.compiled++ < MOST_BURSTS)
      current.burst = compileBurst(this.run, this.sampler());
    return 0;
  }

  private takeWith(burst: Burst): number {
    const { run } = this;
    const { state, flow } = run;
    const limit = run.quietUntil();
    burst.limit[0] = limit;
    let events = 0;
    for (; events < MOST_EVENTS && state.time < limit; events++) {
      if (state.time >= flow.reach && !this.lookAhead(burst)) break;
      const handover = burst.fire();
      if (handover === Handover.DONE) continue;
      if (handover !== Handover.DECLINED) this.finishFiring(handover, burst.chosen[0]);
      break;
    }
    return events;
  }

  /** False if none of the step could be trusted. */
  private lookAhead(burst: Burst): boolean {
    const { run } = this;
    const handover = burst.step();
    if (handover === Handover.DONE) return true;
    if (handover === Handover.EXAMINE) run.checkStep();
    else run.lookAhead(burst.limit[0]);
    if (run.state.time < run.flow.reach) return true;
    run.arrive();
    return false;
  }

  private finishFiring(handover: Handover, transition: number): void {
    const { run } = this;
    if (handover === Handover.FIRE) run.fire(transition);
    else if (handover === Handover.REVIEW) run.dynamic?.review();
    else {
      for (const place of linksFrom(run.state.program.changes, transition)) run.signals.changed(place);
      run.signals.spread();
      run.dynamic?.fired(transition);
    }
  }

  private follow(): void {
    const key = this.run.state.machine.memory.active.join("");
    this.coupling = this.run.flow.coupling;
    this.current = this.partitions.get(key) ?? { events: 0 };
    if (this.partitions.size < MOST_PARTITIONS) this.partitions.set(key, this.current);
  }
}

export function burstsFor(run: Run): Bursts | undefined {
  const { jumps, flow } = run;
  if (jumps instanceof Direct && jumps.hazards instanceof TwinnedHazards) return twinBursts(run, jumps, jumps.hazards);
  if (flow.odes.size > MOST_COMPONENTS) return undefined;
  if (jumps instanceof Hrssa) {
    const { selector } = jumps;
    if (selector instanceof ListSelector && selector.weights.length > 0)
      return new SmallBursts(run, () => hrssaSampler(run, jumps, selector));
  } else if (jumps instanceof Direct) {
    const { selector } = jumps;
    if (selector instanceof ListSelector && selector.weights.length > 0)
      return new SmallBursts(run, () => directSampler(run, jumps, selector));
  } else if (jumps instanceof Exact && jumps.integral.varying.length <= MOST_SEARCHED_IN_ORDER) {
    const { selector } = jumps.steady;
    if (selector instanceof ListSelector) return new SmallBursts(run, () => exactSampler(run, jumps, selector));
  }
  return undefined;
}
