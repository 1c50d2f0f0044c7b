import { answerTo, gameFor, type Task, tasksIn } from "../cells/marking.ts";
import type { Notebook } from "../cells/notebook.ts";
import { messageOf } from "../cells/output.ts";
import { readNotebook } from "../cells/read.ts";
import { notebookTextIn } from "../cells/recognise.ts";
import { NOTEBOOK_EXTENSION } from "../cells/write.ts";
import { grade } from "../engine/game/grade.ts";
import { findingText, goalText, isSolved, rangeFault, type Verdict } from "../engine/game/question.ts";
import { InputError, warning } from "../engine/problem.ts";
import { csvLine } from "../formats/csv/write.ts";
import { decodeText } from "../formats/decode.ts";
import { filesInZip } from "../formats/files.ts";
import { isZip } from "../formats/unpack.ts";
import { createLoneRunner } from "../workers/node.ts";
import { describeProblem, showProgress, tell, tellProblems } from "./support/messages.ts";
import { checkWritable, writeOutput } from "./support/output.ts";
import { bytesOf, withSource } from "./support/source.ts";

export interface MarkFlags {
  readonly cell?: string;
  readonly timeLimit?: number;
  readonly json?: boolean;
  readonly output?: string;
}

/** One student's answer to one question. */
interface Mark {
  readonly file: string;
  readonly task: Task;
  readonly verdicts: readonly Verdict[];
  /** Why there are no verdicts. */
  readonly problem?: string;
}

const DEFAULT_TIME_LIMIT = 60;

/** A net that never ends must not hold up the class. Processor time does not depend on what else the machine does. */
function gradeWithin(seconds: number, task: Task): Verdict[] {
  const began = process.cpuUsage();
  return grade(task, () => {
    if (process.cpuUsage(began).user > 1e6 * seconds)
      throw new InputError(`It was stopped after ${seconds} s. Raise --time-limit to wait longer`);
  });
}

function notebookFrom(bytes: Uint8Array): Notebook {
  const text = notebookTextIn(decodeText(bytes));
  if (text === undefined) throw new InputError("It is not a notebook");
  return readNotebook(text);
}

/** The notebook in a file; of a zip file, those that answer the teacher's. */
function notebooksIn(path: string, title: string, tasks: readonly Task[]): [string, () => Notebook][] {
  const bytes = bytesOf(path);
  if (!isZip(bytes)) return [[path, () => notebookFrom(bytes)]];
  const { names = [], read } = filesInZip(bytes);
  const open = (name: string) => notebookFrom(read(name) ?? new Uint8Array());
  const isAnswer = (name: string) => {
    try {
      const notebook = open(name);
      return notebook.title === title || tasks.some((task) => gameFor(task, notebook, false));
    } catch {
      // It might be the answer, so it gets a row that says why it cannot be read.
      return true;
    }
  };
  return names
    .filter((name) => name.endsWith(NOTEBOOK_EXTENSION) && !name.startsWith("__MACOSX/") && isAnswer(name))
    .map((name) => [`${path}/${name}`, () => open(name)]);
}

function notesOf({ task, verdicts, problem }: Mark): string {
  const { checks } = task.question;
  const missed = (verdict: Verdict, k: number) =>
    verdict.passed ? [] : `Check ${k + 1}: ${findingText(checks[k], verdict, "found")}`;
  return problem ?? verdicts.flatMap(missed).join(" | ");
}

function asCsv(marks: readonly Mark[]): string[] {
  const rows = marks.map((mark) => {
    const { file, task, verdicts } = mark;
    const passed = verdicts.filter((verdict) => verdict.passed).length;
    return [file, task.name, Number(isSolved(verdicts)), passed, task.question.checks.length, notesOf(mark)];
  });
  return [["file", "question", "solved", "passed", "checks", "notes"], ...rows].map((row) => csvLine(row));
}

function asJson(marks: readonly Mark[]): string[] {
  const listed = marks.map(({ file, task: { name, question }, verdicts, problem }) => {
    const checks = verdicts.map((verdict, k) => ({ goal: goalText(question.checks[k]), ...verdict }));
    return { file, question: name, solved: isSolved(verdicts), checks, problem };
  });
  return [`${JSON.stringify({ marks: listed })}\n`];
}

/** Refuses a question that no answer could pass, and warns of one that may not be what was meant. */
function vet(path: string, task: Task, seconds: number): void {
  const { name, question } = task;
  if (question.checks.length === 0) throw new InputError(`The question of ${name} has no checks`);
  for (const [k, fault] of question.checks.map(rangeFault).entries())
    if (fault) throw new InputError(`Check ${k + 1} of ${name}: ${fault}`);
  const verdicts = gradeWithin(seconds, task);
  const doubts = verdicts.flatMap(({ problem }, k) =>
    problem ? `Check ${k + 1} of ${name} cannot be made on this file's own net: ${problem}` : [],
  );
  if (isSolved(verdicts)) doubts.push(`This file's own net already passes the question of ${name}`);
  tellProblems(
    path,
    doubts.map((doubt) => warning(doubt)),
  );
}

/** Marks students' files by the questions in the teacher's, which is at `path`. */
export async function mark(path: string, answers: readonly string[], flags: MarkFlags): Promise<void> {
  const { cell, timeLimit = DEFAULT_TIME_LIMIT } = flags;
  for (const input of [path, ...answers]) checkWritable(flags.output, input);
  const context = { runner: createLoneRunner() };
  const { title, tasks } = await withSource(path, async ({ notebook }) => {
    const tasks = (await tasksIn(notebook, context)).filter(({ name }) => cell === undefined || name === cell);
    if (tasks.length === 0)
      throw new InputError(`It has no question${cell ? ` in a cell named ${cell}` : ""} to mark by`);
    for (const task of tasks) vet(path, task, timeLimit);
    return { title: notebook.title, tasks };
  });

  const marks: Mark[] = [];
  const unmarked = (file: string, some: readonly Task[], problem: string) =>
    marks.push(...some.map((task) => ({ file, task, verdicts: [], problem })));
  async function attempt(file: string, some: readonly Task[], work: () => Promise<void>): Promise<void> {
    await work().catch((error) => {
      // Whatever is wrong with one file, the rest of the class is still marked.
      const { problem } = error instanceof InputError ? error : new InputError(messageOf(error));
      tell(describeProblem(file, problem));
      process.exitCode = 1;
      unmarked(file, some, problem.message);
    });
  }
  async function markFile(file: string, notebook: Notebook): Promise<void> {
    for (const task of tasks)
      await attempt(file, [task], async () => {
        marks.push({ file, task, verdicts: gradeWithin(timeLimit, await answerTo(task, notebook, context)) });
      });
  }
  for (const [done, answer] of answers.entries()) {
    showProgress({ stage: "running", fraction: done / answers.length });
    await attempt(answer, tasks, async () => {
      const found = notebooksIn(answer, title, tasks);
      if (found.length === 0) unmarked(answer, tasks, "It holds no answer to this notebook");
      for (const [file, open] of found) await attempt(file, tasks, async () => markFile(file, open()));
    });
  }
  await writeOutput(flags.output, flags.json ? asJson(marks) : asCsv(marks));
}
