import type { TestProject } from "vitest/node";
import { findBrowser, serveApp } from "./launch.ts";

declare module "vitest" {
  interface ProvidedContext {
    appUrl: string;
  }
}

/** One build serves every browser test. */
export default async function setup(project: TestProject) {
  // Installing a browser would outlast a test.
  findBrowser();
  const app = await serveApp();
  project.provide("appUrl", app.url);
  return app.close;
}
