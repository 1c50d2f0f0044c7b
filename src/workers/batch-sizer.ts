import type { Executor } from "./executor.ts";

/** Short batches show results early and stop soon; long ones waste less on hand-overs. */
const SHORTEST_MILLISECONDS = 25;
const LONGEST_MILLISECONDS = 200;
/** Enough to fill the lanes of a kernel that advances runs in lockstep. */
const LOCKSTEP_RUNS = 16;
const LOCKSTEP_MILLISECONDS = 1000;
/** The first, cold runs are a poor guide, and a sweep's points differ. */
const MAX_GROWTH = 16;

/** Decides how many runs a batch gets. The numbers do not depend on it: see moments.ts. */
export class BatchSizer {
  private size = 1;
  private spent = 0;

  constructor(
    private readonly executor: Executor,
    private readonly total: number,
  ) {}

  record(runs: number, milliseconds: number, runsLeft: number): void {
    this.spent += milliseconds;
    const perRun = milliseconds / runs;
    this.executor.foresee?.(perRun * runsLeft);
    const aim = Math.min(LONGEST_MILLISECONDS, SHORTEST_MILLISECONDS + this.spent / 8);
    const least = LOCKSTEP_RUNS * perRun < LOCKSTEP_MILLISECONDS ? LOCKSTEP_RUNS : 1;
    this.size = 2 ** Math.floor(Math.log2(Math.max(least, Math.min(aim / perRun, MAX_GROWTH * runs))));
  }

  next(runsLeft: number, firstRun: number): number {
    const { batchSize, width } = this.executor;
    if (batchSize) return batchSize(this.total);
    // Towards the end batches shrink, so that the workers finish together.
    const share = Math.ceil(runsLeft / width);
    // A batch that ends at a multiple of its size has fewer blocks of sums to send back.
    const aligned = this.size - (firstRun % this.size);
    return Math.min(aligned, share > LOCKSTEP_RUNS ? LOCKSTEP_RUNS * Math.ceil(share / LOCKSTEP_RUNS) : share);
  }
}
