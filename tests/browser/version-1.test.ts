import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readNotebook } from "../../src/cells/read.ts";
import { APP_URL, choose, newPage, notebookIn } from "./support/app.ts";
import { database, endsAt, titleField } from "./support/notebook.ts";

const fixture = (name: string) => readFileSync(`tests/fixtures/version-1/${name}`, "utf8").trim();
const notebook = readNotebook(fixture("notebook.petribook.json"));

test("a link of version 1 opens", async () => {
  const page = await newPage();
  await page.goto(APP_URL + fixture("link.txt"));
  await endsAt(page, "7.358");
  expect(await notebookIn(page)).toEqual(notebook);
});

// A dump of Chromium's storage after use of the app. The last tab was closed right after an edit.
test("a database of version 1 opens whole, with its deleted notebooks, earlier versions and unsaved edit", async () => {
  const page = await newPage();
  await page.goto(`${APP_URL}icon.svg`);
  await page.evaluate(async (text) => {
    const dump = JSON.parse(text);
    Object.assign(localStorage, dump.localStorage);
    const request = indexedDB.open(dump.name, dump.version);
    request.onupgradeneeded = () => {
      for (const [name, { keyPath, records }] of Object.entries(dump.stores)) {
        const store = request.result.createObjectStore(name, { keyPath });
        for (const record of records) store.put(record);
      }
    };
    await new Promise((resolve) => request.addEventListener("success", resolve));
    request.result.close();
  }, fixture("database.json"));
  const { stores, localStorage: unsaved } = JSON.parse(fixture("database.json"));
  const [draft] = Object.values(unsaved).map((entry) => JSON.parse(entry));

  await page.goto(APP_URL);
  await page.getByText("Deleted (1)").click();
  await page.getByRole("button", { name: "Restore" }).click();
  for (const record of stores.notebooks.records) {
    const { title, text } = record.id === draft.id ? draft : record;
    await page.getByRole("link", { name: title }).click();
    expect(await notebookIn(page)).toEqual(readNotebook(text));
    await page.getByRole("link", { name: "Petribook home" }).click();
  }
  const { versions } = await database(page);
  const kept = stores.versions.records.filter((version) => version.notebook !== draft.id);
  expect(versions).toEqual(expect.arrayContaining(kept));

  await page.getByRole("link", { name: "Every field" }).click();
  expect(await notebookIn(page)).toEqual(readNotebook(fixture("every-field.petribook.json")));
  await page.goBack();
  await page.getByRole("link", { name: "Version 1" }).click();
  await endsAt(page, "7.358");
  expect(await notebookIn(page)).toEqual(notebook);
  await choose(page, "Notebook menu", "Earlier versions");
  await page.getByRole("button", { name: "Restore" }).click();
  await expect.poll(() => titleField(page).inputValue()).toBe("An earlier title");
});
