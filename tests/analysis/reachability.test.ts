import fc from "fast-check";
import { expect, test } from "vitest";
import { exploreStates } from "../../src/engine/analysis/reachability.ts";
import { createNet } from "../../src/engine/net/net.ts";
import { readModel } from "../../src/formats/read.ts";

const andl = (places, transitions, head = "") =>
  readModel(`spn [n] { ${head} places: ${places} transitions: ${transitions} }`).net;

test("a small net comes with its graph", () => {
  const net = andl("A = 2; B = 0;", "go : : [A - 1] & [B + 1] : 1; never : : [B - 3] : 1;");
  expect(exploreStates(net)).toMatchObject({
    complete: true,
    states: 3,
    edges: 2,
    deadlocks: 1,
    places: ["A", "B"],
    bounds: [2, 2],
    deadTransitions: ["never"],
    deadlock: { state: 2, marking: [0, 2], path: ["go", "go"], enabled: [] },
    drawn: { dead: ["never"] },
    graph: {
      markings: [
        [2, 0],
        [1, 1],
        [0, 2],
      ],
      edges: [
        { from: 0, to: 1, transition: "go" },
        { from: 1, to: 2, transition: "go" },
      ],
    },
  });
});

test("n tokens on a ring of k places have C(n + k − 1, n) markings", () => {
  const { net } = readModel(`colspn [ring] { constants: int n = 1; colorsets: K = {1..6}; variables: K : x;
    places: K P = n\`1; transitions: t : : [P - {x}] & [P + {+x}] : 1; }`);
  const space = exploreStates(net, { overrides: [{ name: "n", value: 15 }] });
  expect(space).toMatchObject({ complete: true, states: 15_504, deadlocks: 0, bounds: [15, 15, 15, 15, 15, 15] });
  expect(space.graph).toBeUndefined();
});

test("the limit stops an unbounded net, and spares one that just fits", () => {
  expect(exploreStates(andl("A = 0;", "t : : [A + 1] : 1;"), {}, { limit: 500 })).toMatchObject({
    complete: false,
    states: 500,
    deadlocks: 0,
  });
  expect(exploreStates(andl("A = 499;", "t : : [A - 1] : 1;"), {}, { limit: 500 }).complete).toBe(true);
});

test("weights may read the marking, up to the largest exact number", () => {
  expect(exploreStates(andl("A = 1;", "t : : [A + A] : 1;"))).toMatchObject({
    complete: false,
    states: 53,
    bounds: [2 ** 52],
  });
});

test("conditions and fixed places count, and time is refused", () => {
  const net = andl("A {fix} = 1; B = 0;", "t : : [A - 1] & [B + 1] : 1;");
  const under = (condition) => ({ ...net, transitions: [{ ...net.transitions[0], condition }] });
  expect(exploreStates(under("B < 4")).bounds).toEqual([1, 4]);
  expect(() => exploreStates(under("time > 1"))).toThrow("transition t: its condition or a weight depends on time");
  expect(() => exploreStates(andl("continuous: x = 1;", ""))).toThrow("x is continuous");
});

test("random nets agree with a plain search", () => {
  const kinds = ["input", "input", "output", "output", "read", "inhibitor", "equal", "reset"];
  const arc = fc.record({
    kind: fc.constantFrom(...kinds),
    p: fc.nat(3),
    t: fc.nat(3),
    w: fc.integer({ min: 1, max: 3 }),
  });
  const arcLists = fc.uniqueArray(arc, {
    minLength: 6,
    maxLength: 16,
    selector: ({ kind, p, t }) => `${kind} ${p} ${t}`,
  });
  const passes = {
    input: (m, w) => m >= w,
    read: (m, w) => m >= w,
    inhibitor: (m, w) => m < w,
    equal: (m, w) => m === w,
  };
  const property = fc.property(fc.array(fc.nat(9), { minLength: 4, maxLength: 4 }), arcLists, (initial, arcs) => {
    const seen = new Map([[initial.join(), initial]]);
    let [edges, deadlocks] = [0, 0];
    for (const marking of seen.values()) {
      if (seen.size > 300) break;
      const enabled = [0, 1, 2, 3].filter((t) =>
        arcs.every((a) => a.t !== t || (passes[a.kind]?.(marking[a.p], a.w) ?? true)),
      );
      for (const t of enabled) {
        const weight = (kind, p) => arcs.find((a) => a.t === t && a.p === p && a.kind === kind)?.w ?? 0;
        const next = marking.map((m, p) => (weight("reset", p) ? 0 : m - weight("input", p)) + weight("output", p));
        if (!seen.has(next.join())) seen.set(next.join(), next);
      }
      edges += enabled.length;
      deadlocks += Number(enabled.length === 0);
    }
    const net = createNet({
      places: initial.map((m, p) => ({ name: `p${p}`, kind: "discrete", marking: String(m) })),
      transitions: initial.map((_, t) => ({ name: `t${t}`, kind: t % 2 ? "immediate" : "stochastic", rates: ["1"] })),
      arcs: arcs.map(({ kind, p, t, w }) => ({ kind, place: `p${p}`, transition: `t${t}`, weight: String(w) })),
    });
    const expected = seen.size > 300 ? { complete: false } : { complete: true, states: seen.size, edges, deadlocks };
    expect(exploreStates(net, {}, { limit: 300 })).toMatchObject(expected);
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
}, 60_000);
