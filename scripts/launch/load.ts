import { compile } from "./code-cache.ts";

const { createRequire } = process.getBuiltinModule("node:module");
const { dirname, join } = process.getBuiltinModule("node:path");

/** Runs a bundle, and the bundles beside it that it requires, from their code caches. Node 20 has no such cache of its own. */
export function load(entry: string): void {
  const folder = dirname(entry);
  const requirePackage = createRequire(entry);
  const modules = new Map<string, { exports: object }>();
  const requireBundle = (path: string) => {
    let loaded = modules.get(path);
    if (!loaded) {
      loaded = { exports: {} };
      modules.set(path, loaded);
      compile(path).script.runInThisContext()(loaded.exports, requireAny, loaded, path, folder);
    }
    return loaded.exports;
  };
  const requireAny = (name: string) =>
    name.startsWith("./") ? requireBundle(join(folder, name)) : requirePackage(name);
  requireBundle(entry);
}
