import { statSync } from "node:fs";
import { UsageError } from "./messages.ts";
import { checkWritable, figureFormat } from "./output.ts";

/** These promise no more than text. */
const PLAIN = [".txt", ".dat", ".out", ".log", ".tmp"];
const TABLES = [".csv", ".tsv", ".tab"];
const PICTURES = [".svg", ".png", ".pdf", ".gif"].filter(figureFormat);

const WRITTEN: Readonly<Record<string, readonly string[]>> = {
  run: [...TABLES, ...PICTURES],
  sweep: [...TABLES, ...PICTURES],
  steady: [...TABLES, ".json", ...PICTURES],
  sensitivity: [...TABLES, ".json", ...PICTURES],
  fit: [...TABLES, ".json", ...PICTURES],
  check: [".json"],
  analyse: [".json"],
};

function isDevice(path: string): boolean {
  try {
    return !statSync(path).isFile();
  } catch {
    return false;
  }
}

function check(path: string | undefined, known: readonly string[], input?: string): void {
  // The end of `k=0.5` is no extension, and neither is what mktemp appends.
  const [extension] = /(?<=[^/\\])\.[a-z][a-z\d]{0,7}$/i.exec(path ?? "") ?? [];
  if (!path || !extension || known.includes(extension.toLowerCase()) || isDevice(path)) return;
  // Naming the input is the graver slip.
  checkWritable(path, input);
  throw new UsageError(`${path}: ${extension} cannot be written here. The known extensions are ${known.join(" ")}`);
}

/** Refuses an output whose name promises a format that the command does not write. */
export function checkExtensions(
  command: string,
  flags: { output?: string; firings?: string; all?: boolean },
  input?: string,
): void {
  if (!flags.all) check(flags.output, [...(WRITTEN[command] ?? []), ...PLAIN], input);
  check(flags.firings, [...TABLES, ...PLAIN], input);
}
