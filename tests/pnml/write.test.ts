import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ARC_KINDS, createNet } from "../../src/engine/net/net.ts";
import { writePnml } from "../../src/formats/pnml/write.ts";
import { readModel } from "../../src/formats/read.ts";
import { comparable } from "./comparable.ts";

const model = (name) => readModel(readFileSync(new URL(`../models/${name}`, import.meta.url))).net;
const asOthersSeeIt = (text) => readModel(text.replaceAll('tool="Petribook"', 'tool="other"')).net;

test.each(["t7.andl", "vilar.andl", "water-tank.andl"])("%s comes back whole", (name) => {
  expect(comparable(readModel(writePnml(model(name)).text).net)).toEqual(comparable(model(name)));
});

test("other tools see whole numbers, and the losses say so", () => {
  const { net } = readModel(
    "hpn [n] { constants: int n = 3; places: A = 2*n; continuous: x = 0.4; transitions: t : [x < 2] : [A - n] : 5; }",
  );
  const { text, losses } = writePnml(net, { overrides: [{ name: "n", value: 4 }] });
  expect(asOthersSeeIt(text).places.map(({ marking }) => marking)).toEqual(["8", "0"]);
  expect(asOthersSeeIt(text).arcs).toContainEqual({ kind: "input", place: "A", transition: "t", weight: "4" });
  const messages = losses.map(({ message }) => message).join("\n");
  for (const part of [/rates.*: t\./, /continuous.*: x\./, /rounded.*: x\./, /inhibitor arc from x to t/])
    expect(messages).toMatch(part);
  expect(readModel(text.replace("<text>8</text>", "<text>9</text>")).net.places[0].marking).toBe("9");
});

test("a coloured net is written unfolded", () => {
  const net = asOthersSeeIt(writePnml(model("repressilator.candl")).text);
  expect([net.places.length, net.transitions.length, net.arcs.length]).toEqual([9, 12, 24]);
  expect(net.arcs).toContainEqual({ kind: "read", place: "protein_c", transition: "block_a", weight: "1" });
});

test("random drawn nets come back whole", () => {
  const point = { x: fc.nat(500), y: fc.nat(500) };
  const graphic = fc.record(
    { ...point, page: fc.constantFrom(1, 2), width: fc.constant(30), brush: fc.constant("#12ab34") },
    { requiredKeys: ["x", "y"] },
  );
  const common = {
    graphics: fc.array(graphic, { minLength: 2, maxLength: 3 }),
    comment: fc.constantFrom(undefined, '<a href="x">&\n</a>'),
  };
  const place = fc.record({
    ...common,
    kind: fc.constantFrom("discrete", "continuous"),
    marking: fc.constantFrom("0", "7", "2*k"),
  });
  const transition = fc.record({
    ...common,
    kind: fc.constantFrom("stochastic", "immediate", "deterministic"),
    rates: fc.constantFrom(["MassAction(1)"], ["k", ""], ["1", "k*2"]),
    condition: fc.constantFrom(undefined, "p0 < 2 && time > 1"),
  });
  const arc = fc.record({
    kind: fc.constantFrom(...ARC_KINDS.filter((kind) => kind !== "modifier" && kind !== "assign")),
    place: fc.constantFrom("p0", "p1"),
    transition: fc.constantFrom("t0", "t1"),
    weight: fc.constantFrom("1", "3", "k", "p0+1"),
    graphic: fc.record(
      {
        placeCopy: fc.constant(1),
        transitionCopy: fc.constant(1),
        bends: fc.array(fc.record(point), { minLength: 1, maxLength: 2 }),
      },
      { requiredKeys: ["bends"] },
    ),
  });
  const arcs = fc.uniqueArray(arc, { selector: ({ kind, place, transition }) => kind + place + transition });
  const property = fc.property(
    fc.tuple(place, place),
    fc.tuple(transition, transition),
    arcs,
    (places, transitions, drawn) => {
      const net = createNet({
        places: places.map((one, k) => ({ ...one, name: `p${k}` })),
        transitions: transitions.map((one, k) => ({ ...one, name: `t${k}` })),
        arcs: [...drawn, { kind: "modifier", place: "p1", transition: "t0", weight: "1" }],
        constants: [{ name: "k", type: "int", group: "all", values: ["2", "3"] }],
        valueSets: ["Main", "High"],
        rateSets: ["Main", "Fast"],
        functions: [{ name: "f", parameters: ["a", "b"], body: "a<b" }],
        observers: [{ name: "both", formula: "p0+p1", alias: "[both]" }],
        subnets: [
          { id: 1, name: "outer", kind: "place", x: 1, y: 2 },
          { id: 2, name: "inner", kind: "transition", x: 3, y: 4, page: 1 },
        ],
      });
      const back = readModel(writePnml(net).text).net;
      expect(comparable(back)).toEqual(comparable(net));
      expect(back.subnets).toEqual(net.subnets);
    },
  );
  fc.assert(property, { seed: 8, numRuns: 100 });
}, 60_000);
