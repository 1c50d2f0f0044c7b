import fc from "fast-check";
import { expect, test } from "vitest";
import { notebookFromModel } from "../../src/cells/from-model.ts";
import { History } from "../../src/cells/history.ts";
import { readNotebook } from "../../src/cells/read.ts";
import { changeNet } from "../../src/cells/rename-elements.ts";
import { writeNotebook } from "../../src/cells/write.ts";
import { checkNet } from "../../src/engine/compile/check.ts";
import { ARC_STYLES, addNote, addPlace, addSubnet, addTransition, connect } from "../../src/engine/edit/add.ts";
import { outcomeOf } from "../../src/engine/edit/change.ts";
import { duplicate } from "../../src/engine/edit/clipboard.ts";
import { convertArcs, convertPlaces, convertTransitions } from "../../src/engine/edit/convert.ts";
import { addSet, declare, removeSet, sortByName } from "../../src/engine/edit/declarations.ts";
import { arcKey, endsOf, findNode, isNode, keyOf, pathTo, positioned } from "../../src/engine/edit/element.ts";
import { align, distribute, move, setBends } from "../../src/engine/edit/move.ts";
import { rowCount, rowFields } from "../../src/engine/edit/paste-cells.ts";
import { remove } from "../../src/engine/edit/remove.ts";
import {
  addLogicalCopy,
  coarsen,
  flattenSubnet,
  gatherCopies,
  makeLogical,
  moveToPage,
} from "../../src/engine/edit/structure.ts";
import { DECLARED_TYPES, updateLabel } from "../../src/engine/edit/update.ts";
import { alike } from "../../src/engine/net/alike.ts";
import { PLACE_KINDS, TRANSITION_KINDS } from "../../src/engine/net/net.ts";
import { connectionProblem } from "../../src/engine/net/rules.ts";
import { InputError } from "../../src/engine/problem.ts";
import { itemsOf, SceneBuilder, sceneOf } from "../../src/views/net/scene.ts";
import { model } from "./support.ts";

const TEXTS = ["", "2", "k *", "On", "gene", "constructor", "__proto__", "true", "x", "Dot", "a b"];

/** Everything that a user can do, with `pick` making the choices. */
function gestures(net, pick) {
  const pages = [undefined, ...(net.subnets ?? []).map(({ id }) => id)];
  const page = pick(pages);
  const visible = itemsOf(sceneOf(net, { page }))
    .filter((item) => !item.border)
    .map(({ element }) => element);
  const some = [...new Set([pick(visible), pick(visible), pick(visible)])].filter(Boolean);
  const [one, other] = [pick(visible.filter(isNode)), pick(visible.filter(isNode))];
  const at = { x: pick([0, 35, -80]), y: pick([10, 200]), ...(page && { page }) };
  const table = pick(["arc", ...DECLARED_TYPES]);
  const editCell = () =>
    pick(rowFields(net, table, pick([...Array(rowCount(net, table)).keys()]))).edit(net, pick(TEXTS));
  return [
    () => addPlace(net, pick(PLACE_KINDS), at),
    () => addTransition(net, pick(TRANSITION_KINDS), at),
    () => addSubnet(net, pick(["place", "transition"]), at),
    () => addNote(net, at),
    () => move(net, some, at),
    () => pick([align, distribute])(net, some, pick(["x", "y"])),
    () => setBends(net, some, [{ x: 1, y: 2 }]),
    () => updateLabel(net, some, pick(["name", "weight"]), { dx: 5 }),
    () => remove(net, some),
    () => duplicate(net, some, at),
    () => coarsen(net, some),
    () => flattenSubnet(net, pick(pages)),
    () => moveToPage(net, some, pick(pages)),
    () => makeLogical(net, some),
    () => convertPlaces(net, some, pick(PLACE_KINDS)),
    () => convertTransitions(net, some, pick(TRANSITION_KINDS)),
    () => convertArcs(net, some, pick(ARC_STYLES)),
    () => pick([declare, sortByName])(net, pick(DECLARED_TYPES)),
    () => addSet(net, pick(["valueSet", "rateSet"])),
    () => removeSet(net, "rateSet", pick(net.rateSets)),
    ...(rowCount(net, table) > 0 ? [editCell, editCell, editCell] : []),
    ...(one
      ? [
          () => connect(net, pick(ARC_STYLES), one, other),
          () => addLogicalCopy(net, one, at),
          () => gatherCopies(net, one),
        ]
      : []),
  ];
}

/** An edit that changed a state in place would throw. */
function frozen(value) {
  if (typeof value === "object" && value && !Object.isFrozen(value))
    Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

function expectSound(net) {
  const drawnKeys = new Set(positioned(net).map(({ element }) => keyOf(element)));
  const names = [...net.places, ...net.transitions, ...net.constants].map(({ name }) => name);
  expect(new Set(names).size).toBe(names.length);
  expect(new Set(net.arcs.map(arcKey)).size).toBe(net.arcs.length);
  const isLegal = (arc) =>
    endsOf(arc).every((end) => drawnKeys.has(keyOf(end))) &&
    !connectionProblem(arc.kind, ...endsOf(arc).map((end) => findNode(net, end).kind));
  expect(net.arcs.filter((arc) => !isLegal(arc))).toEqual([]);
  const isReachable = (page) =>
    page === undefined || net.subnets?.some(({ id, page: above }) => id === pathTo(net, page)[0] && !above);
  expect(positioned(net).filter(({ graphic }) => !isReachable(graphic.page))).toEqual([]);
}

test.each(["water-tank.andl", "repressilator.candl"])(
  "undoing any sequence of edits of %s restores the notebook, step by step",
  (name) => {
    const start = frozen(notebookFromModel({ net: model(name), losses: [] }));
    const modelOf = (notebook) => notebook.cells.find(({ kind }) => kind === "model");
    let made = 0;
    const property = fc.property(
      fc.array(fc.array(fc.nat(), { minLength: 14, maxLength: 14 }), { minLength: 10, maxLength: 30 }),
      (steps) => {
        const history = new History();
        const saved = [writeNotebook(start)];
        const scenes = new SceneBuilder();
        const lines = new WeakMap();
        let notebook = start;
        for (const choices of steps) {
          let turn = 0;
          const pick = (options) => options[choices[turn++ % choices.length] % options.length];
          try {
            const { net, renames = [], log = [] } = outcomeOf(pick(gestures(modelOf(notebook).net, pick))());
            history.record(notebook, "Edit");
            notebook = frozen(changeNet(notebook, modelOf(start).name, { net, renames, log, label: "Edit" }));
            saved.push(writeNotebook(notebook, lines));
            expectSound(net);
            const shown = { page: pick([undefined, ...(net.subnets ?? []).map(({ id }) => id)]) };
            expect(alike(scenes.build(net, shown), sceneOf(net, shown)), "it is drawn as if afresh").toBe(true);
          } catch (error) {
            if (!(error instanceof InputError)) throw error;
          }
        }
        made += saved.length - 1;
        expect(() => checkNet(modelOf(notebook).net)).not.toThrow();
        expect(modelOf(readNotebook(saved.at(-1))).net, "a half-finished net is saved").toEqual(modelOf(notebook).net);
        const travel = (direction) => {
          notebook = history.travel(direction, notebook);
          return writeNotebook(notebook);
        };
        for (const state of saved.toReversed().slice(1)) expect(travel("undo")).toBe(state);
        for (const state of saved.slice(1)) expect(travel("redo")).toBe(state);
      },
    );
    fc.assert(property, { seed: 6, numRuns: 40 });
    expect(made).toBeGreaterThan(400);
  },
);
