import { levelsOf } from "../../engine/experiment/design.ts";
import type { Change } from "../../engine/experiment/spec.ts";
import { type Net, namesOf } from "../../engine/net/net.ts";
import type { Values } from "../../engine/net/values.ts";
import { InputError, type Problem } from "../../engine/problem.ts";
import type { Factor } from "../../engine/results/sweep.ts";
import type { SolverSettings } from "../../engine/spec/settings.ts";
import { DEFAULT_VIEW, type ViewSpec } from "../../engine/spec/view.ts";
import { grouped } from "../../formats/data/grouped.ts";
import { refuseIfOversized } from "../../formats/data/sheet.ts";
import { isChange, printStep, type Step } from "../experiments/steps.ts";
import { logOf } from "../from-model.ts";
import type { Cell, CellOf } from "../kinds/index.ts";
import { freeCellName } from "../names.ts";
import { createNotebook, type Notebook } from "../notebook.ts";
import { startingValues } from "../sliders.ts";

/** What to simulate. `name` is a wish for its cells. */
export interface Run {
  readonly name: string;
  readonly model: string;
  readonly from?: string;
  readonly values: Values;
  readonly steps?: readonly Step[];
  readonly settle?: true;
  readonly settings: Partial<SolverSettings>;
  readonly solverName: string;
}

export type Computing = CellOf<"simulation" | "sweep">;

/** A page with more is of no use to anyone. */
const MOST_CELLS = 600;
const MOST_STEPS = 1000;
/** More steps than these are easier to read as a table. */
const MOST_LISTED = 100;

/** A range where that gives the same values. */
function factorOf(name: string, values: readonly number[]): Factor {
  const [from, to, count] = [values[0], values[values.length - 1], values.length];
  const ranges: Factor[] = [
    { kind: "range", name, from, to, count },
    { kind: "range", name, from, to, count, log: true },
  ];
  const fits = (range: Factor) =>
    levelsOf(range).every((level, i) => Math.abs(Number(level) - values[i]) <= 1e-12 * Math.abs(values[i]));
  return (count > 3 && ranges.find(fits)) || { kind: "list", name, values };
}

/** What varies among runs that set the same names, the slowest first, if they make a full grid. */
function gridOf(runs: readonly Run[]): Factor[] | undefined {
  const points = runs.map(({ values }) => new Map(values.overrides?.map(({ name, value }) => [name, value])));
  const varied = [...points[0].keys()]
    .map((name) => ({ name, levels: [...new Set(points.map((point) => point.get(name) as number))] }))
    .filter(({ levels }) => levels.length > 1);
  const size = varied.reduce((product, { levels }) => product * levels.length, 1);
  if (size !== new Set(points.map((point) => [...point.values()].join())).size) return undefined;
  const firstChange = (name: string) => points.findIndex((point) => point.get(name) !== points[0].get(name));
  return varied
    .sort((a, b) => firstChange(b.name) - firstChange(a.name))
    .map(({ name, levels }) => factorOf(name, levels));
}

/** The cells of a notebook that is being made of a file. */
export class Assembly {
  readonly cells: Cell[] = [];
  readonly #shared = new Map<unknown, string>();

  add<C extends Cell>(cell: C): C {
    if (this.cells.length >= MOST_CELLS) throw new InputError(`it would take over ${MOST_CELLS} cells`);
    const named = { ...cell, name: freeCellName(cell.name.slice(0, 60), this.cells) };
    this.cells.push(named);
    return named;
  }

  /** The name of the one cell that has this key. */
  #once(key: unknown, cell: Cell): string {
    const name = this.#shared.get(key) ?? this.add(cell).name;
    this.#shared.set(key, name);
    return name;
  }

  /** Takes back what `work` has added if it is refused, and gives the cause. */
  attempt(work: () => void): string | undefined {
    const { length } = this.cells;
    try {
      work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const gone = new Set(namesOf(this.cells.splice(length)));
      for (const [key, name] of this.#shared) if (gone.has(name)) this.#shared.delete(key);
      return error.message;
    }
  }

  model = (net: Net, name: string): string => this.#once(net, { kind: "model", name, net });

  values({ name, model, from, values, steps = [], settle }: Omit<Run, "settings" | "solverName">): string {
    if (from && !values.overrides?.length && steps.length === 0 && !settle) return from;
    if (steps.length > MOST_STEPS) throw new InputError(`its protocol has over ${MOST_STEPS} steps`);
    const own = {
      model,
      ...(from && { from }),
      values,
      ...(settle && { settle }),
      ...(steps.length > 0 && { steps: steps.map(printStep) }),
    };
    return this.#once(JSON.stringify(own), {
      kind: "values",
      name: steps.length > 0 || from || Object.values(values).some(Boolean) ? `${name}_values` : "values",
      ...own,
    });
  }

  /** A long list of new numbers for constants becomes a data cell, which they follow. */
  #tabulated(run: Run): Run {
    const { name, model, from, values, steps = [], settings } = run;
    const { net } = this.cells.find((cell) => cell.name === model) as CellOf<"model">;
    const isListed = (step: Step): step is Change =>
      isChange(step) && step.every === undefined && Number.isFinite(Number(step.formula));
    const names = namesOf(net.constants).filter(
      (each) => steps.some((step) => step.name === each) && steps.every((step) => step.name !== each || isListed(step)),
    );
    const listed = steps.filter(isListed).filter((step) => names.includes(step.name));
    if (from || listed.length <= MOST_LISTED || listed.length < steps.length) return run;
    const start = startingValues(net, values, new Set(names));
    const row = names.map((each) => String(start.get(each)));
    const byTime = grouped(listed, ({ time }) => Number(time));
    const rows = [...new Set([0, ...byTime.keys(), settings.end ?? 0])]
      .sort((a, b) => a - b)
      .map((time) => {
        for (const step of byTime.get(time) ?? []) row[names.indexOf(step.name)] = step.formula;
        return [String(time), ...row];
      });
    refuseIfOversized(rows.length, names.length + 1);
    const columns = [
      { header: "time", role: "time" } as const,
      ...names.map((each) => ({ header: each, role: "value", label: each }) as const),
    ];
    const cell = this.#once(JSON.stringify([columns, rows]), {
      kind: "data",
      name: `${name}_steps`,
      columns,
      rows,
      decimal: "point",
    });
    return {
      ...run,
      values: { ...values, overrides: values.overrides?.filter((each) => !names.includes(each.name)) },
      steps: names.map((each) => ({ name: each, cell, source: each, follows: "stepwise" })),
    };
  }

  #inputsOf(run: Run, isSwept = false) {
    const { name, model, settings, solverName } = run;
    const values = this.values(isSwept ? run : this.#tabulated(run));
    return {
      name,
      model,
      values,
      solver: this.#once(JSON.stringify(settings), { kind: "solver", name: solverName, settings }),
    };
  }

  simulation = (run: Run): Computing => this.add({ kind: "simulation", ...this.#inputsOf(run) });

  /** Runs that differ in a grid of numbers become a sweep. Repeats of a run with chance become its number of runs. */
  runs(all: readonly Run[]): Computing[] {
    const kindOf = (run: Run) =>
      JSON.stringify({ ...run, name: "", values: { ...run.values, overrides: namesOf(run.values.overrides) } });
    return [...grouped(all, kindOf).values()].flatMap((runs): Computing[] => {
      const points = [...grouped(runs, ({ values }) => JSON.stringify(values.overrides)).values()].map((repeats) => {
        const [{ settings }] = repeats;
        const isRepeated = repeats.length > 1 && settings.algorithm !== "continuous";
        return {
          ...repeats[0],
          settings: isRepeated ? { ...settings, runs: repeats.length * (settings.runs ?? 1) } : settings,
        };
      });
      const factors = gridOf(points);
      if (!factors?.length) return points.map(this.simulation);
      const [first] = points;
      const overrides = first.values.overrides?.filter(
        ({ name }) => !factors.some((factor) => "name" in factor && factor.name === name),
      );
      const inputs = this.#inputsOf(
        {
          ...first,
          values: { ...first.values, overrides: overrides?.length ? overrides : undefined },
        },
        true,
      );
      return [this.add({ kind: "sweep", ...inputs, plan: { factors }, view: DEFAULT_VIEW })];
    });
  }

  /** A sweep has a view of its own, which takes the first plot of it. */
  view(name: string, sources: readonly string[], view: ViewSpec): void {
    const index = this.cells.findIndex((cell) => cell.name === sources[0]);
    const source = this.cells[index];
    const isFree =
      sources.length === 1 && source.kind === "sweep" && source.view === DEFAULT_VIEW && view.viewer !== "table";
    if (isFree) this.cells[index] = { ...source, view };
    else if (view !== DEFAULT_VIEW || source.kind !== "sweep") this.add({ kind: "view", name, sources, view });
  }

  /** The first model's log has the losses. */
  notebook(title: string, losses: readonly Problem[]): Notebook {
    const first = this.cells.find(({ kind }) => kind === "model");
    return createNotebook(
      title,
      this.cells.map((cell) => (cell === first ? { ...cell, log: logOf(losses) } : cell)),
    );
  }
}
