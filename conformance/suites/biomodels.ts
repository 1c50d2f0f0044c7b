import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { checkNet } from "../../src/engine/compile/check.ts";
import { readModel } from "../../src/formats/read.ts";
import { assertClose, curves } from "../../tests/sbml/curves.ts";
import type { Case } from "../case.ts";
import { bioModels } from "../support/sbml-cases.ts";

/** Two unrelated stiff integrators must agree to this fraction of each curve's peak. */
const AGREEMENT = 1e-4;

function check(path: string): void {
  const { net } = readModel(readFileSync(path));
  assert.deepEqual(checkNet(net), []);
  const [ark, bdf] = (["ark", "bdf"] as const).map((solver) => curves(net, net.defaultColumns ?? [], { solver }));
  const largest = Math.min(1, Math.max(...[...bdf.values()].map((curve) => Math.max(...curve))));
  assertClose(ark, bdf, (_, peak) => 1e-12 * largest + AGREEMENT * peak);
}

export function cases(data: string): Case[] {
  return bioModels(data).map(({ name, path }) => ({ name, check: () => check(path) }));
}
