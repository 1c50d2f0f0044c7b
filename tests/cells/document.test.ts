import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { htmlFile } from "../../src/cells/html-file.ts";
import { packNotebook, unpackNotebook } from "../../src/cells/link.ts";
import { migrate, NewerVersionError } from "../../src/cells/migrate.ts";
import { createNotebook } from "../../src/cells/notebook.ts";
import { notebookFromFile } from "../../src/cells/open.ts";
import { readNotebook } from "../../src/cells/read.ts";
import { notebookTextIn } from "../../src/cells/recognise.ts";
import { notebookJsonSchema } from "../../src/cells/schema/json-schema.ts";
import { evictions } from "../../src/cells/storage/results.ts";
import { writeNotebook } from "../../src/cells/write.ts";
import { InputError } from "../../src/engine/problem.ts";
import { galleryNotebook, withCell } from "./notebooks.ts";

const tank = galleryNotebook("water-tank");
const text = writeNotebook(tank);

test("the file does not depend on the order of keys in memory", () => {
  const reversed = (_: string, value: unknown) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;
  expect(writeNotebook(JSON.parse(text, reversed))).toBe(text);
  expect(readNotebook(text)).toEqual(tank);
});

test("moving a node changes one line", () => {
  const moved = withCell(tank, "model", "tank", ({ net }) => ({
    net: { ...net, places: net.places.with(1, { ...net.places[1], graphics: [{ x: 1, y: 2 }] }) },
  }));
  const lines = text.split("\n");
  const changed = writeNotebook(moved)
    .split("\n")
    .filter((line, i) => line !== lines[i]);
  expect(changed).toEqual([expect.stringContaining('"name": "Off"')]);
});

test("any text survives the file, the link and the web page", () => {
  const awkward = fc.constantFrom("</script><!--", "__proto__", "\u2028\0", "\r\n", "$&");
  fc.assert(
    fc.property(fc.oneof(fc.string({ unit: "binary" }), awkward), (words) => {
      const notebook = createNotebook(words, [{ kind: "text", name: `n${words}`, text: words }]);
      expect(readNotebook(writeNotebook(notebook))).toEqual(notebook);
      expect(unpackNotebook(packNotebook(notebook))).toEqual(notebook);
      expect(readNotebook(notebookTextIn(htmlFile(notebook, "")) ?? "")).toEqual(notebook);
    }),
    { seed: 1 },
  );
});

test.each([
  ['"kind": "solver"', '"kind": "solvr"', /cells\["solver"\].kind must be one of .*Did you mean solver\?/],
  [
    '"kind": "discrete"',
    '"kind": "discreet"',
    /places\["On"\].kind must be one of discrete, continuous. Did you mean discrete/,
  ],
  ['"intervals"', '"interval"', /settings has the unknown field "interval". Did you mean intervals\?/],
  ['"end": 100', '"end": "100"', /settings.end must be a number/],
  ['"marking": "1", ', "", /places\["On"\].marking is missing/],
  ['"name": "level"', '"name": "tank"', /two cells named tank/],
  ['"format": "petribook"', '"format": "other"', /not a notebook/],
  ['"width": 1.25', '"colour": "url(x)"', /colour such as/],
  ['"version": 2', '"version": 2, "__proto__": {"x": 1}', /unknown field "__proto__"/],
])("%s changed to %s is refused with its place and cause", (from, to, message) => {
  expect(() => readNotebook(text.replace(from, to))).toThrow(message);
});

test("broken JSON is refused with its line and column", () => {
  expect(() => readNotebook(text.replace('"version": 2,', '"version": 2'))).toThrow(
    expect.objectContaining({ problem: expect.objectContaining({ line: 4, column: 3 }) }),
  );
  expect(() => readNotebook(text.replace('"version": 2', '"version": NaN'))).toThrow(
    expect.objectContaining({ problem: expect.objectContaining({ line: 3, column: 14 }) }),
  );
  expect(() => readNotebook('{"format": "petribook",\n}')).toThrow('no comma may stand before "}"');
  expect(() => readNotebook(text.slice(0, 500))).toThrow("ends too early");
});

test("a damaged file or link is read or refused, and never crashes the reader", () => {
  const link = packNotebook(tank);
  fc.assert(
    fc.property(
      fc.nat(),
      fc.nat(30),
      fc.constantFrom("", "null", "[]", "{}", '"', "-1", "1e999"),
      (at, length, patch) => {
        const mutate = (source: string) =>
          source.slice(0, at % source.length) + patch + source.slice((at % source.length) + length);
        for (const read of [() => readNotebook(mutate(text)), () => unpackNotebook(mutate(link))]) {
          try {
            expect(read().format).toBe("petribook");
          } catch (error) {
            expect(error).toBeInstanceOf(InputError);
          }
        }
      },
    ),
    { seed: 2, numRuns: 300 },
  );
  expect(() => unpackNotebook(link.slice(0, -200))).toThrow("cut short");
});

test.each([
  ["a byte-order mark and CRLF", Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["a web page around it", Buffer.from(htmlFile(tank, "run()"))],
])("a notebook saved with %s opens under any name", async (_, bytes) => {
  expect((await notebookFromFile(new File([bytes], "TANK.TXT"))).notebook).toEqual(tank);
});

test("migrations run in order from the file's version, and a newer file is refused", () => {
  const steps = ["a", "b"].map((mark) => (document) => ({ ...document, trail: `${document.trail}${mark}` }));
  expect(migrate({ version: 1, trail: "" }, steps)).toEqual({ version: 3, trail: "ab" });
  expect(migrate({ version: 2, trail: "" }, steps)).toEqual({ version: 3, trail: "b" });
  expect(() => readNotebook(text.replace('"version": 2', '"version": 99, "novelty": true'))).toThrow(NewerVersionError);
});

test("the published schema is the one that the reader uses", () => {
  expect(JSON.parse(readFileSync("docs/notebook.schema.json", "utf8"))).toEqual(notebookJsonSchema());
});

test("the result cache keeps the most recently used of this engine's results that fit", () => {
  const entry = (digest: string, used: number, engine = "new") => ({ digest, used, engine, bytes: 40 });
  const entries = [entry("oldest", 1), entry("newest", 4), entry("other engine", 3, "old"), entry("middle", 2)];
  expect(evictions(entries, "new", 100).map(({ digest }) => digest)).toEqual(["other engine", "oldest"]);
});
