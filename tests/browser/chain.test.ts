import { expect, test } from "vitest";
import { chainNotebook, withCell } from "../cells/notebooks.ts";
import { longTest } from "../support/matrix.ts";
import { cell, expand, notebookIn, openNotebook, screenshot } from "./support/app.ts";
import { setNumber } from "./support/notebook.ts";
import { exported, exportedRows } from "./support/plots.ts";

test("a values cell is made to start from the end of a simulation, and follows its slider", async () => {
  const page = await openNotebook(withCell(chainNotebook(), "values", "after", () => ({ from: undefined })));
  await page.getByText("It ends at 3.679, from 10.").waitFor();
  await page.getByLabel("Start of after").selectOption({ label: "end of first" });
  await page.getByText("It ends at 1.353, from 3.679.").waitFor();
  await page.getByText("Each run goes on where first left it, at time 10").waitFor();
  await setNumber(cell(page, "before"), "Value of k", "0.2");
  await page.getByText("It ends at 0.1832, from 1.353.").waitFor();
  expect(await cell(page, "after").getByLabel("Value of k").last().inputValue()).toBe("0.2");
  await screenshot(page, "chain");

  await page.getByLabel("Start of before").selectOption({ label: "end of second" });
  await cell(page, "first").getByText("These cells form a cycle: first needs before").waitFor();
  await page.getByRole("button", { name: "Undo", exact: true }).click();
  await page.getByText("It ends at 0.1832, from 1.353.").waitFor();

  await setNumber(page, "Runs", "1000000");
  await cell(page, "second").getByText("Waiting").waitFor();
  await cell(page, "second").getByRole("button", { name: "Stop" }).click();
  await cell(page, "plot").getByText("first was stopped before its end.").waitFor();
  const picture = await exported(cell(page, "plot"), "SVG");
  expect([picture.name, picture.bytes.toString()]).toEqual([
    "plot-provisional.svg",
    expect.stringContaining("Provisional: first was stopped"),
  ]);
});

longTest("the solver takes rows at any times, and keeps a slip until it is mended", async () => {
  const page = await openNotebook(withCell(chainNotebook(), "view", "plot", () => ({ sources: ["first"] })));
  await expand(page, "solver");
  await page.getByText("More options").click();
  await setNumber(page, "Rows at times", "0, 0.5, 7x");
  await page.getByText('"7x":').waitFor();
  await setNumber(page, "Rows at times", "0, 0.5, 7");
  await page.getByText("It ends at 1.827, from 3.679.").waitFor();
  expect((await notebookIn(page)).cells[1].settings.times).toEqual([0, 0.5, 7]);
  expect((await exportedRows(cell(page, "plot"))).map(([time]) => time)).toEqual(["time", "0", "0.5", "7"]);
});
