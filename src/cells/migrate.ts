import { InputError } from "../engine/problem.ts";

export type Migration = (document: Readonly<Record<string, unknown>>) => Record<string, unknown>;

/** Entry i turns a document of version i + 1 into one of version i + 2. A released entry never changes. */
const MIGRATIONS: readonly Migration[] = [
  // Version 2 only adds fields.
  (document) => document,
];

export const FORMAT_VERSION = MIGRATIONS.length + 1;

/** The notebook may well be sound, so nothing must repair or overwrite it. */
export class NewerVersionError extends InputError {}

/** Brings a parsed notebook file up to the current version. */
export function migrate(document: Readonly<Record<string, unknown>>, migrations = MIGRATIONS): unknown {
  const { version } = document;
  const latest = migrations.length + 1;
  if (typeof version !== "number" || !Number.isInteger(version) || version < 1) {
    throw new InputError("The notebook's version must be a whole number, 1 or more.");
  }
  if (version > latest) {
    throw new NewerVersionError(
      `This notebook was saved by a newer Petribook (format version ${version}; this one reads up to ${latest}). ` +
        "Update Petribook to open it. The notebook has not been changed.",
    );
  }
  return { ...migrations.slice(version - 1).reduce((older, step) => step(older), document), version: latest };
}
