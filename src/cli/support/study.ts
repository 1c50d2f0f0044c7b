import { replaceCell } from "../../cells/edits.ts";
import { evaluateOnce } from "../../cells/graph/once.ts";
import { upstreamOf, wiringOf } from "../../cells/graph/wiring.ts";
import type { Script } from "../../cells/kind.ts";
import type { Cell, CellOf } from "../../cells/kinds/index.ts";
import { freeCellName } from "../../cells/names.ts";
import { cellsOf, type Notebook } from "../../cells/notebook.ts";
import { findCell } from "../../cells/resolve.ts";
import { checkNet } from "../../engine/compile/check.ts";
import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import { overrideSettings, type SolverSettings } from "../../engine/spec/settings.ts";
import type { Runner } from "../../workers/runner.ts";
import { showProgress, tell, tellProblems } from "./messages.ts";
import { type RunFlags, settingsWith, valuesWith } from "./run-options.ts";
import type { Source } from "./source.ts";

export type RunCell = CellOf<"simulation" | "sweep">;

const storedSettings = (notebook: Notebook, { solver }: RunCell): Partial<SolverSettings> =>
  solver === undefined ? {} : findCell(notebook, solver, ["solver"]).settings;

/** A cell to run, in a notebook where the options stand as a values cell and a solver of its own. */
export class Study<C extends RunCell> {
  readonly settings: SolverSettings;
  private notebook: Notebook;

  constructor(
    private readonly source: Source,
    readonly cell: C,
    private readonly flags: RunFlags,
  ) {
    const { notebook } = source;
    const { net } = findCell(notebook, cell.model, ["model"]);
    this.settings = settingsWith(storedSettings(notebook, cell), flags);
    this.notebook = notebook;
    // The runs of a chain belong together, so the seed and their number hold for all of it.
    const upstream = upstreamOf(wiringOf(notebook), cell.name);
    for (const earlier of cellsOf(notebook, "simulation").filter(({ name }) => upstream.has(name))) {
      const settings = overrideSettings(storedSettings(notebook, earlier), { seed: flags.seed, runs: flags.runs });
      this.replace({ ...earlier, solver: this.add({ kind: "solver", name: "options", settings }) });
    }
    const values = valuesWith({}, flags);
    this.replace({
      ...cell,
      values: this.add({ kind: "values", name: "options", model: cell.model, from: cell.values, values }),
      solver: this.add({ kind: "solver", name: "options", settings: this.settings }),
    });
    const warnings = checkNet(net).filter(({ severity }) => severity === "warning");
    tellProblems(source.path, [...(source.file?.losses ?? []), ...warnings].map(source.locate));
  }

  /** Tells of warnings upstream, and of a seed that was drawn, so that the run can be repeated. */
  async evaluate<S extends Script>(runner: Runner, scriptFor: (spec: SimulationSpec) => Promise<S>) {
    const { notebook, cell, settings, flags, source } = this;
    const context = { runner, seed: settings.seed, onProgress: showProgress };
    let script!: S;
    const write = async (spec: SimulationSpec) => {
      script = await scriptFor(spec);
      return { ...script, interventions: flags.at };
    };
    const output = await evaluateOnce(notebook, cell, write, context);
    if (output.seed !== undefined && settings.seed === undefined) tell(`seed: ${output.seed}`);
    const inherited = output.warnings.filter((warning) => warning.cell !== cell.name);
    tellProblems(
      source.path,
      inherited.map(({ cell, message }) => ({ severity: "warning", message: `in ${cell}: ${message}` })),
    );
    return { output, script };
  }

  private add(cell: Cell): string {
    const name = freeCellName(cell.name, this.notebook.cells);
    this.notebook = { ...this.notebook, cells: [...this.notebook.cells, { ...cell, name }] };
    return name;
  }

  private replace(cell: Cell): void {
    this.notebook = replaceCell(this.notebook, cell);
  }
}
