import { expect, test } from "vitest";
import { addNote } from "../../src/engine/edit/add.ts";
import { mergeText } from "../../src/engine/edit/merge-text.ts";
import { setBends } from "../../src/engine/edit/move.ts";
import { coarsen } from "../../src/engine/edit/structure.ts";
import { update, updateGraphics } from "../../src/engine/edit/update.ts";
import { readAndl } from "../../src/formats/andl/read.ts";
import { writeAndl } from "../../src/formats/andl/write.ts";
import { arc, model, named, place, transition } from "./support.ts";

const PLAIN = model("water-tank.andl");
const STYLED = [
  (net) =>
    update({ ...net, rateSets: ["Main", "Fast"], arcs: net.arcs.toReversed() }, "transition", "Water_increase", {
      rates: ["inflow", "9"],
    }),
  (net) => coarsen(net, [transition("Pulse")]).net,
  (net) => addNote(net, { x: 1, y: 2 }).net,
  (net) => setBends(net, [arc("input", "On", "On_to_Off")], [{ x: 3, y: 4 }]),
  (net) => updateGraphics(net, [place("On")], () => ({ brush: "#ff0000" })),
].reduce((net, edit) => edit(net), PLAIN);

const retyped = (net, change, earlier) => mergeText(net, readAndl(change(writeAndl(net).text)).net, earlier);

test("unchanged text gives the same net", () => {
  expect(retyped(STYLED, String)).toEqual({ net: STYLED, renames: [] });
});

test("a changed number changes nothing else", () => {
  expect(retyped(STYLED, (text) => text.replace("On = 1", "On = 3")).net).toEqual(
    update(STYLED, "place", "On", { marking: "3" }),
  );
});

test("a node renamed in the text keeps its drawing and its arcs' bends", () => {
  const { net, renames } = retyped(STYLED, (text) => text.replace(/\bOn\b/g, "Running"));
  expect(renames).toEqual([{ type: "name", from: "On", to: "Running" }]);
  expect(named(net.places, "Running").graphics).toEqual(named(STYLED.places, "On").graphics);
  expect(net.arcs.map(({ graphic }) => graphic)).toEqual(STYLED.arcs.map(({ graphic }) => graphic));
});

test("text that names no rate sets keeps those of the transitions that remain", () => {
  const { net } = retyped(STYLED, () => writeAndl(PLAIN).text.replace(": inflow;", ": 2*inflow;"));
  expect(net.rateSets).toEqual(["Main", "Fast"]);
  expect(named(net.transitions, "Water_increase").rates).toEqual(["2*inflow", "9"]);
});

test("a transition that is cut and pasted back returns to its page and position", () => {
  const cut = retyped(STYLED, (text) => text.replace(/Pulse[^;]*;/, "")).net;
  expect(cut.transitions).toHaveLength(4);
  expect(retyped(cut, () => writeAndl(STYLED).text, STYLED).net.transitions).toEqual(STYLED.transitions);
});
