import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CACHE, digest, peerFile, peerPython, pinsOf } from "./environment.ts";

const REQUIREMENTS = "antimony-requirements.txt";
const SCRIPT = peerFile("antimony_translate.py");

/** What libAntimony makes of SBML, which is Antimony, or of Antimony, which is SBML. Answers are kept on disk. */
export function translated(input: string): { readonly text: string } | { readonly failure: string } {
  const folder = join(CACHE, `antimony-${digest(pinsOf(REQUIREMENTS), readFileSync(SCRIPT))}`);
  const kept = join(folder, `${digest(input)}.json`);
  if (!existsSync(kept)) {
    const draft = `${kept}.${process.pid}`;
    mkdirSync(folder, { recursive: true });
    writeFileSync(draft, execFileSync(peerPython(REQUIREMENTS), ["-B", SCRIPT], { input, maxBuffer: 2 ** 28 }));
    renameSync(draft, kept);
  }
  return JSON.parse(readFileSync(kept, "utf8"));
}
