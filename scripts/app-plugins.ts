import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { build, type Plugin } from "vite";
import { notebookJsonSchema } from "../src/cells/schema/json-schema.ts";

const POLICY = [
  "default-src 'none'",
  // Rates are compiled to JavaScript and WebAssembly, from indices and numbers only.
  "script-src 'self' 'unsafe-eval'",
  "worker-src 'self'",
  "connect-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

function filesIn(folder: string): string[] {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return entries.map((entry) => join(entry.parentPath, entry.name)).sort();
}

/** Changes whenever a file in one of the folders does. */
export function fingerprint(...folders: string[]): string {
  const hash = createHash("sha256");
  for (const file of folders.flatMap(filesIn)) hash.update(readFileSync(file));
  return hash.digest("hex").slice(0, 16);
}

/** It is in the page, since a static host sets no headers. The development server needs more than it allows. */
export function contentSecurityPolicy(): Plugin {
  return {
    name: "content-security-policy",
    apply: "build",
    transformIndexHtml: (page) =>
      page.replace(/<meta charset.*>/, `$&\n    <meta http-equiv="Content-Security-Policy" content="${POLICY}" />`),
  };
}

/** KaTeX offers each font in three formats, and every browser that runs the app reads the first. */
export function woff2Only(): Plugin {
  return {
    name: "woff2-only",
    enforce: "pre",
    transform: {
      filter: { id: /katex.*\.css/ },
      handler: (rules) => rules.replace(/,url\([^)]*\.(woff|ttf)\) format\("\w+"\)/g, ""),
    },
  };
}

/** Adds the notebook's JSON Schema, the app as one script for HTML exports, and the service worker that lists it all. */
export function companionFiles(): Plugin {
  return {
    name: "companion-files",
    apply: "build",
    async writeBundle({ dir = "" }) {
      const { root, define, resolve: resolution } = this.environment.getTopLevelConfig();
      await build({
        root,
        define,
        resolve: { alias: resolution.alias },
        configFile: false,
        logLevel: "error",
        plugins: [woff2Only()],
        build: {
          outDir: dir,
          emptyOutDir: false,
          copyPublicDir: false,
          modulePreload: false,
          target: "es2023",
          assetsInlineLimit: () => true,
          rolldownOptions: {
            input: resolve(root, "src/components/standalone.ts"),
            output: { entryFileNames: "standalone.js", codeSplitting: false },
          },
        },
      });
      writeFileSync(join(dir, "notebook.schema.json"), `${JSON.stringify(notebookJsonSchema(), null, 2)}\n`);
      const files = filesIn(dir).map((file) => relative(dir, file).replaceAll(sep, "/").replace("index.html", "./"));
      const constants = `const VERSION = "${fingerprint(dir)}";\nconst FILES = ${JSON.stringify(files)};\n`;
      const script = readFileSync(resolve(root, "src/components/service-worker.js"), "utf8");
      writeFileSync(join(dir, "service-worker.js"), constants + script);
    },
  };
}
