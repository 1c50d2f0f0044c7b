import { InputError, type Problem, warning } from "../../engine/problem.ts";
import { DEFAULT_VIEW } from "../../engine/spec/view.ts";
import type { Experiment } from "../../formats/sedml/read.ts";
import type { Task } from "../../formats/sedml/tasks.ts";
import { Assembly, type Computing } from "./assembly.ts";
import type { Imported } from "./imported.ts";
import { reportsOf } from "./sedml-reports.ts";
import { cellsForTask } from "./sedml-tasks.ts";
import { OutputCells } from "./sedml-views.ts";

/** Neither Markdown nor TeX nor a live value. */
const asPlainText = (text: string) => text.replace(/[\\`*_{}[\]<>#$|~&]/g, "\\$&");

/** One notebook of all these files. Plots come before reports. */
export function notebookFromSedml(
  experiments: readonly Experiment[],
  title: string,
  earlier: readonly Problem[] = [],
): Imported {
  const [tasks, outputs] = [experiments.flatMap((each) => each.tasks), experiments.flatMap((each) => each.outputs)];
  const models = experiments.flatMap((each) => each.models);
  const fault = experiments.find((each) => each.fault)?.fault;
  if (fault && outputs.length === 0 && tasks.length === 0) throw fault;
  if (models.length === 0 && outputs.length === 0) throw new InputError("This SED-ML has no model");
  const assembly = new Assembly();
  const notes = new Set<string>();
  const note = (message: string) => notes.add(`${message}. petribook run --all follows the file.`);
  function attempt(what: string, work: () => void): void {
    const cause = assembly.attempt(work);
    if (cause) note(`The notebook lacks ${what}, since ${cause.replace(/\.$/, "")}`);
  }

  const about = experiments
    .map((each) => each.notes)
    .join("\n\n")
    .trim();
  if (about) assembly.add({ kind: "text", name: "about", text: asPlainText(about) });
  const nets = new Set(models.map(({ net }) => net));
  for (const { net, id } of models)
    attempt(`the model ${id}`, () => assembly.model(net, nets.size === 1 ? "model" : id));
  const cells = new Map<Task, Computing[]>();
  for (const task of tasks) attempt(`the task ${task.id}`, () => cells.set(task, cellsForTask(task, assembly, note)));
  for (const output of outputs.toSorted((a, b) => Number(a.kind === "report") - Number(b.kind === "report")))
    attempt(output.id, () => new OutputCells(output, assembly, cells, note).add());
  if (outputs.length === 0)
    for (const [{ id }, own] of cells)
      attempt(`a plot of ${id}`, () =>
        assembly.view(
          `${id}_plot`,
          own.map(({ name }) => name),
          DEFAULT_VIEW,
        ),
      );

  const losses = [
    ...experiments.flatMap((each) => each.losses),
    ...[...notes].map((each) => warning(each)),
    ...earlier,
  ];
  return {
    notebook: assembly.notebook(title, losses),
    losses,
    ...((outputs.length > 0 || fault) && { reports: (context) => reportsOf(outputs, context, fault) }),
  };
}
