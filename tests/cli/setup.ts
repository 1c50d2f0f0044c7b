import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { bundleForNode, ROOT } from "../../scripts/bundle.ts";

/** One bundle, as it ships, serves every test of the command. It is in node_modules to find the packages left out of it. */
export default async function setup(project) {
  mkdirSync(join(ROOT, "node_modules/.cache"), { recursive: true });
  const scratch = mkdtempSync(join(ROOT, "node_modules/.cache/petribook-"));
  await bundleForNode(join(scratch, "bundle"));
  project.provide("scratch", scratch);
  return () => rmSync(scratch, { recursive: true });
}
