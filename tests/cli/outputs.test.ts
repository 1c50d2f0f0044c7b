import { existsSync, linkSync, mkdirSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BIRTH } from "../workers/support.ts";
import { contentOf, file, folder, petribook, start } from "./support.ts";

const birth = file("birth.andl", BIRTH);
const at = (name) => join(folder, name);

test.concurrent.each([
  ["log", "--end 2e5"],
  ["out", "--end 1 --intervals 1000000"],
])("Ctrl+C while the %s file is being written leaves both old files", async (name, options) => {
  mkdirSync(at(name));
  const [out, log] = [file(`${name}/out.csv`, "old"), file(`${name}/log.csv`, "old")];
  const { child, ended } = start(`run ${birth} ${options} -o ${out} --firings ${log}`);
  const written = () => {
    const draft = readdirSync(at(name)).find((entry) => entry.startsWith(`.${name}`));
    return draft ? statSync(at(`${name}/${draft}`)).size : 0;
  };
  await expect.poll(written, { timeout: 30_000, interval: 2 }).toBeGreaterThan(0);
  child.kill("SIGINT");
  expect(await ended).toMatchObject({ signal: "SIGINT", stderr: expect.not.stringContaining("error") });
  expect([readdirSync(at(name)), contentOf(out), contentOf(log)]).toEqual([["log.csv", "out.csv"], "old", "old"]);
});

file("old.csv", "old");
symlinkSync("old.csv", at("soft.csv"));
linkSync(at("old.csv"), at("hard.csv"));
symlinkSync("new.csv", at("dangling.csv"));
symlinkSync(".", at("here"));

test.concurrent.each([
  ["run", "new.csv", "new.csv"],
  ["run", "new.csv", "./here/new.csv"],
  ["run", "dangling.csv", "new.csv"],
  ["run", "old.csv", "soft.csv"],
  ["sweep --vary k=1,2", "hard.csv", "old.csv"],
])("%s refuses -o %s with --firings %s before any work", async (command, out, log) => {
  const { code, stderr } = await petribook(`${command} ${birth} --runs 1e9 -o ${out} --firings ${log}`);
  expect([code, stderr]).toEqual([2, `error: ${out} and ${log} are the same file: give each output its own\n`]);
  expect([contentOf("old.csv"), existsSync(at("new.csv"))]).toEqual(["old", false]);
});

test.concurrent("two files are both written, and a device may take both outputs", async () => {
  expect((await petribook(`run ${birth} --end 1 -o a.csv --firings b.csv`)).code).toBe(0);
  expect([contentOf("a.csv").slice(0, 5), contentOf("b.csv").slice(0, 4)]).toEqual(["time,", "run,"]);
  expect((await petribook(`run ${birth} --end 1 -o /dev/null --firings /dev/null`)).code).toBe(0);
});
