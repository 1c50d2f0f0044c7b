/** How likely each value of one column is. */
export interface Distribution {
  readonly name: string;
  /** In rising order. */
  readonly values: Float64Array;
  /** Per time, one for each value. */
  readonly probabilities: readonly Float64Array[];
}

/** The solution of a net's master equation. */
export interface Distributions {
  /** Fewer than were asked for, if it `stopped`. */
  readonly times: Float64Array;
  readonly columns: readonly Distribution[];
  /** Per time, the probability that truncation lost. No sum of probabilities is short by more, and none is too large. */
  readonly lost: Float64Array;
  /** How many markings it met. */
  readonly states: number;
  /** Why it ends early. */
  readonly stopped?: string;
  /** Why a column has none. */
  readonly refused: readonly { readonly name: string; readonly reason: string }[];
}
