// The entry of the app inside one HTML file, which can load nothing.
import EngineWorker from "../workers/web-worker.ts?worker&inline";
import { startApp } from "./app/app.ts";
import rules from "./styles/page.css?inline";

const contentOf = (id: string) => document.getElementById(id)?.textContent ?? "";

document.head.append(Object.assign(document.createElement("style"), { textContent: rules }));
startApp({
  spawnWorker: () => new EngineWorker(),
  standaloneScript: async () => contentOf("app"),
  embedded: contentOf("notebook"),
});
