import type { Description } from "../../engine/net/net.ts";
import type { Scanner } from "./scanner.ts";

/** What the text says of a description. */
export type Shown = { -readonly [Key in "label" | "unit"]?: string };

/**
 * Reads `{a, b} {c}` after a name. `readOwn` takes one of the element's own options, if it sees one, and `known`
 * lists them. The result is to be spread into the element.
 */
export function readOptions(
  scanner: Scanner,
  name: string,
  known: readonly string[] = [],
  readOwn: () => unknown = () => false,
  shown: Shown = {},
): { description?: Description } {
  while (scanner.accept("{")) {
    do {
      const key = scanner.keyword("label", "unit");
      if (key) shown[key] = scanner.name(`the ${key}, in double quotes`).text;
      else if (!readOwn()) throw scanner.expected(`${[...known, "label"].join(", ")} or unit`);
    } while (scanner.accept(","));
    scanner.expect("}", `after the options of ${name}`);
  }
  return shown.label || shown.unit ? { description: shown } : {};
}

/** `{label "…", unit "…"}` after a space, or nothing. Other tools pass over it if it is `hidden` in a comment. */
export function descriptionText(description: Description | undefined, hidden: boolean): string {
  const parts = (["label", "unit"] as const).flatMap((key) =>
    description?.[key] ? `${key} ${JSON.stringify(description[key]).replaceAll("*/", "*\\/")}` : [],
  );
  if (parts.length === 0) return "";
  return hidden ? ` /*{${parts.join(", ")}}*/` : ` {${parts.join(", ")}}`;
}

const HIDDEN = /\/\*(\{(?:(?:label|unit) "(?:[^"\\\n]|\\.){0,10000}"(?:, )?){1,2}\})\*\/(?=\s*[=:{])/g;

/** Brings hidden descriptions out of their comments. Every offset stays. */
export const revealed = (text: string): string => text.replace(HIDDEN, "  $1  ");
