import * as z from "zod/mini";
import {
  type Axis,
  type Condition,
  type CurveStyle,
  FOLDINGS,
  type HistogramSpec,
  LEGEND_ORDERS,
  LEGEND_POSITIONS,
  LINE_STYLES,
  MARK_STYLES,
  NODE_CLASSES,
  type Reference,
  type Selection,
  SPREADS,
  SWEEP_DISPLAYS,
  type SweepViewSpec,
  VIEWERS,
  type ViewSpec,
} from "../../engine/spec/view.ts";
import {
  maybeColour,
  maybeFlag,
  maybeList,
  maybeNumber,
  maybeOneOf,
  maybeText,
  objectOf,
  texts,
} from "../../formats/schema/shape.ts";

const axis = z.optional(objectOf<Axis>({ label: maybeText, min: maybeNumber, max: maybeNumber, log: maybeFlag }));
const line = { width: maybeNumber, line: maybeOneOf(LINE_STYLES), marks: maybeOneOf(MARK_STYLES) };

const numbers = z.string().check(z.regex(/^[-+.\de NaIfinty]*$/));
const reference = objectOf<Reference>({
  name: z.string(),
  conditions: z.array(objectOf<Condition>({ name: z.string(), value: z.string() })),
  xColumn: maybeText,
  curves: z.array(
    objectOf<Reference["curves"][number]>({
      name: z.string(),
      source: maybeText,
      x: numbers,
      y: numbers,
      steps: maybeFlag,
    }),
  ),
});

export const viewSchema = objectOf<ViewSpec>({
  ...line,
  viewer: z.enum(VIEWERS),
  title: maybeText,
  selection: objectOf<Selection>({
    names: z.optional(texts),
    pattern: maybeText,
    earlier: z.optional(texts),
    invert: maybeFlag,
    nodes: maybeOneOf(NODE_CLASSES),
    colours: maybeOneOf(FOLDINGS),
  }),
  curves: maybeList(
    objectOf<CurveStyle>({
      ...line,
      name: z.string(),
      colour: maybeColour,
      label: maybeText,
      axis: maybeOneOf(["right"]),
    }),
  ),
  xColumn: maybeText,
  x: axis,
  y: axis,
  y2: axis,
  z: axis,
  legend: maybeOneOf(LEGEND_POSITIONS),
  legendOrder: maybeOneOf(LEGEND_ORDERS),
  displayNames: maybeFlag,
  references: maybeList(reference),
  spread: maybeOneOf(SPREADS),
  singleRuns: maybeNumber,
  steps: maybeFlag,
  firings: maybeFlag,
  partition: maybeFlag,
  protocol: maybeFlag,
  histogram: z.optional(
    objectOf<HistogramSpec>({
      over: maybeOneOf(["time", "runs"]),
      binWidth: maybeNumber,
      barWidth: maybeNumber,
      frequency: maybeOneOf(["count", "percent"]),
      exact: maybeFlag,
    }),
  ),
  time: maybeNumber,
  snapshots: maybeList(z.number()),
  sweep: z.optional(
    objectOf<SweepViewSpec>({ display: maybeOneOf(SWEEP_DISPLAYS), measure: maybeText, x: maybeText, y: maybeText }),
  ),
});
