import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { csvParseRows } from "d3-dsv";
import { peerFile, peerPython } from "../../peers/environment.ts";
import { cellsOf, type Notebook } from "../../src/cells/notebook.ts";
import { readNotebook } from "../../src/cells/read.ts";
import { writeNotebook } from "../../src/cells/write.ts";
import { read, runAll, write } from "../../src/index.ts";
import { sourceOf } from "../../src/library/source.ts";
import type { Case } from "../case.ts";
import { AUTHORED, study } from "../support/experiments.ts";

interface Table {
  readonly labels: readonly string[];
  readonly columns: readonly (readonly number[])[];
}
type Answer = { readonly tables: Record<string, Table>; readonly errors?: string[]; readonly failure?: string };

/** Of each curve's peak. The stored results were worked out with looser tolerances, one of them by Euler's method. */
const TOLERANCE = 2e-3;
/** Its stored results take each amount for a concentration, so that in 1e-16 litres nothing reacts. */
const MISCOMPUTED = /^Edelstein/;

const EXAMPLES = ["t7", "water-tank", "drug-washout"];

const folder = mkdtempSync(join(tmpdir(), "petribook-combine-"));
export const close = () => rmSync(folder, { recursive: true, force: true });

function ask(task: "stored" | "run" | "authored", paths: readonly string[]): (path: string) => Answer {
  let answers: Record<string, Answer> | undefined;
  return (path) => {
    const result = join(folder, `${task}.json`);
    const options = { stdio: "pipe", env: { ...process.env, MPLBACKEND: "Agg" }, maxBuffer: 2 ** 28 } as const;
    if (!answers)
      execFileSync(
        peerPython("combine-requirements.txt"),
        [peerFile("combine_archives.py"), task, result, ...paths],
        options,
      );
    answers ??= JSON.parse(readFileSync(result, "utf8")) as Record<string, Answer>;
    assert.equal(answers[path].failure, undefined);
    return answers[path];
  };
}

function tableIn(csv: string | undefined): Table {
  assert(csv, "a file is not written");
  const [labels, ...rows] = csvParseRows(csv);
  return { labels, columns: labels.map((_, i) => rows.map((row) => Number(row[i]))) };
}

function missOf(ours: readonly number[], theirs: readonly number[]): number {
  const peak = theirs.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const distance = theirs.reduce((most, value, row) => Math.max(most, Math.abs(value - ours[row])), 0);
  return ours.length === theirs.length ? distance && distance / peak : Infinity;
}

function assertAlike(id: string, ours: Table, theirs: Table): void {
  for (const [i, label] of theirs.labels.entries()) {
    const miss = missOf(ours.columns[ours.labels.indexOf(label)] ?? [], theirs.columns[i]);
    assert(miss <= TOLERANCE, `${id}: ${label} is off by ${miss} of its peak`);
  }
}

async function filesOf(content: Uint8Array | string, seed = 1): Promise<Record<string, string>> {
  const { files, problems } = await runAll(content, { seed, threads: 1 });
  assert.deepEqual(
    problems.filter(({ severity }) => severity === "error"),
    [],
  );
  return files;
}

const meanOf = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** A stored run with chance is one sample. Its mean over time must lie among those of our runs, give or take their range. */
function assertAmong(id: string, runs: readonly Table[], theirs: Table): void {
  for (const [i, column] of theirs.columns.entries()) {
    const means = runs.map(({ columns }) => meanOf(columns[i]));
    const [low, high, own] = [Math.min(...means), Math.max(...means), meanOf(column)];
    assert.equal(runs[0].columns[i][0], column[0]);
    assert(
      Math.abs(own - (low + high) / 2) <= 1.5 * (high - low) + 1e-9 * own,
      `${id}: ${theirs.labels[i]} has the mean ${own}, and ours ${means}`,
    );
  }
}

async function checkStored(path: string, { tables }: Answer): Promise<string | undefined> {
  const bytes = readFileSync(path);
  const runs = [await filesOf(bytes), await filesOf(bytes, 2)];
  const isRandom = (id: string) => runs[0][`${id}.csv`] !== runs[1][`${id}.csv`];
  const hasChance = Object.keys(tables).some(isRandom);
  while (hasChance && runs.length < 6) runs.push(await filesOf(bytes, runs.length + 1));
  for (const [id, theirs] of Object.entries(tables)) {
    const own = runs.map((files) => tableIn(files[`${id}.csv`]));
    // A plot is stored under the ids of its data generators, in another order.
    if (!id.startsWith("report")) {
      for (const column of isRandom(id) ? [] : theirs.columns)
        assert(
          own[0].columns.some((ours) => missOf(ours, column) <= TOLERANCE),
          `${id} lacks a curve`,
        );
      continue;
    }
    assert.deepEqual(own[0].labels, theirs.labels);
    if (isRandom(id)) assertAmong(id, own, theirs);
    else assertAlike(id, own[0], theirs);
  }
  return hasChance ? "with chance" : undefined;
}

async function checkAgainst(
  content: Uint8Array | string,
  { tables, errors }: Answer,
  isCompared = (_: string) => true,
) {
  assert.deepEqual(errors, []);
  const files = await filesOf(content);
  const compared = Object.entries(tables).filter(([id]) => isCompared(id));
  for (const [id, theirs] of compared) assertAlike(id, tableIn(files[`${id}.csv`]), theirs);
  return compared.length === 0 ? "valid, with nothing to compare" : undefined;
}

/** Its simulations as ODEs. No row falls on an event, where round-off would decide which side it shows. */
function forComparing(notebook: Notebook): Notebook {
  const cells = notebook.cells.filter(({ kind }) => ["model", "values", "solver", "simulation", "data"].includes(kind));
  const exact = cells.map((cell) =>
    cell.kind === "solver"
      ? {
          ...cell,
          settings: {
            ...cell.settings,
            algorithm: "continuous" as const,
            rtol: 1e-9,
            runs: 1,
            intervals: 97,
            end: 0.99 * (cell.settings.end ?? 100),
          },
        }
      : cell,
  );
  return { ...notebook, layout: [], cells: exact };
}

export async function cases(data: string): Promise<Case[]> {
  const archives = readdirSync(join(data, "combine")).map((name) => join(data, "combine", name));
  const miscomputed = archives.filter((path) => MISCOMPUTED.test(basename(path)));
  const authored = Object.entries(AUTHORED).map(([name, text]) => {
    const path = join(folder, `${name.replaceAll(" ", "_")}.txt`);
    writeFileSync(path, text);
    return { name, path };
  });
  const examples = new URL("../../notebooks/", import.meta.url);
  const notebooks: [string, Notebook][] = [
    ["a study", study()],
    ...EXAMPLES.map((name): [string, Notebook] => [
      name,
      forComparing(readNotebook(readFileSync(new URL(`${name}.petribook.json`, examples), "utf8"))),
    ]),
    ...archives
      .filter((path) => /^(Elowitz|Ciliberto|Edelstein)/.test(basename(path)))
      .map((path): [string, Notebook] => [basename(path), sourceOf(readFileSync(path)).notebook]),
  ];
  const written = notebooks.map(([name, notebook], index) => ({
    name,
    text: writeNotebook(notebook),
    path: join(folder, `own-${index}.omex`),
  }));
  for (const { text, path } of written) writeFileSync(path, (await write(read(text), "omex")).bytes);
  const stored = ask("stored", archives);
  const run = ask("run", [...miscomputed, ...written.map(({ path }) => path)]);
  const byTellurium = ask(
    "authored",
    authored.map(({ path }) => path),
  );
  return [
    ...archives.map((path) => ({
      group: "stored reports",
      name: basename(path),
      check: () =>
        miscomputed.includes(path)
          ? checkAgainst(readFileSync(path), run(path)).then(() => "by Tellurium instead")
          : checkStored(path, stored(path)),
    })),
    ...authored.map(({ name, path }) => ({
      group: "Tellurium's",
      name,
      check: () => {
        const answer = byTellurium(path);
        return checkAgainst(readFileSync(path.replace(/txt$/, "omex")), { ...answer, errors: [] });
      },
    })),
    ...written.map(({ name, text, path }) => ({
      group: "ours",
      name,
      check: () => {
        assert.equal(writeNotebook(sourceOf(readFileSync(path)).notebook), text);
        const sweeps = cellsOf(readNotebook(text), "sweep").map((cell) => `${cell.name}_report`);
        return checkAgainst(text, run(path), (id) => !sweeps.includes(id));
      },
    })),
  ];
}
