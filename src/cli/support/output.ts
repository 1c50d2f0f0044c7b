import { once } from "node:events";
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { heedInterrupt, onInterrupt } from "./interrupt.ts";
import { clearProgress, FileError, systemCause, UsageError } from "./messages.ts";

export type Chunk = string | Uint8Array;

/** A file that is written under a hidden name, and gets its own when it is whole. */
interface Draft {
  readonly path: string;
  readonly hidden: string;
  readonly target: string;
  whole: boolean;
}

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

/** Equal for two ways to one file, whether it exists or not. Devices and pipes can take two outputs, and have none. */
function identityOf(path: string | undefined): string | undefined {
  if (isStandardOutput(path)) return undefined;
  const existing = statSync(path, { throwIfNoEntry: false, bigint: true });
  if (existing) return existing.isFile() ? `${existing.dev} ${existing.ino}` : undefined;
  return writing(path, () => targetOf(path));
}

/** Where writing to `path` ends up. A link is followed even if its file is yet to be made. */
function targetOf(path: string): string {
  const place = join(realpathSync.native(dirname(path)), basename(path));
  if (!lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink()) return place;
  const link = readlinkSync(place);
  // Joining would cancel a ".." against a folder that is itself a link.
  return targetOf(isAbsolute(link) ? link : `${dirname(place)}${sep}${link}`);
}

class Drafts {
  private readonly all: Draft[] = [];
  private stopListening?: () => void;

  add(path: string): Draft {
    const target = writing(path, () => targetOf(path));
    const unique = Math.random().toString(36).slice(2);
    const hidden = join(dirname(target), `.${basename(target).slice(0, 50)}.${unique}`);
    // Only from here on: a handler would keep Ctrl+C from ending a run on this thread.
    if (!this.stopListening) process.once("exit", this.discard);
    this.stopListening ??= onInterrupt(this.discard);
    const draft = { path, hidden, target, whole: false };
    this.all.push(draft);
    return draft;
  }

  async publish(): Promise<void> {
    await heedInterrupt();
    try {
      for (const { path, hidden, target, whole } of this.all)
        if (whole) writing(path, () => renameSync(hidden, target));
    } finally {
      this.discard();
      process.off("exit", this.discard);
      this.stopListening?.();
    }
  }

  private readonly discard = () => {
    for (const { hidden } of this.all) rmSync(hidden, { force: true });
  };
}

let current: Drafts | undefined;

/** The files that `work` has written whole get their names when it ends, all at once. After Ctrl+C none does. */
async function together<T>(work: (drafts: Drafts) => Promise<T>): Promise<T> {
  if (current) return work(current);
  const drafts = new Drafts();
  current = drafts;
  try {
    return await work(drafts);
  } finally {
    current = undefined;
    await drafts.publish();
  }
}

/** For a command with several outputs, which must be different files, and must not be left half old and half new. */
export function withOutputs<T>(paths: readonly (string | undefined)[], input: string, work: () => Promise<T>) {
  for (const path of paths) checkWritable(path, input);
  const identities = paths.map(identityOf);
  for (const [index, identity] of identities.entries()) {
    const first = identities.indexOf(identity);
    if (identity !== undefined && first < index) {
      throw new UsageError(`${paths[first]} and ${paths[index]} are the same file: give each output its own`);
    }
  }
  return together(work);
}

/**
 * Hands `fill` a function that writes. The file gets its name only when `fill` has ended well, so an error or
 * Ctrl+C leaves whatever was there before. Devices and named pipes are written directly.
 */
export function writeAtomically<T>(path: string, fill: (write: (chunk: Chunk) => void) => Promise<T>): Promise<T> {
  if (isStandardOutput(path)) return fill((chunk) => process.stdout.write(chunk));
  return together(async (drafts) => {
    const existing = writing(path, () => statSync(path, { throwIfNoEntry: false }));
    const draft = existing && !existing.isFile() ? undefined : drafts.add(path);
    const descriptor = writing(path, () => openSync(draft?.hidden ?? path, draft ? "wx" : "w"));
    try {
      if (draft && existing) fchmodSync(descriptor, existing.mode);
      const result = await fill((chunk) => writing(path, () => writeFileSync(descriptor, chunk)));
      await heedInterrupt();
      if (draft) {
        writing(path, () => fsyncSync(descriptor));
        draft.whole = true;
      }
      return result;
    } finally {
      closeSync(descriptor);
    }
  });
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

/** A GIF is the animation of a grid. */
export type FigureFormat = "svg" | "png" | "pdf" | "gif";

export function figureFormat(path = ""): FigureFormat | undefined {
  return /\.(svg|png|pdf|gif)$/i.exec(path)?.[1].toLowerCase() as FigureFormat | undefined;
}
