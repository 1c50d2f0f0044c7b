import { type Problem, warning } from "../../engine/problem.ts";
import { type CsvOptions, chunksOf } from "../../formats/csv/write.ts";
import { drawSeed } from "../../workers/create-runner.ts";
import type { Imported, ReportContext } from "./imported.ts";

const DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i;
const MOST_BYTES = 180;
const MOST_FOLDERS = 8;

function safePart(part: string): string {
  const plain = part
    .normalize()
    .replace(/[\p{C}<>:"|?*]/gu, "_")
    .replace(/[. ]+$/, "_")
    .replace(DEVICE, "$1_");
  const [, stem, extension = ""] = /^(.*?)(\.\w{1,8})?$/s.exec(plain) as string[];
  const characters = [...stem].slice(0, MOST_BYTES);
  while (new TextEncoder().encode(characters.join("")).length > MOST_BYTES) characters.pop();
  return characters.join("") + extension;
}

/** Paths that stay inside one folder, and apart even where case is folded. Of a path that leads out, only the name counts. */
class Paths {
  readonly #taken = new Set<string>();

  take(wish: string, tell: (problem: Problem) => void): string {
    const parts = wish.split(/[/\\]/).filter((part) => part !== "" && part !== ".");
    const leadsOut = /^([/\\~]|[a-z]:)/i.test(wish) || parts.includes("..") || parts.length > MOST_FOLDERS;
    const safe = (leadsOut ? parts.slice(-1) : parts).map(safePart).join("/") || "result.csv";
    let path = safe;
    for (let count = 2; this.#taken.has(path.toLowerCase()); count++) path = safe.replace(/(\.\w+)?$/, `_${count}$&`);
    this.#taken.add(path.toLowerCase());
    const cause =
      path !== safe
        ? "is asked for more than once"
        : leadsOut
          ? "leads out of the folder"
          : "is not a name that every system takes";
    if (leadsOut || path !== parts.join("/")) tell(warning(`${wish} ${cause}, so it is written as ${path}.`));
    return path;
  }
}

/** The CSV files that a file names. `onSeed` hears of a seed that is drawn. */
export async function* reportFiles(
  reports: NonNullable<Imported["reports"]>,
  context: Omit<ReportContext, "seed">,
  { separator }: CsvOptions,
  onSeed: (seed: number) => void,
): AsyncIterable<{ path: string; chunks: Iterable<string> }> {
  const [paths, told] = [new Paths(), new Set<string>()];
  const tell = (problem: Problem) => told.size < told.add(problem.message).size && context.tell(problem);
  let drawn: number | undefined;
  function seed(): number {
    if (drawn !== undefined) return drawn;
    drawn = drawSeed();
    onSeed(drawn);
    return drawn;
  }
  for await (const report of reports({ ...context, tell, seed }))
    yield {
      path: paths.take(report.path, tell),
      chunks: chunksOf(report.rows, { separator, mark: separator ? undefined : report.separator }),
    };
}
