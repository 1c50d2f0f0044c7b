import { expect, test } from "vitest";
import { readModel } from "../../src/formats/read.ts";
import { writerFor } from "../../src/formats/write.ts";
import { exportModel } from "../../src/views/export.ts";
import { AWKWARD, EVERY_COLOUR } from "./samples.ts";

const exported = (model, format) => exportModel(readModel(model), writerFor(format).writer);

test.each(["latex", "odes-latex"])("in %s a user's text stays text, in ASCII", async (format) => {
  const { text, losses } = await exported(AWKWARD, format);
  expect(text).toMatch(/^[\n -~]*$/);
  expect(text).not.toMatch(/\\input|\^\^/);
  expect(text).toContain("\\textbackslash{}input\\{x\\}");
  expect(text).toContain('Gr\\"{o}\\ss{}e');
  expect(losses.map(({ message }) => message).join()).toMatch(/Unicode numbers: .*細/);
});

test("the report has the drawing, the declarations, the nodes and the equations", async () => {
  const { text } = await exported(EVERY_COLOUR, "latex");
  expect(text.match(/ ellipse /g)).toHaveLength(8);
  expect([...text.matchAll(/\\section\*\{(.*)\}/g)].map((match) => match[1])).toEqual([
    ...["Constants", "Colour sets", "Variables", "Colour functions", "Places"],
    ...["Stochastic", "Continuous", "Immediate", "Deterministic", "Scheduled"].map((kind) => `${kind} transitions`),
    "Equations",
  ]);
});
