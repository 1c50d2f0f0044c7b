export const SECTIONS = [
  "constants",
  "functions",
  "colorsets",
  "variables",
  "colorfunctions",
  "places",
  "observers",
  "constraints",
  "transitions",
  "columns",
] as const;
export type Section = (typeof SECTIONS)[number];

const UNCOLOURED_CLASSES = ["pn", "xpn", "spn", "gspn", "xspn", "cpn", "hpn"];
export const CLASSES = [...UNCOLOURED_CLASSES, ...UNCOLOURED_CLASSES.map((name) => `col${name}`)];

export const DEFAULT_GROUP = "all";

export const EVENT_FLAGS = ["cancellable", "firesAtStart", "evaluatesOnFiring"] as const;
