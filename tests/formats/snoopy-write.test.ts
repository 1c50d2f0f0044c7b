// What Snoopy's own reader needs of the files that we write, and what we say of the rest.
import { expect, test } from "vitest";
import { evaluateConstants } from "../../src/engine/net/constants.ts";
import { readModel } from "../../src/formats/read.ts";
import { SnoopyDocument, tableOf, textOf } from "../../src/formats/snoopy/document.ts";
import { writerFor } from "../../src/formats/write.ts";
import { parseXml } from "../../src/formats/xml.ts";

const HYBRID = `hpn [n] { places: discrete: A = 2; B = 0; continuous: x = 1; y = 0;
  observers: flux = 2*t; total {alias "[T]"} = A + x; both = t*A;
  transitions: continuous: c : : [x - 1] : 1; immediate: i : : [B - 2] : 1; stochastic: t : : [A - 1] : 1; }`;
const COLOURED = `colspn [n] { colorsets: C = {1..2}; variables: C : x; places: C Q = 1\`all; C P = 1\`all;
  observers: whole = P; first = P_1 + Q[2]; rate = t; one = t_1; mixed = P_1/P;
  transitions: t : : [P - {x}] & [Q + {x}] : 1; }`;

function written(model: string, more = {}, format = "snoopy") {
  const { writer, extension } = writerFor(format);
  const { text, losses } = writer.write({ ...readModel(model), ...more }, extension);
  const metadata = (name: string) => new SnoopyDocument(parseXml(text)).metadata(name);
  return { text, metadata, messages: losses.map(({ message }) => message).join("\n") };
}

const viewOf = (...names: string[]) => ({ views: [{ name: "v", spec: { viewer: "xy", selection: { names } } }] });

test.each([
  [HYBRID, ["B", "y", "total", "A"], "Place", ["3 Unfolded B", "1 Unfolded y", "4 Unfolded total", "2 Unfolded A"]],
  [HYBRID, ["flux", "i", "c", "t"], "Transition", ["3 Unfolded flux", "2 Unfolded i", "1 Unfolded c", "0 Unfolded t"]],
  [HYBRID, ["t", "[T]", "x"], "Place", ["4 Unfolded total", "0 Unfolded x"]],
  [COLOURED, ["Q", "P"], "Place", ["1 Colored Q", "0 Colored P"]],
  [COLOURED, ["Q_2", "P"], "Place", []],
])("curves %# have their positions in Snoopy's results, and read back", (model, names, nodeClass, rows) => {
  const { text, metadata } = written(model, viewOf(...names));
  const [plot] = metadata("Plot");
  expect(tableOf(plot, "CurveInfo").rows.map((row) => `${row[0]} ${row[1]} ${row[6]}`)).toEqual(rows);
  expect([textOf(plot, "Nodeclass"), textOf(plot, "RegEx")]).toEqual([nodeClass, rows.length > 0 ? "" : "^(Q_2|P)$"]);
  expect(readModel(text).views[0].spec.selection.names).toEqual(names);
});

const RUNS = "InBetweenVisualization Refreshrate RunCount ThreadCount";
const ODE =
  "IntegratorStepSize LinearSolverType CalculateStepSize CheckValues OutputNoiseValues UseODEsReduction RelativeTol AbsTol";

test.each([
  ["hpn", `${RUNS} Seed`, ODE],
  ["cpn", `InBetweenVisualization Refreshrate ${ODE}`, ""],
  ["spn", RUNS, ""],
])("a .%s file has every row of its property tables, in order", (format, simulator, solver) => {
  for (const seed of [undefined, 0, 7]) {
    const { text, metadata } = written("hpn [n] { }", { settings: { seed } }, format);
    const [properties] = metadata("Simulation Properties");
    const keys = (table: string) => tableOf(properties, table).rows.map(([key]) => key);
    expect([keys("simulator properties").join(" "), keys("ODE Solver properties").join(" ")]).toEqual([
      simulator,
      solver,
    ]);
    const again = readModel(text);
    expect([again.settings.seed, again.settings.initialStep, again.losses]).toEqual([seed, undefined, []]);
  }
});

test.each([
  [HYBRID, ["Transition Col|Transition 2*t", "Place Col|Place A + x", "Place Mixed t*A"]],
  [
    COLOURED,
    [
      "Place Col|Place P",
      "Place Place instance P_1 + Q_2",
      "Transition Col|Transition t",
      "Transition Transition instance t_1",
      "Place Mixed P_1/P",
    ],
  ],
])("observers %# have the type of what they read", (model, expected) => {
  const observers = written(model).metadata("Oberserver Class");
  expect(observers.map((each) => ["Type", "ColPNType", "Body"].map((name) => textOf(each, name)).join(" "))).toEqual(
    expected,
  );
});

test("bool constants of an uncoloured net become numbers of the same value", () => {
  const { text, messages } = written(
    "spn [n] { constants: bool a = true; bool b = 1/2 > 0; bool c = 5; bool d = false; }",
  );
  expect(readModel(text).net.constants.map(({ type }) => type)).toEqual(Array(4).fill("bool"));
  const { net } = readModel(text.replaceAll("PetribookBoolList", "Skipped"));
  expect(net.constants.map(({ type }) => type)).toEqual(["int", "double", "double", "int"]);
  expect([...evaluateConstants(net).values()]).toEqual([1, 1, 1, 0]);
  expect(messages).toMatch(/no bool constants.*: a, b, c, d/);
});

const OWN = "spn [n] { places: p = 1; transitions: ratesets[Main:Fast] t : [p < 2] : : 1 : 2; columns: p; }";

test.each([
  ["snoopy", HYBRID, viewOf("t", "x"), /either places or transitions.*: t in v/],
  ["snoopy", HYBRID, {}, /only places or only transitions.*: both/],
  ["snoopy", HYBRID, { settings: { markingThreshold: 5 } }, /cannot store the settings: markingThreshold 5/],
  ["snoopy", OWN, { settings: { seed: 5 } }, /store no seed: 5/],
  ["xpn", OWN, viewOf("p"), /not kept: the view v/],
  ["andl", HYBRID, {}, /Snoopy and Spike lack our \{alias.*: total/],
  ["andl", OWN, {}, /Snoopy and Spike lack our ratesets.*: Main, Fast/],
  ["andl", OWN, {}, /Snoopy and Spike lack our "columns:".*: p/],
  ["pnml", OWN, {}, /<type>, which the ISO grammar does not allow.*: inhibitor arc from p to t/],
  ["pnml", OWN, viewOf("p"), /views are not kept: v/],
  ["sbml", OWN, { settings: { end: 5 } }, /settings are not kept/],
])("writing %s names loss %#", (format, model, more, message) => {
  expect(written(model, more, format).messages).toMatch(message);
});
