import type { Locator, Page } from "playwright-core";
import { cell, settled } from "./app.ts";

/** The game cell of an open notebook, as a student handles it. */
export class Game {
  readonly root: Locator;

  constructor(readonly page: Page) {
    this.root = cell(page, "game");
  }

  /** Waits until the run is filmed and no token is on its way. */
  async ready(): Promise<void> {
    await this.root.locator('pb-game[aria-busy="false"]').waitFor();
    await this.root.locator(".token").first().waitFor({ state: "detached" });
  }

  says = (text: string) => this.root.getByText(text).first().waitFor();

  async press(name: string): Promise<void> {
    await this.ready();
    await this.root.getByRole("button", { name, exact: true }).click();
  }

  async click(...transitions: string[]): Promise<void> {
    for (const name of transitions) {
      await this.ready();
      await this.root.getByLabel(new RegExp(`^\\w+ transition ${name}$`)).click();
    }
  }

  async seek(time: number): Promise<void> {
    await this.ready();
    await this.root.getByRole("slider", { name: "Time" }).fill(String(time));
  }

  async marking(): Promise<string> {
    await this.ready();
    return (await this.root.getByRole("group", { name: "Marking" }).innerText()).replace(/\s+/g, " ").trim();
  }

  async check(): Promise<string> {
    await settled(this.page);
    await this.root.getByRole("button", { name: "Check my answer" }).click();
    return this.root.getByText(/^(Correct|Not yet)\.$/).innerText();
  }
}
