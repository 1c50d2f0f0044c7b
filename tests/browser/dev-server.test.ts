import { appendFileSync, cpSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createServer } from "vite";
import { expect, onTestFinished } from "vitest";
import { longTest } from "../support/matrix.ts";
import { cell, newPage } from "./support/app.ts";

const SOURCES = [
  "src",
  "notebooks",
  "public",
  "scripts",
  "index.html",
  "vite.config.ts",
  "tsconfig.json",
  "package.json",
];

/** What `npm run dev` starts, on a copy of the sources that the test may edit. */
async function serveCopy() {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "petribook-dev-")));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const path of SOURCES) cpSync(path, join(root, path), { recursive: true });
  symlinkSync(realpathSync("node_modules"), join(root, "node_modules"), "junction");
  const server = await createServer({
    root,
    cacheDir: join(root, "cache"),
    logLevel: "error",
    server: { host: "127.0.0.1", port: 0 },
  });
  onTestFinished(() => server.close());
  await server.listen();
  return { root, config: server.config, url: server.resolvedUrls.local[0] };
}

longTest("the development server runs an example, and an edit reaches the page as a new engine version", async () => {
  const { root, config, url } = await serveCopy();
  const restarting = config.configFileDependencies.filter((path) => resolve(path).startsWith(join(root, "src")));
  expect(restarting, "sources whose edits restart the server").toEqual([]);
  const page = await newPage();
  const refused: string[] = [];
  page.on("response", (response) => response.status() >= 400 && refused.push(response.url()));
  await page.goto(url);
  await page.getByText("the level now peaks at 3.1 and ends at 2.").waitFor();
  await cell(page, "level").locator('pb-plot [role="img"]').waitFor();
  const before = await page.evaluate("engineVersion");

  appendFileSync(join(root, "src/engine/problem.ts"), "Object.assign(globalThis, { edited: true });");
  await page.waitForFunction("window.edited");
  expect(await page.evaluate("engineVersion")).not.toBe(before);
  expect(refused).toEqual([]);
});
