import fc from "fast-check";
import { type Arc, createNet, type Net, type Transition } from "../../src/engine/net/net.ts";

const PLACES = ["A", "time_", "pi", "größe"];
const place = fc.constantFrom(...PLACES);
/** Thresholds and times are irregular, so that no two events coincide. */
const irregular = (min: number, max: number) =>
  fc.integer({ min: 1, max: 996 }).map((k) => min + ((max - min) * k) / 997);

interface Piece {
  readonly transition: Omit<Transition, "name">;
  readonly arcs: readonly Omit<Arc, "transition">[];
}

const flow: fc.Arbitrary<Piece> = fc
  .record({
    from: place,
    to: place,
    weights: fc.tuple(fc.constantFrom("1", "2"), fc.constantFrom("1", "k", "1/(1 + time)")),
    rate: fc.constantFrom(
      "MassAction(k)",
      "MichaelisMenten(2, k)",
      "MassAction(half(total))",
      "MassAction(sin(time)^2)",
    ),
    condition: fc.option(
      irregular(0, 4).map((time) => `time > ${time}`),
      { nil: undefined },
    ),
    gate: fc.constantFrom(...(["read", "inhibitor", "modifier"] as const)),
  })
  .map(({ from, to, weights, rate, condition, gate }) => ({
    transition: { kind: "continuous", rates: [rate], condition },
    arcs: [
      { kind: "input", place: from, weight: weights[0] },
      { kind: "output", place: to, weight: weights[1] },
      { kind: gate, place: "On", weight: "1" },
    ],
  }));

const pulse: fc.Arbitrary<Piece> = fc.tuple(place, irregular(0, 2), irregular(0.5, 1)).map(([to, begin, period]) => ({
  transition: { kind: "scheduled", rates: [`${begin}, ${period}, 3.5`] },
  arcs: [
    { kind: "read", place: "On", weight: "1" },
    { kind: "output", place: to, weight: "0.7" },
  ],
}));

/** A switch that a timer turns on, and that a clock's level turns off while it empties a place. */
const controller: fc.Arbitrary<Piece[]> = fc
  .tuple(place, irregular(0.21, 0.9), irregular(0.33, 1.3))
  .map(([emptied, delay, level]) => [
    {
      transition: { kind: "deterministic", rates: [`${delay}`] },
      arcs: [
        { kind: "equal", place: "On", weight: "0" },
        { kind: "output", place: "On", weight: "1" },
      ],
    },
    {
      transition: { kind: "continuous", rates: ["1"] },
      arcs: [
        { kind: "read", place: "On", weight: "1" },
        { kind: "output", place: "clock", weight: "1" },
      ],
    },
    {
      transition: { kind: "immediate", rates: ["1"] },
      arcs: [
        { kind: "input", place: "On", weight: "1" },
        { kind: "read", place: "clock", weight: `${level}` },
        { kind: "reset", place: "clock", weight: "1" },
        { kind: "reset", place: emptied, weight: "1" },
        { kind: "output", place: emptied, weight: "half(total)" },
      ],
    },
  ]);

/** Hybrid nets that leave nothing to chance, with every kind of arc. */
export const randomNet: fc.Arbitrary<Net> = fc
  .tuple(fc.array(flow, { minLength: 1, maxLength: 5 }), pulse, controller, irregular(0.2, 1))
  .map(([flows, scheduled, control, k]) => {
    const pieces = [...flows, scheduled, ...control];
    return createNet({
      places: [
        ...PLACES.map((name, i) => ({ name, kind: "continuous", marking: `${i + 1}*k`, fixed: i === 2 }) as const),
        { name: "On", kind: "discrete", marking: "0" },
        { name: "clock", kind: "continuous", marking: "-k", signed: true },
      ],
      transitions: pieces.map(({ transition }, i) => ({ ...transition, name: `t${i}` })),
      arcs: pieces.flatMap(({ arcs }, i) => arcs.map((arc) => ({ ...arc, transition: `t${i}` }))),
      constants: [{ name: "k", type: "double", group: "all", values: [`${k}`] }],
      functions: [{ name: "half", parameters: ["x"], body: "x/2" }],
      observers: [{ name: "total", formula: "A + pi" }],
    });
  });
