import type { Notebook } from "../../cells/notebook.ts";
import { readNotebook } from "../../cells/read.ts";
import { withoutSeeds } from "../../cells/seeds.ts";
import { originalOf } from "../../cells/storage/copies.ts";
import { InputError } from "../../engine/problem.ts";
import { FIRST_EXAMPLE, LESSONS, loadExample } from "./examples.ts";
import { type ChosenFile, holdsData } from "./files.ts";
import type { Host } from "./host.ts";
import type { Route } from "./route.ts";
import { Workspace } from "./workspace.ts";

/** Examples, links and pages open as their author made them, and are stored only when they are edited. */
async function openDraft(host: Host, notebook: Notebook): Promise<Workspace> {
  return new Workspace(host, notebook, undefined, await originalOf(notebook, host.library));
}

/** Undefined is the home page. */
export async function openRoute(host: Host, { page, key }: Route): Promise<Workspace | undefined> {
  if (page === "home") return undefined;
  if (page === "example" && LESSONS.includes(key)) return (await import("./lesson-copies.ts")).openLesson(host, key);
  if (page === "example") return openDraft(host, await loadExample(key));
  if (page === "shared") return openDraft(host, (await import("../../cells/link.ts")).unpackNotebook(key));
  if (page === "notebook") {
    const { notebook, ...stored } = await host.library.load(key);
    return new Workspace(host, notebook, stored);
  }
  if (host.embedded) return openDraft(host, readNotebook(host.embedded));
  const firstVisit = (await host.library.list().catch(() => [])).length === 0;
  return firstVisit ? openDraft(host, await loadExample(FIRST_EXAMPLE)) : undefined;
}

/** Reads and stores a file. */
export async function openFile(host: Host, chosen: ChosenFile): Promise<Workspace> {
  const { file, handle, companions, onRead } = chosen;
  const { notebookFromFile } = await import("../../cells/open.ts");
  const { notebook, source } = await notebookFromFile(file, holdsData(chosen), companions, onRead);
  // Opening a file twice makes no second copy, unless the first has been edited.
  const same = await host.library.find(notebook, source === "model" ? withoutSeeds : undefined).catch(() => undefined);
  const workspace = new Workspace(host, same ? readNotebook(same.text) : notebook, same);
  // Saving must not put a notebook in the place of the model that it came from.
  if (handle && source === "notebook") workspace.file = { handle, modified: file.lastModified };
  if (!same) await workspace.autosave.keep();
  return workspace;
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
