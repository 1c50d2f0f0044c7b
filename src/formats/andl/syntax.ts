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

/** The words that stand in braces after a name, with what they say. */
export const OPTIONS = new Map([
  ["when", "an event's trigger"],
  ["priority", "of an event"],
  ["cancellable", "if the trigger turns false"],
  ["firesAtStart", "if the trigger is true at the start"],
  ["evaluatesOnFiring", "not when the event is set off"],
  ["if", "a condition"],
  ["rev", "the rate may be negative"],
  ["fast", "always at equilibrium"],
  ["fix", "never changed by firing"],
  ["signed", "may be negative"],
  ["solved", "determined by constraints"],
  ["label", "a display name"],
  ["unit", "in double quotes"],
  ["alias", "a second column name"],
]);
