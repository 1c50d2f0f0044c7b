// Installs the package into empty folders, from `npm pack` and from a git URL of the last commit, and uses it there.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { ROOT } from "./bundle.ts";

const COMMAND = "node_modules/.bin/petribook";

const PROGRAM = `
import { readFileSync } from "node:fs";
import { read, simulate } from "petribook";
const result = await simulate(read(readFileSync("water-tank.andl")), { columns: ["Water_tank"] });
console.log(result.series[0].mean[20].toFixed(3));
`;

const TYPED_PROGRAM = `
import { type Result, read, simulate, sweep, write } from "petribook";
const model = read("");
export const result: Result = await simulate(model, { algorithm: "exact", set: { k: 1 } });
export const done: number = (await sweep(model, { vary: { k: [1, 2] } })).done;
export const text: string = (await write(model, "sbml")).text;
// @ts-expect-error: without real types this would pass.
await simulate(model, { algorithm: "guess" });
`;

const run = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 26 });

const CHECKS: Record<string, (folder: string) => unknown> = {
  run(folder) {
    const rows = run(folder, COMMAND, "run", "water-tank.andl", "--columns", "Water_tank").split("\n");
    assert.equal(rows[0], "time,Water_tank");
    assert.equal(Number(rows[21].split(",")[1]).toFixed(3), "2.000");
  },
  threads(folder) {
    const ensemble = (threads: string) =>
      run(folder, COMMAND, "run", "t7.andl", "--runs", "5000", "--seed", "1", "--threads", threads);
    assert.equal(ensemble("2"), ensemble("1"));
  },
  figure(folder) {
    run(folder, COMMAND, "run", "water-tank.andl", "-o", "plot.png");
    assert.equal(readFileSync(join(folder, "plot.png"), "latin1").slice(1, 4), "PNG");
  },
  async open(folder) {
    const args = ["open", "water-tank.andl", "--port", "0", "--no-browser"];
    const server = spawn(COMMAND, args, { cwd: folder, stdio: ["ignore", "pipe", "inherit"] });
    try {
      const [url] = await Promise.race([once(createInterface(server.stdout), "line"), once(server, "exit")]);
      const get = async (path: string) => (await fetch(new URL(path, url))).text();
      const script = /<script[^>]* src="([^"]+)"/.exec(await get(""))?.[1];
      assert.ok(script && (await fetch(new URL(script, url))).ok, "the app's script is served");
      assert.match(await get("opened/water-tank.andl"), /Water_tank/);
    } finally {
      server.kill();
    }
  },
  library(folder) {
    writeFileSync(join(folder, "use.mjs"), PROGRAM);
    assert.equal(run(folder, process.execPath, "use.mjs"), "2.000\n");
  },
  types(folder) {
    writeFileSync(join(folder, "use.mts"), TYPED_PROGRAM);
    run(folder, join(ROOT, "node_modules/.bin/tsc"), "--noEmit", "--strict", "--module", "nodenext", "use.mts");
  },
};

const scratch = mkdtempSync(join(tmpdir(), "petribook-install-"));
const SOURCES: Record<string, () => string> = {
  tarball() {
    run(ROOT, "npm", "pack", "--pack-destination", scratch);
    return join(scratch, readdirSync(scratch).find((name) => name.endsWith(".tgz")) ?? "");
  },
  git: () => `git+${pathToFileURL(ROOT).href}#${run(ROOT, "git", "rev-parse", "HEAD").trim()}`,
};

const tally = { passed: 0, failed: 0 };

async function attempt(name: string, check: () => unknown): Promise<boolean> {
  try {
    await check();
    tally.passed++;
    return true;
  } catch (error) {
    const { message, stdout = "" } = error as Error & { stdout?: string };
    console.log(`FAIL ${name}: ${message}\n${stdout}`);
    tally.failed++;
    return false;
  }
}

for (const [source, locate] of Object.entries(SOURCES)) {
  const folder = join(scratch, source);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  for (const model of ["water-tank.andl", "t7.andl"])
    copyFileSync(join(ROOT, "tests/models", model), join(folder, model));
  if (!(await attempt(`${source}: install`, () => run(folder, "npm", "install", "--no-audit", locate())))) continue;
  for (const [name, check] of Object.entries(CHECKS)) await attempt(`${source}: ${name}`, () => check(folder));
}
rmSync(scratch, { recursive: true });
console.log(`${tally.passed} passed, ${tally.failed} failed`);
process.exitCode = tally.failed > 0 ? 1 : 0;
