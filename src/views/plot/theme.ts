import { lch } from "d3-color";
import { interpolateViridis } from "d3-scale-chromatic";

/** Colours as CSS. A file gets plain ones; the page gets ones that follow its colour scheme without a repaint. */
export interface Theme {
  readonly paper: string;
  readonly ink: string;
  readonly muted: string;
  readonly rule: string;
  readonly grid: string;
  readonly danger: string;
  /** The colour of the n-th curve. */
  series(index: number): string;
  /** A colour that was chosen on another background, shifted only as far as it takes to be seen. */
  legible(colour: string): string;
  /** The colour for a fraction from 0 to 1 along an ordered family of curves. */
  ordered(fraction: number): string;
}

const LIGHT_SERIES = [
  "#2f6fde",
  "#e8710a",
  "#12967a",
  "#d63c63",
  "#8557d6",
  "#b08a00",
  "#1a9fc4",
  "#96603a",
  "#6c9a1f",
  "#6b7687",
];
const DARK_SERIES = [
  "#6ea3ff",
  "#ffa24d",
  "#3fcfab",
  "#ff7b9a",
  "#b795ff",
  "#e3c34a",
  "#58cdee",
  "#cf9a72",
  "#a3d152",
  "#a3aebf",
];
const GOLDEN_ANGLE = 137.508;

function seriesColour(index: number, palette: readonly string[], lightness: number): string {
  return palette[index] ?? lch(lightness + 8 * (index % 3), 52, index * GOLDEN_ANGLE).formatHex();
}

function withLightness(colour: string, least: number, most: number): string {
  const parsed = lch(colour);
  if (parsed.l < least || parsed.l > most) parsed.l = Math.min(most, Math.max(least, parsed.l));
  return parsed.formatHex();
}

function createTheme(pick: (light: string, dark: string) => string): Theme {
  return {
    paper: pick("#ffffff", "#1c1f24"),
    ink: pick("#1d2329", "#e4e7eb"),
    muted: pick("#5d6670", "#9ea7b2"),
    rule: pick("#b4babe", "#565e6a"),
    grid: pick("#e9ebeb", "#2e333b"),
    danger: pick("#b3261e", "#f59b93"),
    series: (index) => pick(seriesColour(index, LIGHT_SERIES, 46), seriesColour(index, DARK_SERIES, 64)),
    legible: (colour) => pick(withLightness(colour, 0, 88), withLightness(colour, 60, 100)),
    ordered: (fraction) => pick(interpolateViridis(0.08 + 0.78 * fraction), interpolateViridis(0.3 + 0.7 * fraction)),
  };
}

export const PRINT_THEME = createTheme((light) => light);
export const PAGE_THEME = createTheme((light, dark) => `light-dark(${light}, ${dark})`);

export const heatColour = interpolateViridis;
