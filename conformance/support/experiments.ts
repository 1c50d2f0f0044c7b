import { createNotebook, type Notebook } from "../../src/cells/notebook.ts";
import type { Net } from "../../src/engine/net/net.ts";
import { readModel } from "../../src/formats/read.ts";

const MODEL = `model *chain()
  compartment cell = 2; species A in cell = 3, B in cell = 0.5
  feed: -> A; cell*v
  turn: A -> B; cell*k*A/(1 + A)
  loss: B -> ; cell*d*B
  v = 0.2; k = 1; d = 0.3
end

`;
const START = `${MODEL}base = model "chain.xml"\ncourse = simulate uniform(0, 10, 20)\nonce = run course on base\n`;

/** In Antimony and phraSED-ML, for Tellurium to write as archives. */
export const AUTHORED: Readonly<Record<string, string>> = {
  "derived models": `${START}fast = model base with k = 3, A = 1\nfaster = model fast with d = 0.9\nother = run course on faster\nreport other.time, other.A, other.B, once.B`,
  "a late start": `${START}late = simulate uniform(0, 4, 10, 6)\nother = run late on base\nreport other.time, other.A, other.turn`,
  formulas: `${START}report once.time, once.A/max(once.A), once.A + 2*once.B`,
  "a scan": `${START}scan = repeat once for k in logUniform(0.1, 10, 4), reset=true\nreport scan.time, scan.k, scan.B`,
  "nested scans": `${START}scan = repeat once for k in [1, 2], reset=true\nboth = repeat scan for d in uniform(0.1, 0.5, 2), reset=true\nreport both.time, both.B`,
  "ranges in step": `${START}scan = repeat once for k in [1, 2, 4], d in [0.5, 0.2, 0.1], v = k/10, reset=true\nreport scan.time, scan.B`,
  "no reset": `${START}scan = repeat once for v in [0, 1, 0]\nreport scan.A, scan.B`,
  "steady states": `${START}rest = simulate steadystate\nstill = run rest on base\nscan = repeat still for v in uniform(0.1, 0.6, 5)\nreport scan.v, scan.A, scan.B`,
};

/** Values, a protocol, data and a sweep, on a model with a compartment. */
export function study(): Notebook {
  const net: Net = readModel(MODEL).net;
  const view = { viewer: "xy", selection: { names: ["[A]", "B/2"] } } as const;
  const run = { model: "model", solver: "solver" };
  const steps = ["every 3 from 0.7 until 7: A = A + 1", "at 4.2: k = 2*k", "v follows data.inflow linearly"];
  const factors = [
    { kind: "list", name: "k", values: [1, 2] },
    { kind: "range", name: "d", from: 0.1, to: 1, count: 3, log: true },
  ] as const;
  return createNotebook("A study", [
    { kind: "model", name: "model", net },
    { kind: "solver", name: "solver", settings: { end: 10, intervals: 20, rtol: 1e-8 } },
    {
      kind: "data",
      name: "data",
      columns: [
        { header: "time", role: "time" },
        { header: "inflow", role: "value" },
      ],
      rows: [
        ["0", "0"],
        ["5", "1"],
        ["10", "0.5"],
      ],
    },
    {
      kind: "values",
      name: "changed",
      model: "model",
      values: {
        overrides: [
          { name: "k", value: 2 },
          { name: "[A]", value: 1 },
        ],
      },
    },
    { kind: "values", name: "protocol", model: "model", values: {}, steps },
    { kind: "simulation", name: "fast", ...run, values: "changed" },
    { kind: "simulation", name: "dosed", ...run, values: "protocol" },
    { kind: "sweep", name: "scan", ...run, plan: { factors }, view: { ...view, viewer: "table" } },
    { kind: "view", name: "table", sources: ["fast"], view: { ...view, viewer: "table" } },
    {
      kind: "view",
      name: "plot",
      sources: ["fast", "data"],
      view: { ...view, selection: { names: ["[A]", "inflow"] } },
    },
  ]);
}
