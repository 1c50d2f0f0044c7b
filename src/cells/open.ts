import { InputError } from "../engine/problem.ts";
import { bundleFormatOf, bundleOrText, composedAmong, isSedmlName, MANIFEST } from "../formats/bundle.ts";
import { isDataFile } from "../formats/data/recognise.ts";
import { decodeText } from "../formats/decode.ts";
import { filesGiven, lastPart } from "../formats/files.ts";
import { refuseIfLarge } from "../formats/unpack.ts";
import { notebookFromModel } from "./from-model.ts";
import { createNotebook, type Notebook } from "./notebook.ts";
import { readNotebook } from "./read.ts";
import { notebookTextIn } from "./recognise.ts";
import { withDrawnSeeds } from "./seeds.ts";

export interface Opened {
  readonly notebook: Notebook;
  /** `page` is a web page or an archive that carries a notebook. From a `model` or `data` the notebook is made here. */
  readonly source: "notebook" | "page" | "model" | "data";
}

async function bytesOf(file: File): Promise<Uint8Array> {
  refuseIfLarge(file.size, "The file");
  return new Uint8Array(await file.arrayBuffer());
}

/** The name of a file from a folder is its path. Among such files, one without a folder was asked for. */
async function filesOf(companions: readonly File[], onRead?: (name: string) => void) {
  refuseIfLarge(
    companions.reduce((sum, { size }) => sum + size, 0),
    "What was given together",
  );
  const contents = await Promise.all(companions.map(async (each) => [each.name, await bytesOf(each)] as const));
  const files = filesGiven(
    contents,
    companions.map(({ name }) => name).filter((name) => name === lastPart(name)),
  );
  function read(path: string): Uint8Array | undefined {
    onRead?.(lastPart(path));
    return files.read(path);
  }
  return { ...files, read };
}

/** Any file that we read, as a notebook. It may refer to its `companions`, and `onRead` hears of those that it does. */
export async function notebookFromFile(
  file: File,
  isData = isDataFile(file.name),
  companions: readonly File[] = [],
  onRead?: (name: string) => void,
): Promise<Opened> {
  if (isData) {
    const addData = await (await import("./add-data.ts")).dataAdder(file);
    return { notebook: addData(createNotebook(lastPart(file.name).replace(/\.\w+(\.gz)?$/, ""))), source: "data" };
  }
  const [bytes, files] = [await bytesOf(file), await filesOf(companions, onRead)];
  const found = bundleOrText(bytes, file.name, files);
  if (typeof found !== "string") {
    const { notebook, isStored } = (await import("./exchange/open.ts")).openBundle(found, file.name);
    return isStored ? { notebook, source: "page" } : { notebook: withDrawnSeeds(notebook), source: "model" };
  }
  const json = notebookTextIn(found);
  if (json !== undefined) return { notebook: readNotebook(json), source: json === found ? "notebook" : "page" };
  const { readModel } = await import("../formats/read.ts");
  return { notebook: withDrawnSeeds(notebookFromModel(readModel(bytes, file.name, files))), source: "model" };
}

/** The files that refer to others. Those that came with them are their parts, and are not opened by themselves. */
export async function leadersAmong(files: readonly File[]): Promise<File[]> {
  const texts = new Map<File, string>();
  for (const file of files.filter(({ name }) => /\.(ya?ml|spc|xml|sbml)$/i.test(name) || isSedmlName(name)))
    texts.set(
      file,
      await bytesOf(file)
        .then(decodeText)
        .catch(() => ""),
    );
  const formats = new Map([...texts].map(([file, text]) => [file, bundleFormatOf(text)]));
  const having = (...wanted: string[]) =>
    [...formats].flatMap(([file, format]) => (format && wanted.includes(format) ? file : []));
  const archives = having("combine").filter(({ name }) => lastPart(name) === MANIFEST);
  const isInArchive = ({ name }: File) =>
    archives.some((each) => name.startsWith(each.name.slice(0, -MANIFEST.length)));
  const experiments = [...archives, ...having("petab", "sedml", "spike").filter((file) => !isInArchive(file))];
  if (experiments.length > 0) return experiments;
  for (const table of files.filter(({ name }) => files.length > 1 && isDataFile(name)))
    if (/\bobservableFormula\b/.test(await table.slice(0, 1000).text()))
      throw new InputError(`${table.name} is part of a PEtab problem, whose YAML file is missing. Open them together.`);
  return composedAmong([...texts].map(([file, text]) => ({ file, path: file.name, text }))).map(({ file }) => file);
}
