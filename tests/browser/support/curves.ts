import type { Locator } from "playwright-core";

/** The lines of a plot, without their bands. */
export const CURVES = 'g[class*="entry-"][fill="none"] path';

/** The path data of each line drawn within `scope`. */
export function curvesIn(scope: Locator): Promise<(string | null)[]> {
  return scope.locator(CURVES).evaluateAll((paths) => paths.map((path) => path.getAttribute("d")));
}
