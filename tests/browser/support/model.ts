import type { Page } from "playwright-core";

/** Scrolls to the first model cell, and waits for its editor. Out of sight, that loads only if the browser is idle. */
export async function revealEditor(page: Page): Promise<void> {
  const model = page.locator("pb-model-cell").first();
  await model.evaluate((element) => element.scrollIntoView({ block: "nearest", behavior: "instant" }));
  await model.locator("pb-model-editor").waitFor();
}
