import { type Command, Option } from "commander";
import { notebookFromModel } from "../cells/from-model.ts";
import { writeNotebook } from "../cells/write.ts";
import { convertClass, NET_CLASSES, type NetClass } from "../engine/convert/class.ts";
import type { Converted } from "../engine/convert/losses.ts";
import { unfoldedNet } from "../engine/convert/unfolded.ts";
import type { Problem } from "../engine/problem.ts";
import type { ModelFile } from "../formats/model-file.ts";
import { createLoneRunner } from "../workers/node.ts";
import { cellsLeftBehind, withModelFile } from "./convert-notebook.ts";
import { asUsage, tellProblems, UsageError } from "./support/messages.ts";
import { type Chunk, checkWritable, writeOutput } from "./support/output.ts";
import { addValueOptions, settingsWith, type ValueFlags, valuesWith } from "./support/run-options.ts";
import { modelOf, type Source, withSource } from "./support/source.ts";

interface ConvertFlags extends ValueFlags {
  readonly to?: string;
  readonly unfold?: boolean;
  readonly class?: NetClass;
}

interface Output {
  readonly content: Chunk;
  readonly losses: readonly Problem[];
}

type Target = (source: Source, flags: ConvertFlags) => Promise<Output>;

/** A target that takes one model. Of a notebook, it names the cells that stay behind. */
function ofModel(write: (file: ModelFile) => Promise<Output>, storesRuns = false): Target {
  return async (source, flags) => {
    const file = await converted(source, flags);
    const left = source.file ? [] : cellsLeftBehind(source.notebook, flags.cell, storesRuns);
    // Those cells' names say it already.
    const bare = source.file || storesRuns ? file : { ...file, settings: undefined, views: undefined };
    const { content, losses } = await write(bare);
    return { content, losses: [...file.losses, ...left, ...losses] };
  };
}

async function notebookOf(source: Source, flags: ConvertFlags): Promise<Pick<Source, "notebook" | "losses">> {
  const changes = [flags.set, flags.valueSet, flags.rateSet, flags.unfold, flags.class, flags.cell].some(Boolean);
  if (!source.file && !changes) return source;
  const file = await converted(source, flags);
  if (source.file) return { notebook: notebookFromModel(file), losses: file.losses };
  const { notebook, losses } = withModelFile(source.notebook, flags.cell, file);
  return { notebook, losses: [...file.losses, ...losses] };
}

const toNotebook: Target = async (source, flags) => {
  const { notebook, losses } = await notebookOf(source, flags);
  return { content: writeNotebook(notebook), losses };
};

function toExperiment(format: "omex" | "sedml", output: string): Target {
  return async (source, flags) => {
    const { notebook, losses } = await notebookOf(source, flags);
    const written = await (await import("./convert-experiment.ts")).experimentFor(format, notebook, source, output);
    return { content: written.content, losses: [...losses, ...written.losses] };
  };
}

const toPetab: Target = async ({ notebook, losses }, { cell, to: _, ...others }) => {
  if (Object.values(others).some((value) => value !== undefined))
    throw new UsageError("A fit is written as it is, so PEtab takes no option but --cell");
  const { petabOf } = await import("../cells/petab/export.ts");
  const { zipped } = await import("../formats/petab/write.ts");
  const runner = createLoneRunner();
  const written = await petabOf(notebook, cell, runner).finally(() => runner.close());
  return { content: zipped(written), losses: [...losses, ...written.losses] };
};

/** `format` is a format's name or a file name. The writers are loaded only now, so that other commands start sooner. */
async function targetFor(format: string, output: string): Promise<Target> {
  const picture = /(?:^|\.)(png|pdf)$/i.exec(format)?.[1].toLowerCase() as "png" | "pdf" | undefined;
  if (picture) {
    const { drawNet } = await import("./figure.ts");
    return ofModel(async ({ net }) => ({ content: await drawNet(picture, net), losses: [] }));
  }
  if (/^notebook$|(^|\.)json$/i.test(format)) return toNotebook;
  if (/(^|\.)(omex|sedml)$/i.test(format)) return toExperiment(/omex$/i.test(format) ? "omex" : "sedml", output);
  if (/^petab$|\.zip$/i.test(format)) return toPetab;
  const { writerFor } = await import("../formats/write.ts");
  const { EXPORTS, exportModel } = await import("../views/export.ts");
  const { writer, extension } = asUsage(
    () => writerFor(format, EXPORTS),
    ". There are also .png .pdf .json .zip .omex .sedml",
  );
  // With `--to snoopy`, a name such as net.spn still says which class.
  const meant = extension ?? writer.extensions.find((candidate) => output.toLowerCase().endsWith(candidate));
  const write = (file: ModelFile) =>
    exportModel(file, writer, meant).then(({ text, losses }) => ({ content: text, losses }));
  return ofModel(write, writer.storesRuns);
}

async function converted(source: Source, flags: ConvertFlags): Promise<ModelFile> {
  const { withConverted } = await import("../formats/write.ts");
  const stored = modelOf(source, flags.cell);
  const chooses = flags.set ?? flags.valueSet ?? flags.rateSet;
  let file: ModelFile = { ...stored, values: chooses === undefined ? stored.values : valuesWith(stored.values, flags) };
  const apply = (step: Converted) => {
    file = { ...withConverted(file, step), losses: [...file.losses, ...step.losses] };
  };
  if (flags.unfold)
    apply(unfoldedNet(file.net, file.values, { limit: settingsWith(file.settings, flags).unfoldLimit }));
  if (flags.class) apply(convertClass(file.net, flags.class, file.values));
  return file;
}

async function convert(input: string, output: string, flags: ConvertFlags): Promise<void> {
  const target = await targetFor(flags.to ?? output, output);
  checkWritable(output, input);
  await withSource(input, async (source) => {
    const { content, losses } = await target(source, flags);
    await writeOutput(output, [content]);
    tellProblems(input, losses, Number.POSITIVE_INFINITY);
  });
}

export function addConvertCommand(program: Command): void {
  const command = program
    .command("convert")
    .description("write a model in another format, and list what that cannot hold")
    .argument("<in>", "a notebook or a model")
    .argument("<out>", "its extension gives the format; - is standard output")
    .option("--to <format>", "the format, whatever the extension")
    .option("--unfold", "unfold a coloured net")
    .addOption(
      new Option("--class <class>", "make it stochastic, continuous, hybrid or coloured").choices(NET_CLASSES),
    );
  addValueOptions(command).action(convert);
}
