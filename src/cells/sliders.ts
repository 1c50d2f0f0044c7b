import { MEDIANS } from "../engine/expr/draws.ts";
import { named, number, operation } from "../engine/expr/expr.ts";
import { parseFormula } from "../engine/expr/parse.ts";
import { constantEvaluator, drawnConstants } from "../engine/net/constants.ts";
import { drawingElements } from "../engine/net/drawn.ts";
import type { Net } from "../engine/net/net.ts";
import { givenQuantities, overridingFormulas, placeQuantities } from "../engine/net/quantities.ts";
import { Scope } from "../engine/net/scope.ts";
import type { Values } from "../engine/net/values.ts";
import { InputError } from "../engine/problem.ts";
import { layered } from "./experiments/setup.ts";

const DEFAULT_SLIDERS = 6;
const STEPS = 200;

/** The range of the slider for a constant or an initial marking. */
export interface Slider {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  readonly log?: boolean;
}

/** A line of a values cell. */
export interface SliderRow {
  readonly slider: Slider;
  /** Absent if the name has no single value: it is unknown, faulty, a multiset, or drawn in each run. */
  readonly value?: number;
  /** If it is drawn, or follows from what is: its value with each draw at its median. */
  readonly typical?: number;
  readonly overridden: boolean;
  readonly whole: boolean;
  /** What the model calls it; absent if the model has no such name. */
  readonly role?: "constant" | "marking";
}

/** The constants and initial markings that have a single value: all, or those in `wanted`. With `medians`, draws have one. */
export function startingValues(
  net: Net,
  values: Values,
  wanted?: ReadonlySet<string>,
  medians = false,
): Map<string, number> {
  const found = new Map<string, number>();
  const quantities = placeQuantities(net);
  const overrides = overridingFormulas(net, values);
  const attempt = (work: () => void) => {
    try {
      work();
    } catch (error) {
      // The model and its simulations report the fault.
      if (!(error instanceof InputError)) throw error;
    }
  };
  attempt(() => {
    const evaluate = constantEvaluator(net, values);
    const isRandom = !medians && drawingElements({ ...net, arcs: [], places: [] }, values).constants.length > 0;
    const varying = isRandom ? drawnConstants(net, values) : undefined;
    function constantAt(index: number): number {
      if (varying?.has(net.constants[index].name)) throw new InputError("it has no single value");
      return evaluate(index);
    }
    const scope: Scope = new Scope(net, { constant: (index) => number(constantAt(index)), place: markingAt });
    function markingAt(index: number) {
      const { name, marking } = net.places[index];
      return scope.define({ type: "place", name }, "marking", () =>
        scope.resolve(parseFormula(overrides.get(name) ?? marking), medians ? MEDIANS : undefined),
      );
    }
    const among = (list: readonly { name: string }[]) =>
      [...list.entries()].filter(([, { name }]) => !wanted || wanted.has(name));
    for (const [index, { name }] of among(net.constants)) attempt(() => found.set(name, constantAt(index)));
    for (const [index, { name }] of among(net.places)) {
      attempt(() => {
        const marking = markingAt(index);
        if (marking.kind === "number") found.set(name, marking.value);
      });
    }
    for (const [name, { place, size }] of [...quantities].filter(([name]) => !wanted || wanted.has(name))) {
      attempt(() => {
        const value = scope.resolve(
          size ? operation(size.op === "mul" ? "div" : "mul", named(place), named(size.name)) : named(place),
        );
        // Without the round-off of going there and back.
        if (value.kind === "number") found.set(name, rounded(value.value, 15));
      });
    }
  });
  return found;
}

const rounded = (value: number, digits: number) => Number(value.toPrecision(digits));

/** A range with `value` in its middle: a decade either way for a positive real. */
export function sliderAround(name: string, value = 0, whole = false): Slider {
  if (value === 0 || !Number.isFinite(value)) return { name, min: 0, max: whole ? 10 : 1 };
  if (value < 0) return { name, min: 2 * value, max: 0 };
  if (whole) return { name, min: 0, max: Math.max(10, 2 * value) };
  return { name, min: rounded(value / 10, 2), max: rounded(value * 10, 2), log: true };
}

/** What a values cell offers until the user chooses: the first constants that are plain numbers, or else markings. */
function suggestedNames(net: Net): string[] {
  const constants = net.constants.filter(({ type, values }) => type !== "bool" && Number(values[0]));
  if (constants.length > 0) return constants.slice(0, DEFAULT_SLIDERS).map(({ name }) => name);
  const given = givenQuantities(net);
  const marked = given.filter((name, k) => name !== net.places[k].name || Number(net.places[k].marking));
  return (marked.length > 0 ? marked : given).slice(0, DEFAULT_SLIDERS);
}

/** A cell's sliders and then its other overrides, with `added` at the end. `base` is what the cell changes. */
export function sliderRows(
  net: Net,
  { sliders, values }: { readonly sliders?: readonly Slider[]; readonly values: Values },
  base: Values = {},
  added: readonly string[] = [],
): SliderRow[] {
  const overrides = new Map(values.overrides?.map(({ name, value }) => [name, value]));
  const ranges = new Map(sliders?.map((slider) => [slider.name, slider]));
  const names = new Set([...(sliders ? ranges.keys() : suggestedNames(net)), ...overrides.keys(), ...added]);
  const all = layered(base, values);
  const current = startingValues(net, all, names);
  const typical = current.size < names.size ? startingValues(net, all, names, true) : current;
  // A range that followed the overrides would slip away from under the hand.
  const drawn = all.overrides?.length ? startingValues(net, { ...all, overrides: [] }, names, true) : typical;
  const quantities = placeQuantities(net);
  return [...names].map((name) => {
    const constant = net.constants.find((each) => each.name === name);
    const place = net.places.find((each) => each.name === name);
    const whole = constant ? constant.type !== "double" : place?.kind === "discrete";
    const range = constant?.type === "bool" ? { name, min: 0, max: 1 } : sliderAround(name, drawn.get(name), whole);
    return {
      slider: ranges.get(name) ?? range,
      value: overrides.get(name) ?? current.get(name),
      ...(!current.has(name) && typical.has(name) && { typical: typical.get(name) }),
      overridden: overrides.has(name),
      whole,
      role: constant ? "constant" : place || quantities.has(name) ? "marking" : undefined,
    };
  });
}

const isLog = ({ log, min, max }: Slider) => log === true && min > 0 && max > 0;

/** How many steps the slider has. A short range of whole numbers has one for each. */
export function stepsOf({ slider, whole }: SliderRow): number {
  return whole && !isLog(slider) ? Math.max(1, Math.min(STEPS, Math.round(slider.max - slider.min))) : STEPS;
}

export function stepAt(row: SliderRow, value: number): number {
  const { min, max } = row.slider;
  const fraction = isLog(row.slider) ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
  return Math.round(Math.min(1, Math.max(0, fraction || 0)) * stepsOf(row));
}

/** With as few digits as tell it from its neighbours. */
export function valueAt(row: SliderRow, step: number): number {
  const { min, max } = row.slider;
  const fraction = step / stepsOf(row);
  const exact = isLog(row.slider) ? min * (max / min) ** fraction : min + fraction * (max - min);
  if (row.whole) return Math.round(exact);
  if (fraction <= 0 || fraction >= 1) return fraction <= 0 ? min : max;
  for (let digits = 3; digits < 17; digits++) {
    if (stepAt(row, rounded(exact, digits)) === step) return rounded(exact, digits);
  }
  return exact;
}
