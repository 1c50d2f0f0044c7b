import { describe, expect, test } from "vitest";
import { checkNet } from "../../src/engine/compile/check.ts";
import { rename, renameColumn, renameInFormula, renameInValues } from "../../src/engine/edit/rename.ts";
import { drawn, model, named } from "./support.ts";

const NET = drawn(`hpn [n] {
  constants: double e = 2; double k = 1e5 * e; double exp = 3;
  functions: f(e) = e * k; g(x) = x * e;
  places: continuous: A = e; AA = 0;
  observers: total = A + AA;
  transitions: continuous: t : [AA >= e] : [A - 1] : exp(A) * exp * f(AA) * time;
}`);

describe("renaming", () => {
  test("reaches every formula, but not numbers, longer names or a function's own parameter", () => {
    const net = rename(rename(NET, "constant", "e", "half"), "place", "A", "B");
    expect(named(net.constants, "k").values).toEqual(["1e5 * half"]);
    expect(net.functions.map(({ body }) => body)).toEqual(["e * k", "x * half"]);
    expect(net.places[0]).toMatchObject({ name: "B", marking: "half" });
    expect(net.observers[0].formula).toBe("B + AA");
    expect(net.arcs.map(({ place, weight }) => [place, weight])).toEqual([
      ["AA", "half"],
      ["B", "1"],
    ]);
    expect(checkNet(net)).toEqual([]);
  });

  test("tells a constant from the built-in function of the same name", () => {
    expect(rename(NET, "constant", "exp", "power").transitions[0].rates).toEqual(["exp(A) * power * f(AA) * time"]);
  });

  test.each([
    ["AA", /taken by place AA/],
    ["2fast", /digit/],
    ["x", /function g, x is the name of a parameter/],
    ["time", /hide the built-in time/],
  ])("refuses the name %s", (name, reason) => {
    expect(() => rename(NET, "constant", "e", name)).toThrow(reason);
  });

  test("works on a formula that does not parse", () => {
    expect(renameInFormula("k *( k2 + k", "k", "rate")).toBe("rate *( k2 + rate");
  });

  test("keeps a place apart from a colour and a variable of its name", () => {
    const net = drawn(`colspn [n] { colorsets: enum S = {a,b}; variables: S : x;
      places: S a = 1\`a; S x = 0\`all;
      transitions: t : : [a - {x}] & [x + {x}] : [x = a] a[x] * 2 ++ [true] 1; }`);
    const renamed = rename(rename(net, "place", "a", "P"), "variable", "x", "y");
    expect(renamed.places.map(({ name, marking }) => [name, marking])).toEqual([
      ["P", "1`a"],
      ["x", "0`all"],
    ]);
    expect(renamed.transitions[0].rates).toEqual(["[y = a] P[y] * 2 ++ [true] 1"]);
    expect(renamed.arcs.map(({ weight }) => weight)).toEqual(["y", "y"]);
  });

  test("a colour set takes its places and variables along", () => {
    const net = rename(model("repressilator.candl"), "colourSet", "GeneSet", "Genes");
    expect([...net.places, ...net.colours.variables].map(({ colourSet }) => colourSet)).toEqual(Array(4).fill("Genes"));
  });
});

test("columns follow a rename, instances and counters included", () => {
  const net = rename(rename(model("repressilator.candl"), "place", "blocked", "gene_off"), "place", "gene", "dna");
  const renames = [{ type: "name", from: "gene", to: "dna" }];
  const columns = ["gene", "gene_a", "#gene", "gene_off", "gene_off_a", "genes"];
  expect(columns.map((column) => renameColumn(column, renames, net))).toEqual([
    "dna",
    "dna_a",
    "#dna",
    "gene_off",
    "gene_off_a",
    "genes",
  ]);
});

test("values follow renames of names and of sets", () => {
  const values = { rateSet: "k", overrides: [{ name: "k", value: 1 }], rates: [{ transition: "t", rate: "2*k" }] };
  const renames = [
    { type: "name", from: "k", to: "c" },
    { type: "rateSet", from: "k", to: "Fast" },
  ];
  expect(renameInValues(values, renames)).toEqual({
    rateSet: "Fast",
    overrides: [{ name: "c", value: 1 }],
    rates: [{ transition: "t", rate: "2*c" }],
  });
});
