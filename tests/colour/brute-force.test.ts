import fc from "fast-check";
import { expect, test } from "vitest";
import { listBindings } from "../../src/engine/colour/bindings.ts";
import { FULL_MATRIX } from "../support/matrix.ts";
import { colouredNet, spellOut } from "./support.ts";

// Each generated piece has a text for the unfolder, and a function of the binding that says what it means.

const range = (low, high) => Array.from({ length: high - low + 1 }, (_, i) => low + i);
const A = range(1, 7);
const B = [0, 2, 3, 4, 9, 10, 11, 12, 13, 14];
const E = ["red", "green", "blue"];
const inWedge = (a, b) => A.includes(a) && B.includes(b) && (a + b) % 3 !== 0 && a < b;
const WEDGE = A.flatMap((a) => B.filter((b) => inWedge(a, b)).map((b) => [a, b]));
const COLOURS = { x: A, y: A, z: B, e: E };
const DECLARATIONS = {
  constants: { N: 3 },
  sets: {
    A: "{1..2*N+1}",
    B: "{9..14,0,2..4}",
    E: "{red,green,blue}",
    AB: "PROD(A,B)",
    Wedge: "AB[(x+z)%3 != 0 & x<z]",
  },
  variables: { x: "A", y: "A", z: "B", e: "E" },
  functions: { "bool near(int a, int b)": "a=b+1 | a=b-1", "int twice(int a)": "a+a" },
  places: { P: "A", Q: "Wedge", R: "E" },
};

const piece = (text, at) => ({ text, at });
const turn = (set, value, by) => set[(set.indexOf(value) + by + set.length) % set.length];
const variables = (names) =>
  fc
    .tuple(fc.constantFrom(...names), fc.constantFrom(0, 0, 0, 1, -1))
    .map(([name, by]) =>
      piece(by === 0 ? name : `(${by > 0 ? "+" : "-"}${name})`, (binding) => turn(COLOURS[name], binding[name], by)),
    );
const binary = (operators, left, right) =>
  fc
    .tuple(fc.constantFrom(...Object.keys(operators)), left, right)
    .map(([sign, a, b]) =>
      piece(/^\w/.test(sign) ? `${sign}(${a.text},${b.text})` : `(${a.text} ${sign} ${b.text})`, (binding) =>
        operators[sign](a.at(binding), b.at(binding)),
      ),
    );
const unary = (operand, spell, meaning) =>
  operand.map((a) => piece(spell(a.text), (binding) => meaning(a.at(binding))));
const literal = (low, high) => fc.integer({ min: low, max: high }).map((value) => piece(String(value), () => value));

const ARITHMETIC = { "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, min: Math.min, max: Math.max };
const DIVISION = { "/": (a, b) => Math.trunc(a / b), "%": (a, b) => a % b, "^": (a, b) => a ** b };
const COMPARISONS = {
  "=": (a, b) => a === b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  near: (a, b) => Math.abs(a - b) === 1,
};

function integer(depth) {
  const leaf = fc.oneof(
    variables(["x", "y", "z"]),
    variables(["x", "y", "z"]),
    literal(0, 9),
    fc.constant(piece("N", () => 3)),
  );
  if (depth === 0) return leaf;
  const inner = integer(depth - 1);
  return fc.oneof(
    leaf,
    binary(ARITHMETIC, inner, inner),
    binary(ARITHMETIC, inner, inner),
    binary(DIVISION, inner, literal(1, 3)),
    fc.oneof(
      unary(inner, (a) => `abs(${a})`, Math.abs),
      unary(
        inner,
        (a) => `twice(${a})`,
        (a) => 2 * a,
      ),
    ),
  );
}

const pair = (a, b) =>
  fc.tuple(a, b).map(([p, q]) => piece(`(${p.text},${q.text})`, (binding) => [p.at(binding), q.at(binding)]));
const named = fc.constantFrom(...E).map((name) => piece(name, () => name));
const edgeList = fc
  .array(fc.tuple(fc.nat(8), fc.nat(8)), { minLength: 8, maxLength: 20 })
  .map((edges) =>
    piece(`(${edges.map(([a, b]) => `x=${a} & y=${b}`).join(" | ")})`, ({ x, y }) =>
      edges.some(([a, b]) => x === a && y === b),
    ),
  );

function predicate(depth) {
  const comparison = binary(COMPARISONS, integer(2), integer(1));
  const atom = fc.oneof(
    { arbitrary: comparison, weight: 5 },
    edgeList,
    unary(
      integer(1),
      (a) => `(${a} elemOf B)`,
      (a) => B.includes(a),
    ),
    unary(
      pair(integer(1), integer(0)),
      (a) => `(${a} elemOf Wedge)`,
      ([a, b]) => inWedge(a, b),
    ),
    binary({ "=": (a, b) => a === b, "<": (a, b) => E.indexOf(a) < E.indexOf(b) }, variables(["e"]), named),
  );
  if (depth === 0) return atom;
  const inner = predicate(depth - 1);
  const connective = binary({ "&": (a, b) => a && b, "|": (a, b) => a || b }, inner, inner);
  return fc.oneof(
    atom,
    connective,
    connective,
    unary(
      inner,
      (a) => `(!${a})`,
      (a) => !a,
    ),
  );
}

/** Its meaning is a map from place names to counts. */
function multiset(place, set, colour) {
  const nameOf = (value) => [place, ...[value].flat()].join("_");
  const names = set.map(nameOf);
  const colours = fc.oneof(
    {
      arbitrary: unary(
        colour,
        (a) => a,
        (a) => [nameOf(a)],
      ),
      weight: 4,
    },
    fc.constant(piece("all", () => names)),
  );
  const count = fc.oneof(
    literal(0, 3),
    unary(
      variables(["x"]),
      (a) => `(${a}%3)`,
      (a) => a % 3,
    ),
  );
  const term = fc.tuple(fc.option(predicate(0), { freq: 2 }), count, colours).map(([test, n, which]) =>
    piece(`${test ? `[${test.text}]` : ""}${n.text}\`${which.text}`, (binding) => {
      const inside = !test || test.at(binding) ? which.at(binding).filter((name) => names.includes(name)) : [];
      return new Map(inside.map((name) => [name, n.at(binding)]));
    }),
  );
  const merge = (sign) => (a, b) =>
    new Map(names.map((name) => [name, Math.max(0, (a.get(name) ?? 0) + sign * (b.get(name) ?? 0))]));
  const operators = { "++": merge(1), "--": merge(-1) };
  return fc.oneof(term, binary(operators, term, term), binary(operators, binary(operators, term, term), term));
}

const onP = multiset("P", A, integer(1));
const arcs = fc.record(
  {
    "input P": onP,
    "output P": onP,
    "inhibitor P": onP,
    "output Q": multiset("Q", WEDGE, pair(integer(0), integer(0))),
    "read R": multiset("R", E, fc.oneof(variables(["e"]), named)),
  },
  { requiredKeys: ["input P"] },
);

test("the unfolder agrees with trying every binding, on random nets", () => {
  let instances = 0;
  const property = fc.property(predicate(3), arcs, (guard, inscriptions) => {
    const texts = Object.fromEntries(Object.entries(inscriptions).map(([arc, { text }]) => [arc, text]));
    const written = [guard.text, ...Object.values(texts)].join();
    const used = Object.keys(COLOURS).filter((name) => new RegExp(`\\b${name}\\b`).test(written));
    const bindings = used.reduce(
      (all, name) => all.flatMap((one) => COLOURS[name].map((value) => ({ ...one, [name]: value }))),
      [{}],
    );
    const expected = {};
    for (const binding of bindings.filter(guard.at)) {
      const own = Object.entries(inscriptions).flatMap(([arc, { at }]) =>
        [...at(binding)]
          .filter(([, count]) => count > 0)
          .map(([place, count]) => `${arc.split(" ")[0]} ${place} ${count}`),
      );
      if (own.length > 0) expected[["t", ...Object.values(binding)].join("_")] = { arcs: own.sort(), rate: [1] };
    }
    instances += Object.keys(expected).length;
    expect(spellOut(colouredNet({ ...DECLARATIONS, guard: guard.text, arcs: texts })).instances).toEqual(expected);
  });
  fc.assert(property, { seed: 4, numRuns: FULL_MATRIX ? 60 : 20 });
  expect(instances).toBeGreaterThan(5000);
}, 60_000);

test("guards alone agree with trying every binding", () => {
  const everyBinding = A.flatMap((x) => A.flatMap((y) => B.flatMap((z) => E.map((e) => ({ x, y, z, e })))));
  const property = fc.property(predicate(3), (guard) => {
    const net = colouredNet({
      ...DECLARATIONS,
      guard: guard.text,
      arcs: { "input P": "x", "read Q": "(y,z)", "read R": "e" },
    });
    const expected = everyBinding.filter(guard.at).map(({ x, y, z, e }) => `(${[x, y, z, e]})`);
    expect(
      listBindings(net, {}, "t", 2000)
        .rows.map((row) => `(${row})`)
        .sort()
        .join(),
    ).toBe(expected.sort().join());
  });
  fc.assert(property, { seed: 5, numRuns: FULL_MATRIX ? 400 : 100 });
}, 60_000);
