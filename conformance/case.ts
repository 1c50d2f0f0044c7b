/** One check against other people's files. A suite is a file in `suites/` that exports `cases`. */
export interface Case {
  readonly name: string;
  /** Counted on a line of its own within the suite. */
  readonly group?: string;
  /** Throws to fail. It may pass with a remark, such as "refused"; equal remarks are counted. */
  readonly check: () => unknown;
}

export interface Suite {
  /** `data` is the absolute path of the data folder. */
  readonly cases: (data: string) => Iterable<Case> | Promise<Iterable<Case>>;
  /** Ends what the cases started, once they have all run. */
  readonly close?: () => unknown;
}
