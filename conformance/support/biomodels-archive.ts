import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { basename, join } from "node:path";
import { CACHE, digest } from "../../peers/environment.ts";

/** All the curated models, unpacked beside the peers' curves. */
export function curatedModels(data: string): { name: string; path: string }[] {
  const archive = join(data, "biomodels.tar.xz");
  const folder = join(CACHE, `biomodels-${digest(readFileSync(archive))}`);
  if (!existsSync(folder)) {
    mkdirSync(CACHE, { recursive: true });
    const draft = mkdtempSync(`${folder}.`);
    execFileSync("tar", ["-xf", archive, "-C", draft, "--strip-components=1"]);
    renameSync(draft, folder);
  }
  return readdirSync(folder)
    .sort()
    .map((file) => ({ name: basename(file, ".xml"), path: join(folder, file) }));
}
