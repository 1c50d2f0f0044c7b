import { expect, test } from "vitest";
import { convertClass } from "../../src/engine/convert/class.ts";
import { update } from "../../src/engine/edit/update.ts";
import { structureProblems } from "../../src/engine/net/structure.ts";
import { readModel } from "../../src/formats/read.ts";
import { writerFor } from "../../src/formats/write.ts";
import { EXPORTS, exportModel } from "../../src/views/export.ts";
import { drawn } from "../edit/support.ts";
import { DOSING } from "../support/dynamics.ts";
import { canonical } from "./canonical.ts";

const NET = drawn(DOSING);
const messages = ({ losses }) => losses.map(({ message }) => message).join("\n");
const exported = (format, net = NET) => exportModel({ net, losses: [] }, writerFor(format, EXPORTS).writer);

test.each(["andl", "pnml"])("%s gives the net back, and names what other tools miss", async (format) => {
  const written = await exported(format);
  expect(canonical(readModel(written.text).net)).toEqual(canonical(NET));
  for (const name of ["dose", "binding", "Free", "swap"]) expect(messages(written)).toContain(name);
  const noted = update(NET, "place", "A", { description: { notes: "<p>a</p>" } });
  expect(messages(await exported(format, noted))).toContain("notes and annotations of these are not kept: A.");
});

test("Snoopy XML names all that it leaves out", async () => {
  const written = await exported("snoopy");
  for (const loss of [
    /events.*: dose/,
    /constraints.*: binding/,
    /solved.*: Free/,
    /fast.*: swap/,
    /units.*: Drug, lag/,
  ])
    expect(messages(written)).toMatch(loss);
  expect(readModel(written.text).net.transitions.map(({ name }) => name)).toEqual(["clear", "swap"]);
});

test("Snoopy XML gets a reset and an output arc for an assign arc", async () => {
  const { text } = await exported("snoopy", drawn("spn [n] { places: A = 1; transitions: t : [A] : [A := 2*A] : 1; }"));
  const arcs = readModel(text).net.arcs.map(({ kind, weight }) => `${kind} ${weight}`);
  expect(arcs).toEqual(["modifier 1", "reset 1", "output 2*A"]);
});

test("the equations hold constraints, fluxes and events", async () => {
  const { text, losses } = await exported("odes");
  expect(text).toContain("dDrug/dt = -Free\ndA/dt = -flux_swap\ndB/dt = flux_swap\n");
  expect(text).toContain("determine Free, flux_swap\n0 = Free + Free/(K + Free) - Drug\n0 = 2*A - B\n");
  expect(text).toMatch(
    /dose: when Drug < 2, after lag, priority 2\*K, .*start.*: Drug := Drug \+ 5; Doses := Doses \+ 1/,
  );
  expect(losses).toEqual([]);
  for (const format of ["odes-latex", "latex"])
    expect((await exported(format)).text).toMatch(/constraints determine.*Events|Events.*constraints determine/s);
});

test.each([
  ["spn", /binding.*Free.*swap/s],
  ["cpn", /Events.*dose.*assign/s],
])("the class %s names what it lacks, and is a valid net", (target, losses) => {
  const converted = convertClass(NET, target);
  expect(messages(converted)).toMatch(losses);
  expect([...structureProblems(converted.net)]).toEqual([]);
});

test("the drawing shows an event's trigger and delay, and what is assigned", async () => {
  const { text } = await exported("svg");
  for (const label of ["when Drug &#60; 2", "after lag", ":= Drug + 5"]) expect(text).toContain(`>${label}<`);
});
