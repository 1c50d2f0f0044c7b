import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, inject } from "vitest";

export const ROOT = process.cwd();

/** Each test file has its own copy of the package. */
export const installed = mkdtempSync(join(inject("scratch"), "package-"));
cpSync(join(inject("scratch"), "bundle"), join(installed, "node"), { recursive: true });
writeFileSync(
  join(installed, "package.json"),
  '{ "name": "petribook", "type": "module", "exports": "./node/index.js" }',
);

/** Where the command runs. */
export const folder = join(installed, "work");
mkdirSync(folder);

const children = [];
afterAll(() => {
  for (const child of children) child.kill("SIGKILL");
});

export function file(name, content) {
  writeFileSync(join(folder, name), content);
  return name;
}

export const contentOf = (name, encoding = "utf8") => readFileSync(join(folder, name), encoding);
export const model = (name) => file(name, readFileSync(join(ROOT, "tests/models", name)));

/** Starts a process. `output` fills as it goes, and `ended` gives it with the exit code or signal. */
export function launch(command, args) {
  const child = spawn(command, args, { cwd: folder });
  children.push(child);
  const output = { stdout: "", stderr: "" };
  for (const name in output) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  return { child, output, ended: once(child, "close").then(([code, signal]) => ({ ...output, code, signal })) };
}

/** A string is split at its spaces. */
export const start = (args) =>
  launch(process.execPath, [join(installed, "node/main.js"), ...(Array.isArray(args) ? args : args.split(" "))]);

export const petribook = (args) => start(args).ended;

export const eventually = (look) => expect.poll(look, { timeout: 20_000 });

/** The header and the rows of numbers that a successful command prints. */
export async function table(args) {
  const { stdout, stderr, code } = await petribook(args);
  expect(code, stderr).toBe(0);
  const [header, ...rows] = stdout.trimEnd().split("\n");
  return { header, rows: rows.map((row) => row.split(",").map(Number)) };
}
