/** What the address's fragment shows, such as `#/notebook/ID` or `#/shared/DATA?read`. Links rely on it for ever. */
export interface Route {
  readonly page: "start" | "home" | "help" | "notebook" | "example" | "shared";
  /** Of the home page, it is the part to show: `examples`, `lessons` or nothing. */
  readonly key: string;
  readonly reading?: boolean;
}

export const HOME = "#/";

/** The full stop or bracket that mail and chat programs take into a link, as it is or escaped. */
const TRAILING_PUNCTUATION = /(%[\dA-F]{2}|[^\w-])+$/i;

export function parseRoute(fragment: string): Route {
  const [, page, key = "", flag] = /^#\/(notebook|example|shared|help)\/([^?]*)(\?read)?/.exec(fragment) ?? [];
  if (page)
    return { page: page as Route["page"], key: key.replace(TRAILING_PUNCTUATION, ""), reading: flag !== undefined };
  if (fragment === "#/help") return { page: "help", key };
  return { page: fragment === "" ? "start" : "home", key: /^#\/(examples|lessons)$/.exec(fragment)?.[1] ?? "" };
}

export function formatRoute({ page, key, reading }: Route): string {
  return page === "start" || page === "home" ? HOME : `#/${page}/${key}${reading ? "?read" : ""}`;
}
