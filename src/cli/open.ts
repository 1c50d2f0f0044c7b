import { existsSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import type { Command } from "commander";
import { NOTEBOOK_EXTENSION, writeNotebook } from "../cells/write.ts";
import { InputError } from "../engine/problem.ts";
import { whole } from "./support/arguments.ts";
import { tell, UsageError } from "./support/messages.ts";
import type { Opened } from "./support/server.ts";
import { type Source, withSource } from "./support/source.ts";

/** A browser keeps notebooks per address, so the port should be the same every time. */
const USUAL_PORT = 7387;
const SPARE_PORTS = 20;

/** The bundles are in dist/node, beside dist/app. */
const APP_FOLDER = fileURLToPath(
  new URL(import.meta.url.endsWith(".ts") ? "../../dist/app" : "../app", import.meta.url),
);

async function showInBrowser(url: string): Promise<void> {
  const { spawn } = await import("node:child_process");
  const launchers: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: ["open"],
    win32: ["rundll32", "url.dll,FileProtocolHandler"],
  };
  const [command, ...args] = launchers[process.platform] ?? ["xdg-open"];
  const apologise = () => tell("No browser could be started: open that address in one.");
  spawn(command, [...args, url], { stdio: "ignore", detached: true })
    .on("error", apologise)
    .on("exit", (code) => code && apologise())
    .unref();
}

/** Only one file is ever served, so what spans several goes as the notebook that was made of them. */
function servedAs({ path, notebook, parts }: Source): Opened {
  if (parts.length === 0) return { path };
  return { path: path + NOTEBOOK_EXTENSION, content: Buffer.from(writeNotebook(notebook)) };
}

async function open(path: string | undefined, flags: { port?: number; browser: boolean }): Promise<void> {
  if (path === "-") throw new UsageError("open needs a file, not standard input");
  const opened = path === undefined ? undefined : await withSource(path, servedAs);
  if (!existsSync(APP_FOLDER)) throw new InputError('The app is not built: run "npm run build"');
  const { serveApp } = await import("./support/server.ts");
  const ports = flags.port === undefined ? Array.from({ length: SPARE_PORTS }, (_, k) => USUAL_PORT + k) : [flags.port];
  const port = await serveApp(APP_FOLDER, opened, ports);
  if (flags.port === undefined && port !== USUAL_PORT) {
    tell(`warning: port ${USUAL_PORT} is in use. Notebooks that the browser keeps for it do not show on port ${port}.`);
  }
  const query = opened ? `?open=opened/${encodeURIComponent(basename(opened.path))}` : "";
  const url = `http://127.0.0.1:${port}/${query}`;
  console.log(url);
  if (process.stderr.isTTY) tell("Press Ctrl+C to stop.");
  if (flags.browser) await showInBrowser(url);
}

export function addOpenCommand(program: Command): void {
  program
    .command("open")
    .description("serve the app on this computer, print its address and open it")
    .argument("[file]", "a notebook or a model")
    .option("--port <n>", `0 takes any free port [${USUAL_PORT}]`, whole(0, 65535))
    .option("--no-browser", "only print the address")
    .action(open);
}
