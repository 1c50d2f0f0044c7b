// These need no test runner, so the benchmarks and the conformance run use them too.
import type { Page } from "playwright-core";

/** Drops a file on the page, as from the desktop. */
export async function dropFile(page: Page, name: string, content: string | Uint8Array): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, base64]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], fileName));
      return transfer;
    },
    [name, Buffer.from(content).toString("base64")],
  );
  await page.locator("pb-app").dispatchEvent("drop", { dataTransfer });
}

/** Waits until no cell is running. */
export async function settled(page: Page): Promise<void> {
  await page.locator('pb-notebook[aria-busy="false"]').waitFor();
}
