import { cellsOf, createNotebook } from "../../../cells/notebook.ts";
import { notebookTextIn } from "../../../cells/recognise.ts";
import { writeNotebook } from "../../../cells/write.ts";
import type { Net } from "../../../engine/net/net.ts";
import { InputError } from "../../../engine/problem.ts";
import { withLayout } from "../../../views/net/layout.ts";

/** The last copy made in this tab, for browsers that keep the system's clipboard from the page. */
let latest: Net | undefined;

/** The system's clipboard gets a notebook of one model, so that any tab can paste it. */
export function putOnClipboard(net: Net): void {
  latest = net;
  const text = writeNotebook(createNotebook("Copied nodes", [{ kind: "model", name: "model", net }]));
  navigator.clipboard?.writeText(text).catch(() => undefined);
}

/** The net in the `pasted` text, for which the system's clipboard is asked if need be; or else this tab's last copy. */
export async function netOnClipboard(pasted?: string): Promise<Net> {
  const text = pasted ?? (await navigator.clipboard?.readText().catch(() => undefined)) ?? "";
  const { readNotebook } = await import("../../../cells/read.ts");
  const json = notebookTextIn(text);
  const net = json ? cellsOf(readNotebook(json), "model")[0]?.net : latest;
  if (!net) throw new InputError("There is nothing to paste. Copy some nodes first, in this or another tab.");
  return withLayout(net);
}
