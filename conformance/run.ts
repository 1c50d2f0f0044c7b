import { existsSync, readdirSync } from "node:fs";
import { resolve } from "node:path";
import type { Case, Suite } from "./case.ts";

interface Tally {
  passed: number;
  failed: number;
  readonly remarks: Map<string, number>;
}

const SUITES = new URL("suites/", import.meta.url);

function usage(complaint: string, suites: readonly string[]): never {
  console.error(`${complaint}\nUsage: npm run conformance -- DATA [SUITE [PATTERN]]\nSuites: ${suites.join(", ")}`);
  process.exit(2);
}

/** A suite that cannot list its cases counts as one failure, so that the others still run. */
async function open(suite: string, data: string, pattern: RegExp): Promise<{ chosen: Case[] } & Pick<Suite, "close">> {
  try {
    const { cases, close }: Suite = await import(new URL(`${suite}.ts`, SUITES).href);
    const chosen = [...(await cases(data))].filter(({ group = "", name }) => pattern.test(`${group} ${name}`));
    return { chosen, close };
  } catch (error) {
    return { chosen: [{ name: "listing the cases", check: () => Promise.reject(error) }] };
  }
}

async function runSuite(suite: string, data: string, pattern: RegExp): Promise<Tally[]> {
  const tallies = new Map<string, Tally>();
  const { chosen, close } = await open(suite, data, pattern);
  for (const { name, group, check } of chosen) {
    const label = group ? `${suite} ${group}` : suite;
    const tally = tallies.get(label) ?? { passed: 0, failed: 0, remarks: new Map() };
    tallies.set(label, tally);
    try {
      const remark = await check();
      if (typeof remark === "string") tally.remarks.set(remark, (tally.remarks.get(remark) ?? 0) + 1);
      tally.passed++;
    } catch (error) {
      console.log(`FAIL ${label}: ${name}: ${error instanceof Error ? error.message : error}`);
      tally.failed++;
    }
  }
  await close?.();
  for (const [label, { passed, failed, remarks }] of tallies) {
    const remarked = [...remarks].map(([remark, count]) => `${count} ${remark}`).join(", ");
    console.log(`${label}: ${passed} of ${passed + failed}${remarked && ` (${remarked})`}`);
  }
  return [...tallies.values()];
}

const suites = readdirSync(SUITES)
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.slice(0, -".ts".length))
  .sort();
const [data, only, pattern = ""] = process.argv.slice(2);
if (!data || !existsSync(data)) usage(data ? `There is no folder ${data}.` : "Name the data folder.", suites);
if (only && !suites.includes(only)) usage(`There is no suite ${only}.`, suites);

const tallies: Tally[] = [];
for (const suite of only ? [only] : suites) tallies.push(...(await runSuite(suite, resolve(data), RegExp(pattern))));
const passed = tallies.reduce((sum, tally) => sum + tally.passed, 0);
const failed = tallies.reduce((sum, tally) => sum + tally.failed, 0);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
