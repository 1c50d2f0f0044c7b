import { scaleLinear, scaleLog } from "d3-scale";
import { InputError } from "../../engine/problem.ts";
import type { Axis } from "../../engine/spec/view.ts";
import type { Projection, Range, Scale } from "./chart.ts";
import { formatNumber, formatTicks } from "./numbers.ts";

/** Beyond this, differences and tick steps overflow. */
const LARGEST = 1e300;

export function drawable(value: number, log = false): boolean {
  return value <= LARGEST && (log ? value >= 1 / LARGEST : value >= -LARGEST);
}

export const within = (value: number, [low, high]: Range) => value >= low && value <= high;

/** The least and greatest drawable value; the wrong way round if there is none. */
export function extentOf(arrays: Iterable<ArrayLike<number>>, log = false): Range {
  let low = Infinity;
  let high = -Infinity;
  for (const values of arrays) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (!drawable(value, log)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return [low, high];
}

/** Round-off leaves room for ticks between them. */
const isWide = (low: number, high: number) => high - low > Math.max(1e-12 * Math.abs(high), 1 / LARGEST);

function padded([low, high]: Range, log: boolean): Range {
  if (low > high) return log ? [1, 10] : [0, 1];
  if (isWide(low, high)) return [low, high];
  if (log) return [low / 2, high * 2];
  return drawable(Math.abs(high), true) ? [Math.min(0, 1.25 * low), Math.max(0, 1.25 * high)] : [0, 1];
}

function rounded([low, high]: Range, log: boolean, zero: boolean): Range {
  if (log)
    return high < 100 * low ? [low / 1.08, high * 1.08] : toRange(scaleLog().domain([low, high]).nice().domain());
  const from = zero && low > 0 && low < high / 3 ? 0 : low;
  // Round-off below zero should not cost a whole tick.
  const start = from < 0 && -from < 1e-6 * high ? 0 : from;
  return toRange(scaleLinear().domain([start, high]).nice(10).domain());
}

const toRange = ([low, high]: number[]): Range => [low, high];

/** An axis that covers the data, except at the ends that the user has fixed. With `zero`, it starts at 0 if that is near. */
export function fitScale(
  axis: Axis | undefined,
  label: string,
  data: Range,
  { round = true, zero = true } = {},
): Scale {
  const log = axis?.log ?? false;
  const [min, max] = [axis?.min, axis?.max].map((end) => (end !== undefined && drawable(end, log) ? end : undefined));
  if (min !== undefined && max !== undefined && min >= max) {
    throw new InputError(
      `An axis runs from ${formatNumber(min)} to ${formatNumber(max)}: its minimum must be below its maximum.`,
    );
  }
  const free = round ? rounded(padded(data, log), log, zero) : padded(data, log);
  let [low, high] = [min ?? free[0], max ?? free[1]];
  if (!isWide(low, high)) {
    const span = (end: number) => (drawable(Math.abs(end) / 2, true) ? Math.abs(end) : 1);
    if (min === undefined) low = log ? high / 10 : high - span(high);
    else high = log ? low * 10 : low + span(low);
  }
  return { label: axis?.label ?? label, domain: [low, high], log };
}

export function categoryScale(label: string, categories: readonly string[], reverse = false): Scale {
  return { label, categories, domain: [-0.5, categories.length - 0.5], reverse };
}

/** Written out, since it is called for every point and cell, and d3's scales take ten times as long. */
export function project({ domain, log }: Scale, [from, to]: Range): Projection {
  const [low, high] = log ? domain.map(Math.log) : domain;
  const forward = (value: number) => from + (((log ? Math.log(value) : value) - low) / (high - low)) * (to - from);
  const invert = (pixel: number) => {
    const fraction = (pixel - from) / (to - from);
    const value = low * (1 - fraction) + high * fraction;
    return log ? Math.exp(value) : value;
  };
  return Object.assign(forward, { invert });
}

function logTicks([low, high]: Range, count: number): number[] {
  const decades = Math.log10(high) - Math.log10(low);
  if (decades < 1)
    return scaleLinear()
      .domain([low, high])
      .ticks(count * 0.7);
  const factors = decades * 3 <= count + 1 ? [1, 2, 5] : decades * 2 <= count + 1 ? [1, 3] : [1];
  const stride = Math.ceil(decades / (count + 1));
  const ticks: number[] = [];
  for (let power = stride * Math.floor(Math.log10(low) / stride); power <= Math.log10(high) + 1e-9; power += stride) {
    ticks.push(...factors.map((factor) => Number(`${factor}e${power}`)));
  }
  return ticks.filter((tick) => tick >= low * (1 - 1e-9) && tick <= high * (1 + 1e-9));
}

/** About `count` ticks, by position, with their labels. */
export function ticksOf({ domain, log, whole, categories }: Scale, count: number): Map<number, string> {
  const wanted = Math.max(2, count);
  if (categories) {
    const stride = Math.ceil(categories.length / wanted);
    const every = stride > 2 ? scaleLinear().domain([0, stride]).nice(1).domain()[1] : stride;
    // Colours that count from 1 read best as 10, 20, 30.
    const offset = categories[0] === "1" ? 1 : 0;
    return new Map([...categories.entries()].filter(([at]) => (at + offset) % every === 0));
  }
  const all = log ? logTicks(domain, wanted) : scaleLinear().domain(domain).ticks(wanted);
  const ticks = whole && all.filter(Number.isInteger).length > 1 ? all.filter(Number.isInteger) : all;
  return new Map(formatTicks(ticks).map((label, i) => [ticks[i], label]));
}
