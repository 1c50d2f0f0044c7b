import { join } from "node:path";
import { defineConfig } from "vite";
import { companionFiles, contentSecurityPolicy, fingerprint, woff2Only } from "./scripts/app-plugins.ts";

const engineSources = ["src/engine", "src/workers"].map((folder) => join(import.meta.dirname, folder));

export default defineConfig({
  // Relative addresses let the app run from any sub-path.
  base: "./",
  // Stored results are valid only for the code that computed them.
  define: { "import.meta.env.ENGINE_VERSION": JSON.stringify(fingerprint(...engineSources)) },
  resolve: { alias: { entities: join(import.meta.dirname, "src/components/cells/entities.ts") } },
  plugins: [contentSecurityPolicy(), woff2Only(), companionFiles()],
  build: { outDir: "dist/app", target: "es2023", chunkSizeWarningLimit: 1000, reportCompressedSize: false },
});
