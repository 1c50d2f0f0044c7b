import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { checkNet } from "../../src/engine/compile/check.ts";
import { flatten } from "../../src/engine/compile/flatten.ts";
import { sizeOf } from "../../src/engine/net/flat.ts";
import type { Net } from "../../src/engine/net/net.ts";
import type { Values } from "../../src/engine/net/values.ts";
import { InputError } from "../../src/engine/problem.ts";
import { readModel } from "../../src/formats/read.ts";
import { spellOut } from "../../tests/colour/support.ts";
import { assertClose, type Curves, curves } from "../../tests/sbml/curves.ts";
import type { Case } from "../case.ts";

const SIZES = new Map([
  ["candl/occ-opinion-network-30.candl", { places: 120, transitions: 2115, arcs: 7860 }],
  ["snoopy/multilevel-repressilator.colspn", { places: 9, transitions: 12, arcs: 30 }],
]);

/** A file may be too large to unfold, if the refusal says so. */
function opens(net: Net): string | undefined {
  assert.deepEqual(
    checkNet(net).filter(({ severity }) => severity === "error"),
    [],
  );
  try {
    assert(sizeOf(flatten(net)).arcs > 0);
    return undefined;
  } catch (error) {
    if (error instanceof InputError && /^transition \w+: .* past the limit/.test(error.message))
      return "too large to unfold";
    throw error;
  }
}

/** Markings, arcs and rates, without the names of the transitions. */
function structureOf(net: Net) {
  const { marking, instances } = spellOut(net);
  return {
    marking,
    transitions: Object.values(instances)
      .map((instance) => JSON.stringify(instance))
      .sort(),
  };
}

/** The net must follow a trace that Snoopy wrote, up to time `end`. */
function follows(net: Net, values: Values, csv: string, end: number, tolerance: number): void {
  const [header, ...lines] = csv
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const rows = lines.map((line) => line.map(Number)).filter(([time]) => time <= end);
  // The published Delta-Notch trace calls the place NI by an earlier name.
  const names = header.slice(1).map((name) => name.replace(/^NA_/, "NI_"));
  const expected: Curves = new Map(names.map((name, k) => [name, rows.map((row) => row[k + 1])]));
  assertClose(curves(net, names, { end, intervals: rows.length - 1 }, values), expected, () => tolerance);
}

export function* cases(data: string): Iterable<Case> {
  const text = (path: string) => readFileSync(join(data, "models", path), "utf8");
  const model = (path: string) => readModel(readFileSync(join(data, "models", path)), path).net;
  for (const folder of ["candl", "snoopy"]) {
    for (const file of readdirSync(join(data, "models", folder))) {
      if (!/\.(candl|col\w+)$/.test(file) || file.startsWith("INVALID-")) continue;
      yield { name: file, group: "opens", check: () => opens(model(`${folder}/${file}`)) };
    }
  }
  const known = (name: string, check: () => void): Case => ({ name, group: "known results", check });
  for (const [path, size] of SIZES) yield known(path, () => assert.deepEqual(sizeOf(flatten(model(path))), size));
  yield known("epidemic unfolds as Spike unfolds it", () => {
    const theirs = structureOf(model("andl/spike-epidemic-connections-unfolded.andl"));
    assert.deepEqual(structureOf(model("candl/spike-epidemic-connections.candl")), theirs);
  });
  yield known("diffusion follows Snoopy's trace", () => {
    const values = { overrides: [{ name: "D", value: 15 }], rates: [{ transition: "t", rate: "MassAction(0.1)" }] };
    follows(
      model("snoopy/multilevel-diffusion-2d.colcpn"),
      values,
      text("traces/multilevel-diffusion-2d-D15.csv"),
      100,
      1e-4,
    );
  });
  yield known("Delta-Notch follows Snoopy's trace", () => {
    const values = { overrides: [{ name: "c1", value: 0 }] };
    follows(
      model("snoopy/multilevel-delta-notch-pattern.colcpn"),
      values,
      text("traces/multilevel-delta-notch-pattern.csv"),
      162,
      1e-4,
    );
  });
}
