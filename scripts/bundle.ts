import { chmodSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "vite";
import { dependencies } from "../package.json";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/**
 * The command, the library and the thread that both start, side by side in one folder. Loading few files is
 * what makes the command start quickly, so only the package's `dependencies`, all loaded on demand, stay outside.
 */
export async function bundleForNode(outDir: string): Promise<void> {
  await build({
    root: ROOT,
    configFile: false,
    publicDir: false,
    logLevel: "warn",
    ssr: { noExternal: true, external: Object.keys(dependencies) },
    build: {
      ssr: true,
      outDir,
      emptyOutDir: true,
      target: "node20",
      license: { fileName: "licenses.md" },
      rolldownOptions: {
        input: { main: "src/cli/main.ts", index: "src/index.ts", "node-worker": "src/workers/node-worker.ts" },
        // Not minified: Node prints the whole line that an uncaught error comes from.
        output: { chunkFileNames: "[name]-[hash].js", comments: { legal: true, annotation: false, jsdoc: false } },
        checks: { pluginTimings: false },
      },
    },
  });
  chmodSync(join(outDir, "main.js"), 0o755);
}
