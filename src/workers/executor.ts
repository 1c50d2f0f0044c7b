import type { TaskInput, TaskName, TaskOptions, TaskOutput } from "./tasks.ts";

/** Runs single tasks somewhere. A `Runner` is built on one. */
export interface Executor {
  /** How many tasks are worth handing over at a time. It may grow. */
  readonly width: number;
  /** How many runs each batch must have, given their total. If absent, batches are sized by the time that they take. */
  readonly batchSize?: (runs: number) => number;
  /** Is told how long the runs that are left would take at the pace of the last batch. */
  readonly foresee?: (milliseconds: number) => void;
  execute<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    options?: TaskOptions<Name>,
  ): Promise<TaskOutput<Name>>;
  close(): Promise<void>;
}
