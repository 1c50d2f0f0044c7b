import { describe, expect, test } from "vitest";
import { listBindings } from "../../src/engine/colour/bindings.ts";
import { shapingConstants } from "../../src/engine/colour/check.ts";
import { colouredNet, spellOut } from "./support.ts";

const LINE = { sets: { L: "{1..3}", G: "PROD(L,L)" }, variables: { x: "L", y: "L", a: "L", b: "L", g: "G" } };
const unfolded = (parts, values, tokens) => spellOut(colouredNet({ ...LINE, ...parts }), values, tokens);
const placesOf = (sets, variables = {}) =>
  Object.keys(unfolded({ sets, variables, places: { P: "S" } }).marking).join(" ");
const markingOf = (text, parts = {}) =>
  Object.values(unfolded({ ...parts, places: { ...parts.places, P: text } }).marking);
const arcsOf = (parts) => Object.values(unfolded(parts).instances).map(({ arcs }) => arcs.join(", "));

describe("colour sets", () => {
  test.each([
    [{ S: "{dot}" }, "P"],
    [{ S: "{5..6,0,2,6}" }, "P_0 P_2 P_5 P_6"],
    [{ S: "{-1..1}" }, "P_m1 P_0 P_1"],
    [{ S: "{true,false}" }, "P_true P_false"],
    [{ T: "{a,b,c}", S: "{c,a}" }, "P_c P_a"],
    [{ S: '{"north pole","south"}' }, "P_north_pole P_south"],
    [{ S: "cell[2..3]" }, "P_cell2 P_cell3"],
    [{ S: "{constructor,__proto__}" }, "P_constructor P___proto__"],
    [{ A: "{1,2}", S: "PROD(PROD(A,{u}),A)" }, "P_1_u_1 P_1_u_2 P_2_u_1 P_2_u_2"],
    [{ A: "{2..3}", B: "{1..4}", C: "{u}", D: "PROD(C,A)", S: "A + B + C + D" }, "P_2 P_3 P_1 P_4 P_u P_u_2 P_u_3"],
    [{ S: "T", T: "{u,v}" }, "P_u P_v"],
  ])("%j has the places %s", (sets, names) => expect(placesOf(sets)).toBe(names));

  test.each([
    ["G[x<y]", "P_1_2 P_1_3 P_2_3"],
    ["G[y>x]", "P_1_2 P_1_3 P_2_3"],
    ["G[b=3]", "P_1_3 P_2_3 P_3_3"],
    ["G[g:1=3 & g:2<3]", "P_3_1 P_3_2"],
    ["L[y!=2]", "P_1 P_3"],
    ["PROD(L[x>2],G[x>y+1])", "P_3_3_1"],
  ])("the subset %s has %s", (S, names) => expect(placesOf({ ...LINE.sets, S }, LINE.variables)).toBe(names));

  test("aliases tell the components of a subset apart", () => {
    const sets = { Row: "{1..2}", Col: "Row", G: "PROD(Row,Col)", S: "G[c=2]" };
    expect(placesOf(sets, { c: "Col", r: "Row" })).toBe("P_1_2 P_2_2");
  });
});

describe("markings", () => {
  test.each([
    ["L = 2`all ++ 3`1 ++ 3", [5, 2, 3]],
    ["L = 2`all() -- 5`1 -- 2", [0, 1, 2]],
    ["L = 0`0", [0, 0, 0]],
    ["L = (x*x)`x", [1, 4, 9]],
    ["L = [x>1] 4`x", [0, 4, 4]],
    ["L = [x>1] (x+1)`all", [0, 3, 4]],
    ["L = 4`(x<>2)", [4, 0, 4]],
    ["L = (7/2)`(1 ++ 2`2)", [3, 6, 0]],
    ["G = 5`(x=y)", [5, 0, 0, 0, 5, 0, 0, 0, 5]],
    ["G = (2,all) ++ [x=1 & y=3] 9`(x,y)", [0, 0, 9, 1, 1, 1, 0, 0, 0]],
    ["Dot = 4", [4]],
    ["Dot = 2`dot ++ dot", [3]],
  ])("%s gives %j", (text, counts) => expect(markingOf(text)).toEqual(counts));

  test("division in a count truncates on discrete places only", () => {
    expect(markingOf("L = (N/2)`1 ++ (N%4)`2", { constants: { N: 7 } })).toEqual([3, 3, 0]);
    expect(markingOf("L = (N/2)`1", { constants: { N: 7 }, continuous: true })).toEqual([3.5, 0, 0]);
  });

  test("numOf reads another place's initial marking", () => {
    const parts = { constants: { N: 7 }, places: { Q: "L = N`1 ++ 2`3" } };
    expect(markingOf("L = [(x numOf Q) > 0] (x numOf Q)`(+x)", parts).slice(3)).toEqual([2, 7, 0]);
  });
});

describe("arcs", () => {
  const places = { P: "L" };

  test("successors wrap, and sums do not", () => {
    expect(arcsOf({ places, arcs: { "input P": "+x" } })).toEqual(["input P_2 1", "input P_3 1", "input P_1 1"]);
    expect(arcsOf({ places, arcs: { "input P": "x+1" } })).toEqual(["input P_2 1", "input P_3 1"]);
  });

  test("a successor follows the order of a subset or a product", () => {
    const sets = { ...LINE.sets, S: "G[x<y]" };
    expect(
      arcsOf({
        sets,
        variables: { ...LINE.variables, s: "S" },
        places: { P: "S" },
        guard: "s=(2,3)",
        arcs: { "input P": "+s" },
      }),
    ).toEqual(["input P_1_2 1"]);
  });

  test("all six kinds unfold, and an equal arc can test for 0", () => {
    const arcs = {
      "read P": "2`1",
      "inhibitor P": "3`2 ++ 0`1",
      "equal P": "0`3",
      "reset P": "all -- 2",
      "modifier P": "2",
      "output P": "1",
    };
    expect(arcsOf({ places, arcs })).toEqual([
      "equal P_3 0, inhibitor P_2 3, modifier P_2 1, output P_1 1, read P_1 2, reset P_1 1, reset P_3 1",
    ]);
  });

  test("a count may read the marking", () => {
    const { instances } = unfolded(
      { places: { P: "L", Q: "L" }, arcs: { "read P": "x", "output Q": "(P+x)`x" } },
      {},
      () => 10,
    );
    expect(instances.t_2.arcs).toEqual(["output Q_2 12", "read P_2 1"]);
  });

  test("unions, strings and index colours can be tested and computed", () => {
    const sets = { A: "{1,2}", B: "{u,v}", AB: "PROD(A,B)", U: "A + AB", S: '{"a","ab"}', I: "cell[1..3]" };
    const parts = { sets, variables: { w: "U", n: "A", s: "S", i: "I" }, places: { P: "U", Q: "S", R: "I" } };
    expect(arcsOf({ ...parts, guard: "w elemOf AB & w != (1,u) & w < (2,v)", arcs: { "input P": "w" } })).toEqual([
      "input P_1_v 1",
      "input P_2_u 1",
    ]);
    expect(arcsOf({ ...parts, guard: "n=2", arcs: { "input P": "n ++ (n,v)" } })).toEqual([
      "input P_2 1, input P_2_v 1",
    ]);
    expect(arcsOf({ ...parts, arcs: { "input Q": 's+"b"' } })).toEqual(["input Q_ab 1"]);
    expect(arcsOf({ ...parts, guard: "@i=1", arcs: { "input R": "cell[@i+2] ++ +i" } })).toEqual([
      "input R_cell2 1, input R_cell3 1",
    ]);
  });

  test("a function may give a multiset, or choose by cases", () => {
    const functions = { "L around(L c)": "[c>1](c-1) ++ [c<3](c+1)", "int cost(L c)": "[c=1] 5 ++ [true] 7" };
    const { instances } = unfolded({ places, functions, arcs: { "input P": "cost(x)`around(x)" } });
    expect(instances.t_1.arcs).toEqual(["input P_2 5"]);
    expect(instances.t_2.arcs).toEqual(["input P_1 7", "input P_3 7"]);
  });

  test("a constant and a colour may share a name", () => {
    const parts = {
      sets: { E: "{C,D}", L: "{1..D}" },
      variables: { e: "E" },
      constants: { D: 2 },
      places: { P: "E", Q: "L" },
    };
    expect(arcsOf({ ...parts, guard: "e=D", arcs: { "input P": "D`D", "output Q": "D" } })).toEqual([
      "input P_D 2, output Q_2 1",
    ]);
  });
});

describe("rates", () => {
  const tokens = (place) => 10 ** Number(place.at(-1));
  const ratesOf = (rate, parts = {}, values = {}) => {
    const { instances } = unfolded({ places: { P: "L" }, arcs: { "input P": "x" }, rate, ...parts }, values, tokens);
    return [1, 2, 3].flatMap((x) => instances[`t_${x}`].rate);
  };

  test("the first true row wins, and none gives 0", () => expect(ratesOf("[x=1] 4 ++ [x<3] 5")).toEqual([4, 5, 0]));
  test("a place's name is the sum over its incoming arcs", () => {
    expect(ratesOf("P", { arcs: { "input P": "x", "output P": "+x" } })).toEqual([10, 100, 1000]);
    expect(ratesOf("P", { arcs: { "input P": "x", "modifier P": "3" } })).toEqual([1010, 1100, 1000]);
  });
  test("P[...] names an instance, and is 0 outside the set", () =>
    expect(ratesOf("P[x+1] + P[x]")).toEqual([110, 1100, 1000]));
  test("colours and colour functions give numbers", () => {
    expect(ratesOf("[val(x)] / 2 + 10*x + f(x)", { functions: { "int f(L c)": "100*c" } })).toEqual([
      110.5, 221, 331.5,
    ]);
  });
  test("schedules depend on colours", () => {
    expect(ratesOf("[x=1] 0, 1, 9 ++ [true] x, 0, x", { kind: "scheduled" })).toEqual([0, 1, 9, 2, 0, 2, 3, 0, 3]);
  });
  test("a delay must be given for every binding", () => {
    expect(() => ratesOf("[x<3] 1", { kind: "deterministic" })).toThrow(
      "transition t: no row of its delay applies when x = 3",
    );
  });
  test("the chosen rate set and replacements apply", () => {
    const net = colouredNet({ ...LINE, places: { P: "L" }, arcs: { "input P": "1" } });
    const withSets = {
      ...net,
      rateSets: ["Main", "Fast"],
      transitions: [{ ...net.transitions[0], rates: ["1", "2"] }],
    };
    expect(spellOut(withSets, { rateSet: "Fast" }).instances.t.rate).toEqual([2]);
    expect(spellOut(withSets, { rateSet: "Fast", rates: [{ transition: "t", rate: "3" }] }).instances.t.rate).toEqual([
      3,
    ]);
  });
});

test("only constants that decide the structure are shaping", () => {
  const net = colouredNet({
    constants: { D: 2, N: "D+1", cut: 1, m: 5, w: 2, k: 0.5, late: 1 },
    sets: { L: "{1..N}" },
    variables: { x: "L" },
    places: { P: "L = (m*x)`x" },
    arcs: { "input P": "w`x" },
    rate: "[x>cut] k*x",
  });
  expect([...shapingConstants(net)].sort()).toEqual(["D", "N", "cut"]);
  expect(shapingConstants(net, { rates: [{ transition: "t", rate: "[x=late] 1" }] })).toContain("late");
  const overrides = ["m", "w", "k"].map((name) => ({ name, value: 9 }));
  expect(spellOut(net, { overrides }).flat).toEqual(spellOut(net).flat);
});

test("a transition's bindings can be listed", () => {
  const net = colouredNet({ ...LINE, places: { P: "G" }, guard: "g:1 = x+1 & g:2 = 3", arcs: { "input P": "g" } });
  expect(listBindings(net, {}, "t")).toEqual({
    variables: ["x", "g"],
    rows: [
      ["1", "(2,3)"],
      ["2", "(3,3)"],
    ],
    count: 2,
  });
  expect(listBindings(net, {}, "t", 1).rows).toHaveLength(1);
});
