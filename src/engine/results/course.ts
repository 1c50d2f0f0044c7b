import { endOfInstant } from "../spec/instant.ts";
import type { RunHooks, Trace } from "../spec/trace.ts";

const MOST_POINTS = 20_000;
const MOST_VALUES = 400_000;
/** A smaller relative change from one stretch to the next is the integrator's, and no jump. */
const LEAST_JUMP = 1e-7;

/** The rows of a run and the points between them, in order. A jump is two points at one time. */
export interface Course {
  readonly times: Float64Array;
  /** Point by point, as a trace's are row by row. */
  readonly values: Float64Array;
}

/**
 * Follows a run through the ends of its stretches, which is where it jumps and bends. If they are too many it keeps
 * the jumps alone, and if those are, it stops listening.
 */
export class CourseTracer {
  private points: { readonly time: number; readonly values: number[]; isJump?: boolean }[] = [];
  private readonly most: number;
  private keepsBends = true;
  private isFull = false;

  constructor(
    private readonly rowTimes: Float64Array,
    private readonly width: number,
  ) {
    this.most = Math.min(MOST_POINTS, MOST_VALUES / width);
  }

  readonly onStretch: RunHooks["onStretch"] = (from, to, valuesAt) => {
    if (this.isFull || to < this.rowTimes[0]) return !this.isFull;
    const last = this.points.at(-1);
    if (last) {
      const values = valuesAt(from);
      const jumps = last.values.some((before, i) => Math.abs(values[i] - before) > LEAST_JUMP * Math.abs(before));
      if (jumps) this.points.push({ time: from, values: Array.from(values), isJump: true });
      else if (!this.keepsBends) this.points.pop();
      last.isJump = jumps;
    }
    this.points.push({ time: to, values: Array.from(valuesAt(to)), isJump: true });
    if (this.points.length <= this.most) return true;
    this.isFull = !this.keepsBends;
    this.keepsBends = false;
    this.points = this.isFull ? [] : this.points.filter(({ isJump }) => isJump);
    return !this.isFull;
  };

  /** Undefined if the run had no events, or too many. */
  courseOf({ values, rows, work }: Trace): Course | undefined {
    const { rowTimes, width } = this;
    if (this.isFull || rows === 0 || work.firings + work.restarts === 0) return undefined;
    const end = rowTimes[rows - 1];
    const points = this.points.filter(({ time }) => time <= endOfInstant(end));
    const course = {
      times: new Float64Array(points.length + rows),
      values: new Float64Array((points.length + rows) * width),
    };
    let count = 0;
    const add = (time: number, own: ArrayLike<number>) => {
      course.times[count] = Math.min(end, Math.max(time, course.times[count - 1] ?? time));
      course.values.set(own, width * count++);
    };
    for (let row = 0, next = 0; row < rows; row++) {
      const time = rowTimes[row];
      for (; points[next]?.time <= endOfInstant(time); next++) add(points[next].time, points[next].values);
      // A row at an event repeats one of its sides, and not always the later.
      const isCovered = next > 0 && endOfInstant(points[next - 1].time) >= time;
      if (!isCovered || row === rows - 1) add(time, values.subarray(row * width, (row + 1) * width));
    }
    return { times: course.times.slice(0, count), values: course.values.slice(0, count * width) };
  }
}
