import { expect, test } from "vitest";
import { Outlook } from "../../src/cli/support/outlook.ts";

/** What is said in ten seconds, and when. */
function sayings(fractionAt) {
  const outlook = new Outlook();
  return Array.from({ length: 40 }, (_, i) => i / 4)
    .map((seconds) => [seconds, outlook.hear({ stage: "running", fraction: fractionAt(seconds) }, seconds)])
    .filter(([, said]) => said);
}

test("a long wait is announced early, and once", () => {
  expect(sayings((seconds) => seconds / (5 * 3600))).toEqual([[2, expect.stringContaining("about 5 hours")]]);
});

test("a short wait is not", () => {
  expect(sayings((seconds) => seconds / 100)).toEqual([]);
});

test("a run that slows down is judged by its present pace", () => {
  const fractionAt = (seconds) => (seconds < 4 ? seconds / 8 : 0.5 + (seconds - 4) / 1200);
  expect(sayings(fractionAt)).toEqual([[6, expect.stringContaining("about 10 minutes")]]);
});
