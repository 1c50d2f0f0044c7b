// Builds the static app (dist/app), the library's types (dist/types), and the command and library (dist/node).
import { execSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";
import { bundleForNode, ROOT } from "./bundle.ts";

rmSync(join(ROOT, "dist"), { recursive: true, force: true });
await build({ root: ROOT, logLevel: "warn", build: { license: { fileName: "licenses.md" } } });
execSync("tsc --project scripts/tsconfig.types.json", { cwd: ROOT, stdio: "inherit" });
await bundleForNode(join(ROOT, "dist/node"));
