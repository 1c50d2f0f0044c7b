import { readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { InputError } from "../../engine/problem.ts";
import type { Files } from "../../formats/files.ts";
import { refuseIfLarge } from "../../formats/unpack.ts";
import { systemCause } from "./messages.ts";

/** The files in the folder of `file`, and below it. Not even a link leads out. */
export function filesBeside(file: string, onRead?: (path: string) => void): Files {
  const where = file === "-" ? "in the working folder" : "in the folder of this file";
  function read(path: string): Uint8Array | undefined {
    try {
      const folder = realpathSync(dirname(file));
      const real = realpathSync(join(folder, path));
      if (!real.startsWith(join(folder, sep))) throw new InputError(`${path} leads to a file that is not ${where}`);
      const status = statSync(real);
      refuseIfLarge(status.size, path);
      onRead?.(real);
      return status.isFile() ? readFileSync(real) : undefined;
    } catch (error) {
      const { code = "" } = error as NodeJS.ErrnoException;
      if (["ENOENT", "ENOTDIR", "ERR_INVALID_ARG_VALUE"].includes(code)) return undefined;
      throw systemCause(error) ? new InputError(`Cannot read ${path}: ${systemCause(error)}`) : error;
    }
  }
  return { read, where };
}
