import { availableParallelism } from "node:os";

import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";
import { IN_FIREFOX } from "./tests/browser/support/firefox.ts";

/** With no timings of an earlier run, Vitest starts the largest files first. Those that simulate are small but slow. */
class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification) => Number(moduleId.includes("/tests/simulate/"));
    // A project's files stay together, since a process is reused only for the next file of its project.
    return (await super.sort(files)).sort((a, b) => a.project.name.localeCompare(b.project.name) || rank(b) - rank(a));
  }
}

/** By default one core is left free, which is half of a small machine. */
const COMPUTING = { maxWorkers: availableParallelism(), sequence: { groupOrder: 0 } };
/** Tests of the page and the command spend part of their time waiting. */
const WAITING = { maxWorkers: availableParallelism() + 1, sequence: { groupOrder: 1 } };
/** The main journeys, one at a time: only one of Firefox's windows has the focus, and they share a folder of downloads. */
const FIREFOX = { include: ["tests/browser/{notebook,workspace,editor,views,help}.test.ts"], maxWorkers: 1 };

export default defineConfig({
  test: {
    sequence: { sequencer: SlowFirst },
    projects: [
      {
        test: {
          name: "unit",
          ...COMPUTING,
          include: ["tests/**/*.test.ts"],
          exclude: ["tests/browser/**", "tests/cli/**"],
          // Files share a process, so the engine is loaded and optimised once. A test must undo what it does to globals.
          isolate: false,
          testTimeout: 30_000,
        },
      },
      {
        test: {
          name: "cli",
          ...WAITING,
          include: ["tests/cli/**/*.test.ts"],
          globalSetup: "tests/cli/setup.ts",
          testTimeout: 90_000,
          maxConcurrency: 2,
        },
      },
      {
        test: {
          name: "browser",
          ...WAITING,
          include: ["tests/browser/**/*.test.ts"],
          ...(IN_FIREFOX && FIREFOX),
          globalSetup: "tests/browser/support/setup.ts",
          isolate: false,
          testTimeout: 90_000,
          hookTimeout: 90_000,
          expect: { poll: { timeout: 20_000 } },
        },
      },
    ],
  },
});
