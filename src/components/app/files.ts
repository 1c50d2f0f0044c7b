import type { Notebook } from "../../cells/notebook.ts";
import { NOTEBOOK_EXTENSION, writeNotebook } from "../../cells/write.ts";
import { InputError } from "../../engine/problem.ts";
import { isDataFile } from "../../formats/data/recognise.ts";
import { download, safeFileName } from "../controls/download.ts";

// The File System Access API, which only some browsers have.
declare global {
  interface Window {
    showOpenFilePicker?(options: { multiple: boolean }): Promise<FileSystemFileHandle[]>;
    showSaveFilePicker?(options: { suggestedName: string }): Promise<FileSystemFileHandle>;
  }
  interface DataTransferItem {
    getAsFileSystemHandle?(): Promise<FileSystemHandle | null>;
  }
}

export interface ChosenFile {
  readonly file: File;
  readonly handle?: FileSystemFileHandle;
  /** It holds the cells of a spreadsheet, from the clipboard. */
  readonly pasted?: boolean;
  /** The files that it may refer to. */
  readonly companions?: readonly File[];
  /** Hears the name of each that it asks for. */
  readonly onRead?: (name: string) => void;
}

export const holdsData = ({ file, pasted }: ChosenFile): boolean => pasted || isDataFile(file.name);

/** A file that we may write to, and when it had last changed as far as we know. */
export interface LinkedFile {
  readonly handle: FileSystemFileHandle;
  readonly modified: number;
}

const wasCancelled = (error: unknown) => error instanceof DOMException && error.name === "AbortError";

function pickWithInput(): Promise<ChosenFile[]> {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  input.click();
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve(Array.from(input.files ?? [], (file) => ({ file })));
  });
}

export async function pickFiles(): Promise<ChosenFile[]> {
  if (!window.showOpenFilePicker) return pickWithInput();
  try {
    const handles = await window.showOpenFilePicker({ multiple: true });
    return await Promise.all(handles.map(async (handle) => ({ file: await handle.getFile(), handle })));
  } catch (error) {
    return wasCancelled(error) ? [] : pickWithInput();
  }
}

const MOST_IN_FOLDER = 2000;

/** All files in and below a folder, but the hidden ones. Each has its path as its name. */
async function filesIn(folder: FileSystemDirectoryEntry, found: ChosenFile[] = []): Promise<ChosenFile[]> {
  const reader = folder.createReader();
  const more = () => new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle));
  for (let entries = await more(); entries.length > 0; entries = await more()) {
    for (const entry of entries.filter(({ name }) => !name.startsWith("."))) {
      if (found.length >= MOST_IN_FOLDER) throw new InputError(`The folder holds more than ${MOST_IN_FOLDER} files.`);
      if (entry.isDirectory) await filesIn(entry as FileSystemDirectoryEntry, found);
      else {
        const content = await new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle));
        found.push({ file: new File([content], entry.fullPath.slice(1)) });
      }
    }
  }
  return found;
}

/** It must be called during the drop event. */
export function droppedFiles({ items }: DataTransfer): Promise<ChosenFile[]> {
  const chosen = [...items].flatMap((item): Promise<ChosenFile | ChosenFile[]> | [] => {
    const entry = item.webkitGetAsEntry();
    if (entry?.isDirectory) return filesIn(entry as FileSystemDirectoryEntry);
    const file = item.getAsFile();
    if (!file) return [];
    const linking = Promise.resolve(isSecureContext ? item.getAsFileSystemHandle?.() : null).catch(() => null);
    return linking.then((handle) => ({
      file,
      handle: handle?.kind === "file" ? (handle as FileSystemFileHandle) : undefined,
    }));
  });
  return Promise.all(chosen).then((all) => all.flat());
}

export function downloadNotebook(notebook: Notebook): void {
  download(notebook.title + NOTEBOOK_EXTENSION, writeNotebook(notebook), "application/json");
}

/** Writes to the linked file, or asks for one, or downloads where the browser allows neither. Gives the file written. */
export async function saveToFile(notebook: Notebook, linked?: LinkedFile): Promise<LinkedFile | undefined> {
  try {
    const suggestedName = safeFileName(notebook.title) + NOTEBOOK_EXTENSION;
    const handle = linked?.handle ?? (await window.showSaveFilePicker?.({ suggestedName }));
    if (!handle) return void downloadNotebook(notebook);
    const changed = linked && (await handle.getFile()).lastModified !== linked.modified;
    if (changed && !confirm(`Another program has changed ${handle.name}. Overwrite it?`)) return undefined;
    const stream = await handle.createWritable();
    await stream.write(writeNotebook(notebook));
    await stream.close();
    return { handle, modified: (await handle.getFile()).lastModified };
  } catch (error) {
    if (wasCancelled(error)) return undefined;
    downloadNotebook(notebook);
    throw error;
  }
}
