import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { equationsOf } from "../../src/engine/analysis/equations.ts";
import { timingOf } from "../../src/engine/convert/class.ts";
import { printFormula } from "../../src/engine/expr/print.ts";
import { createNet, type Net } from "../../src/engine/net/net.ts";
import { readModel } from "../../src/formats/read.ts";
import { writerFor } from "../../src/formats/write.ts";
import { exportModel } from "../../src/views/export.ts";
import { assertClose, curves } from "../../tests/sbml/curves.ts";
import type { Case } from "../case.ts";

/** Larger models add time, and no new kind of construct. */
const MAX_PLACES = 40;

async function through(net: Net, extension: string): Promise<Net> {
  const { text } = await exportModel({ net, losses: [] }, writerFor(extension).writer, extension);
  return readModel(text).net;
}

/** A net that integrates the exported ODEs as they are printed: one source transition per equation. */
function fromEquations(net: Net): Net {
  const { constants, definitions, initial, odes } = equationsOf(net);
  const flow = (place: string) => `d_${place}_dt`;
  return createNet({
    constants: constants.map(({ left, right }) => ({
      name: printFormula(left),
      type: "double",
      group: "all",
      values: [printFormula(right)],
    })),
    functions: net.functions,
    observers: definitions.flatMap(({ left, right }) =>
      left.kind === "name" ? [{ name: left.name, formula: printFormula(right) }] : [],
    ),
    places: initial.map(({ place, marking }) => ({
      name: place,
      kind: "continuous",
      signed: true,
      marking: printFormula(marking),
    })),
    transitions: odes.map(({ place, derivative }) => ({
      name: flow(place),
      kind: "continuous",
      reversible: true,
      rates: [printFormula(derivative)],
    })),
    arcs: odes.map(({ place }) => ({ kind: "output", place, transition: flow(place), weight: "1" })),
  });
}

function* casesOf(name: string, net: Net): Iterable<Case> {
  const columns = net.places.map((place) => place.name);
  const run = (each: Net) => curves(each, columns, { algorithm: "continuous", end: 5 });
  const same = (group: string, convert: () => Net | Promise<Net>): Case => ({
    name,
    group,
    check: async () => assertClose(run(await convert()), run(net), (_, peak) => 1e-9 + 1e-4 * peak),
  });
  yield same("through .cpn", () => through(net, ".cpn"));
  yield same("through .colhpn", () => through(net, ".colhpn"));
  if (timingOf(net) === "cpn") yield same("exported ODEs", () => fromEquations(net));
}

export function* cases(data: string): Iterable<Case> {
  for (const folder of ["andl", "snoopy", "biomodels"]) {
    for (const name of readdirSync(join(data, "models", folder))) {
      const { net } = readModel(readFileSync(join(data, "models", folder, name)));
      const hasRates = net.transitions.some(({ rates }) => rates[0] !== "1");
      const flows = net.transitions.every(({ kind }) => kind === "stochastic" || kind === "continuous");
      if (!net.colours && hasRates && flows && net.places.length <= MAX_PLACES) yield* casesOf(name, net);
    }
  }
}
