import { endOfInstant } from "../spec/instant.ts";
import type { Trace } from "../spec/trace.ts";
import type { ValuesAt } from "./path.ts";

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
 * the jumps alone, and if those are, it gives up.
 */
export class CourseTracer {
  private times: number[] = [];
  private values: number[] = [];
  private readonly most: number;
  private keepsBends = true;
  private isFull = false;

  constructor(
    private readonly rowTimes: Float64Array,
    private readonly width: number,
  ) {
    this.most = Math.min(MOST_POINTS, MOST_VALUES / width);
  }

  /** False once it has given up. */
  follow(from: number, to: number, valuesAt: ValuesAt): boolean {
    const { times, values, width } = this;
    if (this.isFull || to < this.rowTimes[0]) return !this.isFull;
    if (times.length > 0) {
      const after = valuesAt(from);
      if (this.jumpsTo(after)) this.add(from, after);
      else if (!this.keepsBends) [times.length, values.length] = [times.length - 1, values.length - width];
    }
    this.add(to, valuesAt(to));
    if (times.length <= this.most) return true;
    this.isFull = !this.keepsBends;
    this.keepsBends = false;
    const isKept = (point: number) =>
      !this.isFull && (times[point] === times[point - 1] || times[point] === (times[point + 1] ?? to));
    this.times = times.filter((_, point) => isKept(point));
    this.values = values.filter((_, at) => isKept(Math.floor(at / width)));
    return !this.isFull;
  }

  private jumpsTo(after: Float64Array): boolean {
    for (let column = 0, at = this.values.length - this.width; column < this.width; column++, at++)
      if (Math.abs(after[column] - this.values[at]) > LEAST_JUMP * Math.abs(this.values[at])) return true;
    return false;
  }

  private add(time: number, values: Float64Array): void {
    this.times.push(time);
    for (let column = 0; column < this.width; column++) this.values.push(values[column]);
  }

  /** Undefined if the run had no events, or too many. */
  courseOf({ values: rowValues, rows, work }: Trace): Course | undefined {
    const { rowTimes, times, width } = this;
    if (this.isFull || rows === 0 || work.firings + work.restarts === 0) return undefined;
    const most = times.length + rows;
    const course = { times: new Float64Array(most), values: new Float64Array(most * width) };
    let count = 0;
    const copy = (time: number, from: ArrayLike<number>, point: number) => {
      for (let column = 0; column < width; column++)
        course.values[count * width + column] = from[point * width + column];
      course.times[count++] = Math.min(time, rowTimes[rows - 1]);
    };
    for (let row = 0, next = 0; row < rows; row++) {
      const time = rowTimes[row];
      for (; next < times.length && times[next] <= endOfInstant(time); next++) copy(times[next], this.values, next);
      // A row at an event repeats one of its sides, and not always the later.
      const isCovered = next > 0 && endOfInstant(times[next - 1]) >= time;
      if (!isCovered || row === rows - 1) copy(time, rowValues, row);
    }
    return { times: course.times.slice(0, count), values: course.values.slice(0, count * width) };
  }
}
