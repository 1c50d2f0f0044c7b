import type { TestProject } from "vitest/node";
import { serveApp } from "./launch.ts";

declare module "vitest" {
  interface ProvidedContext {
    appUrl: string;
  }
}

/** One build serves every browser test. */
export default async function setup(project: TestProject) {
  const app = await serveApp();
  project.provide("appUrl", app.url);
  return app.close;
}
