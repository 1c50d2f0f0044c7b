import { leadersAmong } from "../../cells/open.ts";
import { messageOf } from "../../cells/output.ts";
import { listed } from "../../engine/convert/losses.ts";
import { InputError } from "../../engine/problem.ts";
import { lastPart, MissingFiles } from "../../formats/files.ts";
import { toast } from "../controls/toast.ts";
import { type ChosenFile, holdsData, pickFiles } from "./files.ts";

/** A folder has other things besides. */
const OPENS = /\.(c?andl|(col)?[xsch]?pn|xml|sbml|pnml|ant|omex|sedx|petribook\.json|[ct]sv|xlsx)$/i;
const STANDS_ALONE = /\.(omex|sedx|petribook\.json)$/i;
/** Each becomes a notebook. */
const MOST_FROM_FOLDERS = 30;

/** Files that could not be opened for lack of others. */
let waiting: { readonly files: readonly ChosenFile[]; readonly names: readonly string[] } | undefined;

const isFromFolder = ({ file }: ChosenFile) => file.name.includes("/");

/** What to open, in order: files that refer to the others, or else models before their data. */
async function arranged(chosen: readonly ChosenFile[]): Promise<ChosenFile[]> {
  const companions = chosen.map(({ file }) => file);
  const leaders = chosen.length > 1 ? await leadersAmong(companions) : [];
  const isOpened = (each: ChosenFile) =>
    leaders.length > 0 ? STANDS_ALONE.test(each.file.name) : !isFromFolder(each) || OPENS.test(each.file.name);
  const others = chosen.filter(isOpened).sort((a, b) => Number(holdsData(a)) - Number(holdsData(b)));
  const all = chosen.length === 1 ? [...chosen] : [...others, ...leaders.map((file) => ({ file, companions }))];
  if (all.length === 0 && chosen.length > 0)
    throw new InputError("The folder holds no model, notebook, experiment or table.");
  if (all.filter(isFromFolder).length <= MOST_FROM_FOLDERS) return all;
  throw new InputError(
    `The folder holds ${all.length} things to open, and the limit is ${MOST_FROM_FOLDERS}. Choose among them.`,
  );
}

/** An error with the name of its file, and the line and column if it has them. */
function faultIn({ file }: ChosenFile, error: unknown): string {
  const { line, column } = error instanceof InputError ? error.problem : { line: undefined, column: undefined };
  const place = [file.name, line && `line ${line}`, column && `column ${column}`].filter(Boolean).join(", ");
  return `${place}: ${messageOf(error)}`;
}

/** Opens files that came together. One that is missing is asked for, and may be dropped or chosen next. */
export async function openTogether(
  given: readonly ChosenFile[],
  open: (chosen: ChosenFile) => Promise<void>,
): Promise<void> {
  if (given.length === 0) return;
  const names = given.map(({ file }) => lastPart(file.name));
  const earlier = waiting?.names.some((name) => names.includes(name)) ? waiting.files : [];
  const files = [...earlier.filter(({ file }) => !names.includes(lastPart(file.name))), ...given];
  const [errors, missing, read]: [string[], string[], Set<string>] = [[], [], new Set()];
  toast();
  const queue = (await arranged(files).catch((error) => void errors.push(messageOf(error)))) ?? [];
  for (const chosen of queue) {
    read.add(lastPart(chosen.file.name));
    await open({ ...chosen, onRead: (name) => read.add(name) }).catch((error) => {
      if (error instanceof MissingFiles) missing.push(...error.references.map(lastPart));
      errors.push(faultIn(chosen, error));
    });
  }
  waiting = missing.length > 0 ? { files, names: missing } : undefined;
  const unread = files.filter((each) => !isFromFolder(each) && !read.has(each.file.name)).map(({ file }) => file.name);
  const [wanted, second] = new Set(missing);
  const action = {
    label: second ? "Choose them…" : `Choose ${wanted}…`,
    run: async () => openTogether(await pickFiles(), open),
  };
  if (errors.length > 0) toast({ text: errors.join(" "), error: true, action: waiting && action });
  else if (unread.length > 0) toast({ text: `Nothing refers to ${listed(unread)}, so that was not opened.` });
}
