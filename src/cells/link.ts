import { gzipSync, strToU8 } from "fflate";
import { InputError } from "../engine/problem.ts";
import { decodeText } from "../formats/decode.ts";
import type { Notebook } from "./notebook.ts";
import { readNotebook } from "./read.ts";

/** Browsers take far longer addresses, but mail and chat programs cut them. */
export const MAX_LINK_LENGTH = 30_000;

/** A notebook as text for an address: its JSON, gzipped, in URL-safe Base64. */
export function packNotebook(notebook: Notebook): string {
  const bytes = gzipSync(strToU8(JSON.stringify(notebook)), { level: 9, mtime: 0 });
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export function unpackNotebook(packed: string): Notebook {
  let text: string;
  try {
    const binary = atob(
      packed
        .replace(/%20|%0A|%0D/gi, "")
        .replaceAll("-", "+")
        .replaceAll("_", "/"),
    );
    text = decodeText(Uint8Array.from(binary, (character) => character.charCodeAt(0)));
    JSON.parse(text);
  } catch (error) {
    if (error instanceof InputError && error.message.includes("limit")) throw error;
    throw new InputError("This link is damaged or was cut short. Ask its sender for the notebook file.");
  }
  return readNotebook(text);
}
