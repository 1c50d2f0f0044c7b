import { resolve } from "node:path";
import { Peer } from "../peers/peer.ts";
import { assertExpected, gridOf, type SuiteFile, suiteFiles } from "./support/sbml-cases.ts";

const SECONDS = 20;
const OUTCOMES = ["right", "wrong", "refused or stopped"] as const;

async function outcomeOf(peer: Peer, file: SuiteFile): Promise<number> {
  const { end, intervals } = gridOf(file);
  const answer = await peer.simulate(file.path, { end, intervals, seconds: SECONDS });
  if ("failure" in answer) return 2;
  try {
    assertExpected(file, (id) => [...(answer.curves.get(id) ?? [])]);
    return 0;
  } catch {
    return 1;
  }
}

const [data, pattern = ""] = process.argv.slice(2);
if (!data) throw new Error("Usage: npx tsx conformance/score-peers.ts DATA [PATTERN]");
const files = suiteFiles(resolve(data)).filter(({ name }) => name.startsWith("semantic") && RegExp(pattern).test(name));

/** Prints the peers' scores on the semantic cases. Of the levels in which a case comes, the peer's best counts. */
for (const name of ["roadrunner", "copasi"] as const) {
  const peer = new Peer(name, "suite");
  const best = new Map<string, number>();
  for (const file of files.toReversed()) {
    const known = best.get(file.id) ?? OUTCOMES.length;
    if (known > 0) best.set(file.id, Math.min(known, await outcomeOf(peer, file)));
  }
  peer.close();
  for (const [index, outcome] of OUTCOMES.entries()) {
    const ids = [...best.keys()].filter((id) => best.get(id) === index).sort();
    console.log(`${name}, ${outcome}: ${ids.length} of ${best.size}${index > 0 ? ` (${ids.join(" ")})` : ""}`);
  }
}
