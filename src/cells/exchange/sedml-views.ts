import { claimName } from "../../engine/convert/names.ts";
import { underscored } from "../../engine/expr/spelling.ts";
import { InputError } from "../../engine/problem.ts";
import { factorName } from "../../engine/results/sweep.ts";
import type { ViewSpec } from "../../engine/spec/view.ts";
import { grouped } from "../../formats/data/grouped.ts";
import { refuseIfOversized } from "../../formats/data/sheet.ts";
import { type Generator, generate } from "../../formats/sedml/generators.ts";
import { type Curve, labelOf, type Output } from "../../formats/sedml/outputs.ts";
import type { Task } from "../../formats/sedml/tasks.ts";
import type { Assembly, Computing } from "./assembly.ts";
import { columnOf, lineOf, tasksOf } from "./sedml-formulas.ts";

/** Curves that share their X axis, under the names that their sources have for them. */
interface Showing {
  readonly sources: readonly string[];
  readonly curves: readonly (Curve & { readonly name: string })[];
  readonly xColumn?: string;
}

const isData = ({ generator, x = generator }: Curve) => tasksOf(generator).length + tasksOf(x).length === 0;
const isTime = (generator: Generator) => columnOf(generator) === "time";
const textsOf = (generator: Generator) =>
  generate(generator, () => [])
    .flat()
    .map((value) => (Number.isFinite(value) ? String(value) : ""));

/** Makes the cells that show a report or a plot. */
export class OutputCells {
  constructor(
    private readonly output: Output,
    private readonly assembly: Assembly,
    private readonly cells: ReadonlyMap<Task, readonly Computing[]>,
    private readonly note: (message: string) => void,
  ) {}

  #cellsOf(generator: Generator): Computing[] {
    return tasksOf(generator).flatMap((task) => {
      const cells = this.cells.get(task);
      if (!cells) throw new InputError(`it needs the task ${task.id}`);
      return cells;
    });
  }

  /** Straight from the simulations and sweeps. */
  #direct(curves: readonly Curve[], x?: Generator): Showing {
    const named = curves.flatMap((curve) => {
      const name = columnOf(curve.generator);
      if (!name) this.note(`The notebook cannot show ${curve.label} in ${this.output.id}`);
      return name ? { ...curve, name } : [];
    });
    const xColumn = x && columnOf(x);
    if (named.length === 0 || (x && !xColumn)) throw new InputError("no cell can work out its columns");
    return {
      sources: [...new Set(named.flatMap(({ generator }) => this.#cellsOf(generator).map(({ name }) => name)))],
      curves: named,
      xColumn,
    };
  }

  #throughFormulas(curves: readonly Curve[], x?: Generator): Showing {
    const taken = new Set(["time", "pi", "e", "to", "in", "mod", "and", "or", "not", "end"]);
    const lines: string[] = [];
    const lineFor = (generator: Generator, label: string) => {
      const name = claimName(
        taken,
        underscored(label)
          .replace(/_+/g, "_")
          .replace(/(?<=.)_$/, "")
          .replace(/^(?!\p{L})/u, "_")
          .slice(0, 40),
      );
      lines.push(`${name} = ${lineOf(generator, (task) => this.cells.get(task)?.[0].name ?? "")}`);
      return name;
    };
    const named = curves.map((curve) => ({ ...curve, name: lineFor(curve.generator, curve.label) }));
    const xColumn = x && lineFor(x, labelOf(x));
    const cell = this.assembly.add({ kind: "formula", name: `${this.output.id}_formulas`, text: lines.join("\n") });
    return { sources: [cell.name], curves: named, xColumn };
  }

  /** A view shows each of its columns of each of its sources, so any other choice takes a formula cell. */
  #simulated(curves: readonly Curve[], x?: Generator): Showing {
    const generators = [...curves.map(({ generator }) => generator), ...(x ? [x] : [])];
    const tasks = [...new Set(generators.flatMap(tasksOf))];
    const columns = curves.map(({ generator }) => columnOf(generator));
    const areListable = [...columns, x ? columnOf(x) : "time"].every(Boolean);
    const areAll = new Set(columns).size * tasks.length <= curves.length || this.output.kind === "report";
    const areSingle =
      generators.every((each) => this.#cellsOf(each).every(({ kind }) => kind === "simulation")) &&
      tasks.every((task) => this.cells.get(task)?.length === 1);
    let showing: Showing | undefined;
    if (areSingle && !(areListable && areAll))
      this.assembly.attempt(() => {
        showing = this.#throughFormulas(curves, x);
      });
    return showing ?? this.#direct(curves, x);
  }

  #measured(curves: readonly Curve[], xColumn?: string): Showing {
    const taken = new Set([xColumn ?? "time"]);
    const named = curves.map((curve) => ({ ...curve, name: claimName(taken, `${underscored(curve.label)}_data`) }));
    const sources = [...grouped(named, ({ x }) => x)].map(([x, own]) => {
      const cells = own.map(({ generator }) => textsOf(generator));
      const keys = x ? textsOf(x) : cells[0].map((_, row) => String(row));
      refuseIfOversized(keys.length, cells.length + 1);
      const columns = [
        xColumn
          ? ({ header: xColumn, role: "x", label: xColumn } as const)
          : ({ header: x ? labelOf(x) : "row", role: "time" } as const),
        ...own.map(({ label, name }) => ({ header: label, role: "value", label: name }) as const),
      ];
      const rows = keys.map((key, row) => [key, ...cells.map((each) => each[row] ?? "")]).filter(([key]) => key);
      return this.assembly.add({ kind: "data", name: `${this.output.id}_data`, columns, rows, decimal: "point" }).name;
    });
    return { sources, curves: named };
  }

  #show({ sources, curves, xColumn }: Showing, x?: Generator): void {
    const { id, kind, title, axes, hasLegend } = this.output;
    const computing = [...this.cells.values()].flat().filter(({ name }) => sources.includes(name));
    const names = [...new Set(curves.map(({ name }) => name))];
    const styles = names.flatMap((name) => {
      const [{ style, label, generator, isRight }, ...others] = curves.filter((curve) => curve.name === name);
      const isLabelled = others.length === 0 && label !== name && label !== generator.id;
      const own = { ...style, label: isLabelled ? label : undefined, axis: isRight ? ("right" as const) : undefined };
      return style || isLabelled || isRight ? { name, ...own } : [];
    });
    const xLabel = x && (axes.x?.label ?? x.name ?? (xColumn?.startsWith("time + ") ? "Time" : undefined));
    const view: ViewSpec = {
      viewer: kind === "report" ? "table" : "xy",
      title,
      selection: { names },
      curves: styles.length > 0 ? styles : undefined,
      x: xLabel ? { ...axes.x, label: xLabel } : axes.x,
      y: kind === "plot3D" ? axes.z : axes.y,
      y2: axes.right,
      legend: hasLegend ? undefined : "none",
    };
    const sweep = computing.find((cell) => cell.kind === "sweep");
    if (kind === "report") {
      this.assembly.view(id, sources, sweep ? { ...view, sweep: { display: "table" } } : view);
      return;
    }
    const factors = sweep?.plan.factors.map(factorName) ?? [];
    const isResponse = sweep && xColumn !== undefined && factors.includes(xColumn);
    const isMap = isResponse && kind === "plot3D" && factors.length > 1;
    if (kind === "plot3D" && !isMap) this.note(`The surfaces of ${id} are shown as curves`);
    if (isResponse) {
      for (const measure of names)
        this.assembly.view(id, sources, {
          ...view,
          ...(isMap && { y: axes.y, z: axes.z }),
          selection: { names: [measure] },
          sweep: { display: isMap ? "heatmap" : "response", x: xColumn, measure },
        });
      return;
    }
    const hasRuns = computing.some(({ solver }) =>
      this.assembly.cells.some(
        (cell) => cell.name === solver && cell.kind === "solver" && (cell.settings.runs ?? 1) > 1,
      ),
    );
    if (sweep && xColumn !== undefined)
      this.note(`The curves of ${id} are shown over the time of the run, and not over ${xColumn}`);
    const isRest =
      computing.length > 0 &&
      curves.every(({ generator }) =>
        tasksOf(generator).every(({ legs }) => legs.every(({ simulation }) => simulation.isSteady)),
      );
    this.assembly.view(id, sources, {
      ...view,
      ...(sweep ? xColumn !== undefined && { x: undefined } : { xColumn, singleRuns: hasRuns ? 20 : undefined }),
      ...(isRest && { marks: "symbols" }),
    });
  }

  add(): void {
    const { curves, kind } = this.output;
    const data = curves.filter(isData);
    const simulated = curves.filter(
      (curve) => !isData(curve) && !(kind === "report" && curves.length > 1 && isTime(curve.generator)),
    );
    const groups = [...grouped(simulated, ({ x }) => (x && !isTime(x) ? x : undefined))];
    if (groups.length === 0 && data.length > 0) this.#show(this.#measured(data), data[0].x);
    for (const [index, [x, own]] of groups.entries()) {
      const showing = this.#simulated(own, x);
      const measured = this.#measured(index === 0 ? data : [], showing.xColumn);
      this.#show(
        {
          ...showing,
          sources: [...showing.sources, ...measured.sources],
          curves: [...showing.curves, ...measured.curves],
        },
        own[0].x,
      );
    }
  }
}
