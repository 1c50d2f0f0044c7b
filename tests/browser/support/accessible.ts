import axe from "axe-core";
import type { Page } from "playwright-core";
import { expect } from "vitest";

/** WCAG 2.2 up to level AA, with axe's best practices and experimental rules. */
export const TAGS = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice", "experimental"];

/** Any finding counts, however slight. */
export async function expectAccessible(page: Page, runOnly = TAGS): Promise<void> {
  if (await page.evaluate(`typeof axe === "undefined"`)) await page.evaluate(axe.source);
  const options = JSON.stringify({ runOnly, resultTypes: ["violations"] });
  const findings = await page.evaluate(`axe.run(${options}).then(({ violations }) =>
    violations.flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => [id, html, failureSummary].join(" "))))`);
  expect.soft(findings).toEqual([]);
}
