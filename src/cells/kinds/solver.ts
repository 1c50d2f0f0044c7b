import { completeSettings, type SolverSettings } from "../../engine/spec/settings.ts";
import type { Kind, Named } from "../kind.ts";

export interface SolverCell extends Named<"solver"> {
  /** Whatever is absent has its default. */
  readonly settings: Partial<SolverSettings>;
}

export const solver: Kind<SolverCell, "settings" | "numbers"> = {
  label: "Solver",
  hint: "Method, interval, runs and seed",
  blank: { settings: {} },
  schema: ({ settings }) => ({ settings }),
  gives: { settings: "", numbers: "" },
  slots: [],
  rename: (cell) => cell,
  evaluate(cell) {
    const settings = completeSettings(cell.settings);
    // As text, so that a seed is quoted with all its digits.
    return { settings, numbers: new Map(Object.entries(settings).map(([name, value]) => [name, String(value)])) };
  },
};
