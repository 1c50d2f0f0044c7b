import type { Coupling } from "../simulate/coupling.ts";
import { Hrssa } from "../simulate/hrssa.ts";
import type { Run } from "../simulate/run.ts";
import { ListSelector } from "../simulate/selector.ts";
import { type Burst, compileBurst } from "./burst-code.ts";

/** Generating and optimising a burst costs about as much as this many events. */
const EVENTS_BEFORE_COMPILING = 5000;
const MOST_BURSTS = 16;
const MOST_PARTITIONS = 1000;
const MOST_COMPONENTS = 64;

interface Partition {
  events: number;
  burst?: Burst;
}

/** Generated code for the common events of a small hybrid net under `hrssa`: one function per partition that is much used. */
export class Bursts {
  private readonly run: Run;
  private readonly hrssa: Hrssa;
  private readonly selector: ListSelector;
  private readonly partitions = new Map<string, Partition>();
  private compiled = 0;
  private coupling?: Coupling;
  private current: Partition = { events: 0 };

  constructor(run: Run, hrssa: Hrssa, selector: ListSelector) {
    this.run = run;
    this.hrssa = hrssa;
    this.selector = selector;
  }

  /** Does what some calls of `run.step` would, to the bit, and gives their number. */
  take(): number {
    if (this.run.flow.coupling !== this.coupling) this.follow();
    const { current } = this;
    if (current.burst) return current.burst();
    if (++current.events === EVENTS_BEFORE_COMPILING && this.compiled++ < MOST_BURSTS)
      current.burst = compileBurst(this.run, this.hrssa, this.selector);
    return 0;
  }

  private follow(): void {
    const key = this.run.state.machine.memory.active.join("");
    this.coupling = this.run.flow.coupling;
    this.current = this.partitions.get(key) ?? { events: 0 };
    if (this.partitions.size < MOST_PARTITIONS) this.partitions.set(key, this.current);
  }
}

export function burstsFor(run: Run): Bursts | undefined {
  const { jumps } = run;
  const applies =
    jumps instanceof Hrssa && jumps.members.transitions.length > 0 && run.flow.odes.size <= MOST_COMPONENTS;
  return applies && jumps.selector instanceof ListSelector ? new Bursts(run, jumps, jumps.selector) : undefined;
}
