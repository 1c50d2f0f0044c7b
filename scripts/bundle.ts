import { chmodSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { build, type Rolldown } from "vite";
import { dependencies } from "../package.json";
import { cachePath, compile } from "./launch/code-cache.ts";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

const COMMON_JS: Rolldown.OutputOptions = {
  format: "cjs",
  entryFileNames: "[name].cjs",
  chunkFileNames: "[name]-[hash].cjs",
  strict: true,
  dynamicImportInCjs: false,
};

/** Only the package's `dependencies`, all loaded on demand, stay outside. */
function bundle(outDir: string, input: Record<string, string>, output: Rolldown.OutputOptions = {}, licences?: string) {
  return build({
    root: ROOT,
    configFile: false,
    publicDir: false,
    logLevel: "warn",
    ssr: { noExternal: true, external: Object.keys(dependencies) },
    build: {
      ssr: true,
      outDir,
      emptyOutDir: false,
      target: "node20",
      license: licences !== undefined && { fileName: licences },
      rolldownOptions: {
        input,
        // Not minified: Node prints the whole line that an uncaught error comes from.
        output: {
          chunkFileNames: "[name]-[hash].js",
          comments: { legal: true, annotation: false, jsdoc: false },
          ...output,
        },
        checks: { pluginTimings: false },
      },
    },
  });
}

/** Every function is compiled, so that the cache serves any model and command. */
function writeCodeCache(path: string): void {
  setFlagsFromString("--no-lazy");
  const compiled = compile(path);
  // V8 refuses a cache that was written under other flags.
  setFlagsFromString("--lazy");
  writeFileSync(cachePath(path), compiled.cache());
}

/**
 * The library, the command and the thread that both start, side by side in one folder. The last two must start
 * quickly, so each is a small launcher of CommonJS bundles, whose compiled code is stored beside them.
 */
export async function bundleForNode(outDir: string): Promise<void> {
  rmSync(outDir, { recursive: true, force: true });
  await bundle(outDir, { command: "src/cli/main.ts", thread: "src/workers/node-worker.ts" }, COMMON_JS, "licenses.md");
  for (const name of readdirSync(outDir)) if (name.endsWith(".cjs")) writeCodeCache(join(outDir, name));
  await bundle(outDir, { index: "src/index.ts" });
  await bundle(outDir, { "node-worker": "scripts/launch/node-worker.ts" }, COMMON_JS);
  await bundle(outDir, { main: "scripts/launch/main.ts" });
  chmodSync(join(outDir, "main.js"), 0o755);
}
