import { Cycles } from "../results/cycles.ts";
import type { PartOptions } from "../results/part.ts";
import { Path } from "../results/path.ts";
import type { Measure } from "../results/sweep.ts";
import { endOfInstant } from "../spec/instant.ts";
import type { RunHooks, Simulation } from "../spec/trace.ts";
import { columnNames, needsPath, needsWatching } from "./instrument.ts";

/** Takes one measure of one run after another. */
interface Meter extends Pick<RunHooks, "onStretch"> {
  /** Gives NaN if the run has no value, and gets ready for the next. */
  finish(rows: Float64Array): number;
}

function watcherMeter({ kind }: Measure, [armed, time]: readonly number[], { columns, times }: Simulation): Meter {
  const lastRow = (times.length - 1) * columns.length;
  return {
    finish(rows) {
      const passed = rows[lastRow + armed] === 0;
      if (kind === "ever") return Number(passed);
      return passed ? Math.min(rows[lastRow + time], times[times.length - 1]) : Number.NaN;
    },
  };
}

function pathMeter({ kind }: Measure, [column]: readonly number[], { columns, times }: Simulation): Meter {
  const [start, end] = [times[0], times[times.length - 1]];
  const { type, stepwise } = columns[column];
  const cycles = kind === "period" ? new Cycles(start, end) : undefined;
  const path = new Path(column, type === "place" && stepwise, end - start, cycles);
  return {
    onStretch(from, to, valuesAt) {
      if (to > endOfInstant(start) && endOfInstant(from) < end)
        path.follow(Math.max(from, start), Math.min(to, end), valuesAt);
    },
    finish(rows) {
      // What happens at the very end is in the last row only.
      path.pass(end, rows[rows.length - columns.length + column]);
      const value = cycles?.period() ?? (kind === "min" || kind === "max" ? path[kind] : path.integral / (end - start));
      path.clear();
      return value;
    },
  };
}

/** A time that has a row needs no listening, which leaves the run to the fastest kernel. */
function momentMeter({ time }: Measure, [column]: readonly number[], { columns, times }: Simulation): Meter {
  const moment = time ?? times[times.length - 1];
  const row = times.findIndex((at) => at <= endOfInstant(moment) && moment <= endOfInstant(at));
  if (row >= 0) return { finish: (rows) => rows[row * columns.length + column] };
  let value = Number.NaN;
  return {
    onStretch(from, to, valuesAt) {
      if (from <= endOfInstant(moment) && endOfInstant(moment) < to) value = valuesAt(Math.max(from, moment))[column];
    },
    finish: () => value,
  };
}

/** Reduces each run of an instrumented simulation to two numbers per measure: whether it has a value, and which. */
export function gaugeOf(simulation: Simulation, measures: readonly Measure[]): PartOptions {
  const meters = measures.map((measure, index) => {
    const columns = columnNames(measure, index).map((name) =>
      simulation.columns.findIndex((each) => each.name === name),
    );
    const meter = needsWatching(measure) ? watcherMeter : needsPath(measure) ? pathMeter : momentMeter;
    return meter(measure, columns, simulation);
  });
  const cells = new Float64Array(2 * measures.length);
  const listeners = meters.flatMap(({ onStretch }) => onStretch ?? []);
  const tellAll: RunHooks["onStretch"] = (from, to, valuesAt) => {
    for (const listener of listeners) listener(from, to, valuesAt);
  };
  return {
    onStretch: listeners.length > 1 ? tellAll : listeners.at(0),
    reduce({ values }) {
      for (let index = 0; index < meters.length; index++) {
        const value = meters[index].finish(values);
        cells[2 * index] = Number.isNaN(value) ? 0 : 1;
        cells[2 * index + 1] = Number.isNaN(value) ? 0 : value;
      }
      return cells;
    },
  };
}
