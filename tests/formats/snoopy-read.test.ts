import { expect, test } from "vitest";
import { checkNet } from "../../src/engine/compile/check.ts";
import { unfoldedNet } from "../../src/engine/convert/unfolded.ts";
import { evaluateConstants } from "../../src/engine/net/constants.ts";
import { readModel } from "../../src/formats/read.ts";
import { problemOf } from "./samples.ts";
import { edge, graphics, metadata, node, snoopy, table } from "./snoopy-xml.ts";

const read = (netClass, ...elements) => readModel(snoopy(netClass, ...elements));
const hybrid = (...elements) => read("Hybrid Petri Net", ...elements);
const sets = (rows, active = 0) => table([["Set", "Value"], ...rows], active);
const rate = (text) => ({ FunctionList: sets([["Main", text]]) });
const messages = ({ losses }) => losses.map(({ message }) => message).join("\n");

test("every kind of transition and arc", () => {
  const { net } = hybrid(
    node("Place", 'id="1"', { Name: "p", Marking: 3, Fixed: 1 }),
    node("Transition", 'id="2"', { Name: "", ID: 7 }),
    node("Immediate Transition", 'id="3"', { Name: "i", ID: 0, ...rate("2") }),
    node("Deterministic Transition", 'id="4"', {
      Name: "d",
      ID: 1,
      DelayList: sets([
        ["Main", "5"],
        ["Slow", "9"],
      ]),
    }),
    node("Scheduled Transition", 'id="5"', {
      Name: "s",
      ID: 2,
      PeriodicList: table([
        ["", "", "", ""],
        ["Main", "1", "2", "_SimEnd"],
        ["Slow", "", "4", ""],
      ]),
    }),
    edge("Edge", 'source="2" target="1"', { Multiplicity: "2" }),
    ...["Edge", "Read Edge", "Inhibitor Edge", "Equal Edge", "Reset Edge", "Modifier Edge"].map((name) =>
      edge(name, 'source="1" target="3"'),
    ),
  );
  expect(net.places).toEqual([{ name: "p", kind: "discrete", marking: "3", fixed: true }]);
  expect(net.rateSets).toEqual(["Main", "Slow"]);
  expect(net.transitions).toEqual([
    { name: "i", kind: "immediate", rates: ["2"] },
    { name: "d", kind: "deterministic", rates: ["5", "9"] },
    { name: "s", kind: "scheduled", rates: ["1, 2, _SimEnd", "1, 4, _SimEnd"] },
    { name: "transition_7", kind: "stochastic", rates: ["MassAction(1)"] },
  ]);
  expect(net.arcs.map(({ kind }) => kind)).toEqual([
    "output",
    "input",
    "read",
    "inhibitor",
    "equal",
    "reset",
    "modifier",
  ]);
  expect(net).not.toHaveProperty("colours");
});

test("the selected sets arrive as values, even where elements disagree", () => {
  const constant = (Name, Group, active) =>
    metadata("Constant Class", {
      Name,
      Group,
      Type: "double",
      ValueList: sets(
        [
          ["Main", "1"],
          ["B", "2"],
          ["C", "3"],
        ],
        active,
      ),
    });
  const { net, values } = hybrid(
    node("Transition", 'id="1"', {
      Name: "t",
      FunctionList: sets(
        [
          ["Main", "1"],
          ["Fast", "2"],
        ],
        1,
      ),
    }),
    ...[constant("a", "one", 2), constant("b", "two", 0), constant("c", "mixed", 1), constant("d", "mixed", 2)],
  );
  expect(values.rateSet).toBe("Fast");
  expect(Object.fromEntries(evaluateConstants(net, values))).toEqual({ a: 3, b: 1, c: 2, d: 3 });
});

test("old stochastic files: parameters, marking sets, lookup tables and timing in the rate", () => {
  const { net } = read(
    "Stochastic Petri Net",
    node("Place", 'id="1"', {
      Name: "p",
      MarkingList: sets([
        ["Main", "4"],
        ["More", "8"],
      ]),
    }),
    node("Parameter", 'id="2"', { Name: "k", ParameterList: sets([["Main", "0.5"]]) }),
    node("LookupTable", 'id="3"', {
      Name: "F",
      DefaultValue: 9,
      MapList: sets([
        ["1", "10"],
        ["2", "20"],
      ]),
    }),
    ...["BioMassAction(F(p))", "ImmediateFiring(3)", "TimedFiring(k)", "FixedTimedFiring_Single(7)"].map((text, i) =>
      node("Transition", `id="1${i}"`, { Name: `t${i}`, ...rate(text) }),
    ),
    metadata("Constant Class", { Name: "looked", Type: "double", ValueList: sets([["Main", "F(2) + F(1.5)"]]) }),
  );
  expect(net.places[0].marking).toBe("n_p");
  const values = evaluateConstants(net, { valueSets: [{ group: "marking", set: "More" }] });
  expect(Object.fromEntries(values)).toEqual({ looked: 29, k: 0.5, n_p: 8 });
  expect(net.transitions.map(({ kind, rates }) => `${kind} ${rates}`)).toEqual([
    "stochastic MassAction(F(p))",
    "immediate 3",
    "deterministic k",
    "scheduled 7, 0, 7",
  ]);
});

test("old continuous files: equations and renamed classes", () => {
  const { net } = read(
    "Continuous Petri Net",
    node("Place, Continuous", 'id="1"', { Name: "S", Marking: "2.5" }),
    node("Parameter, Continuous", 'id="2"', { Name: "k", Marking: "0.1#0.1;0.2;" }),
    ...["x#0;k*S;;", "x#1;5;;k", "x#2;k;;"].map((Equation, i) =>
      node("Transition, Continuous", `id="1${i}"`, { Name: `t${i}`, Equation }),
    ),
    edge("Edge, Continuous", 'source="1" target="10"', { Equation: "2" }),
    edge("Test Edge, Continuous", 'source="1" target="11"'),
    edge("Parameter Test Edge, Continuous", 'source="2" target="11"'),
  );
  expect(net.transitions.flatMap(({ rates }) => rates)).toEqual(["k*S", "MichaelisMenten(5, k)", "MassAction(k)"]);
  expect(net.constants[0].values).toEqual(["0.1", "0.2"]);
  expect(net.arcs).toMatchObject([{ kind: "input", weight: "2" }, { kind: "read" }]);
});

test("logical nodes and hierarchy, without border copies or default colours", () => {
  const points = '<points><point x="1"/><point x="5" y="6"/><point x="9"/></points>';
  const { net } = hybrid(
    node(
      "Place",
      'id="1" logic="1"',
      { Name: "p" },
      graphics(
        'id="10" x="20" pen="0,0,0" brush="255,255,255"',
        'id="11" net="2" state="8"',
        'id="12" y="40,5" state="4" pen="255,0,0"',
      ),
    ),
    node("Transition", 'id="2" net="2"', { Name: "t" }, graphics('id="20" net="2" x="7" w="30" h="20"')),
    node("Coarse Transition", 'id="3" coarse="2"', { Name: "inner" }, graphics('id="30" x="90" y="40" state="16"')),
    edge(
      "Edge",
      'source="1" target="2"',
      {},
      graphics('source="11" target="20" net="2" state="8"', `source="12" target="30" state="4">${points}`),
    ),
    metadata("Comment", { Comment: "note" }, graphics('x="1" y="2" net="2"')),
  );
  expect(net.places[0].graphics).toEqual([
    { x: 20, y: 0 },
    { x: 0, y: 40.5, pen: "#ff0000" },
  ]);
  expect(net.transitions[0].graphics).toEqual([{ x: 7, y: 0, page: 2, width: 30 }]);
  expect(net.subnets).toEqual([{ id: 2, name: "inner", kind: "transition", x: 90, y: 40 }]);
  expect(net.arcs[0].graphic).toEqual({ placeCopy: 1, bends: [{ x: 5, y: 6 }], spline: true });
  expect(net.notes).toEqual([{ text: "note", x: 1, y: 2, page: 2 }]);
});

test("a name used twice is changed, and a rate follows its own pre-place", () => {
  const file = hybrid(
    node("Place", 'id="1"', { Name: "p" }),
    node("Place", 'id="2"', { Name: "p" }),
    node("Transition", 'id="3"', { Name: "p", ...rate("2*p") }),
    edge("Edge", 'source="2" target="3"'),
  );
  expect(file.net.transitions).toMatchObject([{ name: "p_3", rates: ["2*p_2"] }]);
  expect(messages(file)).toMatch(/"p" to p_2, "p" to p_3/);
});

test("stored settings: Snoopy's defaults are automatic, and what is out of range is reported", () => {
  const stored = (simulator, solver, step, ...rows) =>
    hybrid(
      metadata("Simulation Properties", {
        ...{ "interval start": 200, "interval end": 300, "output step": step, simulator, "ODE Solver": solver },
        "ODE Solver properties": sets(rows),
      }),
    );
  expect(stored(0, 1, 50, ["IntegratorStepSize", "0.1"], ["LinearSolverType", "CVDense"]).settings).toEqual({
    ...{ algorithm: "auto", solver: "auto", linearSolver: "auto" },
    ...{ start: 200, end: 300, intervals: 50 },
  });
  const chosen = stored(3, 2, 0, ["IntegratorStepSize", "1e-9"], ["RelativeTol", "1.0e-7"], ["RunCount", "20"]);
  expect(chosen.settings).toMatchObject({
    algorithm: "dynamic",
    solver: "adams",
    initialStep: 1e-9,
    rtol: 1e-7,
    runs: 20,
  });
  expect(messages(chosen)).toMatch(/out of range.*intervals 0/);
});

test("a view keeps its selection and what was styled", () => {
  const CurveInfo = table([
    [],
    ["0", "Unfolded", "1", "#FF0000", "-1", "-1", "a"],
    ["1", "Unfolded", "0", "#00FF00", "-1", "-1", "b"],
    ["2", "Unfolded", "1", "#123ABC", "3", "101", "c"],
  ]);
  const style = {
    ViewTitle: "Run",
    YAxisTitle: "nM",
    FixedYAdjustment: 1,
    Y_Axis_Min: 0,
    Y_Axis_Max: 9,
    LegendVerticalPosition: 64,
  };
  const { views } = hybrid(
    metadata("Plot", { Name: "one", CurveInfo, ...style }),
    metadata("Plot", { Name: "two", ViewerType: "Tabular", Nodeclass: "Transition", RegEx: "^t", RegExInvert: 1 }),
  );
  expect(views.map(({ spec }) => spec)).toEqual([
    {
      ...{ viewer: "xy", title: "Run", selection: { names: ["a", "c"] }, legend: "top-right" },
      curves: [{ name: "c", colour: "#123abc", width: 3, line: "dotted" }],
      y: { label: "nM", min: 0, max: 9 },
    },
    { viewer: "table", selection: { pattern: "^t", invert: true, nodes: "transitions" } },
  ]);
});

const list = (className, name, ...rows) => metadata(className, { [name]: table([[], ...rows]) });
const coloured = (...elements) =>
  read(
    "Colored Hybrid Petri Net",
    list("Constant Class", "ConstantList", ["N", "int", "9"]),
    metadata("Constant Class1", { Name: "N", Type: "int", ValueList: sets([["Main", "2"]]) }),
    list(
      "Basic Colorset Class",
      "ColorsetList",
      ["L", "int", "1-N"],
      ["E", "enum", "[a-b][1-2]"],
      ["I", "int", "7,0,2-3"],
    ),
    list(
      "Structured Colorset Class",
      "StructuredColorsetList",
      ["G", "product", "M,L"],
      ["U", "union", "L,E"],
      ["S", "I", "2-3"],
    ),
    list("Alias Colorset Class", "AliasColorsetList", ["M", "L"]),
    list("Variable Class", "VariableList", ["x", "L"], ["y", "L"]),
    ...elements,
  );
const TRIPLES = ["Main: Color(s)", "Main: Marking", "Product Color"];

test.each([
  ["E", [TRIPLES, ["all()", "1", "()"], ["b1", "2", "0"]], { p_a1: 1, p_a2: 1, p_b1: 3, p_b2: 1 }],
  [
    "I",
    [
      ["Color", "M1", "M2"],
      ["2", "5", "6"],
      ["", "", ""],
    ],
    { p_0: 0, p_2: 5, p_3: 0, p_7: 0 },
  ],
  [
    "S",
    [
      ["Main: Color(s)", "Marking"],
      ["all()", "4"],
    ],
    { p_2: 4, p_3: 4 },
  ],
  ["L", [TRIPLES, ["x<>1", "3", "()"]], { p_1: 0, p_2: 3 }],
  ["G", [TRIPLES, ["x=1&y=2", "9", "(y,x)"]], { p_1_1: 0, p_1_2: 0, p_2_1: 9, p_2_2: 0 }],
  ["G", [TRIPLES, ["x<y", "7", "()"]], { p_1_1: 0, p_1_2: 7, p_2_1: 0, p_2_2: 0 }],
  ["U", [TRIPLES, ["a2++1", "2", "()"]], { p_1: 2, p_2: 0, p_a1: 0, p_a2: 2, p_b1: 0, p_b2: 0 }],
])("the marking of a place of colour set %s (%#)", (Colorset, rows, marking) => {
  const { net } = coloured(node("Place", 'id="1"', { Name: "p", Marking: 99, Colorset, MarkingList: table(rows) }));
  expect(Object.fromEntries(unfoldedNet(net).net.places.map((place) => [place.name, Number(place.marking)]))).toEqual(
    marking,
  );
});

test("coloured rates are rows of predicates and columns of sets", () => {
  const { net } = coloured(
    node("Scheduled Transition", 'id="1"', {
      Name: "s",
      GuardList: sets([["Main", "x<>y"]]),
      PeriodicList: table([
        ["Predicate", "Main: Begin", "", "", "Late: Begin", "", ""],
        ["x=1", "1", "2", "3", "5", "", "9"],
        ["true", "0", "0", "0", "", "", ""],
      ]),
    }),
  );
  expect(net.rateSets).toEqual(["Main", "Late"]);
  expect(net.transitions[0]).toMatchObject({
    guard: "x!=y",
    rates: ["[x=1] 1, 2, 3 ++ [true] 0, 0, 0", "[x=1] 5, 2, 9 ++ [true] 0, 0, 0"],
  });
});

test("a fuzzy number becomes its peak, with a warning", () => {
  const file = read(
    "Fuzzy Stochastic Petri Net",
    metadata("Constant Class", { Name: "k", Type: "TFN", ValueList: sets([["Main", "1,2,4"]]) }),
  );
  expect(file.net.constants[0].values).toEqual(["2"]);
  expect(messages(file)).toMatch(/Fuzzy numbers.*: k/);
});

test.each([
  [snoopy("Time Petri Net"), /class "Time Petri Net" is not supported/],
  [snoopy("Petri Net", node("Gate", 'id="1"')), /class "Gate" are not supported/],
  [
    snoopy("Petri Net", node("Place", 'id="1"'), node("Place", 'id="2"'), edge("Edge", 'source="1" target="2"')),
    /cannot run from the place/,
  ],
])("what cannot be represented is refused by name (%#)", (xml, message) => {
  expect(problemOf(() => readModel(xml))).toMatchObject({
    message: expect.stringMatching(message),
    line: expect.any(Number),
  });
});

test("a formula's fault is placed at its attribute", () => {
  const xml = snoopy("Stochastic Petri Net", node("Transition", 'id="1"', { Name: "t", ...rate("2*nothing") }));
  const { net, locate } = readModel(xml);
  expect(xml.split("\n")[locate(checkNet(net)[0]).line - 1]).toContain('name="FunctionList"');
});
