import { expect, test } from "vitest";
import { LESSONS } from "../game/answers.ts";
import { longTest } from "../support/matrix.ts";
import { APP_URL, cell, choose, newPage, openHome, screenshot, settled } from "./support/app.ts";
import { Editor } from "./support/editor.ts";
import { Game } from "./support/game.ts";
import { setNumber } from "./support/notebook.ts";

/** Opens a lesson, lets `study` follow its text, and checks that the answer it leaves is accepted. */
function lesson(number: number, study: (game: Game, editor: Editor) => Promise<void>) {
  const name = LESSONS[number - 1];
  // tests/game/lessons.test.ts checks every lesson's answers without a browser.
  (number === 8 ? test : longTest)(`a student works through lesson ${name}`, async () => {
    const page = await newPage({ viewport: { width: 1200, height: 1000 } });
    await page.goto(`${APP_URL}#/example/lessons/${name}`);
    const game = new Game(page);
    await study(game, new Editor(page));
    expect(await game.check()).toBe("Correct.");
    await screenshot(page, `lesson-${name}`);
  });
}

async function edit(editor: Editor, item: string, field: string, text: string) {
  await editor.ready();
  await editor.click(item);
  await editor.set(field, text);
}

async function addInhibitor(editor: Editor, place: string, transition: string) {
  await editor.ready();
  await editor.button(/^Inhibitor arc/).click();
  await editor.drag(place, transition);
  await editor.keys("Escape");
}

async function slide(game: Game, numbers: Record<string, number>) {
  for (const [name, value] of Object.entries(numbers)) await setNumber(game.page, `Value of ${name}`, String(value));
}

test("the home page lists the lessons in order, with pictures", async () => {
  const page = await openHome();
  const cards = page.locator('pb-card[href*="lessons"]');
  await expect.poll(() => cards.count()).toBe(12);
  for (const card of await cards.all()) {
    await card.scrollIntoViewIfNeeded();
    await card.locator(".picture svg:not(.glyph)").waitFor();
  }
  const titles = await cards.getByRole("link").allInnerTexts();
  expect(titles.map((title) => Number.parseInt(title, 10))).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
  await screenshot(page, "lessons-home");
});

// After the clicks of lesson 8, Chromium runs no more idle callbacks while the page stays still.
test("the net below the game gets its editor when it is scrolled to, though the page is never idle", async () => {
  const page = await newPage();
  await page.addInitScript(() =>
    Object.assign(window, { requestIdleCallback: () => Reflect.set(window, "asked", true) }),
  );
  await page.goto(`${APP_URL}#/example/lessons/${LESSONS[7]}`);
  await page.waitForFunction("window.asked");
  const editor = new Editor(page);
  expect(await editor.root.count()).toBe(0);
  await editor.ready();
  expect(await editor.item("arc from Plasmids to divide").count()).toBe(1);
});

lesson(1, async (game, editor) => {
  await game.click("assemble", "sell", "assemble", "sell", "assemble");
  await game.says("Not met: Wheels is 0; the input arc needs 2.");
  expect(await game.marking()).toBe("Wheels 0 Frames 1 Built 0 Sold 2");
  await screenshot(game.root, "game-1");
  expect(await game.check()).toBe("Not yet.");
  await game.says("Yours: 2; wanted: 4");
  await edit(editor, "arc from Wheels to assemble", "Weight", "3");
  await edit(editor, "Wheels", "Marking", "12");
  await edit(editor, "Frames", "Marking", "4");
});

lesson(2, async (game, editor) => {
  await game.click("arrive", "arrive", "arrive", "arrive", "board", "board", "board", "board");
  await game.says("Not met: Deck is 3; the inhibitor arc needs less than 3.");
  await screenshot(game.root, "game-2");
  await game.click("sail", "unload");
  expect(await game.marking()).toBe("Queue 1 Deck 0 Docked 1 At_sea 0");
  await editor.ready();
  await editor.canvas.locator('[data-label="weight"]').first().click();
  await editor.set("Weight", "4");
  await edit(editor, "equal arc from Deck to sail", "Weight", "4");
  await addInhibitor(editor, "Queue", "arrive");
  await edit(editor, "inhibitor arc from Queue to arrive", "Weight", "5");
});

lesson(3, async (game) => {
  await game.press("Play");
  await game.says("The hazard integral reached");
  await game.press("Pause");
  await game.seek(3);
  await screenshot(game.root, "game-3");
  await slide(game, { k_glow: 0.4, k_warm: 0.1 });
});

lesson(4, async (game) => {
  await slide(game, { dose: 6 });
  await game.seek(24);
  await expect.poll(() => game.marking()).toMatch(/^Bag -64 /);
  await screenshot(game.root, "game-4");
  await slide(game, { dose: 2.8, k: 0.35 });
});

lesson(5, async (game, editor) => {
  await game.press("Step");
  await game.says("feed fires");
  await game.click("inspect");
  await game.says("is immediate, and goes first.");
  await screenshot(game.root, "game-5");
  await edit(editor, "onward", "Weight", "2");
});

lesson(6, async (game, editor) => {
  await game.seek(6);
  await game.says("self_test misses its turn");
  await screenshot(game.root, "game-6");
  await game.press("Step");
  await game.says("Its delay of 5 ran out: it had been enabled since time 2.");
  await addInhibitor(editor, "Pressed", "time_out");
});

lesson(7, async (game) => {
  await game.click("stop");
  await game.says("Not met: Water is 2; the read arc needs 2.5.");
  await game.press("Step");
  await game.says("Water reaches 2.5");
  await game.press("Step");
  await game.root.getByTitle("fill is switched off").waitFor();
  await game.seek(42);
  await screenshot(game.root, "game-7");
  await slide(game, { low: 1, high: 3, inflow: 0.2 });
});

lesson(8, async (game, editor) => {
  await game.seek(9.8);
  await game.press("Step");
  await game.root.getByRole("group", { name: "At once" }).getByRole("button").click();
  await game.says("A firing takes 10 from Size");
  await screenshot(game.root, "game-8");
  await edit(editor, "arc from Plasmids to divide", "Weight", "Plasmids/2");
  expect(await game.check()).toBe("Not yet.");
  await editor.set("Weight", "floor(Plasmids/2)");
});

lesson(9, async (game) => {
  await game.seek(0.2);
  await game.says("make fires");
  await screenshot(cell(game.page, "comparison"), "comparison");
  await screenshot(game.root, "game-9");
  const analysis = cell(game.page, "analysis");
  await analysis.getByText("Make continuous", { exact: true }).waitFor();
  await screenshot(analysis, "advice");
  await analysis.getByRole("button", { name: "Apply to the model" }).click();
  await analysis.getByText("Leave the net as it is").waitFor();
});

lesson(10, async (game, editor) => {
  await game.seek(10);
  await game.click("unblock");
  await game.root.getByLabel("Binding").waitFor();
  await screenshot(game.root, "game-10");
  await game.press("Fire unblock");
  await game.says("You fired it by hand.");
  await editor.ready();
  await editor.button("Tables").click();
  await editor.button(/^Colour sets/).click();
  await editor.set("Colours of Gene", "a, b, c, d, e");
  await game.root.getByRole("button", { name: /^protein_e/ }).waitFor();
});

lesson(11, async (game) => {
  await slide(game, { feedback: 2 });
  expect(await game.check()).toBe("Not yet.");
  await slide(game, { volume: 30 });
});

lesson(12, async (game) => {
  const fit = cell(game.page, "fit");
  const apply = fit.getByRole("button", { name: "Apply to values" });
  await fit.getByText("not determined").first().waitFor();
  await apply.click();
  expect(await game.check()).toBe("Not yet.");
  await choose(fit, "late", "early");
  // On a slow machine the fit has come to wait for a click.
  await settled(game.page);
  const run = fit.getByRole("button", { name: "Run", exact: true });
  if (await run.isVisible()) await run.click();
  await fit.getByText("10 measurements").waitFor();
  await settled(game.page);
  expect(await fit.innerText()).not.toContain("not determined");
  await apply.click();
});
