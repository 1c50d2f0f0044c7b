import { expect, test } from "vitest";
import { checkNet } from "../../src/engine/compile/check.ts";
import { convertClass } from "../../src/engine/convert/class.ts";
import { unfoldedNet } from "../../src/engine/convert/unfolded.ts";
import { prepare } from "../../src/engine/experiment/prepare.ts";
import { completeSettings } from "../../src/engine/spec/settings.ts";
import { readModel } from "../../src/formats/read.ts";
import { EVERY_COLOUR, modelText } from "../formats/samples.ts";

const netOf = (text) => readModel(text).net;
const said = ({ losses }) => losses.map(({ message }) => message).join("\n");

/** The columns at the start and at the end of one run. */
function run(net, columns, settings = {}) {
  const complete = completeSettings({ end: 1, intervals: 1, rtol: 1e-9, ...settings });
  let rows = { start: [], end: [] };
  prepare({ net, values: {}, settings: complete, columns }).run(1, 0, 1, ({ values, failure }) => {
    expect(failure).toBeUndefined();
    rows = { start: [...values.slice(0, columns.length)], end: [...values.slice(columns.length)] };
  });
  return rows;
}

const dimer = (netClass, rate) =>
  netOf(`${netClass} [n] { functions: law(k) = MassAction(k); places: A = 10; transitions: t : : [A - 2] : ${rate}; }`);

test.each(["MassAction(3)", "1.5 * MassAction(2)", "law(3)"])("%s keeps its large-number limit both ways", (rate) => {
  // A' = −2·3·A²/2!, so A(1) = 10/31.
  expect(run(convertClass(dimer("spn", rate), "cpn").net, ["A"]).end[0]).toBeCloseTo(10 / 31, 6);
  expect(run(convertClass(dimer("cpn", rate), "spn").net, ["t"]).start[0]).toBeCloseTo(3 * 10 * 9, 9);
});

test("mass action stays mass action", () => {
  expect(convertClass(dimer("spn", "MassAction(pi)"), "cpn").net.transitions[0].rates).toEqual(["MassAction(pi/2)"]);
});

test.each(["t7.andl", "vilar.andl"])(
  "%s as a continuous net follows the curves of the continuous algorithm",
  (name) => {
    const net = netOf(modelText(name));
    const columns = net.places.map((place) => place.name);
    const converted = convertClass(net, "cpn");
    expect(converted.losses).toEqual([]);
    const expected = run(net, columns, { algorithm: "continuous", end: 20 }).end;
    for (const [i, value] of run(converted.net, columns, { end: 20 }).end.entries())
      expect(value / expected[i]).toBeCloseTo(1, 5);
  },
);

test("what a continuous net cannot hold is listed", () => {
  const converted = convertClass(
    netOf(
      `spn [n] { places: p = 2; q = 0; transitions: t : [p = 2] & [p >= 1] : [q = 0] : MassAction(4); immediate: i : : [q + 1] : 1; }`,
    ),
    "cpn",
  );
  expect(checkNet(converted.net)).toEqual([]);
  expect(run(converted.net, ["t", "i"]).start).toEqual([4, 0]);
  expect(said(converted)).toMatch(/rate 0: i\.\n.*reset arcs.*: t\.\n.*equal arcs.*: t\./);
});

test("a net rate is split by its sign, and fractions are rounded with a warning", () => {
  const converted = convertClass(
    netOf(
      `cpn [n] { constants: double k = 1.2; places: A = 2*k; B = 7.5; transitions: t {rev} : [B] : [A - 1] & [B + 1] : A - B; }`,
    ),
    "spn",
  );
  expect(checkNet(converted.net)).toEqual([]);
  expect(run(converted.net, ["A", "B", "t", "t_reverse"]).start).toEqual([2, 8, 0, 6]);
  expect(said(converted)).toMatch(/rounded to whole tokens: A, B\.\n.*split by its sign.*: t\./);
});

test("colouring keeps the arithmetic of markings and weights", () => {
  const net =
    netOf(`hpn [n] { constants: int a = 3; places: go = 1; n = 3/2*2; out = 0; continuous: x = 2*a^2; y = x/4; z {signed} = -a;
    transitions: immediate: t : [n] : [go - 1] & [out + 2*n^2] & [y + a/2] & [z + -n] : 1; }`);
  const columns = ["n", "out", "x", "y", "z"];
  expect(run(convertClass(net, "colhpn").net, columns).end).toEqual([3, 18, 18, 6, -6]);
});

test("the unfolded net has no faults, and runs as the coloured one", () => {
  const net = netOf(EVERY_COLOUR);
  expect(checkNet(unfoldedNet(net).net).filter(({ severity }) => severity === "error")).toEqual([]);
  const grid = netOf(
    modelText("diffusion.candl")
      .replace("D = 100", "D = 3")
      .replace("transitions:", "observers: half = p/2; mid = p[2,2];\ntransitions:"),
  );
  const unfolded = unfoldedNet(grid);
  const columns = ["p_1_1", "p_2_2", "half", "mid"];
  for (const [i, value] of run(grid, columns).end.entries())
    expect(run(unfolded.net, columns).end[i]).toBeCloseTo(value, 4);
  expect(unfolded.net).toMatchObject({ places: { length: 9 }, transitions: { length: 24 }, arcs: { length: 48 } });
  expect(said(unfolded)).toMatch(/shaped the unfolding.*: .*D/);
});

test("instances whose names collide stay apart", () => {
  const { net } = unfoldedNet(
    netOf("colspn [n] { colorsets: L = {1..2}; G = PROD(L,L); places: G P = 1`all; L P_1 = 2`all; }"),
  );
  expect(new Set(net.places.map(({ name }) => name)).size).toBe(6);
});
