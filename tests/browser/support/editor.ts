import type { Locator, Page } from "playwright-core";
import { notebookFromModel } from "../../../src/cells/from-model.ts";
import type { Net } from "../../../src/engine/net/net.ts";
import { cell, notebookIn, openHome, openNotebook, settled } from "./app.ts";
import { revealEditor } from "./model.ts";
import { exportedRows } from "./plots.ts";

type Spot = readonly [number, number];

/** The model cell of an open notebook, as a user handles it. */
export class Editor {
  readonly root: Locator;
  readonly canvas: Locator;

  constructor(readonly page: Page) {
    this.root = page.locator("pb-model-editor").first();
    this.canvas = this.root.getByLabel("Net canvas");
  }

  static async empty(options?): Promise<Editor> {
    const page = await openHome(options);
    await page.getByRole("button", { name: "New notebook" }).click();
    return new Editor(page).ready();
  }

  static async of(net: Net, options?): Promise<Editor> {
    return new Editor(await openNotebook(notebookFromModel({ net, losses: [] }), options)).ready();
  }

  async ready(): Promise<this> {
    await revealEditor(this.page);
    await this.canvas.scrollIntoViewIfNeeded();
    return this;
  }

  /** A node or arc by its accessible name less any marking, or a node by its own name. */
  item(name: string): Locator {
    const label = name.includes(" ") ? name : `\\w+ (place|transition) ${name}`;
    return this.canvas.getByLabel(new RegExp(`^${label}(, marking .*)?$`));
  }

  field = (label: string) => this.root.getByLabel(label, { exact: true });
  button = (name: string | RegExp) => this.root.getByRole("button", { name, exact: true });

  /** On the screen: the middle of an item, or a spot given from the canvas's corner. */
  async at(where: string | Spot | Locator): Promise<Spot> {
    const target =
      typeof where === "string" ? this.item(where) : Array.isArray(where) ? this.canvas : (where as Locator);
    const { x, y, width, height } = await target.evaluate((element) => element.getBoundingClientRect().toJSON());
    return Array.isArray(where) ? [x + where[0], y + where[1]] : [x + width / 2, y + height / 2];
  }

  async click(where: string | Spot): Promise<void> {
    await this.page.mouse.click(...(await this.at(where)));
  }

  /** `midway` runs while the button is still down. */
  async drag(from: string | Spot | Locator, to: string | Spot, midway?: () => Promise<unknown>): Promise<void> {
    const { mouse } = this.page;
    const [start, end] = [await this.at(from), await this.at(to)];
    await mouse.move(...start);
    await mouse.down();
    await mouse.move(...end, { steps: 3 });
    await midway?.();
    await mouse.up();
  }

  async keys(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async set(label: string, text: string): Promise<void> {
    await this.field(label).fill(text);
    await this.field(label).press("Enter");
  }

  async net(): Promise<Net> {
    return (await notebookIn(this.page)).cells.find((each) => each.kind === "model").net;
  }

  async position(name: string) {
    const { places, transitions } = await this.net();
    return [...places, ...transitions].find((node) => node.name === name).graphics[0];
  }

  /** The plot's numbers, by column. */
  async curves(): Promise<Map<string, number[]>> {
    await settled(this.page);
    const [names, ...rows] = await exportedRows(cell(this.page, "plot"));
    return new Map(names.map((name, i) => [name, rows.map((row) => Number(row[i]))]));
  }
}
