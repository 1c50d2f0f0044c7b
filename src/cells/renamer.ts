import type { Rename } from "../engine/edit/change.ts";
import { type NameUse, replaceNames } from "../engine/edit/formulas.ts";
import { renameColumn, renameInValues } from "../engine/edit/rename.ts";
import type { Question } from "../engine/game/question.ts";
import { createNet, type Net } from "../engine/net/net.ts";
import type { Values } from "../engine/net/values.ts";
import { type Measure, TERM_KINDS } from "../engine/results/measure.ts";
import { isFormula } from "../engine/results/select.ts";
import type { Factor, SweepPlan } from "../engine/results/sweep.ts";
import type { ViewSpec } from "../engine/spec/view.ts";
import type { Renamer } from "./kind.ts";
import { type Cell, kindOf } from "./kinds/index.ts";
import type { Notebook } from "./notebook.ts";
import { modelNameOf, refsOf } from "./resolve.ts";

export class NetRenamer implements Renamer {
  constructor(
    private readonly renames: readonly Rename[],
    private readonly net: Net,
    readonly follows: (cell: string) => boolean,
    readonly hasOtherNames = (cell: string) => !follows(cell),
  ) {}

  values(values: Values): Values {
    return renameInValues(values, this.renames);
  }

  private of(type: Rename["type"], name: string): string {
    return this.renames.reduce((now, rename) => (rename.type === type && rename.from === now ? rename.to : now), name);
  }

  column(name: string): string {
    return renameColumn(name, this.renames, this.net);
  }

  formula(text: string): string {
    // A node may be spelt like a measure, as in area(area).
    const isKept = ({ name, called }: NameUse) => called && TERM_KINDS.some((kind) => kind === name);
    return replaceNames(text, (use) => (isKept(use) ? undefined : this.column(use.name)));
  }

  /** A column, a formula of columns, or the name of a measure. */
  private listed(text: string): string {
    return isFormula(text) ? this.formula(text) : this.column(text);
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

  measure(measure: Measure): Measure {
    return { ...measure, of: this.listed(measure.of) };
  }

  plan(plan: SweepPlan): SweepPlan {
    const factors = plan.factors.map((factor) => this.factor(factor));
    return {
      ...plan,
      factors,
      dose: plan.dose && this.column(plan.dose),
      measures: plan.measures?.map((measure) => this.measure(measure)),
    };
  }

  question(question: Question): Question {
    const checks = question.checks.map((check) => ({
      ...check,
      measure: this.measure(check.measure),
      given: check.given?.map(({ name, value }) => ({ name: this.column(name), value })),
    }));
    return { ...question, checks };
  }

  label(name: string): string {
    return this.listed(this.of("group", name));
  }

  view(view: ViewSpec): ViewSpec {
    const { selection, curves, xColumn, sweep, references } = view;
    const listed = (names?: readonly string[]) => names?.map((name) => this.listed(name));
    const label = (name?: string) => name && this.label(name);
    return {
      ...view,
      selection: { ...selection, names: listed(selection.names), earlier: listed(selection.earlier) },
      curves: curves?.map((curve) => ({ ...curve, name: this.listed(curve.name) })),
      xColumn: xColumn && this.listed(xColumn),
      references: references?.map((each) => ({
        ...each,
        xColumn: each.xColumn && this.listed(each.xColumn),
        conditions: each.conditions.map((condition) => ({ ...condition, name: this.label(condition.name) })),
        curves: each.curves.map((curve) => ({ ...curve, name: this.listed(curve.name) })),
      })),
      sweep: sweep && { ...sweep, measure: label(sweep.measure), x: label(sweep.x), y: label(sweep.y) },
    };
  }
}

/** Carries the new name of one of a cell's numbers, or columns, into the cells that quote or show it. */
export function renameNumber(notebook: Notebook, giver: string, from: string, to: string, isColumn = false): Notebook {
  const label = (name: string) => (name === from ? to : name);
  function follow(cell: Cell): Cell {
    if (!refsOf(cell).some((ref) => ref.cell === giver && (ref.name === from || (isColumn && ref.view)))) return cell;
    const renamer = new NetRenamer([], createNet(), (name) => name === giver);
    // The columns of a cell with a net of its own are that net's.
    return kindOf(cell).rename(cell, Object.assign(renamer, { label }, !modelNameOf(cell) && { column: label }));
  }
  return { ...notebook, cells: notebook.cells.map(follow) };
}
