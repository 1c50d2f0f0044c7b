import { readdirSync } from "node:fs";
import { applyAdvice } from "../../src/engine/analysis/apply-advice.ts";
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
const inhibitor = (place, transition, weight) =>
  edit((net) => ({ ...net, arcs: [...net.arcs, { kind: "inhibitor", place, transition, weight }] }));
const sliders = (numbers) => (notebook) =>
  withCell(notebook, "values", "values", () => ({
    values: { overrides: Object.entries(numbers).map(([name, value]) => ({ name, value })) },
  }));
const flowing = (...names) => {
  const nodes = names.map((name) => ({ name, continuous: true, reason: "", divisor: 1 }));
  return edit((net) => applyAdvice(net, { places: nodes, transitions: nodes, saving: 0 }));
};
const ring = (definition) =>
  edit((net) => ({ ...net, colours: { ...net.colours, sets: [{ ...net.colours.sets[0], definition }] } }));
const largerFerry = [weight("inhibitor", "Deck", "4"), weight("equal", "Deck", "4")];

/** For each lesson in turn: the edits of a right answer, and those of a tempting wrong one. */
export const ANSWERS = [
  {
    right: [weight("input", "Wheels", "3"), marking("Wheels", "12"), marking("Frames", "4")],
    wrong: [marking("Wheels", "8"), marking("Frames", "4")],
  },
  {
    right: [inhibitor("Queue", "arrive", "5"), ...largerFerry],
    wrong: [inhibitor("Queue", "arrive", "6"), ...largerFerry],
  },
  { right: [sliders({ k_glow: 0.4, k_warm: 0.1 })], wrong: [sliders({ k_glow: 0.5, k_warm: 0.125 })] },
  { right: [sliders({ dose: 2.8, k: 0.35 })], wrong: [sliders({ dose: 4, k: 0.5 })] },
  { right: [rate("onward", "2")], wrong: [rate("onward", "3")] },
  { right: [inhibitor("Pressed", "time_out", "1")], wrong: [rate("time_out", "11")] },
  { right: [sliders({ low: 1, high: 3, inflow: 0.2 })], wrong: [sliders({ low: 1, high: 3 })] },
  { right: [weight("input", "Plasmids", "floor(Plasmids/2)")], wrong: [weight("input", "Plasmids", "Plasmids/2")] },
  { right: [flowing("struct", "make", "degrade")], wrong: [flowing("struct", "make", "degrade", "gen", "copy")] },
  { right: [ring("{a,b,c,d,e}")], wrong: [ring("{a,b,c,d}")] },
];
