import fc from "fast-check";
import { expect, test } from "vitest";
import { unfoldedNet } from "../../src/engine/convert/unfolded.ts";
import { evaluateConstants } from "../../src/engine/net/constants.ts";
import { writeAndl } from "../../src/formats/andl/write.ts";
import { readModel } from "../../src/formats/read.ts";
import { writeSnoopy } from "../../src/formats/snoopy/write.ts";
import { writerFor } from "../../src/formats/write.ts";
import { children, parseXml } from "../../src/formats/xml.ts";
import { exportModel } from "../../src/views/export.ts";
import { canonical } from "./canonical.ts";
import { randomNet } from "./random-net.ts";
import { EVERY_COLOUR, modelText } from "./samples.ts";

function exported(file, name) {
  const { writer, extension } = writerFor(name);
  return exportModel(file, writer, extension);
}

test.each([
  ["ANDL", writeAndl],
  ["Snoopy XML", (net) => writeSnoopy({ net })],
])("random nets read back the same from %s", (_, write) => {
  const property = fc.property(randomNet, (net) => {
    expect(canonical(readModel(write(net).text).net)).toEqual(canonical(net));
  });
  fc.assert(property, { seed: 5, numRuns: 100 });
});

test("every kind of colour set reads back the same from Snoopy XML", () => {
  const { net } = readModel(EVERY_COLOUR);
  const { text, losses } = writeSnoopy({ net });
  expect(canonical(readModel(text).net)).toEqual(canonical(net));
  expect(losses).toEqual([]);
});

test("nested sets and markings that Snoopy has no row for unfold the same", () => {
  const { net } = readModel(`colspn [n] { colorsets: L = {1..2}; P = PROD(PROD(L,L),{0..1}); variables: L : x;
    places: P p = 2\`all -- 1\`((1,1),0); L q = [x=1] 4\`+x; }`);
  const markings = (each) => unfoldedNet(each).net.places.map(({ name, marking }) => [name, marking]);
  expect(markings(readModel(writeSnoopy({ net }).text).net)).toEqual(markings(net));
});

const PAGED = (() => {
  const { net } = readModel("spn [n] { places: p = 1; transitions: t : [p >= 1] : [p + 2] : 1; }");
  return {
    ...net,
    places: [
      {
        ...net.places[0],
        graphics: [
          { x: 1, y: 2, pen: "#ff0000" },
          { x: 3, y: 4, page: 5, brush: "#00ff00" },
        ],
      },
    ],
    transitions: [
      {
        ...net.transitions[0],
        graphics: [{ x: 5, y: 6, page: 3, width: 40, labels: { name: { dx: 9, dy: -9, shown: false } } }],
      },
    ],
    arcs: [
      { ...net.arcs[0], graphic: { bends: [{ x: 7, y: 8 }], spline: true } },
      { ...net.arcs[1], graphic: { placeCopy: 1, pen: "#0000ff" } },
    ],
    subnets: [
      { id: 2, name: "outer", kind: "transition", x: 50, y: 0 },
      { id: 3, name: "inner", kind: "transition", x: 9, y: 9, page: 2 },
      { id: 5, name: "other", kind: "place", x: 0, y: 50 },
    ],
    notes: [{ text: "hello", x: 1, y: 1, page: 3, pen: "#ff0000" }],
  };
})();

test("layout and hierarchy read back from Snoopy XML", () => {
  expect(readModel(writeSnoopy({ net: PAGED }).text).net).toMatchObject(PAGED);
});

test("Snoopy's own reader would find what it needs", () => {
  const root = parseXml(writeSnoopy({ net: PAGED }).text);
  expect(root.children.map(({ name }) => name)).toEqual(["netclass", "nodeclasses", "edgeclasses", "metadataclasses"]);
  const everything = (element) => [element, ...element.children.flatMap(everything)];
  const ids = everything(root).flatMap(({ attributes }) => attributes.get("id") ?? []);
  expect(new Set(ids).size).toBe(ids.length);
  expect(ids).not.toContain("0");
  const drawn = (item) =>
    children(root, `${item}classes`, `${item}class`, item, "graphics", "graphic").map(({ attributes }) => attributes);
  const pageOf = new Map(drawn("node").map((graphic) => [graphic.get("id"), graphic.get("net")]));
  // One arc is drawn on pages 1, 2 and 3, and the other on these and page 5.
  expect(
    drawn("edge")
      .map((graphic) => graphic.get("net"))
      .sort()
      .join(""),
  ).toBe("1122335");
  for (const graphic of drawn("edge")) {
    expect([pageOf.get(graphic.get("source")), pageOf.get(graphic.get("target"))]).toEqual([
      graphic.get("net"),
      graphic.get("net"),
    ]);
  }
});

const SETS = readModel(`hpn [n] { constants: valuesets[Main:B:C] double k = [1:2:]; places: continuous: p = 1;
  transitions: ratesets[Main:Fast] t : : [p - 1] : k : 9*k; }`);
const CHOSEN = { valueSets: [{ group: "all", set: "B" }], rateSet: "Fast" };

test("Snoopy XML keeps the selected sets, settings and views", () => {
  const settings = {
    algorithm: "hrssa",
    solver: "ark",
    linearSolver: "tfqmr",
    start: 1,
    end: 9,
    intervals: 4,
    rtol: 1e-7,
    atol: 1e-9,
    runs: 5,
    seed: 3,
  };
  const curves = [{ name: "p", colour: "#123456", width: 3, line: "dashed" }];
  const spec = {
    viewer: "xy",
    title: "T",
    selection: { names: ["p"] },
    curves,
    y: { label: "y", min: 0, max: 2 },
    legend: "bottom-left",
    marks: "both",
  };
  const stored = { values: CHOSEN, settings, views: [{ name: "v", spec }] };
  const { values, settings: readSettings, views } = readModel(writeSnoopy({ net: SETS.net, ...stored }).text);
  expect({ values, settings: readSettings, views }).toEqual(stored);
});

test("ANDL stores no choice of sets, so the chosen numbers become Main and no set changes", async () => {
  const { text, losses } = await exported({ ...SETS, values: CHOSEN }, "andl");
  const { net } = readModel(text);
  const k = (set) => evaluateConstants(net, { valueSets: [{ group: "all", set }] }).get("k");
  expect(["Main", "B", "C", "Original"].map(k)).toEqual([2, 2, 1, 1]);
  expect(net.transitions[0].rates[0]).toBe("9*k");
  expect(losses[0].message).toMatch(/selected values are now Main/);
});

test.each([
  ["t7.andl", "out.SPN", "Stochastic Petri Net"],
  ["t7.andl", "out.cpn", "Continuous Petri Net"],
  ["t7.andl", "out.colspn", "Colored Stochastic Petri Net"],
  ["t7.andl", "snoopy", "Hybrid Petri Net"],
  ["repressilator.candl", "snoopy", "Colored Hybrid Petri Net"],
  ["repressilator.candl", "out.xpn", "Extended Petri Net"],
])("%s written as %s is a %s", async (model, name, netClass) => {
  const { text } = await exported(readModel(modelText(model)), name);
  expect(text).toContain(`<netclass name="${netClass}"/>`);
  const kinds = new Set(readModel(text).net.transitions.map(({ kind }) => kind));
  expect(kinds.size).toBe(netClass.includes("Hybrid") ? 2 : 1);
});

test("a format is found by name or by the longest extension", () => {
  expect(["a.tex", "a.odes.tex", "candl", "latex"].map((name) => writerFor(name).writer.name)).toEqual([
    "latex",
    "odes-latex",
    "andl",
    "latex",
  ]);
  expect(() => writerFor("net.andel")).toThrow(/Did you mean andl/);
});
