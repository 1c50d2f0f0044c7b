import { InputError } from "../problem.ts";
import { DEFAULT_SETTINGS } from "../spec/settings.ts";
import { withCommas } from "../wording.ts";

export const PAST_LIMIT = "which takes the unfolded net past the limit";

/** What an unfolding may spend. */
export class Budget {
  /** Candidates tried and ranges bisected while solving guards. */
  steps = 0;
  /** Called every few milliseconds of work. It may throw to cancel. */
  onPulse?: () => void;

  /** `limit` is the most arcs, and also the most places, that a net may unfold to. */
  constructor(readonly limit: number) {}

  /** How many steps one search may take beyond those that find something. */
  get patience(): number {
    return 3 * Math.max(this.limit, DEFAULT_SETTINGS.unfoldLimit);
  }

  exceeded(cause: string, unit: "arcs" | "places"): InputError {
    return new InputError(
      `${cause}, ${PAST_LIMIT} of ${withCommas(this.limit)} ${unit}. ` +
        "Use smaller colour sets, or raise the unfolding limit.",
    );
  }
}
