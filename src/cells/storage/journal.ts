import type { Draft, Library } from "./library.ts";

// A closing tab cannot wait for IndexedDB, but localStorage writes at once. What is left there is saved at the next start.
const PREFIX = "petribook-unsaved-";

/** False if there is no room. */
export function keepDraft(draft: Draft): boolean {
  try {
    localStorage.setItem(PREFIX + draft.writer, JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}

export function dropDraft(writer: string): void {
  try {
    localStorage.removeItem(PREFIX + writer);
  } catch {
    // Without localStorage there is nothing to drop.
  }
}

export async function recoverDrafts(library: Library): Promise<void> {
  let keys: string[];
  try {
    keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
  } catch {
    return;
  }
  for (const key of keys) {
    try {
      await library.save(JSON.parse(localStorage.getItem(key) ?? ""));
      localStorage.removeItem(key);
    } catch {
      // It stays for the next start.
    }
  }
}
