/** A way to sample the firings of stochastic transitions. Events, timers and rows are the run's business. */
export interface Jumps {
  /** Starts afresh from the marking array, at any time: hazards have no memory. */
  begin(): void;
  /** A place or a switch has jumped. */
  changed(signal: number): void;
  /** The integrator is about to step, or has stepped. */
  beforeStep(): void;
  afterStep(): void;
  /**
   * Moves the time to the next firing, and gives its transition. Gives −1 if there is none up to the time
   * that it moved to, which is at most `horizon`. The flow's step covers the horizon.
   */
  next(horizon: number): number;
  /** The integral of the hazards since the last firing, and the value at which it causes the next; if one is kept. */
  progress?(): { integral: number; target: number };
}
