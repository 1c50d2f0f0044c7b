import type { TestProject } from "vitest/node";
import { serveApp, serveBrowser } from "./launch.ts";

declare module "vitest" {
  interface ProvidedContext {
    appUrl: string;
    appFolder: string;
    browserEndpoint: string;
  }
}

/** One build and one browser serve every browser test. */
export default async function setup(project: TestProject) {
  const [browser, app] = await Promise.all([serveBrowser(), serveApp()]);
  project.provide("browserEndpoint", browser.wsEndpoint());
  project.provide("appUrl", app.url);
  project.provide("appFolder", app.folder);
  return async () => void (await Promise.all([browser.close(), app.close()]));
}
