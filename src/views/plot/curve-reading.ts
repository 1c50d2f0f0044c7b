import { bisectCenter } from "d3-array";
import type { Frame, Reading, Scale } from "./chart.ts";
import type { Curve } from "./curve.ts";
import { formatNumber, formatWithSpread } from "./numbers.ts";
import { within } from "./scale.ts";

const MOST_READINGS = 10;
/** In pixels: a measured point is read from no farther away. */
const REACH = 10;

const heightOf = ({ y, right }: Curve, row: number, frame: Frame) => ((right && frame.y2) || frame.y)(y[row]);

function valueText({ y, sd }: Curve, row: number): string {
  return formatWithSpread(y[row], sd?.[row] ?? 0);
}

export function readAtTime(
  curves: readonly Curve[],
  x: Scale,
  px: number,
  py: number,
  frame: Frame,
): Reading | undefined {
  const time = frame.x.invert(px);
  const hits = curves
    .filter((curve) => curve.x.length > 0)
    .map((curve, order) => {
      const row = bisectCenter(curve.x, time);
      const at = { x: frame.x(curve.x[row]), y: heightOf(curve, row, frame) };
      return {
        curve,
        order,
        row,
        ...at,
        distance: Number.isFinite(at.y) ? Math.abs(at.y - py) - (curve.points ? REACH / 2 : 0) : 1e9,
      };
    })
    // A simulation that is shorter than the others has nothing to say beyond its ends.
    .filter(
      ({ curve, row, x }) =>
        Math.abs(x - px) < 6 ||
        (row > 0 && row < curve.x.length - 1) ||
        within(time, [curve.x[0], curve.x[curve.x.length - 1]]),
    )
    .filter(({ curve, x }) => !curve.points || Math.abs(x - px) < REACH)
    .sort((a, b) => a.distance - b.distance);
  const [nearest] = hits;
  if (!nearest) return undefined;
  const moment = nearest.curve.x[nearest.row];
  const shown = hits.slice(0, nearest.curve.values ? 1 : MOST_READINGS).sort((a, b) => a.order - b.order);
  return {
    heading: `${x.label || "Time"} ${formatNumber(moment, 8)}`,
    rows: shown.map(({ curve, row }) => ({
      name: curve.x[row] === moment ? curve.name : `${curve.name} (at ${formatNumber(curve.x[row], 8)})`,
      colour: curve.colour,
      text: valueText(curve, row),
    })),
    dots: shown
      .filter(({ y }) => within(y, [frame.top - 0.5, frame.bottom + 0.5]))
      .map(({ curve, x, y }) => ({ x, y, colour: curve.colour })),
    rule: nearest.x,
    values: nearest.distance < 16 ? nearest.curve.values : undefined,
  };
}

export function readNearest(
  curves: readonly Curve[],
  x: Scale,
  px: number,
  py: number,
  frame: Frame,
): Reading | undefined {
  let best: { curve: Curve; row: number } | undefined;
  let least = 40 ** 2;
  const [low, high] = [frame.x.invert(px - 40), frame.x.invert(px + 40)];
  for (const curve of curves) {
    for (let row = 0; row < curve.x.length; row++) {
      if (curve.x[row] < low || curve.x[row] > high) continue;
      const distance = (frame.x(curve.x[row]) - px) ** 2 + (heightOf(curve, row, frame) - py) ** 2;
      if (distance < least) [least, best] = [distance, { curve, row }];
    }
  }
  if (!best) return undefined;
  const { curve, row } = best;
  return {
    heading: `${x.label || "X"} ${formatNumber(curve.x[row])}`,
    rows: [{ name: curve.name, colour: curve.colour, text: valueText(curve, row) }],
    dots: [{ x: frame.x(curve.x[row]), y: heightOf(curve, row, frame), colour: curve.colour }],
    values: curve.values,
  };
}
