import { perUnitIndex } from "../compile/names.ts";
import type { Observe } from "../compile/observer-code.ts";
import { mayJump, Role, Trait } from "../compile/roles.ts";
import { endOfInstant } from "../spec/instant.ts";
import { outputTimes } from "../spec/settings.ts";
import type { RunHooks } from "../spec/trace.ts";
import type { Source } from "./columns.ts";
import type { Flow } from "./flow/flow.ts";
import type { Sliding } from "./sliding/sliding.ts";
import type { RunState } from "./state/state.ts";

/** Fills in the rows. It only reads the run, so a path does not depend on the output grid. */
export class Recorder {
  rows = 0;
  /** Called at each row, while the marking is that of its time. */
  onRow?: (time: number) => void;
  onStretch: RunHooks["onStretch"] = undefined;
  /** Once the run is past this time, there is something to record. */
  dueAfter = 0;
  /** Once the run is past this time, the next row is final. */
  private rowDueAfter = 0;
  private stretchedTo = 0;
  private readonly peeked: Float64Array;
  readonly values: Float64Array;
  private readonly times: Float64Array;
  private readonly observe?: Observe;
  private readonly observed: Float64Array;
  /** Firing counts at the last row, if any column needs them. */
  private readonly earlierCounts?: Float64Array;
  private readonly isReversible: Uint8Array;

  constructor(
    private readonly state: RunState,
    private readonly flow: Flow,
    private readonly sliding: Sliding,
    private readonly sources: readonly Source[],
  ) {
    const { program, machine, settings } = state;
    this.times = outputTimes(settings);
    this.values = new Float64Array(this.times.length * sources.length);
    this.peeked = new Float64Array(sources.length);
    const observers = sources.filter(({ column }) => column.type === "observer").map(({ first }) => first);
    if (observers.length > 0) this.observe = machine.observers(observers);
    this.observed = new Float64Array(observers.length);
    const showsRates = observers.length > 0 || sources.some(({ column }) => column.type === "transition");
    if (showsRates && program.roles.some((role) => role >= Role.IMMEDIATE))
      this.earlierCounts = new Float64Array(program.transitionCount);
    this.isReversible = new Uint8Array(showsRates ? program.transitionCount : 0);
    for (const { reversible, rows } of showsRates ? program.behaviours : [])
      if (reversible) for (const id of rows.ids) this.isReversible[id] = 1;
  }

  begin(): void {
    this.rows = 0;
    this.stretchedTo = this.state.time;
    this.expectRow();
    this.earlierCounts?.fill(0);
  }

  /** Records the rows of every instant before `time`. */
  recordBefore(time: number): void {
    while (this.rowDueAfter < time) this.record();
    if (!this.onStretch || time <= endOfInstant(this.stretchedTo)) return;
    if (this.onStretch(this.stretchedTo, time, this.valuesAt) === false) {
      this.onStretch = undefined;
      this.expectRow();
    }
    this.stretchedTo = time;
  }

  /** Records the rows up to and including the instant `time`. */
  recordThrough(time: number): void {
    while (this.times[this.rows] <= endOfInstant(time)) this.record();
  }

  /** A stochastic or continuous transition's rate on the marking array; another's firings since the last row. */
  readonly rateOf = (transition: number): number => {
    const { machine, program, counts } = this.state;
    if (machine.memory.active[transition] || this.isReversible[transition])
      return this.sliding.mixture.flowOf(transition) / this.jumpsPerUnit(transition);
    if (mayJump(program.roles[transition]))
      return Math.max(0, this.state.valueWithoutNoise(transition)) / this.jumpsPerUnit(transition);
    return counts[transition] - (this.earlierCounts?.[transition] ?? 0);
  };

  private get perUnit(): number {
    return this.state.machine.memory.c[perUnitIndex(this.state.program.net)];
  }

  private jumpsPerUnit(transition: number): number {
    return mayJump(this.state.program.roles[transition]) ? this.perUnit : 1;
  }

  private readonly valuesAt = (time: number): Float64Array => {
    this.read(time, this.peeked, 0);
    return this.peeked;
  };

  private expectRow(): void {
    this.rowDueAfter = this.rows < this.times.length ? endOfInstant(this.times[this.rows]) : Infinity;
    this.dueAfter = this.onStretch ? 0 : this.rowDueAfter;
  }

  private record(): void {
    const time = this.times[this.rows];
    this.read(time, this.values, this.rows * this.sources.length);
    this.onRow?.(time);
    this.earlierCounts?.set(this.state.counts);
    this.rows++;
    this.expectRow();
  }

  private read(time: number, values: Float64Array, offset: number): void {
    const { sources, flow } = this;
    const { traits } = this.state.program;
    flow.sync(time);
    if (this.sliding.slides.length > 0 && this.isReversible.length > 0) {
      flow.load();
      this.sliding.peek(time, flow.y);
    }
    this.observe?.(this.observed, this.rateOf);
    let observer = 0;
    for (let i = 0, at = offset; i < sources.length; i++, at++) {
      const { column, first, count } = sources[i];
      let sum = column.type === "observer" ? this.observed[observer++] : 0;
      if (column.type !== "observer")
        for (let item = first; item < first + count; item++) sum += this.itemValue(column.type, item);
      values[at] = column.type === "place" && traits[first] & Trait.COUNTED ? sum / this.perUnit : sum;
    }
  }

  private itemValue(type: Source["column"]["type"], item: number): number {
    const { marking, settings, machine, counts } = this.state;
    if (type === "place") return settings.suppressNoise && this.state.isNoise(item, marking[item]) ? 0 : marking[item];
    if (type === "constant") return machine.memory.c[item];
    if (type === "transition") return this.rateOf(item);
    const component = this.flow.odes.totalOf[item];
    return (counts[item] + (component < 0 ? 0 : this.flow.y[component])) / this.jumpsPerUnit(item);
  }
}
