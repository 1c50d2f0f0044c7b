import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readNotebook } from "../../src/cells/read.ts";
import { APP_URL, choose, newPage, notebookIn } from "./support/app.ts";
import { endsAt, titleField } from "./support/notebook.ts";

const fixture = (name: string) => readFileSync(`tests/fixtures/version-1/${name}`, "utf8").trim();
const notebook = readNotebook(fixture("notebook.petribook.json"));

test("a link of version 1 opens", async () => {
  const page = await newPage();
  await page.goto(APP_URL + fixture("link.txt"));
  await endsAt(page, "7.358");
  expect(await notebookIn(page)).toEqual(notebook);
});

test("a database of version 1 opens, with its deleted notebooks and earlier versions", async () => {
  const page = await newPage();
  await page.goto(`${APP_URL}icon.svg`);
  await page.evaluate(async (dump) => {
    const { name, version, stores } = JSON.parse(dump);
    const request = indexedDB.open(name, version);
    request.onupgradeneeded = () => {
      for (const store of Object.keys(stores)) {
        const target = request.result.createObjectStore(store, { keyPath: stores[store].keyPath });
        for (const record of stores[store].records) target.put(record);
      }
    };
    await new Promise((resolve) => request.addEventListener("success", resolve));
    request.result.close();
  }, fixture("database.json"));
  await page.goto(APP_URL);
  await page.getByText("Deleted (1)").waitFor();
  await page.getByRole("link", { name: "Version 1" }).click();
  await endsAt(page, "7.358");
  expect(await notebookIn(page)).toEqual(notebook);
  await choose(page, "Notebook menu", "Earlier versions");
  await page.getByRole("button", { name: "Restore" }).click();
  await expect.poll(() => titleField(page).inputValue()).toBe("An earlier title");
});
