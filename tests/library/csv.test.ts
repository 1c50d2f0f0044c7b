import { expect, test } from "vitest";
import { csvLine } from "../../src/formats/csv/write.ts";

test("text never becomes a spreadsheet formula, and numbers stay numbers", () => {
  expect(csvLine(["=1+1", "+a", "-b", "@c", " =d", -1.5e-9, "#T", "[S]"])).toBe(
    "'=1+1,'+a,'-b,'@c,' =d,-1.5e-9,#T,[S]\n",
  );
});

test("text cannot break out of its cell", () => {
  expect(csvLine(['a"b', "c;=d", "e\nf", "g:h"], { separator: "colon" })).toBe('"a""b":"c;=d":"e\nf":"g:h"\n');
});

test("numbers read back exactly", () => {
  const numbers = [0.1 + 0.2, 2 ** 53, 5e-324, 1 / 3];
  expect(csvLine(numbers, { separator: "tab" }).split("\t").map(Number)).toEqual(numbers);
});
