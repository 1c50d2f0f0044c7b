import type { Command } from "commander";
import type { Problem } from "../engine/problem.ts";
import { counted, sizeText } from "../engine/wording.ts";
import { perform } from "../workers/tasks.ts";
import { describeProblem, FileError, showProgress, tell } from "./support/messages.ts";
import { checkWritable, writeOutput } from "./support/output.ts";
import { addValueOptions, settingsWith, type ValueFlags, valuesWith } from "./support/run-options.ts";
import { modelOf, type Source, withSource } from "./support/source.ts";

interface CheckFlags extends ValueFlags {
  readonly json?: boolean;
  readonly output?: string;
}

interface Report {
  /** Absent if the net cannot be read or unfolded. */
  readonly size?: { readonly places: number; readonly transitions: number; readonly arcs: number };
  readonly problems: readonly Problem[];
}

function examine(source: Source, flags: CheckFlags): Report {
  const { net, values, settings, losses } = modelOf(source, flags.cell);
  const input = { net, values: valuesWith(values, flags), limit: settingsWith(settings, flags).unfoldLimit };
  const { size, problems } = perform("check", input, (fraction) => showProgress({ stage: "unfolding", fraction }));
  return { size, problems: [...problems, ...losses].map(source.locate) };
}

function asJson({ size, problems }: Report): string {
  const counts = size ?? { places: null, transitions: null, arcs: null };
  const listed = problems.map(({ severity, message, line, column }) => ({ severity, message, line, column }));
  return `${JSON.stringify({ ...counts, problems: listed })}\n`;
}

function asText({ size, problems }: Report): string {
  const errors = problems.filter(({ severity }) => severity === "error").length;
  const found = `${counted(errors, "error")}, ${counted(problems.length - errors, "warning")}`;
  return `${size ? `${sizeText(size)}; ` : ""}${problems.length > 0 ? found : "no problems"}\n`;
}

async function check(path: string, flags: CheckFlags): Promise<void> {
  checkWritable(flags.output, path);
  const report = await withSource(path, (source) => examine(source, flags)).catch((error): Report => {
    if (error instanceof FileError && flags.json) return { problems: [error.problem] };
    throw error;
  });
  const errors = report.problems.filter(({ severity }) => severity === "error");
  for (const problem of flags.json ? errors : report.problems) tell(describeProblem(path, problem));
  if (errors.length > 0) process.exitCode = 1;
  await writeOutput(flags.output, [flags.json ? asJson(report) : asText(report)]);
}

export function addCheckCommand(program: Command): void {
  const command = program
    .command("check")
    .description("count places, transitions and arcs after unfolding, and list the net's problems")
    .argument("<file>", "a notebook or a model")
    .option("--json", "write JSON")
    .option("-o, --output <file>", "write here");
  addValueOptions(command).action(check);
}
