/** The colours of a drawing, as CSS values. */
export interface Theme {
  readonly paper: string;
  readonly ink: string;
  /** Arcs. */
  readonly line: string;
  /** Labels other than names. */
  readonly muted: string;
  /** The outline of continuous nodes, and the fill of scheduled transitions. */
  readonly shade: string;
  readonly logical: string;
  readonly level: string;
}

const light: Theme = {
  paper: "#ffffff",
  ink: "#1d2329",
  line: "#414a54",
  muted: "#5d6670",
  shade: "#9098a1",
  logical: "#dcdfe3",
  level: "#a9c9f2",
};

const dark: Theme = {
  paper: "#1c1f24",
  ink: "#e4e7eb",
  line: "#b4bcc6",
  muted: "#9ea7b2",
  shade: "#737d8a",
  logical: "#424954",
  level: "#33598a",
};

const either = (role: keyof Theme) => `light-dark(${light[role]},${dark[role]})`;

const inherit: Theme = {
  paper: "var(--surface)",
  ink: "var(--text)",
  line: either("line"),
  muted: "var(--muted)",
  shade: either("shade"),
  logical: either("logical"),
  level: either("level"),
};

export const THEMES = { light, dark, inherit };

/** A stored colour, if it is one: nothing else may reach an attribute. */
export const brushOf = (colour: string | undefined): string | undefined =>
  colour && /^#[0-9a-f]{6}$/i.test(colour) ? colour : undefined;

const channels = (colour: string) => [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));

function brightness(colour: string): number {
  const [red, green, blue] = channels(colour);
  return (0.3 * red + 0.59 * green + 0.11 * blue) / 255;
}

export const inkOn = (brush: string): string => (brightness(brush) < 0.5 ? light.paper : light.ink);

/** A stored line colour; a dark one is lightened on dark paper. */
export function penOf(colour: string | undefined, theme: Theme): string | undefined {
  const pen = brushOf(colour);
  if (!pen || theme === light || brightness(pen) > 0.45) return pen;
  const lightened = `rgb(${channels(pen).map((channel) => Math.round(0.55 * channel + 115))})`;
  return theme === dark ? lightened : `light-dark(${pen},${lightened})`;
}
