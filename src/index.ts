export type { Result, Series } from "./engine/ensemble/result.ts";
export type { Measure, SweepResult } from "./engine/ensemble/sweep.ts";
export { InputError } from "./engine/problem.ts";
export { type Model, read } from "./library/read.ts";
export { type SimulateOptions, type SweepOptions, simulate, sweep } from "./library/simulate.ts";
export { write } from "./library/write.ts";
