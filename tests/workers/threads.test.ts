import { expect, test } from "vitest";
import { createRunner } from "../../src/workers/create-runner.ts";
import { threadPool } from "../../src/workers/node.ts";
import { BIRTH, inlineRunner, specOf } from "./support.ts";

test("real threads give the calling thread's numbers, also after an endless run was cancelled", async () => {
  const runner = createRunner(threadPool(2));
  try {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort("enough") };
    await expect(runner.simulate(specOf(BIRTH, { end: 1e9 }), options)).rejects.toBe("enough");
    const spec = specOf(BIRTH, { runs: 999 });
    expect(await runner.simulate(spec)).toEqual(await inlineRunner().simulate(spec));
  } finally {
    await runner.close();
  }
});
