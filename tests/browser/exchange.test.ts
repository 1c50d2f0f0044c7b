import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { spc, TANK } from "../exchange/spike-support.ts";
import { sbml, sedml } from "../exchange/support.ts";
import { longTest } from "../support/matrix.ts";
import { cell, downloaded, dropFile, notebookIn, openFile, openHome, screenshot, settled } from "./support/app.ts";

longTest("a missing model is asked for, and the notebook comes back from its archive", async () => {
  const page = await openHome();
  await dropFile(page, "decay.sedml", sedml());
  await page.getByRole("button", { name: "Choose m.xml…" }).waitFor();
  await screenshot(page, "exchange-missing");
  await dropFile(page, "m.xml", sbml());
  await cell(page, "plot").locator("svg path").first().waitFor({ state: "attached" });
  await settled(page);
  const notebook = await notebookIn(page);
  expect(notebook.title).toBe("decay");

  await page.getByRole("button", { name: "Share" }).click();
  const { name, bytes } = await downloaded(page, () => page.getByRole("button", { name: "Download archive" }).click());
  await screenshot(page, "exchange-share");
  expect(name).toBe("decay.omex");
  expect(await notebookIn(await openFile(name, bytes))).toEqual(JSON.parse(JSON.stringify(notebook)));
});

longTest("a folder is dropped whole", async () => {
  const folder = mkdtempSync(join(tmpdir(), "petribook-drop-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "model"));
  writeFileSync(join(folder, "model/tank.andl"), TANK);
  writeFileSync(join(folder, "notes.md"), "Not a model");
  writeFileSync(join(folder, "scan.spc"), spc({ from: "./model/tank.andl", model: "places: { Level: [[0, 7]]; }" }));
  const page = await openHome();
  const devtools = await page.context().newCDPSession(page);
  for (const type of ["dragEnter", "dragOver", "drop"])
    await devtools.send("Input.dispatchDragEvent", {
      type,
      x: 300,
      y: 300,
      data: { items: [], files: [folder], dragOperationsMask: 1 },
    });
  await page.locator("pb-notebook").waitFor();
  await settled(page);
  expect((await notebookIn(page)).cells.map(({ kind }) => kind)).toEqual(["model", "values", "solver", "sweep"]);
});
