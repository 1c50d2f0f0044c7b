import { setImmediate as nextTurn } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const undoings = new Set<() => unknown>();
let interrupted = false;

function stopListening(): void {
  for (const signal of SIGNALS) process.off(signal, interrupt);
}

async function interrupt(signal: NodeJS.Signals): Promise<void> {
  interrupted = true;
  // With the handlers gone, a second Ctrl+C ends the process at once.
  stopListening();
  await Promise.allSettled([...undoings].map(async (undo) => undo()));
  // Dying of the signal gives the exit code 130, and stops a shell's loop too.
  process.kill(process.pid, signal);
}

/** Lets in a Ctrl+C that came while the thread was busy. After one, it never returns. */
export async function heedInterrupt(): Promise<void> {
  // Signals are read between two turns, and the first may be the rest of the present one.
  await nextTurn();
  await nextTurn();
  if (interrupted) await new Promise(() => {});
}

/** Until the function that this gives is called, Ctrl+C ends the process only after `undo`. */
export function onInterrupt(undo: () => unknown): () => void {
  if (undoings.size === 0 && !interrupted) for (const signal of SIGNALS) process.on(signal, interrupt);
  undoings.add(undo);
  return () => {
    undoings.delete(undo);
    if (undoings.size === 0) stopListening();
  };
}

/** If Ctrl+C comes during `work`, the process ends after `undo`, and nothing that follows `work` happens. */
export async function undoingOnInterrupt<T>(undo: () => unknown, work: () => Promise<T>): Promise<T> {
  const stop = onInterrupt(undo);
  try {
    return await work();
  } finally {
    await heedInterrupt();
    stop();
  }
}
