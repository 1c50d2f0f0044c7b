import { type Command, Option } from "commander";
import { cellsOf } from "../cells/notebook.ts";
import { checkNet } from "../engine/compile/check.ts";
import { flatten } from "../engine/compile/flatten.ts";
import { Resolver } from "../engine/compile/inscriptions.ts";
import { startOf } from "../engine/compile/start.ts";
import { NO_CHANCE } from "../engine/net/constants.ts";
import { sizeOf } from "../engine/net/flat.ts";
import { InputError, type Problem, warning } from "../engine/problem.ts";
import { counted, sizeText } from "../engine/wording.ts";
import type { MarkFlags } from "./mark.ts";
import { positive } from "./support/arguments.ts";
import { dataProblems } from "./support/data-problems.ts";
import { describeProblem, FileError, showProgress, tell, UsageError } from "./support/messages.ts";
import { checkWritable, writeOutput } from "./support/output.ts";
import { addValueOptions, settingsWith, type ValueFlags, valuesWith } from "./support/run-options.ts";
import { modelOf, type Source, withSource } from "./support/source.ts";

interface CheckFlags extends ValueFlags, MarkFlags {
  readonly answers?: readonly string[];
}

interface Report {
  /** Absent if there is no net, or it cannot be read or unfolded. */
  readonly size?: { readonly places: number; readonly transitions: number; readonly arcs: number };
  readonly problems: readonly Problem[];
}

const isError = ({ severity }: Problem) => severity === "error";

function examineNet(source: Source, flags: CheckFlags): Report {
  const { net, values, settings, losses } = modelOf(source, flags.cell);
  const chosen = valuesWith(values, flags);
  const { start, end, unfoldLimit: limit } = settingsWith(settings, flags);
  const problems = checkNet(net);
  let size: Report["size"];
  try {
    const flat = flatten(net, chosen, {
      limit,
      onProgress: (fraction) => showProgress({ stage: "unfolding", fraction }),
    });
    size = sizeOf(flat);
    problems.push(...(flat.warnings ?? []).map(({ message, subject }) => warning(message, { subject })));
    // Overrides, and markings that depend on others, show their faults only as numbers.
    const resolved = { net, flat, resolver: new Resolver(net, flat), placeCount: size.places, derivedConstants: [] };
    startOf(resolved, net, chosen, [start, end], NO_CHANCE);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (!problems.some(isError)) problems.unshift(error.problem);
  }
  return { size, problems: [...problems, ...losses].map(source.locate) };
}

function examine(source: Source, flags: CheckFlags): Report {
  const { notebook } = source;
  const data = cellsOf(notebook, "data");
  const isDataAlone =
    flags.cell === undefined
      ? cellsOf(notebook, "model").length === 0 && data.length > 0
      : data.some(({ name }) => name === flags.cell);
  const { size, problems } = isDataAlone ? { size: undefined, problems: [] } : examineNet(source, flags);
  return { size, problems: [...problems, ...dataProblems(notebook, flags.cell)] };
}

function asJson({ size, problems }: Report): string {
  const counts = size ?? { places: null, transitions: null, arcs: null };
  const listed = problems.map(({ severity, message, line, column }) => ({ severity, message, line, column }));
  return `${JSON.stringify({ ...counts, problems: listed })}\n`;
}

function asText({ size, problems }: Report): string {
  const errors = problems.filter(isError).length;
  const found = `${counted(errors, "error")}, ${counted(problems.length - errors, "warning")}`;
  return `${size ? `${sizeText(size)}; ` : ""}${problems.length > 0 ? found : "no problems"}\n`;
}

async function check(path: string, flags: CheckFlags): Promise<void> {
  if (flags.answers) return (await import("./mark.ts")).mark(path, flags.answers, flags);
  if (flags.timeLimit !== undefined) throw new UsageError("--time-limit needs --answers");
  checkWritable(flags.output, path);
  const report = await withSource(path, (source) => examine(source, flags)).catch((error): Report => {
    if (error instanceof FileError && flags.json) return { problems: [error.problem] };
    throw error;
  });
  const errors = report.problems.filter(isError);
  for (const problem of flags.json ? errors : report.problems) tell(describeProblem(path, problem));
  if (errors.length > 0) process.exitCode = 1;
  await writeOutput(flags.output, [flags.json ? asJson(report) : asText(report)]);
}

export function addCheckCommand(program: Command): void {
  const command = program
    .command("check")
    .description("count places, transitions and arcs after unfolding, and list the problems of the net and its data")
    .argument("<file>", "a notebook or a model")
    .option("--json", "write JSON")
    .option("-o, --output <file>", "write here")
    .optionsGroup("Marking:")
    .addOption(
      new Option(
        "--answers <files...>",
        "mark these students' notebooks or zip files by the questions in <file>",
      ).conflicts(["set", "valueSet", "rateSet", "unfoldLimit"]),
    )
    .option("--time-limit <seconds>", "the most processor time for one answer [60]", positive);
  addValueOptions(command).action(check);
}
