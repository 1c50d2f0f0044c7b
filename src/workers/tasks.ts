import { PLOT_TASKS } from "./plot-tasks.ts";

/**
 * Everything that can be done off the main thread, in groups that are loaded when one of their tasks is first asked for.
 * A task is a function from plain data to plain data. It tells how far it is through `report`, which may throw to
 * abandon it.
 */
const GROUPS = {
  plot: async () => PLOT_TASKS,
  net: async () => (await import("./net-tasks.ts")).NET_TASKS,
  formula: async () => (await import("./formula-tasks.ts")).FORMULA_TASKS,
  steady: async () => (await import("./steady-tasks.ts")).STEADY_TASKS,
  fit: async () => (await import("./fit-tasks.ts")).FIT_TASKS,
  sensitivity: async () => (await import("./sensitivity-tasks.ts")).SENSITIVITY_TASKS,
  abc: async () => (await import("./abc-tasks.ts")).ABC_TASKS,
};

type GroupName = keyof typeof GROUPS;
type Group<Name extends GroupName> = Awaited<ReturnType<(typeof GROUPS)[Name]>>;
type Tasks = Group<"plot"> &
  Group<"net"> &
  Group<"formula"> &
  Group<"steady"> &
  Group<"sensitivity"> &
  Group<"abc"> &
  Group<"fit">;
/** With `Awaited`, the compiler could not check the executors, which are generic. */
type Settled<Output> = Output extends Promise<infer Later> ? Later : Output;

export type TaskName = keyof Tasks;
export type TaskInput<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type TaskOutput<Name extends TaskName> = Settled<ReturnType<Tasks[Name]>>;

/** Where each task is, so that it can be found without loading the others. The compiler keeps this complete. */
const GROUP_OF: { readonly [Of in GroupName as keyof Group<Of>]: Of } = {
  calculate: "formula",

  runs: "plot",
  columns: "plot",

  steady: "steady",
  cycles: "steady",
  regions: "steady",
  portrait: "steady",

  unfolded: "net",
  play: "net",
  grade: "net",
  advice: "net",
  invariants: "net",
  equations: "net",
  states: "net",
  way: "net",
  conflicts: "net",
  distributions: "net",
  bindings: "net",

  fitMarkings: "fit",
  fitAssessment: "fit",
  fitStart: "fit",
  fitPolish: "fit",
  fitProfile: "fit",

  observing: "sensitivity",
  parameters: "sensitivity",
  slopes: "sensitivity",

  abcSurvey: "abc",
  abcTrials: "abc",
  abcSelection: "abc",
  abcPopulation: "abc",
  abcCurves: "abc",
};

export interface TaskOptions<Name extends TaskName> {
  readonly signal?: AbortSignal;
  readonly onReport?: Parameters<Tasks[Name]>[1];
}

export async function perform<Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
  report: (report: never) => void,
): Promise<TaskOutput<Name>> {
  const group: object = await GROUPS[GROUP_OF[name] as GroupName]();
  return (group as Record<Name, (input: unknown, report: unknown) => TaskOutput<Name>>)[name](input, report);
}
