import { InputError, type Location } from "../engine/problem.ts";
import { didYouMean } from "../engine/suggest.ts";
import { MAX_FILE_BYTES, namesInZip, zipReader } from "./unpack.ts";

/** All that a reader which spans files may read: a folder, an archive, or files that were given together. */
export interface Files {
  /** Their paths, where they can be listed. */
  readonly names?: readonly string[];
  /** The path has `/` between its parts, and no `.` or `..`. Undefined if there is no such file. */
  readonly read: (path: string) => Uint8Array | undefined;
  /** Ends the sentence "… is not". */
  readonly where: string;
  /** They came without their folders, so only the last part of a path counts. */
  readonly flat?: boolean;
}

/** Files that another refers to, and that the user could still give. */
export class MissingFiles extends InputError {
  constructor(
    message: string,
    readonly references: readonly string[],
    at?: Location,
  ) {
    super(message, at);
  }
}

export const lastPart = (path: string): string => path.replace(/^.*[/\\]/s, "");

/** The path that `reference` stands for in the file `from`. One that leads anywhere else than into `files` is refused. */
export function pathOf(files: Files, reference: string, from = ""): string {
  if (/^[a-z][a-z\d+.-]+:\/\//i.test(reference))
    throw new InputError(
      `${reference} is an address, and nothing is fetched. Put the file with the others, and give its name`,
    );
  if (files.flat) return lastPart(reference);
  const outside = () => new InputError(`${reference} is not ${files.where}, and nothing outside is read`);
  if (/^([/\\]|[a-z]:)/i.test(reference)) throw outside();
  const parts = from.split("/").slice(0, -1);
  for (const part of reference.split(/[/\\]/)) {
    if (part !== "..") parts.push(...(part === "" || part === "." ? [] : [part]));
    else if (parts.pop() === undefined) throw outside();
  }
  return parts.join("/");
}

/** The content of each file that `from` refers to. All that are missing are named at once. */
export function readReferred(files: Files, references: readonly string[], from: string): Map<string, Uint8Array> {
  const found = new Map<string, Uint8Array>();
  const named = new Map<string, string>();
  const missing: string[] = [];
  for (const reference of new Set(references)) {
    const path = pathOf(files, reference, from);
    const rival = named.get(path);
    if (files.flat && rival)
      throw new InputError(`${rival} and ${reference} cannot be told apart without their folders. Use a zip file`);
    named.set(path, reference);
    const bytes = files.read(path);
    if (bytes) found.set(reference, bytes);
    else missing.push(reference);
  }
  if (missing.length === 0) return found;
  const unused = files.names?.filter((name) => name !== from && !named.has(name)) ?? [];
  const hint = missing.length === 1 ? didYouMean(pathOf(files, missing[0], from), unused) : "";
  const verb = missing.length === 1 ? "is" : "are";
  throw new MissingFiles(`${missing.join(", ")} ${verb} not ${files.where}.${hint}`, missing);
}

/**
 * The same for references as other tools leave them. For an address, or a path on the author's computer, a file of that
 * name beside `from` stands in, and `onStandIn` is told.
 */
export function readLoosely(
  files: Files,
  references: readonly string[],
  from: string,
  onStandIn: (message: string) => void,
): Map<string, { path: string; bytes: Uint8Array }> {
  function reachable(reference: string, base = from): string | undefined {
    try {
      return pathOf(files, reference, base);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }
  const found = new Map<string, { path: string; bytes: Uint8Array }>();
  const missing = new Map<string, string>();
  for (const reference of new Set(references)) {
    const spelt = [...new Set([reference, unescaped(reference).replace(/^file:(?!\/\/)/, "")])];
    const own = /^urn:/i.test(reference) ? [] : spelt.flatMap((each) => reachable(each) ?? []);
    const name = lastPart(unescaped(reference)).replace(/^.*[:=]/s, "");
    const names = name.includes(".") ? [name] : [`${name}.xml`, `${name}_url.xml`];
    const isRival = (path: string) => [...found.values()].some((each) => each.path === path);
    const fromRoot = own.length > 0 ? (reachable(reference, "") ?? []) : [];
    const others = [fromRoot, ...names.map((each) => reachable(each) ?? [])].flat().filter((path) => !isRival(path));
    if (files.flat && references.some((other) => lastPart(other) === name && tidied(other) !== tidied(reference)))
      throw new InputError(
        `Several files are called ${name}, and cannot be told apart without their folder. Drop that`,
      );
    for (const path of [...own, ...others]) {
      const bytes = files.read(path);
      if (!bytes) continue;
      if (!own.includes(path)) onStandIn(`${reference} is not ${files.where}, so ${path} is read in its place.`);
      found.set(reference, { path, bytes });
      break;
    }
    if (!found.has(reference)) missing.set(reference, own.length > 0 ? reference : names[0]);
  }
  if (missing.size === 0) return found;
  const sentences = [...missing].map(([reference, name]) =>
    name === reference
      ? `${name} is not ${files.where}.`
      : `${reference} is not ${files.where}, and nothing is fetched or read elsewhere: put it beside this file as ${name}.`,
  );
  throw new MissingFiles(sentences.slice(0, 10).join(" "), [...missing.values()]);
}

const tidied = (reference: string): string => reference.replace(/^\.[/\\]/, "");

function unescaped(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

export function filesGiven(
  given: Iterable<readonly [string, Uint8Array | string]>,
  asked: readonly string[] = [],
): Files {
  const contents = new Map([...given].map(([name, content]) => [name.normalize(), content]));
  const names = [...contents.keys()];
  const loose = new Map(asked.map((name) => [name.normalize(), contents.get(name.normalize())]));
  function read(path: string): Uint8Array | undefined {
    // A file that was asked for comes without its folder.
    const content = contents.get(path.normalize()) ?? loose.get(lastPart(path).normalize());
    return typeof content === "string" ? new TextEncoder().encode(content) : content;
  }
  return { names, read, where: "among the files given", flat: names.every((name) => !name.includes("/")) };
}

export function filesInZip(bytes: Uint8Array): Files {
  // Some archivers of Windows write its separator.
  const entries = new Map(namesInZip(bytes).map((name) => [tidied(name).replaceAll("\\", "/").normalize(), name]));
  const entry = zipReader(bytes, MAX_FILE_BYTES);
  const known = new Map<string, Uint8Array | undefined>();
  function read(path: string): Uint8Array | undefined {
    if (!known.has(path)) known.set(path, entry(entries.get(path.normalize()) ?? ""));
    return known.get(path);
  }
  return { names: [...entries.keys()], read, where: "in the archive" };
}
