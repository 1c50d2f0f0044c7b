import { namesIn } from "../engine/edit/formulas.ts";
import type { SimulationSpec } from "../engine/experiment/spec.ts";
import type { Question } from "../engine/game/question.ts";
import type { Net } from "../engine/net/net.ts";
import { InputError } from "../engine/problem.ts";
import { evaluateOnce } from "./graph/once.ts";
import type { JobContext } from "./kind.ts";
import type { GameCell } from "./kinds/game.ts";
import { cellsOf, type Notebook } from "./notebook.ts";

/** A question, with what the teacher's game runs. */
export interface Task extends SimulationSpec {
  readonly name: string;
  readonly question: Question;
}

async function specIn(notebook: Notebook, cell: GameCell, context: JobContext<object>): Promise<SimulationSpec> {
  const { spec, reason } = await evaluateOnce(notebook, cell, undefined, context);
  if (!spec) throw new InputError(reason ?? `${cell.name} has nothing to run`);
  return spec;
}

export async function tasksIn(notebook: Notebook, context: JobContext<object>): Promise<Task[]> {
  const tasks: Task[] = [];
  for (const cell of cellsOf(notebook, "game")) {
    const { name, question } = cell;
    if (question) tasks.push({ ...(await specIn(notebook, cell, context)), name, question });
  }
  return tasks;
}

/** The observers that the checks read are part of the checks. */
function withObserversOf({ net: { observers }, question }: Task, net: Net): Net {
  const read = new Set(question.checks.flatMap(({ measure }) => namesIn(measure.of)));
  for (const name of read)
    for (const inner of namesIn(observers.find((each) => each.name === name)?.formula ?? "")) read.add(inner);
  const kept = net.observers.filter(({ name }) => !read.has(name) || !observers.some((each) => each.name === name));
  return { ...net, observers: [...observers.filter(({ name }) => read.has(name)), ...kept] };
}

/** The student's game for a task: the one with its wording, or else with its name. */
export function gameFor(task: Task, notebook: Notebook, byName: boolean): GameCell | undefined {
  const games = cellsOf(notebook, "game");
  const worded = games.filter(({ question }) => question?.prompt === task.question.prompt);
  const isNamed = ({ name }: GameCell) => name === task.name;
  return worded.find(isNamed) ?? worded.at(0) ?? (byName ? games.find(isNamed) : undefined);
}

/** Only the net and its values are the student's. The checks, the solver and the seed stay the teacher's. */
export async function answerTo(task: Task, notebook: Notebook, context: JobContext<object>): Promise<Task> {
  const game = gameFor(task, notebook, true);
  if (!game) throw new InputError(`It has no token game named ${task.name}, and none with this question`);
  const { net, values } = await specIn(notebook, game, context);
  return { ...task, net: withObserversOf(task, net), values };
}
