/** What the address's fragment shows, such as `#/notebook/ID` or `#/shared/DATA?read`. Links rely on it for ever. */
export interface Route {
  readonly page: "start" | "home" | "notebook" | "example" | "shared";
  readonly key: string;
  readonly reading?: boolean;
}

export const HOME = "#/";

export function parseRoute(fragment: string): Route {
  const [, page, key = "", flag] = /^#\/(notebook|example|shared)\/([^?]*)(\?read)?/.exec(fragment) ?? [];
  if (page) return { page: page as Route["page"], key, reading: flag !== undefined };
  return { page: fragment === "" ? "start" : "home", key: "" };
}

export function formatRoute({ page, key, reading }: Route): string {
  return page === "start" || page === "home" ? HOME : `#/${page}/${key}${reading ? "?read" : ""}`;
}
