import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { file, installed, launch, model, table } from "./support.ts";

const bundle = join(installed, "node");
const caches = readdirSync(bundle).filter((name) => name.endsWith(".cache"));
const change = (name, edit) => writeFileSync(join(bundle, name), edit(readFileSync(join(bundle, name))));

async function expectRightLevel() {
  const { rows } = await table(`run ${model("water-tank.andl")} --columns Water_tank`);
  expect(rows[20][1]).toBeCloseTo(2, 6);
}

test("V8 accepts the stored code of every bundle that a run loads", async () => {
  const spy = file(
    "spy.cjs",
    `const vm = require("node:vm");
    vm.Script = class extends vm.Script {
      constructor(...given) { super(...given); console.error(this.cachedDataRejected); }
    };`,
  );
  const args = ["--require", `./${spy}`, join(bundle, "main.js"), "run", model("water-tank.andl"), "--seed", "1"];
  expect((await launch(process.execPath, args).ended).stderr).toMatch(/^(false\n)+$/);
});

test("a cache of other code of the same length is not run", async () => {
  change("command.cjs", (source) => String(source).replace("Simulate, sweep", "SIMULATE, sweep"));
  expect((await launch(process.execPath, [join(bundle, "main.js"), "--help"]).ended).stdout).toContain("SIMULATE");
});

test("a damaged, empty or absent cache only costs time", async () => {
  for (const name of caches) change(name, (bytes) => bytes.fill(0xff, bytes.length >> 3, bytes.length >> 1));
  await expectRightLevel();
  for (const name of caches) change(name, () => "");
  await expectRightLevel();
  for (const name of caches) rmSync(join(bundle, name));
  await expectRightLevel();
});
