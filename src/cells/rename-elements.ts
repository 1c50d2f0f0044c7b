import type { NetChange, Rename } from "../engine/edit/change.ts";
import { renameColumn, renameInFormula, renameInValues } from "../engine/edit/rename.ts";
import type { Question } from "../engine/game/question.ts";
import type { Net } from "../engine/net/net.ts";
import { type Factor, factorName, type Measure, measureName, type SweepPlan } from "../engine/results/sweep.ts";
import type { ViewSpec } from "../engine/spec/view.ts";
import { logOf } from "./from-model.ts";
import { rewriteLiveValues } from "./live.ts";
import type { Cell, Notebook } from "./notebook.ts";

/** Follows the renames of one edit of a net through whatever names its elements. */
class Renamer {
  constructor(
    private readonly renames: readonly Rename[],
    private readonly net: Net,
  ) {}

  private of(type: Rename["type"], name: string): string {
    return this.renames.reduce((now, rename) => (rename.type === type && rename.from === now ? rename.to : now), name);
  }

  column(name: string): string {
    return renameColumn(name, this.renames, this.net);
  }

  private factor(factor: Factor): Factor {
    if (factor.kind === "rateSet") return { ...factor, sets: factor.sets.map((set) => this.of("rateSet", set)) };
    if (factor.kind !== "valueSet") return { ...factor, name: this.column(factor.name) };
    return {
      ...factor,
      group: this.of("group", factor.group),
      sets: factor.sets.map((set) => this.of("valueSet", set)),
    };
  }

  private measure(measure: Measure): Measure {
    const column = this.column(measure.of);
    if (column !== measure.of) return { ...measure, of: column };
    const names = this.renames.filter(({ type }) => type === "name");
    return { ...measure, of: names.reduce((text, { from, to }) => renameInFormula(text, from, to), measure.of) };
  }

  plan(plan: SweepPlan): SweepPlan {
    const factors = plan.factors.map((factor) => this.factor(factor));
    return { ...plan, factors, measures: plan.measures?.map((measure) => this.measure(measure)) };
  }

  question(question: Question): Question {
    const checks = question.checks.map((check) => ({
      ...check,
      measure: this.measure(check.measure),
      given: check.given?.map(({ name, value }) => ({ name: this.column(name), value })),
    }));
    return { ...question, checks };
  }

  /** `plans` are those of the sweeps that the view shows. */
  view(view: ViewSpec, plans: readonly SweepPlan[]): ViewSpec {
    const { selection, curves, xColumn, sweep } = view;
    const labels = new Map<string | undefined, string>();
    for (const { factors, measures = [] } of plans) {
      for (const factor of factors) labels.set(factorName(factor), factorName(this.factor(factor)));
      for (const measure of measures) labels.set(measureName(measure), measureName(this.measure(measure)));
    }
    const label = (name?: string) => labels.get(name) ?? (name && this.column(name));
    return {
      ...view,
      selection: { ...selection, names: selection.names?.map((name) => this.column(name)) },
      curves: curves?.map((curve) => ({ ...curve, name: this.column(curve.name) })),
      xColumn: xColumn && this.column(xColumn),
      sweep: sweep && { ...sweep, measure: label(sweep.measure), x: label(sweep.x), y: label(sweep.y) },
    };
  }
}

/** Applies an edit of a model cell's net, and carries its renames into the cells that use that model. */
export function changeNet(notebook: Notebook, model: string, { net, renames, log }: NetChange): Notebook {
  const renamer = new Renamer(renames, net);
  const users = new Map(
    notebook.cells.filter((cell) => "model" in cell && cell.model === model).map((cell) => [cell.name, cell]),
  );

  function follow(cell: Cell): Cell {
    if (cell.kind === "text") {
      const text = rewriteLiveValues(cell.text, ({ cell: quoted, name }) =>
        quoted === model || users.has(quoted) ? { name: renamer.column(name) } : {},
      );
      return text === cell.text ? cell : { ...cell, text };
    }
    if (cell.kind === "view") {
      const sources = cell.sources.flatMap((name) => users.get(name) ?? []);
      const plans = sources.flatMap((source) => (source.kind === "sweep" ? [source.plan] : []));
      if (sources.length === 0) return cell;
      const view = renamer.view(cell.view, plans);
      if (sources.length === cell.sources.length || !view.selection.names) return { ...cell, view };
      // Another model in the same view still has the old names.
      const names = [...new Set([...view.selection.names, ...(cell.view.selection.names ?? [])])];
      return { ...cell, view: { ...view, selection: { ...view.selection, names } } };
    }
    if (!users.has(cell.name)) return cell;
    if (cell.kind === "sweep")
      return { ...cell, plan: renamer.plan(cell.plan), view: renamer.view(cell.view, [cell.plan]) };
    if (cell.kind === "game" && cell.question) return { ...cell, question: renamer.question(cell.question) };
    if (cell.kind !== "values") return cell;
    const sliders = cell.sliders?.map((slider) => ({ ...slider, name: renamer.column(slider.name) }));
    return { ...cell, values: renameInValues(cell.values, renames), sliders };
  }

  const cells = notebook.cells.map((cell) => {
    if (cell.kind !== "model" || cell.name !== model) return renames.length > 0 ? follow(cell) : cell;
    const entries = logOf(log);
    return { ...cell, net, log: entries ? [...(cell.log ?? []), ...entries] : cell.log };
  });
  return { ...notebook, cells };
}
