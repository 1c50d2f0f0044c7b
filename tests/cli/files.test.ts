import { once } from "node:events";
import { chmodSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BIRTH, BRITTLE, DECAY } from "../workers/support.ts";
import { contentOf, eventually, file, folder, model, petribook, ROOT, start, table } from "./support.ts";

const [birth, decay, diffusion] = [file("birth.andl", BIRTH), file("decay.andl", DECAY), model("diffusion.candl")];

test.concurrent("check counts after unfolding", async () => {
  const { stdout, code } = await petribook(`check ${diffusion} --set D=3 --json`);
  expect([code, JSON.parse(stdout)]).toEqual([0, { places: 9, transitions: 24, arcs: 48, problems: [] }]);
  expect((await petribook(`check ${decay}`)).stdout).toBe("1 place, 1 transition and 1 arc; no problems\n");
});

test.concurrent.each([
  ["name.andl", DECAY.replace("k*x", "k*y"), 1],
  ["syntax.andl", DECAY.replace("[x - 1]", "[x - 1"), null],
])("check places the problem of %s", async (name, text, places) => {
  const { stdout, code } = await petribook(`check ${file(name, text)} --json`);
  expect([code, JSON.parse(stdout)]).toMatchObject([1, { places, problems: [{ severity: "error", line: 9 }] }]);
});

test.concurrent.each(["a.andl", "a.hpn", "a.xml", "a.petribook.json"])(
  "converting to %s keeps the curve and --set",
  async (name) => {
    await table(`convert ${decay} ${name} --set d=2 --value-set all=Fast`);
    const { rows } = await table(`run ${name} --end 1 --columns x`);
    expect(rows.at(-1)[1]).toBeCloseTo(6 * Math.exp(-2), 3);
  },
);

test.concurrent("convert unfolds, changes the class, draws, and refuses an unknown format", async () => {
  const { stdout } = await petribook(`convert ${diffusion} - --to andl --set D=2 --unfold --class spn`);
  expect(stdout).toMatch(/^spn.*p_2_2 = 10000/ms);
  await table(`convert ${decay} net.svg`);
  expect(contentOf("net.svg")).toContain(">decay<");
  expect(await petribook(`convert ${decay} net.doc`)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("sbml"),
  });
});

const lessonText = readFileSync(join(ROOT, "notebooks/t7-extinction.petribook.json"), "utf8");
const [lesson, { cells }] = [file("lesson.petribook.json", lessonText), JSON.parse(lessonText)];
const cellsIn = (name) => JSON.parse(contentOf(name)).cells;

test.concurrent("a notebook converts to a notebook with every cell", async () => {
  expect(await petribook(`convert ${lesson} copy.petribook.json`)).toMatchObject({ code: 0, stderr: "" });
  expect(cellsIn("copy.petribook.json")).toEqual(cells);
});

test.concurrent("--set and --class change the cells that they concern, and no others", async () => {
  const { stderr } = await petribook(`convert ${lesson} changed.petribook.json --set gen=3 --class spn`);
  const changed = cellsIn("changed.petribook.json");
  const others = (all) => all.filter(({ kind }) => !["model", "values", "solver"].includes(kind));
  expect([changed.length, others(changed)]).toEqual([cells.length, others(cells)]);
  expect(changed.find(({ kind }) => kind === "model").net.places.map(({ kind }) => kind)).not.toContain("continuous");
  expect(stderr).toContain("change too");
  const { rows } = await table("run changed.petribook.json --end 1e-9 --intervals 1 --runs 1 --columns gen");
  expect(rows[0]).toEqual([0, 3]);
});

test.concurrent("a notebook converts to a model, and the cells left behind are named", async () => {
  const { stderr } = await petribook(`convert ${lesson} lesson.andl`);
  const left = cells.filter(({ kind }) => kind !== "model" && kind !== "values");
  expect(stderr).toContain(`left behind: ${left.map(({ name, kind }) => `${name} (${kind})`).join(", ")}.`);
});

test.concurrent("check sees a faulty override", async () => {
  expect(await petribook(`check ${birth} --set A=1.5`)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("place A"),
  });
});

test.concurrent("a model can come through a pipe", async () => {
  const { child, ended } = start("check -");
  child.stdin.end(DECAY);
  expect((await ended).stdout).toMatch(/^1 place/);
});

test.concurrent("a failed run leaves the old output", async () => {
  expect((await petribook(`run ${file("brittle.andl", BRITTLE)} -o ${file("old.csv", "old")}`)).code).toBe(1);
  expect(contentOf("old.csv")).toBe("old");
});

test.concurrent("an output keeps its link and its permissions", async () => {
  const target = join(folder, file("target.csv", "old"));
  chmodSync(target, 0o600);
  symlinkSync(target, join(folder, "link.csv"));
  await table(`run ${decay} -o link.csv`);
  expect(contentOf("target.csv")).toMatch(/^time,x\n/);
  expect([lstatSync(join(folder, "link.csv")).isSymbolicLink(), statSync(target).mode & 0o777]).toEqual([true, 0o600]);
});

test.concurrent("Ctrl+C leaves the old files and no others", async () => {
  mkdirSync(join(folder, "stopped"));
  const listing = () => readdirSync(join(folder, "stopped"));
  const { child, ended } = start(
    `run ${birth} --runs 1e9 -o stopped/out.csv --firings ${file("stopped/log.csv", "old")}`,
  );
  await eventually(listing).toHaveLength(2);
  child.kill("SIGINT");
  expect(await ended).toMatchObject({ signal: "SIGINT", stderr: "" });
  expect([listing(), contentOf("stopped/log.csv")]).toEqual([["log.csv"], "old"]);
});

test.concurrent("a closed pipe ends the command quietly", async () => {
  const { child, ended } = start(`run ${decay} --intervals 300000`);
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await ended).toMatchObject({ code: 0, stderr: "" });
});
