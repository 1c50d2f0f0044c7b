import type { Executor } from "./executor.ts";
import { perform } from "./tasks.ts";

const nextTurn = () => new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));

/** Does the work on the calling thread, which it frees between tasks. */
export function inlineExecutor(): Executor {
  return {
    width: 1,
    async execute(name, input, { signal, onReport } = {}) {
      await nextTurn();
      signal?.throwIfAborted();
      return perform(name, input, (report) => {
        onReport?.(report);
        signal?.throwIfAborted();
      });
    },
    close: async () => {},
  };
}
