import { Runtime } from "@observablehq/runtime";

/**
 * The runtime would wait for an animation frame at each step, which costs a slider two, and stops a hidden tab.
 * These members are private to it, so its version is pinned and a test watches them.
 */
export function promptRuntime(): Runtime {
  const runtime = new Runtime();
  runtime._computeSoon = () => Promise.resolve().then(() => (runtime._disposed ? undefined : runtime._computeNow()));
  return runtime;
}
