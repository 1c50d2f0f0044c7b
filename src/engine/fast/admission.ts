import type { NetFeature } from "../compile/features.ts";
import type { Method } from "../simulate/method.ts";
import type { Plan } from "../simulate/run.ts";
import type { Column, RunHooks } from "../spec/trace.ts";

/** What a net, a plan or a caller asks of a run. A new algorithm, type of column or hook is one by its name alone. */
export type Feature =
  | NetFeature
  | Method["algorithm"]
  | `${Column["type"]} columns`
  | keyof RunHooks
  | "interventions"
  | "continuation"
  | "drawn starts";

const HOOKS: { readonly [Hook in keyof RunHooks]-?: Hook } = {
  savesEnd: "savesEnd",
  onFiring: "onFiring",
  onStretch: "onStretch",
  onProgress: "onProgress",
};

const PLAIN_JUMPS: readonly Feature[] = [
  ...(["jumps", "stochastic", "exact", "accelerated", "savesEnd", "onProgress"] as const),
  ...(["place columns", "transition columns", "observer columns", "constant columns"] as const),
];

/** A burst stops short of these, or leaves them to the run's own methods. */
const LEFT_TO_THE_RUN: readonly Feature[] = [
  ...(["flows", "immediates", "delays", "schedules", "surfaces", "rates of time", "signed places"] as const),
  ...(["reversible transitions", "total columns", "onStretch", "interventions", "continuation"] as const),
  ...(["events", "drawn starts"] as const),
];

/** What each fast path can do. A run with any other feature takes the general path. */
const CAN_DO = {
  lockstep: new Set(PLAIN_JUMPS),
  smallBursts: new Set<Feature>([...PLAIN_JUMPS, ...LEFT_TO_THE_RUN, "hrssa", "dynamic", "changes of regime"]),
  largeNetLoop: new Set([...PLAIN_JUMPS, ...LEFT_TO_THE_RUN]),
};

export type FastPath = keyof typeof CAN_DO;

export function featuresOf(plan: Plan, isContinued: boolean): Feature[] {
  return [
    ...plan.machine.program.features,
    plan.method.algorithm,
    ...Array.from(new Set(plan.sources.map(({ column }) => column.type)), (type) => `${type} columns` as const),
    ...(plan.assignments.length > 0 ? (["interventions"] as const) : []),
    ...(plan.drawStart ? (["drawn starts"] as const) : []),
    ...(isContinued ? (["continuation"] as const) : []),
  ];
}

export function canDo(path: FastPath, features: readonly Feature[], hooks: RunHooks): boolean {
  const hooked = Object.values(HOOKS).filter((hook) => hooks[hook]);
  return [...features, ...hooked].every((feature) => CAN_DO[path].has(feature));
}
