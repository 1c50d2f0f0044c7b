// Nothing here imports from src, since an edit to any file that the configuration loads restarts the development server.
import { createHash } from "node:crypto";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { build, type Plugin, type ResolvedConfig, type Rolldown } from "vite";

const ENGINE_VERSION = "import.meta.env.ENGINE_VERSION";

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
function fingerprint(...folders: string[]): string {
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

/** Stored results are valid only for the code that computed them. */
const engineVersionIn = (root: string) =>
  JSON.stringify(fingerprint(...["engine", "workers", "cells"].map((layer) => join(root, "src", layer))));

/** A build holds the version. The development server outlives edits to the engine, so it works one out for each page. */
export function engineVersion(): Plugin {
  return {
    name: "engine-version",
    config: ({ root = "." }, { command }) => ({
      define: { [ENGINE_VERSION]: command === "build" ? engineVersionIn(root) : "globalThis.engineVersion" },
    }),
    transformIndexHtml: (_, { server }) =>
      server && [{ tag: "script", children: `globalThis.engineVersion = ${engineVersionIn(server.config.root)};` }],
  };
}

/** The app as one script, for HTML exports. */
async function standaloneScript({ root, resolve: { alias } }: ResolvedConfig): Promise<string> {
  const { output } = (await build({
    root,
    define: { [ENGINE_VERSION]: engineVersionIn(root), "import.meta.env.SHARED_PAGE": "true" },
    resolve: { alias },
    configFile: false,
    logLevel: "error",
    plugins: [woff2Only()],
    worker: { rolldownOptions: { output: { codeSplitting: false } } },
    build: {
      write: false,
      modulePreload: false,
      target: "es2023",
      assetsInlineLimit: () => true,
      rolldownOptions: { input: resolve(root, "src/components/standalone.ts"), output: { codeSplitting: false } },
    },
  })) as Rolldown.RolldownOutput;
  return output[0].code;
}

/** Adds the notebook's JSON Schema, the script for HTML exports, and the service worker that lists it all. */
export function companionFiles(): Plugin {
  return {
    name: "companion-files",
    configureServer({ config, middlewares }) {
      middlewares.use("/standalone.js", (_, response, fail) => {
        standaloneScript(config).then((code) => response.setHeader("Content-Type", "text/javascript").end(code), fail);
      });
    },
    async writeBundle({ dir = "" }) {
      const config = this.environment.getTopLevelConfig();
      writeFileSync(join(dir, "standalone.js"), await standaloneScript(config));
      copyFileSync(resolve(config.root, "docs/notebook.schema.json"), join(dir, "notebook.schema.json"));
      const files = filesIn(dir).map((file) => relative(dir, file).replaceAll(sep, "/").replace("index.html", "./"));
      const constants = `const VERSION = "${fingerprint(dir)}";\nconst FILES = ${JSON.stringify(files)};\n`;
      const script = readFileSync(resolve(config.root, "src/components/service-worker.js"), "utf8");
      writeFileSync(join(dir, "service-worker.js"), constants + script);
    },
  };
}
