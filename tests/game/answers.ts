import { readdirSync } from "node:fs";
import type { Notebook } from "../../src/cells/notebook.ts";
import { applyAdvice } from "../../src/engine/analysis/apply-advice.ts";
import { withDefinition } from "../../src/engine/edit/colour-definition.ts";
import { withCell } from "../cells/notebooks.ts";

export const LESSONS = readdirSync("notebooks/lessons")
  .map((file) => file.replace(".petribook.json", ""))
  .sort((a, b) => Number.parseInt(a, 10) - Number.parseInt(b, 10));

const edit = (change) => (notebook) => withCell(notebook, "model", "net", ({ net }) => ({ net: change(net) }));
const patch = (list, matches, fields) =>
  edit((net) => ({ ...net, [list]: net[list].map((item) => (matches(item) ? { ...item, ...fields } : item)) }));
const marking = (name, marking) => patch("places", (place) => place.name === name, { marking });
const rate = (name, rate) => patch("transitions", (transition) => transition.name === name, { rates: [rate] });
const weight = (kind, place, weight) => patch("arcs", (arc) => arc.kind === kind && arc.place === place, { weight });
const arc = (kind, place, transition, weight = "1") =>
  edit((net) => ({ ...net, arcs: [...net.arcs, { kind, place, transition, weight }] }));
const inhibitor = (place, transition, weight) => arc("inhibitor", place, transition, weight);
const without = (kind, place, transition) =>
  edit((net) => ({
    ...net,
    arcs: net.arcs.filter((arc) => arc.kind !== kind || arc.place !== place || arc.transition !== transition),
  }));
const constant = (name, value) => patch("constants", (each) => each.name === name, { values: [String(value)] });
export const sliders = (numbers) => (notebook) =>
  withCell(notebook, "values", "values", () => ({
    values: { overrides: Object.entries(numbers).map(([name, value]) => ({ name, value })) },
  }));
const flowing = (...names) => {
  const nodes = names.map((name) => ({ name, continuous: true, reason: "", divisor: 1 }));
  return edit((net) => applyAdvice(net, { places: nodes, transitions: nodes, saving: 0 }));
};
const ring = (typed) =>
  edit((net) => {
    const sets = net.colours.sets.map((set) => ({ ...set, ...withDefinition(net, set, typed) }));
    return { ...net, colours: { ...net.colours, sets } };
  });
const ringOf = (size) => ring(`{${Array.from({ length: size }, (_, k) => `g${k}`)}}`);
const rings = (...sizes) => Object.fromEntries(sizes.map((size) => [`a ring of ${size}`, [ringOf(size)]]));
const stock = (wheels, frames) => [marking("Wheels", String(wheels)), marking("Frames", String(frames))];
const tricycle = weight("input", "Wheels", "3");
const largerFerry = [weight("inhibitor", "Deck", "4"), weight("equal", "Deck", "4")];
const queueOf = (most) => inhibitor("Queue", "arrive", String(most));
const dye = (k_glow, k_warm) => [sliders({ k_glow, k_warm })];
const drip = (dose, k) => [sliders({ dose, k })];
const share = (formula) => [weight("input", "Plasmids", formula)];
const protein = flowing("struct", "make", "degrade");
const memory = (feedback, volume, more = {}) => [sliders({ feedback, volume, ...more })];
const channel = (k_open, k_close) => [sliders({ k_open, k_close })];

type Answers = Record<string, readonly ((notebook: Notebook) => Notebook)[]>;

/** For each lesson in turn: the edits of right answers and of near misses, the likeliest first. */
export const ANSWERS: readonly { right: Answers; wrong: Answers }[] = [
  {
    right: {
      "12 wheels and 4 frames": [tricycle, ...stock(12, 4)],
      "a faster shop": [tricycle, ...stock(12, 4), rate("sell", "5")],
    },
    wrong: {
      "four bicycles": stock(8, 4),
      "a spare wheel": [tricycle, ...stock(13, 4)],
      "four wheels each": [weight("input", "Wheels", "4"), ...stock(16, 4)],
      "two frames each": [tricycle, weight("input", "Frames", "2"), ...stock(12, 8)],
      "two frames and two wheels each": [weight("input", "Frames", "2"), ...stock(8, 8)],
    },
  },
  {
    right: {
      "an inhibitor arc": [queueOf(5), ...largerFerry],
      "a read arc for the equal arc": [
        queueOf(5),
        weight("inhibitor", "Deck", "4"),
        without("equal", "Deck", "sail"),
        arc("read", "Deck", "sail", "4"),
      ],
      "a rate that vanishes": [rate("arrive", "Queue < 5"), arc("modifier", "Queue", "arrive"), ...largerFerry],
    },
    wrong: {
      "a queue of six": [queueOf(6), ...largerFerry],
      "a queue of four": [queueOf(4), ...largerFerry],
      "the old ferry": [queueOf(5)],
      "room for four, but sailing with three": [queueOf(5), weight("inhibitor", "Deck", "4")],
      "waiting for four with room for three": [queueOf(5), weight("equal", "Deck", "4")],
    },
  },
  {
    right: {
      "the sliders": dye(0.4, 0.1),
      "the constants": [constant("k_glow", 0.4), constant("k_warm", 0.1)],
      "a step off": dye(0.405, 0.1),
    },
    wrong: {
      "the right ratio only": dye(0.5, 0.125),
      "three in four": dye(0.375, 0.125),
      swapped: dye(0.1, 0.4),
      "rates of 2 in all": dye(1.6, 0.4),
    },
  },
  {
    right: { rounded: drip(2.8, 0.35), exact: drip(4 * Math.LN2, Math.LN2 / 2) },
    wrong: { "a mean time of 2": drip(4, 0.5), "the level only": drip(1.2, 0.15), "the time only": drip(2.3, 0.15) },
  },
  {
    right: { "2 onward": [rate("onward", "2")], "half to A": [rate("to_A", "0.5")] },
    wrong: {
      "3 onward": [rate("onward", "3")],
      "a third to A": [rate("to_A", "1/3")],
      "1.5 onward": [rate("onward", "1.5")],
      "2 to B": [rate("to_B", "2")],
    },
  },
  {
    right: {
      "an inhibitor arc": [inhibitor("Pressed", "time_out", "1")],
      "switching off and on at once": [
        without("read", "Lit", "ignore"),
        arc("input", "Lit", "ignore"),
        arc("output", "Dark", "ignore"),
        arc("output", "Pressed", "ignore"),
      ],
    },
    wrong: {
      "a delay of 11": [rate("time_out", "11")],
      "a delay that fits these presses": [rate("time_out", "wait + 6")],
      "a read arc": [arc("read", "Pressed", "time_out")],
      "an inhibitor arc of weight 2": [inhibitor("Pressed", "time_out", "2")],
    },
  },
  {
    right: {
      "the sliders": [sliders({ low: 1, high: 3, inflow: 0.2 })],
      "without buckets": [sliders({ low: 1, high: 3, inflow: 0.2, thirst: 0 })],
    },
    wrong: {
      "the marks only": [sliders({ low: 1, high: 3 })],
      "a faster drain": [sliders({ low: 1, high: 3, outflow: 0.2 })],
      "the old marks": [sliders({ inflow: 0.2 })],
    },
  },
  {
    right: {
      floor: share("floor(Plasmids/2)"),
      ceil: share("Plasmids - ceil(Plasmids/2)"),
      mod: share("(Plasmids - mod(Plasmids, 2))/2"),
    },
    wrong: {
      "a plain half": share("Plasmids/2"),
      ceil: share("ceil(Plasmids/2)"),
      round: share("round(Plasmids/2)"),
      "at least one": share("max(1, floor(Plasmids/2))"),
    },
  },
  {
    right: { "the protein flows": [protein], "a continuous place for gen too": [protein, flowing("gen")] },
    wrong: {
      "make still fires": [flowing("struct", "degrade")],
      "degrade still fires": [flowing("struct", "make")],
      "the place only": [flowing("struct")],
      "genomes flow too": [protein, flowing("gen", "copy")],
      "less protein": [protein, constant("c5", 10)],
    },
  },
  {
    right: { "a to e": [ring("{a,b,c,d,e}")], "1-5": [ring("1-5")], "1..5": [ring("{1..5}")], ...rings(7, 25, 51) },
    wrong: {
      ...rings(4, 2, 6, 16, 20, 26),
      "three genes with five tokens": [marking("gene", "1`all ++ 2`a")],
      "genes that silence themselves": [ringOf(5), weight("read", "protein", "2`x")],
      "genes that silence nothing": [ringOf(5), constant("k_block", 0)],
    },
  },
  {
    right: { balanced: memory(2, 30), weaker: memory(1.9, 35), stronger: memory(2.1, 30), smaller: memory(2, 27) },
    wrong: {
      "balanced, but small": memory(2, 15),
      "over the budget": memory(2, 40),
      "the middle of the bistable range": memory(7, 9),
      "too strong": memory(3, 22),
      "too weak": memory(1.6, 45),
      "no leak": memory(3, 10, { basal: 0 }),
    },
  },
  {
    right: { "the true rates": channel(1.5, 0.5), "a tenth off": channel(1.65, 0.55) },
    wrong: {
      "too slow": channel(0.6, 0.2),
      "too fast": channel(3, 1),
      "the right sum only": channel(1.7, 0.3),
      swapped: channel(0.5, 1.5),
    },
  },
];
