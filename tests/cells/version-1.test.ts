// The fixtures are what version 1 wrote. Every later version must read them as they are.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readNotebook } from "../../src/cells/read.ts";
import { notebookJsonSchema } from "../../src/cells/schema/json-schema.ts";
import { openSession } from "./open-session.ts";

const fixture = (name: string) => readFileSync(`tests/fixtures/version-1/${name}`, "utf8");
const notebook = readNotebook(fixture("notebook.petribook.json"));
const everyField = readNotebook(fixture("every-field.petribook.json"));

/** The fields that a JSON Schema allows and their choices or, given a document, those that it uses. */
function fieldsOf(root, document?): string[] {
  const walk = (schema, path: string, value): string[] => {
    if (document && value === undefined) return [];
    const defined = schema.$ref?.split("/").at(-1);
    if (defined) return [path, ...walk(root.$defs[defined], defined, value)];
    if (schema.items) return (value ?? [undefined]).flatMap((item) => walk(schema.items, path, item));
    if (schema.oneOf) {
      return schema.oneOf
        .filter(({ properties }) => !value || value.kind === properties.kind.const)
        .flatMap((option) => walk(option, `${path}(${option.properties.kind.const})`, value));
    }
    const choices = document ? [] : (schema.enum ?? []).map((choice) => `${path}=${choice}`);
    const fields = Object.entries(schema.properties ?? {});
    return [path, ...choices, ...fields.flatMap(([key, field]) => walk(field, `${path}.${key}`, value?.[key]))];
  };
  return walk(root, "notebook", document);
}

test("the notebooks use every field of version 1 between them", () => {
  const schema = JSON.parse(fixture("notebook.schema.json"));
  const used = new Set([notebook, everyField].flatMap((each) => fieldsOf(schema, each)));
  expect(used).toContain("net.notes.pen");
  expect(fieldsOf(schema).filter((field) => !field.includes("=") && !used.has(field))).toEqual([]);
});

test("every field and choice of version 1 is still there", () => {
  const promised = fieldsOf(JSON.parse(fixture("notebook.schema.json")));
  expect(promised).toContain("view.legend=centre");
  expect(fieldsOf(notebookJsonSchema())).toEqual(expect.arrayContaining(promised));
});

test("the notebook with every field still means what it did", async () => {
  const { output, curve } = await openSession(everyField);
  expect(everyField.cells.filter(({ name }) => output(name).status === "failed")).toEqual([]);
  expect(curve("simulation", "V")[10]).toBeCloseTo(-2 * Math.exp(-1), 6);
  expect(curve("simulation", "Done")).toEqual([0, 1, 2, 3, 3, 3, 3, 3, 0, 0, 0]);
  expect(curve("simulation", "Flag").slice(1, 3)).toEqual([1, 0]);
  expect(curve("coloured_run", "P")[10]).toBeCloseTo(4 + 8 * Math.exp(-1), 6);
});

test("the notebook has every kind of cell of version 1", () => {
  expect(new Set(notebook.cells.map(({ kind }) => kind))).toEqual(
    new Set(["text", "model", "values", "solver", "simulation", "view", "sweep", "game", "analysis"]),
  );
});

test("the notebook still means what it did", async () => {
  const { output, curve } = await openSession(notebook);
  expect(notebook.cells.filter(({ name }) => output(name).status !== "fresh")).toEqual([]);
  expect(curve("simulation", "halved")[10]).toBeCloseTo(10 * Math.exp(-1), 6);
  const points = [0.1, 0.2, 0.2, 0.4, 0.3, 0.6].map((rate) => ({
    estimates: [{ mean: expect.closeTo(10 * Math.exp(-5 * rate), 6) }],
  }));
  expect(output("sweep")).toMatchObject({ sweep: { points } });
});

test("the manual's example is a notebook", async () => {
  const [, example] = /```json\n(.*?)```/s.exec(readFileSync("docs/notebooks.md", "utf8")) ?? [];
  const { output } = await openSession(readNotebook(example));
  expect(output("note").quotes.get("{{long.end}}").value).toBe("500");
});
