import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { filesBeside } from "../../src/cli/support/folder.ts";
import type { Net } from "../../src/engine/net/net.ts";
import { readModel } from "../../src/formats/read.ts";
import { externalSources } from "../../src/formats/sbml/recognise.ts";
import { assertClose } from "../../tests/sbml/curves.ts";

/** One file of a case of the SBML Test Suite. A case may come in several levels and versions. */
export interface SuiteFile {
  readonly name: string;
  /** The case's number. */
  readonly id: string;
  readonly tier: string;
  readonly tags: readonly string[];
  readonly path: string;
  /** The files that it takes submodels from are there. */
  readonly isWhole: boolean;
  readonly setting: (key: string) => string;
  readonly list: (key: string) => string[];
  /** The expected results, by column. */
  readonly expected: () => Map<string, number[]>;
}

const lines = (path: string) => readFileSync(path, "utf8").trim().split(/\r?\n/);
const readValue = (text: string) => Number(text.replace(/inf/i, "Infinity"));

export function suiteFiles(data: string): SuiteFile[] {
  const root = join(data, "sbml-test-suite");
  return ["cases.tsv", "more-cases.tsv"]
    .flatMap((list) => lines(join(root, list)).slice(1))
    .flatMap((line) => {
      const [folder, tier, tags = ""] = line.split("\t");
      const [kind, id] = folder.split("/");
      const inFolder = (file: string) => join(root, folder, file);
      const settings = new Map(lines(inFolder(`${id}-settings.txt`)).map((row) => row.split(":") as [string, string]));
      const setting = (key: string) => settings.get(key)?.trim() ?? "";
      const list = (key: string) => setting(key).match(/[^\s,()]+/g) ?? [];
      const expected = () => {
        const [header, ...rows] = lines(inFolder(`${id}-results.csv`)).map((row) => row.split(","));
        return new Map(header.map((name, column) => [name.trim(), rows.map((row) => readValue(row[column]))]));
      };
      return readdirSync(join(root, folder))
        .filter((file) => /^\d+-sbml-l\dv\d\.xml$/.test(file))
        .map((file) => ({
          name: `${kind}/${file}`,
          id,
          tier,
          tags: tags.split(" "),
          path: inFolder(file),
          isWhole:
            !tags.includes("comp:") ||
            externalSources(readFileSync(inFolder(file), "utf8")).every((source) => existsSync(inFolder(source))),
          setting,
          list,
          expected,
        }));
    });
}

export function bioModels(data: string): { name: string; path: string }[] {
  const folder = join(data, "models", "biomodels");
  return readdirSync(folder).map((name) => ({ name, path: join(folder, name) }));
}

export function gridOf({ setting }: SuiteFile) {
  const start = Number(setting("start"));
  return { start, end: start + Number(setting("duration")), intervals: Number(setting("steps")) };
}

/** Our column for each variable that the case reports. */
export function columnsOf({ list }: SuiteFile): Map<string, string> {
  return new Map(list("variables").map((id) => [id, list("concentration").includes(id) ? `[${id}]` : id]));
}

/** Its external models are the files beside it. */
export const netIn = (path: string): Net => readModel(readFileSync(path), basename(path), filesBeside(path)).net;

/** By the suite's own tolerances. */
export function assertExpected(file: SuiteFile, curveOf: (id: string) => number[]): void {
  const [results, ids] = [file.expected(), file.list("variables")];
  const [absolute, relative] = [Number(file.setting("absolute")), Number(file.setting("relative"))];
  const by = (curve: typeof curveOf) => new Map(ids.map((id) => [id, curve(id)]));
  assertClose(
    by(curveOf),
    by((id) => results.get(id) ?? []),
    (value) => absolute + relative * Math.abs(value),
  );
}
