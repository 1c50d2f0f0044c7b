import { crc32 } from "node:zlib";
import { test } from "vitest";

/** `.ci/run` sets this, to run every combination. */
export const FULL_MATRIX = process.env.FULL_MATRIX === "1";

/** For a journey that takes many seconds, through parts that quicker tests cover too. */
export const longTest = test.runIf(FULL_MATRIX);

type Axes = Record<string, readonly unknown[]>;
type Combination<Of extends Axes> = { [Name in keyof Of]: Of[Name][number] };

/** The values of an axis that need not meet every case: all in the full matrix, and otherwise one, by the case's name. */
export function spread<Value>(name: string, values: readonly Value[], full = FULL_MATRIX): readonly Value[] {
  return full ? values : [values[crc32(name) % values.length]];
}

/**
 * The settings to run one case with: all combinations in the full matrix, and otherwise the fewest in which each value
 * of each axis occurs. The case's name decides which values meet, so that many cases cover the pairs between them, and
 * a new case changes no other.
 */
export function matrix<const Of extends Axes>(name: string, axes: Of, full = FULL_MATRIX): Combination<Of>[] {
  const entries = Object.entries(axes);
  const sizes = entries.map(([, values]) => values.length);
  if (sizes.includes(0)) return [];
  const product = (factors: number[]) => factors.reduce((a, b) => a * b, 1);
  const position = (row: number, axis: number) =>
    full ? Math.floor(row / product(sizes.slice(axis + 1))) : row + crc32(`${entries[axis][0]} ${name}`);
  return Array.from({ length: full ? product(sizes) : Math.max(...sizes) }, (_, row) =>
    Object.fromEntries(entries.map(([key, values], axis) => [key, values[position(row, axis) % values.length]])),
  ) as Combination<Of>[];
}
