import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { type Browser, type BrowserServer, chromium } from "playwright-core";
import { build, type Plugin, preview } from "vite";
import { firefox } from "./firefox.ts";

// The headless shell comes first, as it starts no browser interface for each profile.
const COMMANDS = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const APPLICATIONS = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

const DISABLED_FEATURES = [
  // Each profile would load these pages of the address bar, and a spare process, at a third of a test's cost.
  "WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess",
  // This list replaces Playwright's, so it repeats what keeps the browser predictable and off the network.
  "AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,PaintHolding,ThirdPartyStoragePartitioning",
  "HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,TcpPortRandomizationWin,LensOverlay,MediaRouter",
  "OptimizationHints,NetworkTimeServiceQuerying,AimEnabled,PreconnectToSearch",
];

const onPath = (commands: readonly string[]) =>
  commands.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((dir) => join(dir, name)));

function installedBrowser(): string | undefined {
  return [process.env.CHROME_PATH ?? "", ...onPath(COMMANDS), ...APPLICATIONS, chromium.executablePath()].find(
    existsSync,
  );
}

/** Chrome or Chromium. If there is none, it installs Debian's where it may, and otherwise Playwright's. */
function findBrowser(): string {
  if (!installedBrowser() && process.getuid?.() === 0 && existsSync("/usr/bin/apt-get")) {
    spawnSync("apt-get", ["update"], { stdio: "inherit" });
    spawnSync("apt-get", ["install", "-y", "--no-install-recommends", "chromium-headless-shell"], { stdio: "inherit" });
  }
  if (!installedBrowser()) {
    spawnSync(process.execPath, ["node_modules/playwright-core/cli.js", "install", "chromium"], { stdio: "inherit" });
  }
  const found = installedBrowser();
  if (!found)
    throw new Error("No browser could be found or installed. Install Chrome or Chromium, or set CHROME_PATH.");
  return found;
}

export function launchBrowser(): Promise<Browser> {
  return chromium.launch({ executablePath: findBrowser(), args: ["--disable-gpu"] });
}

/** This channel drives a stock Firefox, over WebDriver BiDi. */
export async function serveFirefox(downloadsPath: string): Promise<BrowserServer> {
  const executablePath = [process.env.FIREFOX_PATH ?? "", ...onPath(["firefox-esr", "firefox"])].find(existsSync);
  if (!executablePath) throw new Error("Firefox was not found. Install it, or set FIREFOX_PATH.");
  return (await firefox()).launchServer({ channel: "moz-firefox", executablePath, downloadsPath, host: "127.0.0.1" });
}

/** A browser that several processes connect to, on loopback. */
export function serveBrowser(): Promise<BrowserServer> {
  const args = ["--disable-gpu", `--disable-features=${DISABLED_FEATURES}`];
  return chromium.launchServer({ executablePath: findBrowser(), args, host: "127.0.0.1" });
}

/** Compressing the scripts anew for every fresh profile would cost more than loading them. */
const UNCOMPRESSED: Plugin = {
  name: "uncompressed",
  configurePreviewServer({ middlewares }) {
    middlewares.use((request, _, next) => {
      request.headers["accept-encoding"] = "identity";
      next();
    });
  },
};

/** Builds the app as it ships, and serves it on loopback from a sub-path, as a static host might. */
export async function serveApp(): Promise<{ url: string; folder: string; close: () => Promise<void> }> {
  const outDir = await mkdtemp(join(tmpdir(), "petribook-app-"));
  // Vitest sets NODE_ENV to "test", which would select the development builds of libraries.
  const environment = process.env.NODE_ENV;
  process.env.NODE_ENV = "production";
  await build({ logLevel: "error", build: { outDir, emptyOutDir: true } });
  const server = await preview({
    logLevel: "error",
    base: "/some/sub-path/",
    build: { outDir },
    plugins: [UNCOMPRESSED],
    preview: { host: "127.0.0.1", port: 0 },
  });
  process.env.NODE_ENV = environment ?? "";
  return {
    url: server.resolvedUrls?.local[0] ?? "",
    folder: outDir,
    close: () => server.close().then(() => rm(outDir, { recursive: true })),
  };
}
