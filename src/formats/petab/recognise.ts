// This stands apart from the reader, so that asking what a file is loads no YAML parser.
import { InputError } from "../../engine/problem.ts";
import { decodeText } from "../decode.ts";
import type { Files } from "../files.ts";

/** A problem's YAML file, and the files among which it has its `path`. */
export interface Bundle {
  readonly text: string;
  readonly path: string;
  readonly files: Files;
}

export const isProblemText = (text: string): boolean =>
  !/^\s*</.test(text) && /^[ \t{"']*(parameter_files?|model_files|problems)["']?[ \t]*:/m.test(text);

/** The problem of an archive whose YAML file is highest up. Those in folders below are mostly variants. */
export function problemAmong(files: Files): Bundle | undefined {
  const depthOf = (path: string) => path.split("/").length;
  const all = (files.names ?? [])
    .filter((name) => /\.ya?ml$/i.test(name))
    .flatMap((path) => {
      const text = decodeText(files.read(path) ?? new Uint8Array());
      return isProblemText(text) ? [{ text, path, files }] : [];
    });
  const found = all.filter(({ path }) => all.every((other) => depthOf(other.path) >= depthOf(path)));
  if (found.length < 2) return found[0];
  const names = found.map(({ path }) => path).join(", ");
  throw new InputError(`The archive holds several PEtab problems: ${names}. Unzip it, and open one of them`);
}
