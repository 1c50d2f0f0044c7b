import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readModel } from "../../src/formats/read.ts";
import { writerFor } from "../../src/formats/write.ts";
import { exportModel } from "../../src/views/export.ts";
import { AWKWARD, EVERY_COLOUR } from "../../tests/formats/samples.ts";
import type { Case } from "../case.ts";

const MODELS = [
  "snoopy/herajy-fig10-cellcycleExample.hpn",
  "snoopy/multilevel-delta-notch-pattern.colcpn",
  "snoopy/petricalc-testnet.spept",
  "candl/occ-opinion-network-30.candl",
  "biomodels/BIOMD0000000051-Chassagnole2002.xml",
];

async function compiles(source: string | Uint8Array, format: string): Promise<void> {
  const { text } = await exportModel(readModel(source), writerFor(format).writer);
  const cwd = mkdtempSync(join(tmpdir(), "petribook-latex-"));
  try {
    writeFileSync(join(cwd, "net.tex"), text);
    const flags = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"];
    const { error, status, stdout } = spawnSync("pdflatex", [...flags, "net.tex"], {
      cwd,
      encoding: "utf8",
      timeout: 120_000,
    });
    assert.ifError(error);
    assert.equal(status, 0, stdout.slice(-800));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

export function cases(data: string): Case[] {
  const sources = [
    { name: "awkward names", source: AWKWARD },
    { name: "every colour set", source: EVERY_COLOUR },
    ...MODELS.map((name) => ({ name, source: readFileSync(join(data, "models", name)) })),
  ];
  return ["latex", "odes-latex"].flatMap((group) =>
    sources.map(({ name, source }) => ({ name, group, check: () => compiles(source, group) })),
  );
}
