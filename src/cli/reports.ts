import { lstatSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Imported } from "../cells/exchange/imported.ts";
import { reportFiles } from "../cells/exchange/report-files.ts";
import type { Problem } from "../engine/problem.ts";
import { SETTING_NAMES } from "../engine/spec/settings.ts";
import { withRunner } from "./support/compute.ts";
import {
  FileError,
  reportError,
  showProgress,
  systemCause,
  tell,
  tellProblems,
  UsageError,
} from "./support/messages.ts";
import { checkWritable, writeOutput } from "./support/output.ts";
import { type RunFlags, valuesWith } from "./support/run-options.ts";
import type { Source } from "./support/source.ts";

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    const cause = systemCause(error);
    throw cause ? new FileError(path, { severity: "error", message: `Cannot make it a folder: ${cause}` }) : error;
  }
}

/** Makes the folders on the way. A stranger's file chooses the path, so no link in it is followed. */
function placeFor(folder: string, path: string): string {
  return path.split("/").reduce((parent, part) => {
    makeFolder(parent);
    const inner = join(parent, part);
    if (!lstatSync(inner, { throwIfNoEntry: false })?.isSymbolicLink()) return inner;
    throw new FileError(inner, {
      severity: "error",
      message: `It is a link, and nothing is written outside ${folder}`,
    });
  }, folder);
}

/** Writes the tables that a SED-ML file, an archive or a configuration names. One that fails costs no other its file. */
export async function writeReports(
  source: Source,
  reports: NonNullable<Imported["reports"]>,
  flags: RunFlags,
  folder: string,
): Promise<void> {
  if (flags.sd) throw new UsageError("--sd does not go with a file that names its own columns");
  makeFolder(folder);
  tellProblems(source.path, source.losses, Number.POSITIVE_INFINITY);
  const settings = Object.fromEntries(SETTING_NAMES.filter((name) => name in flags).map((name) => [name, flags[name]]));
  function announce(problem: Problem): void {
    tellProblems(source.path, [problem]);
    if (problem.severity === "error") process.exitCode = 1;
  }
  await withRunner(flags, true, async (runner) => {
    const context = { runner, settings, values: valuesWith({}, flags), onProgress: showProgress, tell: announce };
    for await (const { path, chunks } of reportFiles(reports, context, flags, (seed) => tell(`seed: ${seed}`))) {
      try {
        const place = placeFor(folder, path);
        for (const input of [source.path, ...source.parts]) checkWritable(place, input);
        await writeOutput(place, chunks);
      } catch (error) {
        process.exitCode = Math.min(1, reportError(error));
      }
    }
  });
}
