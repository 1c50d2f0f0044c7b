import { dot, type Markish } from "@observablehq/plot";
import type { Estimate } from "../../../engine/results/sweep.ts";
import type { Table } from "../../../engine/results/table.ts";
import type { Axis } from "../../../engine/spec/view.ts";
import { counted } from "../../../engine/wording.ts";
import type { Frame, Reading, Scale } from "../chart.ts";
import { formatNumber, formatWithSpread } from "../numbers.ts";
import { pathsMark } from "../paths.ts";
import { categoryScale, extentOf, fitScale, within } from "../scale.ts";
import { withUnit } from "../source.ts";
import type { Attributes } from "../svg.ts";
import type { Theme } from "../theme.ts";
import type { Outcome } from "./choice.ts";
import { type Level, type Point, pointsOf } from "./point.ts";

const MOST_WARNINGS = 3;

export const formatLevel = (level: Level, digits = 5) =>
  typeof level === "number" ? formatNumber(level, digits) : level;

/** What a factor takes: numbers in increasing order, names as listed. */
export function levelsIn({ keys }: Table, factor: number): Level[] {
  const levels = [...new Set<Level>(keys[factor].cells)];
  return levels.every((level) => typeof level === "number") ? levels.sort((a, b) => a - b) : levels;
}

/** Such as `k = 2, d = 0.5`, leaving out one factor if asked. */
export function pointName({ keys }: Table, { at }: Point, without?: number): string {
  return keys.flatMap((factor, k) => (k === without ? [] : `${factor.name} = ${formatLevel(at[k])}`)).join(", ");
}

/** An axis for a factor, and where each of its levels lies on it. */
export function factorAxis(sweep: Table, index: number, axis?: Axis, others: readonly Level[] = []) {
  const factor = sweep.keys[index];
  const levels = [...new Set([...levelsIn(sweep, index), ...others])];
  if (levels.every((level) => typeof level === "number")) {
    const log = axis?.log ?? factor.log;
    const scale = fitScale({ ...axis, log }, withUnit(factor.name, [factor]), extentOf([levels], log), {
      round: false,
    });
    return { scale: { ...scale, whole: levels.every(Number.isInteger) }, position: (level: Level) => Number(level) };
  }
  const scale = categoryScale(axis?.label ?? factor.name, levels.map(String));
  return { scale, position: (level: Level) => levels.indexOf(level) };
}

/** The same axis with a little room at each end that the user has not fixed, so that symbols there are whole. */
export function roomy(scale: Scale, axis?: Axis): Scale {
  if (scale.categories) return scale;
  const [low, high] = scale.domain;
  const [from, to] = scale.log
    ? [low / (high / low) ** 0.025, high * (high / low) ** 0.025]
    : [low - (high - low) / 40, high + (high - low) / 40];
  return { ...scale, domain: [axis?.min === low ? low : from, axis?.max === high ? high : to] };
}

/** A bound has no error worth showing: the truth may be many errors away. */
function estimateText({ mean, error, runs, isLowerBound }: Estimate): string {
  if (runs === 0) return "no value";
  return isLowerBound ? `≥ ${formatNumber(mean, 3)}` : formatWithSpread(mean, error);
}

export function pointReading(sweep: Table, point: Point, outcome?: Outcome, colour?: string): Reading {
  const estimate = outcome?.of(point);
  const rows =
    outcome && estimate
      ? [
          { name: outcome.label, text: estimateText(estimate), colour },
          ...(sweep.random ? [{ name: "Runs with a value", text: formatNumber(estimate.runs) }] : []),
        ]
      : [{ name: point.failure ? `Failed: ${point.failure}` : "Not computed yet", text: "" }];
  const warnings = (point.warnings ?? []).slice(0, MOST_WARNINGS).map((name) => ({ name, text: "" }));
  return { heading: pointName(sweep, point), rows: [...rows, ...warnings], values: point.values };
}

/** A point of a sweep at its place on the axes. */
export interface Spot {
  readonly sweep: Table;
  readonly point: Point;
  readonly x: number;
  readonly y: number;
  readonly colour: string;
  readonly outcome?: Outcome;
}

export function inView(spots: readonly Spot[], x: Scale, y: Scale): Spot[] {
  return spots.filter((spot) => within(spot.x, x.domain) && within(spot.y, y.domain));
}

export function readSpot(spots: readonly Spot[], px: number, py: number, frame: Frame): Reading | undefined {
  let nearest: Spot | undefined;
  let least = 36;
  for (const spot of spots) {
    const distance = Math.hypot(frame.x(spot.x) - px, frame.y(spot.y) - py);
    if (distance < least) [least, nearest] = [distance, spot];
  }
  if (!nearest) return undefined;
  const { sweep, point, outcome, colour, x, y } = nearest;
  return { ...pointReading(sweep, point, outcome, colour), dots: [{ x: frame.x(x), y: frame.y(y), colour }] };
}

export function failureMarks(spots: readonly Pick<Spot, "x" | "y">[], theme: Theme, r = 5): Markish {
  return dot(spots, {
    x: "x",
    y: "y",
    symbol: "times",
    r,
    stroke: theme.danger,
    strokeWidth: 1.75,
    className: "failed",
  });
}

export const isBound = ({ point, outcome }: Pick<Spot, "point" | "outcome">) =>
  outcome?.of(point)?.isLowerBound === true;

/** An arrow up from each, `gap` pixels above it: the truth lies that way. */
export function boundMarks(spots: readonly Pick<Spot, "x" | "y">[], frame: Frame, gap: number, style: Attributes) {
  const arrow = ({ x, y }: Pick<Spot, "x" | "y">) =>
    `M${frame.x(x).toFixed(2)},${(frame.y(y) - gap).toFixed(2)}v-9m-3,3.5l3,-3.5l3,3.5`;
  const pen = { fill: "none", "stroke-width": 1.4, "stroke-linecap": "round", "clip-path": undefined };
  return pathsMark({ "aria-label": "lower bound", ...pen, ...style }, spots.map(arrow));
}

/** Counts the points of which something is said, and quotes the first. */
function pointNotes(sweep: Table, what: string, said: (point: Point) => string | undefined): string[] {
  const points = pointsOf(sweep).filter(said);
  if (points.length === 0) return [];
  const cause = `${pointName(sweep, points[0])}: ${said(points[0])?.replace(/\.$/, "")}`;
  return [`${counted(points.length, "point")} ${what}${points.length > 1 ? ", the first" : ""} at ${cause}.`];
}

export const failureNotes = (sweep: Table) => pointNotes(sweep, "failed", ({ failure }) => failure);

/** A lower bound is marked where its measure is shown, and need not be told of again. */
function warningsAt({ series }: Table, { row, failure, warnings = [] }: Point): readonly string[] {
  const bounded = series.filter(({ lowerBounds }) => lowerBounds?.[row]);
  const untold = warnings.filter((warning) => !bounded.some(({ name }) => warning.startsWith(`measure ${name}:`)));
  return failure ? [] : untold.slice(0, MOST_WARNINGS);
}

export function progressNotes(sweep: Table): string[] {
  const points = pointsOf(sweep);
  const done = points.filter(({ pending }) => !pending).length;
  return [
    ...(done < points.length ? [`${formatNumber(done)} of ${counted(points.length, "point")} computed.`] : []),
    ...failureNotes(sweep),
    ...pointNotes(sweep, "gave a warning", (point) => warningsAt(sweep, point).join("; ")),
  ];
}

/** A mean over the few runs that pass would otherwise look like one over all. */
export function coverageNotes(sweep: Table, outcome: Outcome): string[] {
  const points = pointsOf(sweep);
  if (!sweep.random || !outcome.mayLack) return [];
  const [least, most] = extentOf([points.map((point) => outcome.of(point)?.runs ?? 0)], true);
  if (least > most) return [];
  const count = least < most ? `${formatNumber(least)} to ${formatNumber(most)}` : formatNumber(most);
  const bounds = points.filter((point) => isBound({ point, outcome })).length;
  return [
    `Each mean covers only the runs that have a value: ${count}.`,
    ...(bounds > 0 ? [`At ${counted(bounds, "point")} it is only a lower bound.`] : []),
  ];
}
