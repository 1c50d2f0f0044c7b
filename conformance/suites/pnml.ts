import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { exploreStates } from "../../src/engine/analysis/reachability.ts";
import { checkNet } from "../../src/engine/compile/check.ts";
import { flatten } from "../../src/engine/compile/flatten.ts";
import { sizeOf } from "../../src/engine/net/flat.ts";
import type { Net } from "../../src/engine/net/net.ts";
import { writePnml } from "../../src/formats/pnml/write.ts";
import { readModel } from "../../src/formats/read.ts";
import { spellOut } from "../../tests/colour/support.ts";
import { comparable } from "../../tests/pnml/comparable.ts";
import type { Case } from "../case.ts";

const LIMIT = 100_000;

/** The table's 23 states is doubtful. A separate, naive interpreter of the file's terms also finds 153. */
function databaseCheck(net: Net): void {
  const { states, deadlocks } = exploreStates(net);
  assert.deepEqual({ states, deadlocks }, { states: 153, deadlocks: 0 });
}

function checkStates(net: Net, expected: number): string | undefined {
  const { complete, states } = exploreStates(net, {}, { limit: LIMIT });
  assert.deepEqual({ complete, states }, { complete: expected <= LIMIT, states: Math.min(expected, LIMIT) });
  return complete ? undefined : "past the limit";
}

function checkRoundTrip(net: Net): void {
  const back = readModel(writePnml(net).text).net;
  if (!net.colours) assert.deepEqual(comparable(back), comparable(net));
  else {
    assert.deepEqual(sizeOf(flatten(back)), sizeOf(flatten(net)));
    assert.deepEqual(spellOut(back).marking, spellOut(net).marking);
    const [a, b] = [net, back].map((one) => exploreStates(one, {}, { limit: 2000 }));
    assert.deepEqual([b.complete, b.states], [a.complete, a.states]);
  }
}

export function* cases(data: string): Iterable<Case> {
  const folder = join(data, "models/pnml");
  const table = readFileSync(join(folder, "mcc-col-unfolded-sizes.csv"), "utf8").split("\n");
  const counts = new Map(table.map((line) => [`mcc-col-${line.split(",")[0]}.pnml`, Number(line.split(",").at(-1))]));
  for (const name of readdirSync(folder).filter((file) => file.endsWith(".pnml"))) {
    const net = () => readModel(readFileSync(join(folder, name)), name).net;
    yield { name, group: "opens", check: () => assert.deepEqual(checkNet(net()), []) };
    yield { name, group: "round trip", check: () => checkRoundTrip(net()) };
    const expected = counts.get(name) ?? -1;
    if (name === "mcc-col-database.pnml") yield { name, group: "states", check: () => databaseCheck(net()) };
    else if (expected > 0) yield { name, group: "states", check: () => checkStates(net(), expected) };
  }
}
