import fc from "fast-check";
import { expect, test } from "vitest";
import { boundednessOf } from "../../src/engine/analysis/boundedness.ts";
import { conflictsOf } from "../../src/engine/analysis/conflicts.ts";
import { equationsOf } from "../../src/engine/analysis/equations.ts";
import { exploreStates } from "../../src/engine/analysis/reachability.ts";
import { createNet } from "../../src/engine/net/net.ts";
import { readModel } from "../../src/formats/read.ts";
import { longTest } from "../support/matrix.ts";
import { philosophers } from "../support/philosophers.ts";

const andl = (places, transitions) => readModel(`xspn [n] { places: ${places} transitions: ${transitions} }`).net;

const BRIEFLY = { mostWork: 5000 };

test("philosophers deadlock once each holds a fork, and thirty are bounded by their invariants", () => {
  const { deadlock, live, reversible, places } = exploreStates(philosophers(5));
  expect(deadlock?.path.toSorted()).toEqual([1, 2, 3, 4, 5].map((k) => `take_${k}`));
  expect(places.filter((_, k) => deadlock?.marking[k])).toEqual([1, 2, 3, 4, 5].map((k) => `Waiting_${k}`));
  expect([live, reversible]).toEqual([false, false]);
  expect(boundednessOf(philosophers(30), {})).toMatchObject({
    bounded: true,
    reason: expect.stringContaining("more than 1 token"),
  });
  expect(conflictsOf(philosophers(5))).toHaveLength(5);
});

test("a producer's proof is its repeating sequence", () => {
  const net = andl(
    "Off = 1; Idle = 0; Busy = 0; Store = 0;",
    `start : : [Off - 1] & [Idle + 1] : 1; work : : [Idle - 1] & [Busy + 1] : 1;
    hand : : [Busy - 1] & [Idle + 1] & [Store + 1] : 1;`,
  );
  expect(boundednessOf(net, {}).growth).toEqual({ path: ["start"], loop: ["work", "hand"], places: ["Store"] });
});

test("growth that something may stop is no proof", () => {
  for (const transitions of [
    "t : [A < 1000000] : [A + 1] : 1;",
    "t : [A = 0] : [A + 1] : 1;",
    "t : [A] : [A + floor(5/(A + 1))] : 1;",
    "stochastic: t : : [A + 1] : 1; immediate: drain : : [A - 1000000] : 1;",
    "deterministic: t : : [A + 1] : 2; drain : : [A - 1] : 1;",
    "scheduled: t : : [A + 1] : 0, 1, 5;",
  ])
    expect(boundednessOf(andl("A = 0;", transitions), {}, BRIEFLY).bounded, transitions).toBeUndefined();
  expect(boundednessOf(andl("A {fix} = 0;", "t : : [A + 1] : 1;"), {}).bounded).toBe(true);
});

test("a conflict says what decides it; catalysts and fixed places make none", () => {
  const net = andl(
    "A = 1; B = 1; C = 1; E = 1; F {fix} = 1;",
    `stochastic: a : : [A - 1] & [E - 1] & [E + 1] & [F - 1] : 1; b : [A >= 1] & [E >= 1] : [F - 1] : 1; c : : [B - 1] : 1;
    immediate: d : : [B - 1] : 1; e : : [B - 1] : 2; deterministic: f : : [C - 1] : 1; g : : [C - 1] : 2;`,
  );
  expect(conflictsOf(net)).toMatchObject([
    { transitions: ["a", "b"], places: ["A"], decidedBy: ["race"] },
    { transitions: ["c", "d", "e"], places: ["B"], decidedBy: ["priority", "weights"] },
    { transitions: ["f", "g"], places: ["C"], decidedBy: ["timers"] },
  ]);
});

test("equations that are too many give no advice that cannot help", () => {
  expect(() => equationsOf(philosophers(30), {}, { limit: 100 })).toThrow(/limit of 100 arcs or places for writing/);
});

const [PLACES, TRANSITIONS] = [
  [0, 1, 2],
  [0, 1, 2, 3],
];
const KINDS = ["input", "output", "output", "output", "read", "inhibitor", "equal", "reset", "assign"];
const arcKey = ({ kind, p, t }) => `${/reset|assign/.test(kind) || kind} ${p} ${t}`;
/** Each transition moves a token, and then a few arcs of any kind are added. */
const randomNets = fc
  .record({
    initial: fc.array(fc.nat(2), { minLength: 3, maxLength: 3 }),
    fixed: fc.nat(12),
    immediate: fc.nat(7),
    guarded: fc.nat(9),
    moves: fc.array(fc.tuple(fc.nat(2), fc.nat(2)), { minLength: 4, maxLength: 4 }),
    more: fc.array(
      fc.record({ kind: fc.constantFrom(...KINDS), p: fc.nat(2), t: fc.nat(3), w: fc.constantFrom(1, 1, 2, 3, "p1") }),
      { maxLength: 5 },
    ),
  })
  .map(({ moves, more, ...rest }) => {
    const plain = moves.flatMap((ends, t) => ends.map((p, k) => ({ kind: k ? "output" : "input", p, t, w: 1 })));
    return { ...rest, arcs: [...new Map([...plain, ...more].map((arc) => [arcKey(arc), arc])).values()] };
  });

const netOf = ({ initial, fixed, immediate, guarded, arcs }) =>
  createNet({
    places: initial.map((m, p) => ({ name: `p${p}`, kind: "discrete", marking: String(m), fixed: p === fixed })),
    transitions: TRANSITIONS.map((t) => ({
      name: `t${t}`,
      kind: t === immediate ? "immediate" : "stochastic",
      rates: ["1"],
      condition: t === guarded ? "p0 < 4" : undefined,
    })),
    arcs: arcs.map(({ kind, p, t, w }) => ({ kind, place: `p${p}`, transition: `t${t}`, weight: String(w) })),
  });

/** The marking after t, by the rules written out afresh. */
function fire({ arcs, fixed, guarded }, m, t) {
  const weight = (kind, p) => {
    const w = arcs.find((a) => a.t === t && a.p === p && a.kind === kind)?.w;
    return w === "p1" ? m[1] : w;
  };
  const allows = (p) =>
    !(m[p] < weight("input", p) || m[p] < weight("read", p) || m[p] >= weight("inhibitor", p)) &&
    m[p] === (weight("equal", p) ?? m[p]);
  if (!PLACES.every(allows) || (t === guarded && m[0] >= 4)) return undefined;
  const kept = (p) => weight("assign", p) ?? (weight("reset", p) === undefined ? m[p] - (weight("input", p) ?? 0) : 0);
  return PLACES.map((p) => (p === fixed ? m[p] : kept(p) + (weight("output", p) ?? 0)));
}

function reach(drawn, start, most = Infinity) {
  const seen = new Map([[start.join(), { m: start, depth: 0 }]]);
  for (const { m, depth } of seen.values()) {
    if (seen.size > most || Math.max(...m) > 1e9) return undefined;
    for (const next of TRANSITIONS.map((t) => fire(drawn, m, t)))
      if (next && !seen.has(next.join())) seen.set(next.join(), { m: next, depth: depth + 1 });
  }
  return [...seen.values()];
}

const numbers = (names) => names.map((name) => Number(name[1]));

function checkFinite(drawn, all) {
  const space = exploreStates(netOf(drawn));
  const futures = all.map(({ m }) => reach(drawn, m) ?? []);
  const isLive = (t) => futures.every((future) => future.some(({ m }) => fire(drawn, m, t)));
  const dead = all.find(({ m }) => !TRANSITIONS.some((t) => fire(drawn, m, t)));
  expect(space.live).toBe(TRANSITIONS.every(isLive));
  expect(space.reversible).toBe(futures.every((future) => future.length === all.length));
  expect(space.deadlock?.path.length).toBe(dead?.depth);
  if (!space.deadlock) return expect(numbers(space.mortalTransitions)).toEqual(TRANSITIONS.filter((t) => !isLive(t)));
  expect(numbers(space.deadlock.path).reduce((m, t) => fire(drawn, m, t), drawn.initial)).toEqual(
    space.deadlock.marking,
  );
}

/** With priority, round after round. */
function checkGrowth(drawn, { path, loop, places }) {
  const step = (m, t) => {
    if (t !== drawn.immediate && drawn.immediate in TRANSITIONS)
      expect(fire(drawn, m, drawn.immediate)).toBeUndefined();
    return fire(drawn, m, t);
  };
  let m = numbers(path).reduce(step, drawn.initial);
  for (let round = 0; round < 20; round++) {
    const next = numbers(loop).reduce(step, m);
    expect(PLACES.filter((p) => next[p] > m[p])).toEqual(numbers(places));
    m = next;
  }
}

longTest("verdicts on random nets agree with brute force", () => {
  const seen = { finite: 0, live: 0, covered: 0, growing: 0 };
  const property = fc.property(randomNets, (drawn) => {
    const all = reach(drawn, drawn.initial, 60);
    const { bounded, growth } = boundednessOf(netOf(drawn), {}, BRIEFLY);
    if (all) checkFinite(drawn, all);
    if (growth) checkGrowth(drawn, growth);
    if (bounded !== undefined) expect(reach(drawn, drawn.initial, bounded ? 5000 : 60) !== undefined).toBe(bounded);
    seen.live += Number(all !== undefined && exploreStates(netOf(drawn)).live);
    const conflicts = conflictsOf(netOf(drawn))?.map(({ transitions }) => numbers(transitions));
    // Where only tokens enable, whatever disables another transition is in a conflict with it.
    const isPlain = (t) =>
      t !== drawn.guarded && drawn.arcs.every((a) => a.t !== t || (a.w !== "p1" && !/inh|equal/.test(a.kind)));
    for (const { m } of all ?? [])
      for (const t of TRANSITIONS)
        for (const u of TRANSITIONS.filter((u) => u !== t && isPlain(u) && fire(drawn, m, u))) {
          const next = fire(drawn, m, t);
          if (next && !fire(drawn, next, u)) expect(conflicts?.some((c) => c.includes(t) && c.includes(u))).toBe(true);
        }
    seen.finite += Number(all !== undefined);
    seen.covered += Number(bounded === true);
    seen.growing += Number(bounded === false);
  });
  fc.assert(property, { seed: 11, numRuns: 600 });
  expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(10);
});
