import type * as z from "zod/mini";
import { didYouMean } from "../../engine/suggest.ts";

const TYPE_NAMES = new Map([
  ["string", "text"],
  ["number", "a number"],
  ["int", "a whole number"],
  ["boolean", "true or false"],
  ["array", "a list"],
  ["object", "an object"],
]);

const fieldOf = (parent: unknown, key: PropertyKey): unknown => Reflect.get(Object(parent), key);
const shorten = (text: string) => (text.length > 60 ? `${text.slice(0, 60)}…` : text);

/** Such as `cells["tank"].net.places["On"].kind`: items go by their names where they have any. */
function describePath(document: unknown, path: readonly PropertyKey[]): string {
  let at = document;
  const steps = path.map((key) => {
    at = fieldOf(at, key);
    const name = fieldOf(at, "name");
    if (typeof key !== "number") return `.${String(key)}`;
    return typeof name === "string" && name ? `["${shorten(name)}"]` : `[${key}]`;
  });
  return steps.join("").slice(1) || "the top level";
}

function mustBeOneOf(found: unknown, allowed: readonly unknown[]): string {
  const names = allowed.map(String);
  return `must be one of ${names.join(", ")}.${typeof found === "string" ? didYouMean(found, names) : ""}`;
}

/** Words for what the schema found wrong. It is zod's `error` option, since only that sees the object's shape. */
export function explainIssue(issue: z.core.$ZodRawIssue): string {
  if (issue.input === undefined) return "is missing.";
  switch (issue.code) {
    case "invalid_type":
      return `must be ${TYPE_NAMES.get(issue.expected) ?? issue.expected}.`;
    case "invalid_value":
      return mustBeOneOf(issue.input, issue.values);
    case "invalid_union": {
      const kinds = (issue.inst as z.core.$ZodType)._zod.propValues?.kind;
      if (!kinds) return "is not valid.";
      return mustBeOneOf(fieldOf(issue.input, "kind"), [...kinds]);
    }
    case "unrecognized_keys": {
      const known = Object.keys((issue.inst as z.ZodMiniObject).shape);
      return `has the unknown field "${shorten(issue.keys[0])}".${didYouMean(issue.keys[0], known)}`;
    }
    case "invalid_format":
      return "must be a colour such as #1f62b8.";
    case "too_small":
      return issue.origin === "number" ? `must be at least ${issue.minimum}.` : "must not be empty.";
    default:
      return "is not valid.";
  }
}

export function describeIssue(document: unknown, { path, message }: z.core.$ZodIssue): string {
  return `In the notebook, ${describePath(document, path)} ${message}`;
}
