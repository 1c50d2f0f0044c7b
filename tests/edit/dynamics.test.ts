import { expect, test } from "vitest";
import { addTransition, connect } from "../../src/engine/edit/add.ts";
import { duplicate, excerpt, paste } from "../../src/engine/edit/clipboard.ts";
import { convertArcs, convertPlaces, convertTransitions } from "../../src/engine/edit/convert.ts";
import { nodeElement } from "../../src/engine/edit/element.ts";
import { findRenames } from "../../src/engine/edit/find-renames.ts";
import { mergeEdits } from "../../src/engine/edit/merge-edits.ts";
import { mergeText } from "../../src/engine/edit/merge-text.ts";
import { columnsOf, pasteCells } from "../../src/engine/edit/paste-cells.ts";
import { remove } from "../../src/engine/edit/remove.ts";
import { rename } from "../../src/engine/edit/rename.ts";
import { update } from "../../src/engine/edit/update.ts";
import { meaningOf } from "../../src/engine/net/meaning.ts";
import { readAndl } from "../../src/formats/andl/read.ts";
import { DOSING } from "../support/dynamics.ts";
import { drawn, named } from "./support.ts";

const NET = drawn(DOSING);
const typed = (from, to) => readAndl(DOSING.replaceAll(from, to)).net;
const [dose, free] = [nodeElement("transition", "dose"), nodeElement("place", "Free")];

test("a rename reaches priorities, constraints and assignments", () => {
  const net = rename(rename(NET, "constant", "K", "Kd"), "place", "Drug", "D");
  expect(named(net.transitions, "dose")).toMatchObject({ condition: "D < 2", event: { priority: "2*Kd" } });
  expect(net.constraints[0].formula).toBe("Free + Free/(Kd + Free) - (D)");
  expect(net.arcs.find(({ kind }) => kind === "assign")).toMatchObject({ place: "D", weight: "D + 5" });
  expect(findRenames(NET, net).map(({ to }) => to)).toEqual(["D", "Kd"]);
});

test("typing keeps what the text does not say of a description, through a rename too", () => {
  const unsaid = { notes: "<p>Plasma</p>", metaid: "m1" };
  const place = update(NET, "place", "Drug", { description: { ...NET.places[0].description, ...unsaid } });
  const current = { ...update(place, "constraint", "binding", { description: unsaid }), description: { unit: "h" } };
  const { net } = mergeText(
    current,
    readAndl(DOSING.replace(/Drug(?! in)|binding/g, "$&2").replace(', unit "mg"', "")).net,
  );
  expect(named(net.places, "Drug2").description).toEqual({ label: "Drug in blood", ...unsaid });
  expect(net.constraints).toMatchObject([{ name: "binding2", description: unsaid }]);
  expect(net.description).toEqual({ unit: "h" });
});

test("edits of different options of one event are merged", () => {
  const { net, log } = mergeEdits(typed("", ""), typed("priority 2*K", "priority 7"), typed("cancellable, ", ""));
  expect(named(net.transitions, "dose").event).toEqual({ priority: "7", firesAtStart: true });
  expect(log).toEqual([]);
});

test("a solved place takes its constraint along, but does not double it when it was cut", () => {
  const offset = { x: 20, y: 20 };
  expect(duplicate(NET, [free], offset).net.constraints.map(({ formula }) => formula)).toEqual([
    NET.constraints[0].formula,
    "Free_1 + Free_1/(K + Free_1) - (Drug)",
  ]);
  expect(paste(remove(NET, [free]), excerpt(NET, [free]), undefined, offset).net.constraints).toEqual(NET.constraints);
  expect(excerpt(NET, [dose])).toMatchObject({ constants: [{ name: "K" }, { name: "lag" }] });
  expect(excerpt(NET, [dose]).constraints).toBeUndefined();
});

test("an assign arc is drawn from a transition, and converts to and from an output arc", () => {
  const { net, elements } = addTransition(NET, "event", { x: 0, y: 0 });
  const place = nodeElement("place", "A");
  expect(() => connect(net, "assign", place, elements[0])).toThrow("runs from a transition to a place");
  const joined = connect(net, "assign", elements[0], place);
  const plain = convertArcs(joined.net, joined.elements, "standard");
  expect(plain.net.arcs.at(-1).kind).toBe("output");
  expect(convertArcs(plain.net, plain.elements, "assign").net).toEqual(joined.net);
  expect(() => convertArcs(joined.net, joined.elements, "read")).toThrow("leaves a transition");
});

test("a conversion keeps a delay, and says what it drops", () => {
  const { net, log } = convertTransitions(NET, [dose], "deterministic");
  expect(named(net.transitions, "dose")).toMatchObject({ rates: ["lag"], condition: "Drug < 2" });
  expect(named(net.transitions, "dose").event).toBeUndefined();
  expect(log.map(({ message }) => message).join()).toMatch(/trigger is a condition.*priority/);
  expect(() => convertTransitions(NET, [dose], "continuous")).toThrow("assign arc");
  expect(() => convertPlaces(NET, [free], "discrete")).toThrow("Free is solved");
});

test("tables have the columns of the kinds that are there", () => {
  const labels = (net, table) => columnsOf(net, table).map(({ label }) => label);
  expect(labels(NET, "constant").slice(-2)).toEqual(["Comment", "Unit"]);
  expect(labels(remove(NET, [dose]), "transition")).not.toContain("Priority");
  const target = { table: "transition", rows: [], column: 0 };
  const net = pasteCells(NET, target, [
    ["Name", "Priority", "Cancellable"],
    ["dose", "3", ""],
  ]);
  expect(named(net.transitions, "dose").event).toEqual({ priority: "3", firesAtStart: true });
  const more = pasteCells(NET, { ...target, table: "constraint" }, [["sum", "A + B = 3"]]);
  expect(more.constraints[1]).toEqual({ name: "sum", formula: "A + B - (3)" });
});

test("a label is no part of a net's meaning, and all the rest is", () => {
  const meaning = (from, to) => meaningOf(typed(from, to), {});
  expect(meaning('"mg"', '"g"')).toEqual(meaning("", ""));
  for (const part of ["{solved}", "{fast}", "{priority 2*K}", "cancellable, ", "+ Free/(K + Free)"])
    expect(meaning(part, "")).not.toEqual(meaning("", ""));
});
