// This stands apart from the readers, so that asking what a file is loads none of them.
import { InputError } from "../engine/problem.ts";
import { decodeText, normaliseText } from "./decode.ts";
import { type Files, filesInZip, lastPart } from "./files.ts";
import { isProblemText, problemAmong } from "./petab/recognise.ts";
import { externalSources } from "./sbml/recognise.ts";
import { isZip, refuseIfLarge } from "./unpack.ts";

/** A file that leads to others, and the files among which it has its `path`. */
export interface Bundle {
  /** That of a `combine` archive is its manifest, which may be missing. */
  readonly format: "petab" | "sedml" | "spike" | "combine" | "sbml";
  readonly text: string;
  readonly path: string;
  readonly files: Files;
}

export const MANIFEST = "manifest.xml";
export const isSedmlName = (name: string): boolean => /\.sed-?ml(\.xml)?$/i.test(name);

export function bundleFormatOf(text: string): Bundle["format"] | undefined {
  if (/^\s*</.test(text)) {
    const root = /<(?:[\w.-]+:)?([A-Za-z]+)/.exec(text.slice(0, 100_000).replace(/<!--.*?(-->|$)/gs, ""))?.[1];
    return root === "sedML" ? "sedml" : root === "omexManifest" ? "combine" : undefined;
  }
  const code = text.slice(0, 100_000).replace(/\/\/.*|\/\*[\s\S]*?(\*\/|$)/g, "");
  if (/^\s*\w+\s*:/.test(code) && /(^|[;}\n])\s{0,80}(import|configuration)\s*:\s*\{/.test(code)) return "spike";
  return isProblemText(text) ? "petab" : undefined;
}

/** Of these files, the SBML models that take submodels from others, and are not themselves one. */
export function composedAmong<Each extends { readonly path: string; readonly text: string }>(
  all: readonly Each[],
): Each[] {
  const referred = new Set(all.flatMap(({ text }) => externalSources(text)).map(lastPart));
  return all.filter(({ path, text }) => externalSources(text).length > 0 && !referred.has(lastPart(path)));
}

function bundleInArchive(files: Files): Bundle | undefined {
  const { names = [] } = files;
  const at = (format: Bundle["format"], path: string): Bundle => {
    const bytes = files.read(path);
    return { format, text: bytes ? decodeText(bytes) : "", path, files };
  };
  // Zipping a folder puts everything one level down.
  const [manifest] = names.filter((name) => lastPart(name) === MANIFEST).sort((a, b) => a.length - b.length);
  const archive = at("combine", manifest ?? MANIFEST);
  if (names.some(isSedmlName) || /sed-?ml/i.test(archive.text)) return archive;
  const problem = problemAmong(files);
  if (problem) return { format: "petab", ...problem };
  if (bundleFormatOf(archive.text) === "combine") return archive;
  const models = names.filter((name) => /\.(xml|sbml)$/i.test(name));
  const composed = models.length > 1 ? composedAmong(models.map((path) => at("sbml", path))) : [];
  const configurations = names.filter((name) => /\.spc$/i.test(name));
  if (configurations.length === 0) return composed.length === 1 ? composed[0] : undefined;
  if (configurations.length === 1) return at("spike", configurations[0]);
  throw new InputError(
    `The archive holds several configurations: ${configurations.join(", ")}. Unzip it, and open one`,
  );
}

/** What a file leads to, if it is more than a model or a notebook; otherwise its text. */
export function bundleOrText(content: Uint8Array | string, path: string, files: Files): Bundle | string {
  refuseIfLarge(content.length, "The file");
  const zipped = typeof content !== "string" && isZip(content) && bundleInArchive(filesInZip(content));
  if (zipped) return zipped;
  const text = typeof content === "string" ? normaliseText(content) : decodeText(content);
  const format = bundleFormatOf(text);
  return format ? { format, text, path, files } : text;
}
