import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The lists of pinned packages: the simulators, PEtab's linter, the tools that fit, Antimony, and those for archives. */
type Requirements =
  | "requirements.txt"
  | "petab-requirements.txt"
  | "fit-requirements.txt"
  | "antimony-requirements.txt"
  | "combine-requirements.txt";

export const peerFile = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

/** Outside the checkout, so that every clone shares it. It may be deleted at any time. */
export const CACHE =
  process.env.PETRIBOOK_PEERS ?? join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "petribook-peers");

export function digest(...parts: (string | Uint8Array)[]): string {
  return parts
    .reduce((hash, part) => hash.update(part).update("\0"), createHash("sha256"))
    .digest("hex")
    .slice(0, 16);
}

/** Names the pinned versions, so that neither an environment nor a result outlives them. */
export const pinsOf = (requirements: Requirements): string => digest(readFileSync(peerFile(requirements)));
export const PINS = pinsOf("requirements.txt");

/** The Python that has the peers. The first call on a machine installs them. */
export function peerPython(requirements: Requirements = "requirements.txt"): string {
  if (process.env.PETRIBOOK_PEERS_PYTHON) return process.env.PETRIBOOK_PEERS_PYTHON;
  const folder = join(CACHE, `venv-${pinsOf(requirements)}`);
  const python = join(folder, "bin", "python");
  const complete = join(folder, "complete");
  if (existsSync(complete) && existsSync(python)) return python;

  console.error(`Installing the peers in ${folder}`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(CACHE, { recursive: true });
  const run = (program: string, ...args: string[]) => execFileSync(program, args, { stdio: ["ignore", 2, 2] });
  try {
    run("python3", "-m", "venv", folder);
    // Without --no-deps, a package that the list forgot would come in unpinned.
    run(
      python,
      "-m",
      "pip",
      "install",
      "--quiet",
      "--disable-pip-version-check",
      "--no-deps",
      "-r",
      peerFile(requirements),
    );
  } catch (cause) {
    throw new Error("Cannot install the peers. They need python3, 3.11 or later, with its venv module", { cause });
  }
  writeFileSync(complete, "");
  return python;
}
