export type { FitResult } from "./engine/fit/result.ts";
export { InputError } from "./engine/problem.ts";
export type { Distributions } from "./engine/results/distribution.ts";
export type { Result, Series } from "./engine/results/result.ts";
export type { Measure, SweepResult } from "./engine/results/sweep.ts";
export {
  type AnalyseOptions,
  type AnalyseResult,
  analyse,
  type DistributionOptions,
  distribution,
} from "./library/analyse.ts";
export { type Calculation, calculate } from "./library/calculate.ts";
export { type Data, type DataOptions, readData } from "./library/data.ts";
export { fit } from "./library/fit.ts";
export type { FitOptions } from "./library/options.ts";
export { type Model, read } from "./library/read.ts";
export { type RunAllOptions, runAll } from "./library/run-all.ts";
export {
  type SensitivityOptions,
  type SensitivityResult,
  type SobolOptions,
  sensitivity,
  sobol,
} from "./library/sensitivity.ts";
export { type SimulateOptions, type SweepOptions, simulate, sweep } from "./library/simulate.ts";
export { type SteadyOptions, type SteadyResult, steady } from "./library/steady.ts";
export { write } from "./library/write.ts";
