// Installs the dependencies if any is missing, so that `npm start`, `npm run dev` and `npm test` work on a fresh clone.
// It is plain JavaScript because nothing is installed yet. With --build it also builds, if the sources have changed.
import { execSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const SOURCES = [
  "src",
  "notebooks",
  "public",
  "scripts",
  "index.html",
  "docs/notebook.schema.json",
  "vite.config.ts",
  "package-lock.json",
];
/** The build writes this last. */
const BUILT = "dist/node/main.js";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const run = (command) => execSync(command, { stdio: "inherit" });

function isInstalled() {
  const { packages } = readJson("package-lock.json");
  return Object.keys({ ...packages[""].dependencies, ...packages[""].devDependencies }).every((name) => {
    const manifest = `node_modules/${name}/package.json`;
    return existsSync(manifest) && readJson(manifest).version === packages[`node_modules/${name}`].version;
  });
}

function lastChange(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  const inside = stats?.isDirectory() ? readdirSync(path).map((name) => lastChange(`${path}/${name}`)) : [];
  return Math.max(stats?.mtimeMs ?? 0, ...inside);
}

try {
  if (!isInstalled()) run("npm ci --include=dev --ignore-scripts --no-audit --no-fund");
  if (process.argv.includes("--build") && Math.max(...SOURCES.map(lastChange)) > lastChange(BUILT))
    run("npm run build");
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
