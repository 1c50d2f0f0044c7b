// The tolerances of the checks on a step, and of events. Each is a count or a ratio: to the time so far, to a step, to
// a rate, or to what the integrator knows of a gap (a "tolerance"). So none depends on the end time or on units.

// Error scales.

/** The size of a place that has held nothing yet. It is the one amount here, and smaller still if all markings are below 1. */
export const EMPTY_SIZE = 1e-30;
/** Up to so many times that size, a place is only just leaving 0. */
export const NEXT_TO_NOTHING = 1e3;
/** A trial of so many steps, on a net of up to so many numbers, finds the empty places that reach this amount as at most this power of time. */
export const HEAD_START = { steps: 200, inputs: 1000, amount: 1e-3, power: 8 };
/** A tolerance is worked out again when its place has grown, or dipped, by this factor. */
export const RESCALING = 2;
/** A tolerance follows a place down to this part of its usual value. */
export const DEEPEST_DIP = 1e-20;
/** A marking is noise if it is below 0 by no more than so many tolerances, or this part of the most that it has held. */
export const NOISE = { tolerances: 100, ofSize: 1e-13 };
/** Round-off in the slopes is measured after so many rejected steps, at states that differ by this part. */
export const REJECTIONS_PER_PROBE = { least: 8, most: 128 };
export const ROUND_OFF_PROBE = 4.37e-8;
/** It holds the steps back if it takes up this part of a tolerance. */
export const ROUND_OFF_SHARE = 0.1;
/** The shortest step, with room to spare, as a part of the time so far. */
export const CLOCK_RESOLUTION = 1e-13;
/** Errors of steps add up, so beyond this many `rtol` shrinks in proportion, by at most this factor and down to this value. */
export const LONG_RUN = { steps: 1024, tightening: 0.01, rtol: 1e-12 };

// Searching a step.

/** Halvings of a step, after which a piece is a few hundred units in the last place of its length. */
export const GREATEST_DEPTH = 44;
/** Bounds can be too loose to decide. After this many, a search for a crossing goes by samples, and one for a pulse ends. */
export const MOST_ENCLOSURES = { crossing: 200, pulse: 400 };
/** The depth of those samples, and that from which a piece that ends outside is taken to hold one crossing. */
export const SAMPLED_DEPTH = 4;
export const FINE_DEPTH = 8;
/** Event location tells no times apart that are closer than this part of a step. It matters at 0, where an instant has no length. */
export const LOCATION_RESOLUTION = 1e-20;
/** The gap of a formula crosses no sooner than this part of a step. It too matters only at 0. */
export const FORMULA_LAG = 1e-18;
/** Round-off in a marking, relative to it or to the way that it has come. */
export const ROUND_OFF = 1e-9;
/** The end of a slide is found by this many samples of a step, which is therefore at most this part of the time so far. */
export const SLIDE_SAMPLES = 6;
export const LONGEST_SLIDING_STEP = 0.1;

// Step rejection.

/** Each rejection for an overshoot at least halves the step, so after this many there is none left. */
export const MOST_OVERSHOOTS = 60;
/** A rate has a pulse where it lies this far, relatively, beyond its values at both ends of a step. */
export const PROMINENCE = 1e-3;
/** The same where any place may drive it, for then the bounds are looser, and are needed at every step. */
export const BAND_PROMINENCE = 1;
/** A rate is read at these parts of the way back from a divisor's zero, a way that is at least so many instants long. */
export const POLE_LEADS = [1e-6, 1e-9];
export const SHORTEST_POLE_APPROACH = 1e5;
/** Between those two a pole grows a thousandfold, and a limit like that of sin(x)/x not at all. */
export const POLE_GROWTH = 30;

// Spurious crossings.

/** A push at a threshold is round-off if it is this much less than one tolerance before it. */
export const NEGLIGIBLE_PUSH = 1e-6;
/** Or if in all the time so far it would have moved the place by no more than this part of the threshold. */
export const NEGLIGIBLE_MOVE = 1e-12;
/** At 1/16 of the distance, a push that dies away in step with it is 1/16 as strong, and that of a root 1/4. This lies between. */
export const APPROACH = { distance: 1 / 16, push: 1 / 14 };

// Hysteresis.

/** In tolerances: the first band around a threshold, and the factor by which each is wider than the last. */
export const NARROWEST_BAND = 1e-6;
export const BAND_GROWTH = 4;
/** A band may hold all integration error where the flows show a crossing to be spurious. Chattering shows less. */
export const WIDEST_BAND = { spurious: 100, chattering: 1 };
/** In absolute tolerances of the gap: the band of any gap between moving sides. Two places that leave 0 side by side differ by round-off. */
export const DUST = 1e-20;

// Chattering and Zeno detection.

/** A surface chatters if it is crossed more often than this, with no firing, at gaps below this part of the time so far. */
export const MOST_PLAIN_CROSSINGS = 4;
export const CHATTERING_GAP = 1e-5;
/** A marking that comes round this quickly, or within this many tolerances, has reached the corner that it spirals into. */
export const CIRCLING_GAP = 1e-8;
export const CIRCLING_DISTANCE = 2;
/** Among several slides, one can seem to begin, yet end at once. After this many tries the marking is let through. */
export const MOST_STALLS = 16;
/** Events accumulate if their gaps shrink by this factor so many times in a row, down to this part of the time so far. */
export const ZENO = { shrinking: 0.999, streak: 8, gap: 1e-9 };
