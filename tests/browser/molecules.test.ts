import { expect } from "vitest";
import { longTest } from "../support/matrix.ts";
import { sbmlDecay, unit } from "../support/sbml-decay.ts";
import { APP_URL, cell, expand, newPage } from "./support/app.ts";
import { setNumber } from "./support/notebook.ts";
import { dropFile } from "./support/page.ts";
import { exportedRows } from "./support/plots.ts";

longTest(
  "a model in moles warns when it jumps, counts molecules when told to, and slides its concentration",
  async () => {
    const page = await newPage();
    await page.goto(`${APP_URL}#/`);
    await page.locator("pb-home").waitFor();
    await dropFile(page, "decay.xml", sbmlDecay({ units: unit("mole", -21), given: 'initialConcentration="1"' }));
    await setNumber(page, "End time", "1");
    await page.getByLabel("Algorithm").selectOption("stochastic");
    await cell(page, "simulation")
      .getByRole("button", { name: /^\d warning/ })
      .click();
    const warning = cell(page, "simulation").getByText("a jump moves a whole unit");
    await warning.waitFor();
    await expand(page, "solver");
    await page.getByText("More options").click();
    await page.getByLabel("As the SBML file declares").check();
    await warning.waitFor({ state: "detached" });

    await page.getByLabel("Add slider").selectOption("[A]");
    await setNumber(cell(page, "values"), "Value of [A]", "40");
    await setNumber(page, "Seed", "1");
    // The plot shows the amount, in a compartment of size 2. 48,000 molecules leave a standard deviation of 0.18.
    await expect
      .poll(async () => Number((await exportedRows(cell(page, "plot"))).at(-1)[1]))
      .toBeCloseTo(80 / Math.E, 0);
  },
);
