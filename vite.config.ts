import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses let the app run from any sub-path.
  base: "./",
  build: { outDir: "dist/app", target: "es2023", chunkSizeWarningLimit: 1000, reportCompressedSize: false },
  worker: { format: "es" },
});
