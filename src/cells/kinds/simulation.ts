import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import { type Measure, measureName } from "../../engine/results/measure.ts";
import type { Result } from "../../engine/results/result.ts";
import { tableOf } from "../../engine/results/table.ts";
import { type RunInputs, runSchema, SPEC_SLOTS, specOf } from "../experiments/inputs.ts";
import { meaningKey } from "../experiments/key.ts";
import { measureNumbers, quotedAs } from "../experiments/numbers.ts";
import { orderOf, type Recording, recordingOf, serves } from "../experiments/recording.ts";
import type { Job, Kind, Named, Verdict } from "../kind.ts";
import type { Given } from "../output.ts";

export interface SimulationCell extends Named<"simulation">, RunInputs {
  readonly measures?: readonly Measure[];
}

interface Found {
  readonly recording?: Recording;
  readonly result: Result;
}

export interface SimulationOutput {
  readonly spec: SimulationSpec;
  readonly result?: Result;
}

function verdictOn({ result }: Partial<Found>): Verdict {
  if (!result) return {};
  const { failure, runs, random, seed, warnings } = result;
  const run = failure && (failure.run > 0 || runs > 1) ? `Run ${failure.run + 1}: ` : "";
  return {
    seed: random ? seed : undefined,
    warnings: warnings.map(({ message }) => message),
    error: failure && run + failure.message,
  };
}

export const simulation: Kind<SimulationCell, "table" | "values" | "numbers", SimulationOutput> = {
  label: "Simulation",
  hint: "Runs a model whenever it changes",
  blank: { model: "" },
  schema: (parts) => ({ ...runSchema(parts), measures: parts.maybeList(parts.measure) }),
  gives: { table: "", values: "end of ", numbers: "" },
  drawsSeed: true,
  slots: SPEC_SLOTS,
  rename: (cell, renamer) =>
    cell.measures ? { ...cell, measures: cell.measures.map((each) => renamer.measure(each)) } : cell,
  evaluate(cell, inputs): Job<Given & SimulationOutput, Found> {
    const { measures = [] } = cell;
    const wants = inputs.wants.filter(({ name }) => !measures.some((measure) => quotedAs(measure) === name));
    const demand = { spec: specOf(cell, inputs), wants };
    return {
      key: () => [meaningKey(demand.spec), ...measures.map(measureName)].join("\n"),
      manual: cell.manual,
      serves: ({ recording }) => serves(recording, demand),
      prepare: async (context) => ({ recording: await recordingOf(demand, context) }),
      async run({ runner, seed, signal, onProgress, onPartial }, { recording }) {
        const { spec, ...options } = await orderOf(demand, recording, seed);
        const partial = onPartial && ((result: Result) => onPartial({ result }));
        const columns = recording?.needs.exact;
        const runs = runner.simulate({ ...spec, measures }, { ...options, signal, onProgress, onPartial: partial });
        if (!columns) return { recording, result: await runs };
        let isSolved = false;
        const [result, exact] = await Promise.all([
          runs,
          runner.task("distributions", { ...demand.spec, columns }, { signal }).finally(() => (isSolved = true)),
          // The runs do not wait long for a slow master equation.
          runs.then((result) => setTimeout(() => isSolved || partial?.(result), spec.settings.refresh)),
        ]);
        return { recording, result: { ...result, exact } };
      },
      give: ({ result, recording }) => ({
        spec: demand.spec,
        result,
        numbers: measureNumbers(measures, result),
        table: result && tableOf(result),
        columns: recording?.columns,
        values: { values: {}, after: { cell: cell.name, values: demand.spec.values, ends: result?.ends } },
      }),
      judge: verdictOn,
    };
  },
};
