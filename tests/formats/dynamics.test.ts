import { expect, test } from "vitest";
import { convertClass } from "../../src/engine/convert/class.ts";
import { update } from "../../src/engine/edit/update.ts";
import { prepare } from "../../src/engine/experiment/prepare.ts";
import { structureProblems } from "../../src/engine/net/structure.ts";
import { completeSettings } from "../../src/engine/spec/settings.ts";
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

const netOf = (text) => readModel(text).net;

/** The last row of each of a few runs. */
function ends(net) {
  const rows = [];
  const spec = { net, values: {}, settings: completeSettings({ seed: 3, end: 5, intervals: 1 }) };
  prepare(spec).run(3, 0, 4, ({ values }) => rows.push([...values.slice(values.length / 2)]));
  return rows;
}

test("an unfolded net keeps its events, and its instances their labels", () => {
  const net = netOf(`colhpn [n] { colorsets: C = {1..3}; variables: C : x;
    places: C P {label "Pool", unit "g"} = 2\`all; Dot Last = 0\`dot; transitions: event:
    e {when time >= 1} {priority [x]} {evaluatesOnFiring} : : [P := {0\`x}] & [Last := {(10*Last + x)\`dot}]; }`);
  const unfolded = convertClass(net, "hpn").net;
  expect(unfolded.places[1].description).toEqual({ label: "Pool (2)", unit: "g" });
  expect(unfolded.transitions[2]).toMatchObject({ rates: [""], event: { priority: "3", evaluatesOnFiring: true } });
  expect(ends(unfolded)[0]).toEqual([0, 0, 0, 321]);
});

const DRAWING = netOf(`hpn [n] { constants: int n = poisson(5); places: Sum = 0; continuous: A = normal(100, 10); B = A;
  transitions: scheduled: t : : [Sum + bernoulli(0.5)] : 0, 0.01, 1; }`);

test("a net that is given colours draws as often as it did", () => {
  const rows = ends(convertClass(DRAWING, "colhpn").net);
  for (const [sum, a, b] of rows) expect([Math.abs(sum - 50) < 25, a]).toEqual([true, b]);
  expect(new Set(rows.map(([, a]) => a)).size).toBe(4);
});

test("a drawn marking is rounded for a discrete place", () => {
  expect(ends(convertClass(DRAWING, "spn").net).flat().every(Number.isInteger)).toBe(true);
});

test.each(["andl", "snoopy", "pnml"])("%s keeps draws, and says that other tools lack them", async (format) => {
  const written = await exported(format, DRAWING);
  expect(canonical(netOf(written.text))).toEqual(canonical(DRAWING));
  expect(messages(written)).toMatch(/(functions|draws).*: n, A/);
});

test("the equations show draws, and not their medians", async () => {
  expect((await exported("odes", DRAWING)).text).toMatch(/n = poisson\(5\).*A\(0\) = normal\(100, 10\)/s);
});

test("a coloured constraint unfolds to one for each colour", () => {
  const net = netOf(`colhpn [n] { colorsets: C = {1..2}; variables: C : x;
    places: continuous: C A = 1\`1 ++ 3\`2; C Z {solved} = 0\`all; constraints: share : Z[x]*A = A[x]; }`);
  const unfolded = convertClass(net, "hpn").net;
  expect(unfolded.constraints.map(({ name }) => name)).toEqual(["share_1", "share_2"]);
  expect(ends(unfolded)[0]).toEqual([1, 3, expect.closeTo(0.25, 8), expect.closeTo(0.75, 8)]);
});

test("a net that is given colours runs as it did", () => {
  expect(ends(convertClass(NET, "colhpn").net)[0]).toEqual(ends(NET)[0].map((value) => expect.closeTo(value, 6)));
});

test.each(["andl", "snoopy", "pnml", "odes", "latex"])("%s writes delay()", async (format) => {
  const net =
    drawn(`hpn [n] { places: continuous: A = 1; B = 0; transitions: continuous: t : [A] : [A - 1] : delay(A, 1);
    deterministic: u : [A] : [B + delay(A, 2)] : 1; }`);
  const written = await exported(format, net);
  expect(written.text).toContain("delay");
  if (format === "andl" || format === "snoopy") expect(messages(written)).toMatch(/lacks functions.*: t, u/);
});
