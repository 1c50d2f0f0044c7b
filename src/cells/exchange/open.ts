import { lossOf } from "../../engine/convert/losses.ts";
import { InputError, isStackOverflow, type Problem } from "../../engine/problem.ts";
import type { Bundle } from "../../formats/bundle.ts";
import { readArchive } from "../../formats/combine/archive.ts";
import { lastPart } from "../../formats/files.ts";
import { inFile, withinFile } from "../../formats/petab/rows.ts";
import { readModel } from "../../formats/read.ts";
import { type Experiment, readSedml } from "../../formats/sedml/read.ts";
import { readSpike } from "../../formats/spike/read.ts";
import { notebookFromModel } from "../from-model.ts";
import { notebookFromPetab } from "../petab/notebook.ts";
import { readNotebook } from "../read.ts";
import type { Imported } from "./imported.ts";
import { notebookFromSedml } from "./sedml.ts";
import { notebookFromSpike } from "./spike.ts";

function fromArchive(bundle: Bundle, title: string): Imported {
  const { notebook, experiments, model, others, losses } = readArchive(bundle);
  if (notebook)
    return { notebook: withinFile(notebook.path, () => readNotebook(notebook.text)), losses, isStored: true };
  const read = experiments.map(({ text, path }): Experiment => {
    const own = withinFile(path, () => readSedml(text, path, bundle.files));
    const fault = own.fault && new InputError(inFile(path, own.fault.problem).message);
    return { ...own, fault, losses: own.losses.map((loss) => inFile(path, loss)) };
  });
  const used = new Set(read.flatMap(({ paths }) => paths.map(lastPart)));
  const all = [
    ...losses,
    ...lossOf(
      "These files of the archive are not part of the notebook",
      others.filter((each) => !used.has(lastPart(each))),
    ),
  ];
  return model ? fromModel({ ...model, files: bundle.files }, all) : notebookFromSedml(read, title, all);
}

function fromModel({ text, path, files }: Omit<Bundle, "format">, losses: readonly Problem[] = []): Imported {
  const own = withinFile(path, () => readModel(text, path, files));
  const file = { ...own, locate: undefined, losses: [...losses, ...own.losses.map((loss) => inFile(path, loss))] };
  return { notebook: notebookFromModel(file), file, losses: file.losses };
}

/** `name` is that of the file that was opened, and titles the notebook. */
export function openBundle(bundle: Bundle, name = ""): Imported {
  const { format, text, path, files } = bundle;
  const title =
    lastPart(name)
      .replace(/\.[^.]*$/, "")
      .replace(/^manifest$/, "") || "Experiment";
  try {
    if (format === "petab") return notebookFromPetab(bundle);
    if (format === "sbml") return fromModel(bundle);
    if (format === "spike") return notebookFromSpike(readSpike(bundle), title);
    return format === "sedml" ? notebookFromSedml([readSedml(text, path, files)], title) : fromArchive(bundle, title);
  } catch (error) {
    throw isStackOverflow(error) ? new InputError("The file's formulas are nested too deeply") : error;
  }
}
