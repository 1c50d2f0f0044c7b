import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import { IN_FIREFOX } from "./firefox.ts";
import { serveApp, serveBrowser, serveFirefox } from "./launch.ts";

declare module "vitest" {
  interface ProvidedContext {
    appUrl: string;
    appFolder: string;
    downloads: string;
    browserEndpoint: string;
  }
}

/** One build and one browser serve every browser test. */
export default async function setup(project: TestProject) {
  const downloads = await mkdtemp(join(tmpdir(), "petribook-downloads-"));
  const [browser, app] = await Promise.all([IN_FIREFOX ? serveFirefox(downloads) : serveBrowser(), serveApp()]);
  project.provide("browserEndpoint", browser.wsEndpoint());
  project.provide("appUrl", app.url);
  project.provide("appFolder", app.folder);
  project.provide("downloads", downloads);
  return async () => void (await Promise.all([browser.close(), app.close(), rm(downloads, { recursive: true })]));
}
