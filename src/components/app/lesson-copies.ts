import { canonical } from "../../cells/canonical.ts";
import type { Notebook } from "../../cells/notebook.ts";
import type { StoredNotebook } from "../../cells/storage/database.ts";
import { loadExample } from "./examples.ts";
import type { Host } from "./host.ts";
import { Workspace } from "./workspace.ts";

/**
 * The student's copy of a lesson, among records that are newest first. Its origin is the lesson's name. One from
 * version 1 or from a file has no origin, and is known by its title.
 */
export function copyOf(name: string, lesson: Notebook, records: readonly StoredNotebook[]): StoredNotebook | undefined {
  const kept = records.filter(({ deleted, conflictOf }) => !deleted && !conflictOf);
  return (
    kept.find(({ origin }) => origin === name) ?? kept.find(({ origin, title }) => !origin && title === lesson.title)
  );
}

/** A lesson opens where the student left it. */
export async function openLesson(host: Host, name: string): Promise<Workspace> {
  const [lesson, records] = await Promise.all([loadExample(name), host.library.list().catch(() => [])]);
  const original = { text: canonical(lesson), digest: name, copies: [] };
  const copy = copyOf(name, lesson, records);
  if (!copy) return new Workspace(host, lesson, undefined, original);
  const { notebook, ...stored } = await host.library.load(copy.id);
  return new Workspace(host, notebook, stored, original);
}
