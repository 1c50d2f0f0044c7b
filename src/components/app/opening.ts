import { messageOf } from "../../cells/output.ts";
import { readNotebook } from "../../cells/read.ts";
import { isStoredAs } from "../../cells/storage/same.ts";
import { writeNotebook } from "../../cells/write.ts";
import { InputError } from "../../engine/problem.ts";
import { FIRST_EXAMPLE, loadExample } from "./examples.ts";
import type { ChosenFile } from "./files.ts";
import type { Host } from "./host.ts";
import type { Route } from "./route.ts";
import { Workspace } from "./workspace.ts";

/** Examples and links open as drafts, under a new id, so they never overwrite anything. Undefined is the home page. */
export async function openRoute(host: Host, { page, key }: Route): Promise<Workspace | undefined> {
  if (page === "home") return undefined;
  if (page === "example") return new Workspace(host, await loadExample(key));
  if (page === "shared") return new Workspace(host, (await import("../../cells/link.ts")).unpackNotebook(key));
  if (page === "notebook") {
    const { notebook, ...stored } = await host.library.load(key);
    return new Workspace(host, notebook, stored);
  }
  if (host.embedded) return new Workspace(host, readNotebook(host.embedded));
  const firstVisit = (await host.library.list().catch(() => [])).length === 0;
  return firstVisit ? new Workspace(host, await loadExample(FIRST_EXAMPLE)) : undefined;
}

/** Reads and stores a file. An error names the file, and the line and column if it has them. */
export async function openFile(host: Host, { file, handle }: ChosenFile): Promise<Workspace> {
  try {
    const { notebookFromFile } = await import("../../cells/open.ts");
    const { notebook, imported } = await notebookFromFile(file);
    const text = writeNotebook(notebook);
    const stored = await host.library.list().catch(() => []);
    // Opening a file twice makes no second copy, unless the first has been edited.
    const same = stored.find(
      (record) => !record.deleted && record.title === notebook.title && isStoredAs(record.text, text),
    );
    const workspace = new Workspace(host, notebook, same);
    // Saving must not put a notebook in the place of the model that it came from.
    if (handle && !imported) workspace.file = { handle, modified: file.lastModified };
    if (!same) await workspace.autosave.keep();
    return workspace;
  } catch (error) {
    const { line, column } = error instanceof InputError ? error.problem : { line: undefined, column: undefined };
    const place = [file.name, line && `line ${line}`, column && `column ${column}`].filter(Boolean).join(", ");
    throw new InputError(`${place}: ${messageOf(error)}`);
  }
}

/** The file that `petribook open FILE` names in the address, which then forgets it. */
export async function takeServedFile(): Promise<ChosenFile | undefined> {
  const path = new URLSearchParams(location.search).get("open");
  if (!path?.startsWith("opened/")) return undefined;
  history.replaceState(null, "", location.pathname + location.hash);
  const name = path.slice("opened/".length);
  const response = await fetch(`opened/${encodeURIComponent(name)}`, { cache: "no-store" }).catch(() => undefined);
  if (!response?.ok) throw new InputError(`${name} is no longer being served. Run petribook open again.`);
  return { file: new File([await response.blob()], name) };
}
