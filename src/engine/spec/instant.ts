/** Times that differ by less than this, relatively, are one instant: 0.1 + 0.2 is at 0.3. */
const SAME_INSTANT = 1e-11;

/** The latest time that is still the instant `time`. */
export const endOfInstant = (time: number): number => time * (1 + SAME_INSTANT);
