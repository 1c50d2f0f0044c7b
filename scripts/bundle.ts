import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { dependencies } from "../package.json";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Bundled CommonJS packages require Node's own modules. */
const REQUIRE =
  'import { createRequire as $createRequire } from "node:module"; const require = $createRequire(import.meta.url);';

/** The licences of the packages that these files come from. */
function licencesOf(inputs: string[]): string {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const read = (name: string) => readFileSync(join(ROOT, folder, name), "utf8");
    const { name, version, license } = JSON.parse(read("package.json"));
    const texts = readdirSync(join(ROOT, folder)).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return [`## ${name} ${version} (${license})`, ...texts.map(read)].join("\n\n");
  });
  return `# Bundled packages\n\n${notices.join("\n\n")}`;
}

/**
 * The command, the library and the thread that both start, side by side in one folder. Loading a few files is
 * what makes the command start quickly, so only the package's `dependencies`, all loaded on demand, stay outside.
 */
export async function bundleForNode(outdir: string): Promise<void> {
  rmSync(outdir, { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: { main: "src/cli/main.ts", index: "src/index.ts", "node-worker": "src/workers/node-worker.ts" },
    outdir,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    mainFields: ["module", "main"],
    target: "node20",
    external: Object.keys(dependencies),
    banner: { js: REQUIRE },
    metafile: true,
  });
  writeFileSync(join(outdir, "licenses.md"), licencesOf(Object.keys(metafile.inputs)));
}
