import type { Page } from "playwright-core";
import { insertCell } from "../../../src/cells/edits.ts";
import type { Notebook } from "../../../src/cells/notebook.ts";
import { decayNotebook } from "../../cells/notebooks.ts";
import { APP_URL } from "./app.ts";
import { enterText } from "./firefox.ts";

/** Its text shows x(10) = 10·exp(−10·k): 3.679 at first, 1.353 for k = 0.2, and 0.4979 for k = 0.3. */
export function quotedDecay(): Notebook {
  return insertCell(decayNotebook(), 0, { kind: "text", name: "text", text: "It ends at {{simulation.x}}." });
}

export const endsAt = (page: Page, value: string) => page.getByText(`It ends at ${value}.`).waitFor();
export const saved = (page: Page, state?: "attached") => page.getByText("Saved in this browser").waitFor({ state });
export const goHome = (page: Page) => page.getByRole("link", { name: "Petribook home" }).click();
export const titleField = (page: Page) => page.getByRole("textbox", { name: "Title", exact: true });

export async function setNumber(page: Page, label: string, text: string): Promise<void> {
  await enterText(page.getByRole("textbox", { name: label, exact: true }), text);
}

/** The accessible name of what has the focus, with its selected text in brackets. */
export function focusIn(page: Page): Promise<string> {
  return page.evaluate(() => {
    let focused = document.activeElement;
    while (focused.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
    const selected = focused.value?.slice(focused.selectionStart, focused.selectionEnd);
    return (focused.ariaLabel ?? focused.localName) + (selected ? ` [${selected}]` : "");
  });
}

/** Makes every write to IndexedDB fail for want of room, until what it gives is called. */
export async function fillStorage(page: Page): Promise<() => Promise<void>> {
  const put = await page.evaluateHandle(() => {
    const original = IDBObjectStore.prototype.put;
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("Full", "QuotaExceededError");
    };
    return original;
  });
  return () => put.evaluate((original) => void Object.assign(IDBObjectStore.prototype, { put: original }));
}

/** Another tab of the same profile. */
export async function newTab(page: Page, url = page.url()): Promise<Page> {
  const tab = await page.context().newPage();
  await tab.goto(url);
  return tab;
}

export type Stores = Record<string, Record<string, unknown>[]>;

/** Puts `records` into the stores of a database that the app has made, and gives all that they then hold. */
export async function database(page: Page, records: Stores = {}, name = "petribook"): Promise<Stores> {
  const tab = await newTab(page, `${APP_URL}icon.svg`);
  const stores = await tab.evaluate(
    async ([name, records]) => {
      const done = <T>(request: IDBRequest<T>) =>
        new Promise<T>((resolve) => request.addEventListener("success", () => resolve(request.result)));
      const opened = await done(indexedDB.open(name));
      const contents = [...opened.objectStoreNames].map(async (store) => {
        const target = opened.transaction(store, "readwrite").objectStore(store);
        for (const record of records[store] ?? []) target.put(record);
        return [store, await done(target.getAll())];
      });
      return Object.fromEntries(await Promise.all(contents));
    },
    [name, records] as const,
  );
  await tab.close();
  return stores;
}
