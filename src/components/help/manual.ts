import readme from "../../../README.md?raw";
import type { CellKind } from "../../cells/kinds/index.ts";
import { type Page, readPage } from "./page.ts";

const sources = import.meta.glob<string>("../../../docs/*.md", { query: "?raw", import: "default", eager: true });
// A shared page has the words, and is spared the pictures.
const images = import.meta.env.SHARED_PAGE
  ? {}
  : import.meta.glob<string>("../../../docs/*.{png,jpg,svg}", { query: "?url", import: "default", eager: true });

const fileOf = (path: string) => path.slice(path.lastIndexOf("/") + 1);
const pictures = new Map(Object.entries(images).map(([path, address]) => [fileOf(path), address]));

export const isForDevelopers = ({ name }: Page): boolean =>
  ["architecture", "conformance", "performance"].includes(name);

/** In the order of the README's table, and then those that it does not list. */
function placeOf(page: Page): number {
  const listed = readme.lastIndexOf(`(docs/${page.name}.md)`);
  return (listed < 0 ? readme.length : listed) + (isForDevelopers(page) ? readme.length : 0);
}

export const PAGES: readonly Page[] = Object.entries(sources)
  .map(([path, source]) => readPage(fileOf(path).replace(/\.md$/, ""), source, pictures))
  .sort((a, b) => placeOf(a) - placeOf(b));

export const pageAt = (address: string): Page | undefined => PAGES.find(({ name }) => name === address.split("/")[0]);

export const KIND_PAGES: Readonly<Record<CellKind, string>> = {
  text: "notebooks/text",
  model: "editor",
  values: "notebooks/values-and-sliders",
  solver: "methods",
  simulation: "notebooks/when-a-simulation-runs",
  view: "views",
  sweep: "sweeps",
  data: "data",
  formula: "formulas",
  steady: "steady-states",
  sensitivity: "sensitivity",
  fit: "fitting",
  figure: "figures",
  game: "teaching/the-token-game",
  analysis: "analysis",
};
