import { strFromU8, unzipSync } from "fflate";
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { packNotebook } from "../../src/cells/link.ts";
import { readNotebook } from "../../src/cells/read.ts";
import { galleryNotebook, withCell } from "../cells/notebooks.ts";
import { longTest } from "../support/matrix.ts";
import { APP_URL, choose, downloaded, newPage, openHome, openNotebook, screenshot } from "./support/app.ts";
import { Game } from "./support/game.ts";
import { database, goHome, saved, setNumber } from "./support/notebook.ts";

const DRIP = "lessons/4-continuous-flow";
const drip = galleryNotebook(DRIP);
const cardIn = (page: Page) => page.locator(`pb-card[href$="${DRIP}"]`);
const withRightConstants = withCell(drip, "model", "net", ({ net }) => ({
  net: { ...net, constants: net.constants.map((each, k) => ({ ...each, values: [["2.8", "0.35"][k]] })) },
}));

longTest("a lesson has one copy, stays solved, and can be handed in and started over", async () => {
  const page = await newPage();
  const [game, card] = [new Game(page), cardIn(page)];
  await page.goto(`${APP_URL}#/example/${DRIP}`);
  await setNumber(page, "Value of dose", "2.8");
  await saved(page);
  await goHome(page);
  await card.getByText("Started").waitFor();
  await card.getByRole("link").click();
  await setNumber(page, "Value of k", "0.35");
  expect(await game.check()).toBe("Correct.");
  await page.reload();
  await game.says("The time is set by the way");
  await goHome(page);
  await page.getByText("1 of 12 solved").waitFor();
  expect(await card.innerText()).not.toContain("changed since");
  const { bytes } = await downloaded(page, () => page.getByRole("button", { name: "Download my answers" }).click());
  const [answer] = Object.values(unzipSync(bytes)).map((entry) => readNotebook(strFromU8(entry)));
  expect(answer.cells).toContainEqual(
    expect.objectContaining({
      values: {
        overrides: [
          { name: "dose", value: 2.8 },
          { name: "k", value: 0.35 },
        ],
      },
    }),
  );

  await card.getByRole("link").click();
  await setNumber(page, "Value of k", "0.5");
  await game.says("You have solved this, and changed your answer since.");
  await goHome(page);
  await card.getByText("and changed since").waitFor();
  await card.scrollIntoViewIfNeeded();
  await screenshot(page.locator("pb-lessons"), "course-cards");
  await choose(card, `Actions for lesson ${drip.title}`, "Start over");
  await card.getByText("Solved").waitFor({ state: "detached" });
  await page.getByRole("button", { name: "Undo" }).click();
  await card.getByText("Solved").waitFor();
  await choose(card, `Actions for lesson ${drip.title}`, "Start over");
  await card.getByText("Solved").waitFor({ state: "detached" });
  await card.getByRole("link").click();
  await game.ready();
  expect(await game.root.innerText()).not.toContain("You have solved");
  expect(await page.getByLabel("Value of dose").last().inputValue()).toBe("2");
  expect((await database(page)).notebooks).toHaveLength(1);
});

longTest("a lesson that version 1 stored is the student's copy", async () => {
  const page = await openHome();
  await cardIn(page).getByText(drip.title).waitFor();
  const text = JSON.stringify({ ...withRightConstants, version: 1, layout: undefined });
  await database(page, { notebooks: [{ id: "old", title: drip.title, text, revision: 1, writer: "w", modified: 1 }] });
  await page.reload();
  await cardIn(page).getByText("Started").waitFor();
  await cardIn(page).getByRole("link").click();
  expect(await new Game(page).check()).toBe("Correct.");
});

longTest(
  "a shared question tells of reading mode, of the solution in its form, and of a slider that overrides",
  async () => {
    const page = await newPage();
    const game = new Game(page);
    const shared = withCell(withRightConstants, "values", "values", () => ({
      values: { overrides: [{ name: "k", value: 0.5 }] },
    }));
    await page.goto(`${APP_URL}#/shared/${packNotebook(shared)}?read`);
    await game.says("where the net cannot be changed");
    await screenshot(game.root, "question-reading");
    await game.press("Edit to answer");
    await game.press("Edit the question");
    await game.says("which shows the solution");
    expect(await game.root.getByLabel("Shown once it is solved").count()).toBe(0);
    expect(await game.check()).toBe("Not yet.");
    await game.says("k = 0.5 (the net has 0.35)");
    await screenshot(game.root, "question-overruled");
    await game.press("Cancel");
    await game.press("Use the net's values");
    expect(await game.check()).toBe("Correct.");
  },
);

longTest("the form tries a teacher's checks on the net", async () => {
  const page = await openNotebook(withCell(drip, "game", "game", () => ({ question: undefined })));
  const game = new Game(page);
  const fault = (text: RegExp) => game.root.getByRole("alert").getByText(text).waitFor();
  const type = async (label: string, text: string) => {
    await game.root.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press("Tab");
  };
  await game.press("Add a question");
  // The drip takes 2 an hour from 80, for 24 hours.
  await game.says("cannot tell right from wrong. The net as it is gives 32");
  await game.press("Done");
  expect(await game.check()).toBe("Not yet.");
  await game.press("Edit the question");
  await type("Quantity", "Blod");
  await fault(/Blod/);
  await screenshot(game.root, "question-form-fault");
  await type("Quantity", "Bag");
  await setNumber(page, "At least", "40");
  await game.says("The net as it is gives 32, which fails.");
  await setNumber(page, "At least", "30");
  await game.says("already passes every check");
  await screenshot(game.root, "question-form-passes");
});
