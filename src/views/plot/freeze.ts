import { InputError } from "../../engine/problem.ts";
import { columnOf } from "../../engine/results/observed.ts";
import type { Reference, ViewSpec } from "../../engine/spec/view.ts";
import { conditionsOf, MOST_REFERENCES } from "./references.ts";
import { extentOf } from "./scale.ts";
import { isRun, type Source, shownSeries } from "./source.ts";
import { thinPath } from "./thin.ts";
import { lineOf, plottable } from "./xy.ts";

/** They are stored in the notebook, and travel in its links. */
const MOST_CURVES = 24;
const MOST_POINTS = 12_000;
const MOST_PER_CURVE = 2400;

/** To six digits of the range that they cover. */
function written(values: Float64Array, rows: readonly number[]): string {
  const [low, high] = extentOf([values]);
  const offset = Math.max(0, Math.ceil(Math.log10(Math.max(-low, high) / (high - low))) || 0);
  const digits = high > low ? Math.min(15, 6 + offset) : 12;
  return rows.map((row) => Number(values[row].toPrecision(digits))).join(" ");
}

/** The view with the curves on show as one more reference. */
export function withReference(spec: ViewSpec, offered: readonly Source[], hidden?: ReadonlySet<string>): ViewSpec {
  const { references = [], xColumn } = spec;
  const sources = plottable(spec, offered).filter(isRun);
  const caveat = sources.find(({ caveat }) => caveat)?.caveat;
  if (caveat) throw new InputError(`Only finished results can be kept. ${caveat}`);
  if (references.length >= MOST_REFERENCES)
    throw new InputError(`A plot keeps at most ${MOST_REFERENCES} references. Remove one first.`);
  const shown = shownSeries(spec, sources, true).filter(
    ({ series, label }) => columnOf(series) !== xColumn && !hidden?.has(label),
  );
  if (shown.length === 0 || shown.length > MOST_CURVES)
    throw new InputError(`A reference holds 1 to ${MOST_CURVES} curves, and this plot shows ${shown.length}.`);
  const most = Math.min(MOST_PER_CURVE, MOST_POINTS / shown.length);
  const curves = shown.map((each) => {
    const { course, ...rows } = lineOf(spec, each);
    const { x, y, steps } = course ?? rows;
    const kept = x.length <= most ? [...x.keys()] : thinPath(x, y, most / 4);
    const source = sources.length > 1 ? each.source.name : undefined;
    return { name: columnOf(each.series), source, x: written(x, kept), y: written(y, kept), steps: steps || undefined };
  });
  let number = 1;
  while (references.some(({ name }) => name === `Reference ${number}`)) number++;
  const conditions = [...conditionsOf(sources)].map(([name, value]) => ({ name, value }));
  const reference: Reference = { name: `Reference ${number}`, conditions, xColumn, curves };
  return { ...spec, references: [...references, reference] };
}
