import { expect } from "vitest";
import { update } from "../../src/engine/edit/update.ts";
import { drawn, named } from "../edit/support.ts";
import { DOSING } from "../support/dynamics.ts";
import { longTest } from "../support/matrix.ts";
import { screenshot } from "./support/app.ts";
import { Editor } from "./support/editor.ts";

const DECAY = drawn(
  "hpn [decay] { places: continuous: A = 8; B = 0; transitions: continuous: r : : [A - 1] : 0.1*A; }",
);

longTest("an event and a constraint are drawn, and filled in in the inspector", async () => {
  const editor = await Editor.of(DECAY, { viewport: { width: 1440, height: 900 } });
  await editor.button("Event").click();
  await editor.click([60, 60]);
  await editor.button("Assign arc").click();
  await editor.drag("event transition_1", "A");
  await editor.set("New marking", "A + 5");
  await editor.button("Select").click();
  await editor.click("event transition_1");
  await editor.set("Trigger", "A < 4");
  await editor.set("Delay", "2");
  await editor.field("Cancellable").check();
  await editor.set("Display name", "Top-up");
  await editor.click("B");
  await editor.field("Solved").check();
  await editor.button("Add constraint").click();
  await editor.set("Constraint constraint_1", "A + B = 20");
  await screenshot(editor.root, "dynamics-solved");
  const net = await editor.net();
  expect(named(net.transitions, "transition_1")).toMatchObject({
    ...{ kind: "event", condition: "A < 4", rates: ["2"] },
    ...{ event: { cancellable: true }, description: { label: "Top-up" } },
  });
  expect(net.constraints).toEqual([{ name: "constraint_1", formula: "A + B - (20)" }]);
});

longTest("notes are read as text, and outlast an edit of the ANDL", async () => {
  const notes = '<body><title/><p>Measured in <b>plasma</b>.</p><p>a &lt; b<img src="x" onerror="f()"/></p></body>';
  const net = update(drawn(DOSING), "place", "Drug", { description: { label: "Drug in blood", unit: "mg", notes } });
  const editor = await Editor.of(net, { colorScheme: "dark" });
  await editor.click("Drug");
  expect(await editor.root.locator(".notes p").allInnerTexts()).toEqual(["Measured in plasma.", "a < b"]);
  await screenshot(editor.root, "dynamics-notes");
  await editor.click("event dose");
  await screenshot(editor.root, "dynamics-event");
  await editor.button("Tables").click();
  await editor.button(/^Rates/).click();
  await editor.set("Priority of dose", "3");
  await screenshot(editor.root, "dynamics-table");
  await editor.button(/^(ANDL|Text)$/).click();
  await screenshot(editor.root, "dynamics-text");
  await editor.field("ANDL text").fill(DOSING.replace('"mg"', '"g"'));
  await expect
    .poll(async () => (await editor.net()).places[0].description)
    .toEqual({ label: "Drug in blood", unit: "g", notes });
});
