import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { spc, TANK } from "../exchange/spike-support.ts";
import { columnsIn, expectClose, sbml, sedml, zip } from "../exchange/support.ts";
import { longTest } from "../support/matrix.ts";
import { contentOf, file, folder, model, petribook } from "./support.ts";

longTest("an archive's reports and plots are written by their ids, with the options", async () => {
  const { code } = await petribook(
    `run ${file("a.omex", zip({ "m.xml": sbml(), "e.sedml": sedml() }))} --all -o a --set k=2 --threads 1`,
  );
  expect([code, readdirSync(join(folder, "a"))]).toEqual([0, ["plot.csv", "report.csv"]]);
  expectClose(columnsIn(contentOf("a/report.csv")).A, [3, 3 * Math.exp(-2), 3 * Math.exp(-4)]);
});

longTest("a configuration writes nothing outside the folder, not even through a link, nor over its model", async () => {
  file("tank.andl", TANK);
  for (const name of ["b", "elsewhere"]) mkdirSync(join(folder, name));
  symlinkSync(join(folder, "elsewhere"), join(folder, "b/data"));
  const { code, stderr } = await petribook(
    `run ${file("b.spc", spc({ file: '[["data/x.csv", "../y.csv"]]' }))} --all -o b`,
  );
  expect([code, stderr]).toEqual([1, expect.stringContaining("It is a link")]);
  expect(["elsewhere/x.csv", "y.csv", "b/y.csv"].map((path) => existsSync(join(folder, path)))).toEqual([
    false,
    false,
    true,
  ]);
  expect((await petribook(`run ${file("c.spc", spc({ file: '"tank.andl"' }))} --all -o .`)).code).toBe(1);
  expect(contentOf("tank.andl")).toBe(TANK);
});

longTest("SED-ML is written with its model beside it, and an archive gives the notebook back", async () => {
  for (const line of [`${model("t7.andl")} t7.json`, "t7.json t7.omex", "t7.omex back.json", "t7.omex t7.sedml"])
    expect((await petribook(`convert ${line}`)).code, line).toBe(0);
  expect(contentOf("back.json")).toBe(contentOf("t7.json"));
  expect((await petribook("run t7.sedml --all -o t7 --end 1")).code).toBe(0);
  expect(readdirSync(join(folder, "t7"))).toEqual(["plot.csv", "simulation.csv"]);
});

test("an unknown extension is refused, with the known ones", async () => {
  const { code, stderr } = await petribook(`run ${model("t7.andl")} -o x.xlsx`);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/\.xlsx cannot be written.*\.csv.*\.pdf/)]);
});

longTest("that holds for every command, but not for plain text, a number or no extension", async () => {
  for (const line of [
    "sweep t7.andl --vary c1=1 -o",
    "steady t7.andl -o",
    "sensitivity t7.andl -o",
    "fit t7.andl -o",
    "check t7.andl -o",
    "analyse t7.andl -o",
    "run t7.andl --firings",
    "convert t7.andl",
  ])
    expect(await petribook(`${line} x.docx`)).toMatchObject({ code: 2, stderr: expect.stringContaining(".txt") });
  for (const name of ["out.txt", "out", "k=0.5", "/dev/stdout", "OUT.CSV"])
    expect((await petribook(`run t7.andl --end 1 -o ${name}`)).code, name).toBe(0);
});
