import { type Command, Option } from "commander";
import { notebookFromModel } from "../cells/from-model.ts";
import { writeNotebook } from "../cells/write.ts";
import { convertClass } from "../engine/convert/class.ts";
import { unfoldedNet } from "../engine/convert/unfolded.ts";
import { InputError, type Problem } from "../engine/problem.ts";
import { didYouMean } from "../engine/suggest.ts";
import type { ModelFile } from "../formats/model-file.ts";
import { tellProblems, UsageError } from "./support/messages.ts";
import { type Chunk, checkWritable, figureFormat, writeOutput } from "./support/output.ts";
import { addValueOptions, settingsWith, type ValueFlags, valuesWith } from "./support/run-options.ts";
import { modelOf, type Source, withSource } from "./support/source.ts";

const CLASSES = ["spn", "cpn", "hpn", "colhpn"] as const;

interface ConvertFlags extends ValueFlags {
  readonly to?: string;
  readonly unfold?: boolean;
  readonly class?: (typeof CLASSES)[number];
}

type Target = (file: ModelFile) => Promise<{ readonly content: Chunk; readonly losses: readonly Problem[] }>;

/** `format` is a format's name or a file name. */
async function targetFor(format: string): Promise<Target> {
  const figure = figureFormat(`.${format}`);
  if (figure)
    return async ({ net }) => ({ content: await (await import("./figure.ts")).drawNet(figure, net), losses: [] });
  if (/^notebook$|\.json$/i.test(format))
    return async (file) => ({ content: writeNotebook(notebookFromModel(file)), losses: [] });
  const [{ WRITERS, writerFor }, { write }] = await Promise.all([
    import("../formats/write.ts"),
    import("../library/write.ts"),
  ]);
  try {
    writerFor(format);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const names = [...WRITERS.map(({ name }) => name), "notebook", "svg", "png"];
    throw new UsageError(
      `No format goes with "${format}". --to takes ${names.join(", ")}.${didYouMean(format, names)}`,
    );
  }
  return (file) => write(file, format).then(({ text, losses }) => ({ content: text, losses }));
}

function converted(source: Source, flags: ConvertFlags): ModelFile {
  const stored = modelOf(source, flags.cell);
  const values = valuesWith(stored.values, flags);
  let file: ModelFile = { ...stored, values };
  const apply = ({ net, losses }: Pick<ModelFile, "net" | "losses">) => {
    file = { ...file, net, losses: [...file.losses, ...losses] };
  };
  if (flags.unfold) apply(unfoldedNet(file.net, values, { limit: settingsWith(stored.settings, flags).unfoldLimit }));
  if (flags.class) apply(convertClass(file.net, flags.class, values));
  return file;
}

async function convert(input: string, output: string, flags: ConvertFlags): Promise<void> {
  const target = await targetFor(flags.to ?? output);
  checkWritable(output);
  await withSource(input, async (source) => {
    const file = converted(source, flags);
    const { content, losses } = await target(file);
    await writeOutput(output, [content]);
    tellProblems(input, [...file.losses, ...losses], Number.POSITIVE_INFINITY);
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
    .addOption(new Option("--class <class>", "make it stochastic, continuous, hybrid or coloured").choices(CLASSES));
  addValueOptions(command).action(convert);
}
