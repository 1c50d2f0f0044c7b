import { once } from "node:events";
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { clearProgress, FileError, systemCause, UsageError } from "./messages.ts";

export type Chunk = string | Uint8Array;

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const isStandardOutput = (path?: string): path is undefined | "-" | "/dev/stdout" =>
  path === undefined || path === "-" || path === "/dev/stdout";

const refusal = (path: string, cause: string) =>
  new FileError(path, { severity: "error", message: `Cannot write it: ${cause}` });

function writing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const cause = systemCause(error);
    throw cause ? refusal(path, cause) : error;
  }
}

/** Fails before the work what would otherwise fail after it. */
export function checkWritable(path: string | undefined, input?: string): void {
  if (isStandardOutput(path)) return;
  writing(path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw refusal(path, "it is a folder");
    accessSync(existing ? path : dirname(path), constants.W_OK);
    const read = input === undefined ? undefined : statSync(input, { throwIfNoEntry: false });
    if (existing?.isFile() && existing.ino === read?.ino && existing.dev === read.dev) {
      throw new UsageError(`${path} is the input, and would be overwritten`);
    }
  });
}

/**
 * Hands `fill` a function that writes. The file gets its name only when `fill` has ended well, so an error or
 * Ctrl+C leaves whatever was there before. Devices and named pipes are written directly.
 */
export async function writeAtomically<T>(
  path: string,
  fill: (write: (chunk: Chunk) => void) => Promise<T>,
): Promise<T> {
  if (isStandardOutput(path)) return fill((chunk) => process.stdout.write(chunk));
  const existing = writing(path, () => statSync(path, { throwIfNoEntry: false }));
  const target = existing?.isFile() ? realpathSync(path) : path;
  const unique = Math.random().toString(36).slice(2);
  const draft =
    existing && !existing.isFile() ? undefined : join(dirname(target), `.${basename(target).slice(0, 50)}.${unique}`);
  const discard = () => draft && rmSync(draft, { force: true });
  const interrupt = (signal: NodeJS.Signals) => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, interrupt);
  process.once("exit", discard);
  try {
    const descriptor = writing(path, () => openSync(draft ?? target, draft ? "wx" : "w"));
    let result: T;
    try {
      if (draft && existing) fchmodSync(descriptor, existing.mode);
      result = await fill((chunk) => writing(path, () => writeFileSync(descriptor, chunk)));
      if (draft) writing(path, () => fsyncSync(descriptor));
    } finally {
      closeSync(descriptor);
    }
    if (draft) writing(path, () => renameSync(draft, target));
    return result;
  } finally {
    discard();
    for (const signal of SIGNALS) process.off(signal, interrupt);
    process.off("exit", discard);
  }
}

/** To a file or, without one, to standard output. */
export async function writeOutput(path: string | undefined, chunks: Iterable<Chunk>): Promise<void> {
  clearProgress();
  if (isStandardOutput(path)) {
    for (const chunk of chunks) if (!process.stdout.write(chunk)) await once(process.stdout, "drain");
    return;
  }
  await writeAtomically(path, async (write) => {
    for (const chunk of chunks) {
      write(chunk);
      // Lets Ctrl+C in.
      await nextTurn();
    }
  });
}

export function figureFormat(path = ""): "svg" | "png" | undefined {
  return /\.(svg|png)$/i.exec(path)?.[1].toLowerCase() as "svg" | "png" | undefined;
}
