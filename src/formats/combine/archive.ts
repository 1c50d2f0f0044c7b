import { lossOf } from "../../engine/convert/losses.ts";
import { InputError, type Problem, warning } from "../../engine/problem.ts";
import { digestOf } from "../../engine/spec/saved.ts";
import { type Bundle, composedAmong, isSedmlName, MANIFEST } from "../bundle.ts";
import { decodeText } from "../decode.ts";
import { lastPart, pathOf, readLoosely } from "../files.ts";
import { withinFile } from "../petab/rows.ts";
import { children, parseXml } from "../xml.ts";
import { tag, writeXml } from "../xml-writer.ts";

const SPECIFICATIONS = "http://identifiers.org/combine.specifications/";
const MEDIA = "http://purl.org/NET/mediatypes/";
const NOTEBOOK = "notebook.petribook.json";
/** A digest of each file that was written with the notebook. It shows whether another tool has changed them since. */
const DIGESTS = "notebook.digests.txt";

const FORMATS: Readonly<Record<string, string>> = {
  xml: `${SPECIFICATIONS}sbml.level-3.version-2`,
  sedml: `${SPECIFICATIONS}sed-ml`,
  csv: `${MEDIA}text/csv`,
  json: `${MEDIA}application/json`,
  txt: `${MEDIA}text/plain`,
};

export interface Member {
  readonly path: string;
  readonly text: string;
}

/** What there is to open, in order of preference. `others` are the paths of all the rest. */
export interface Archive {
  readonly notebook?: Member;
  readonly experiments: readonly Member[];
  readonly model?: Member;
  readonly others: readonly string[];
  readonly losses: readonly Problem[];
}

function entriesOf({ text, path, files }: Bundle) {
  const root = text.trim() ? withinFile(path, () => parseXml(text)) : undefined;
  const listed = children(root, "content").map(({ attributes }) => ({
    location: (attributes.get("location") ?? "").trim().replace(/^\.?[/\\]/, ""),
    format: attributes.get("format") ?? "",
    isMaster: /^(true|1)$/i.test(attributes.get("master")?.trim() ?? ""),
  }));
  const folder = path.slice(0, -lastPart(path).length);
  const unlisted = (files.names ?? [])
    .filter((name) => name.startsWith(folder))
    .map((name) => ({ location: name.slice(folder.length), format: "", isMaster: false }))
    .filter(
      ({ location }) => !listed.some((each) => (files.flat ? lastPart(each.location) : each.location) === location),
    );
  return [...listed, ...unlisted].filter(({ location }) => !["", ".", MANIFEST].includes(location));
}

/** If the manifest marks SED-ML files as the master, only those are read. */
export function readArchive(bundle: Bundle): Archive {
  const { files, path: from } = bundle;
  const entries = entriesOf(bundle);
  const losses: Problem[] = [];
  const textAt = (location: string) => {
    const bytes = files.read(pathOf(files, location, from));
    return bytes && withinFile(location, () => decodeText(bytes));
  };
  function members(chosen: typeof entries): Member[] {
    const locations = chosen.map(({ location }) => location);
    const found = readLoosely(files, locations, from, (message) => losses.push(warning(message)));
    return [...found.values()].map(({ path, bytes }) => ({ path, text: withinFile(path, () => decodeText(bytes)) }));
  }
  const preferred = (all: typeof entries) =>
    all.some(({ isMaster }) => isMaster) ? all.filter((each) => each.isMaster) : all;
  const sedml = entries.filter(({ location, format }) => /sed-?ml/i.test(format) || isSedmlName(location));
  const models = entries.filter(({ format }) => /sbml/i.test(format));
  const notebooks = entries.filter(({ location }) => /\.petribook\.json$/i.test(location));

  const digests = notebooks.length > 0 ? textAt(DIGESTS)?.trim().split("\n") : undefined;
  const changed = digests
    ?.map((line) => line.split(" "))
    .filter(([digest, name = ""]) => digestOf(textAt(name) ?? "") !== digest);
  if (notebooks.length === 1 && (changed ? changed.length === 0 : sedml.length === 0))
    return { notebook: members(notebooks)[0], experiments: [], others: [], losses };
  const stale = changed?.map(([, name]) => name ?? DIGESTS) ?? [];
  losses.push(
    ...lossOf("The archive's notebook is left out, since these files have changed after it was written", stale),
  );

  const chosen = preferred(sedml.length > 0 ? sedml : models);
  if (chosen.length === 0) throw new InputError("The archive holds neither SED-ML nor SBML");
  const read = members(chosen);
  const [model] = sedml.length > 0 ? [] : [...composedAmong(read), ...read];
  const taken = model ? chosen.filter(({ location }) => lastPart(location) === lastPart(model.path)) : chosen;
  const passed = sedml.filter((each) => !chosen.includes(each)).map(({ location }) => location);
  losses.push(...lossOf("These SED-ML files are not the archive's master, and are left out", passed));
  const others = entries
    .filter((each) => !taken.includes(each) && !sedml.includes(each))
    .map(({ location }) => location);
  return { experiments: model ? [] : read, model, others, losses };
}

/** These files with the notebook and a manifest. Their names have no spaces. */
export function archiveFiles(files: Readonly<Record<string, string>>, notebook: string): Record<string, string> {
  const digests = Object.entries(files).map(([name, text]) => `${digestOf(text)} ${name}\n`);
  const all = { ...files, [NOTEBOOK]: notebook, ...(digests.length > 0 && { [DIGESTS]: digests.join("") }) };
  const contents = Object.keys(all).map((location) =>
    tag("content", { location, format: FORMATS[location.replace(/^.*\./, "")], master: isSedmlName(location) }),
  );
  const itself = tag("content", { location: ".", format: `${SPECIFICATIONS}omex` });
  return {
    [MANIFEST]: writeXml(tag("omexManifest", { xmlns: `${SPECIFICATIONS}omex-manifest` }, itself, contents)),
    ...all,
  };
}
