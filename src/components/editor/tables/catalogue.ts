import type { SetType } from "../../../engine/edit/declarations.ts";
import type { Table } from "../../../engine/edit/paste-cells.ts";

export interface TableInfo {
  readonly title: string;
  /** One of its rows. */
  readonly noun: string;
  readonly hint: string;
  readonly sets?: { readonly type: SetType; readonly noun: string };
  readonly colouredOnly?: boolean;
}

export const TABLES: Readonly<Record<Table, TableInfo>> = {
  constant: {
    title: "Constants",
    noun: "constant",
    hint: "An empty cell takes the Main value. A values cell chooses one value set for each group.",
    sets: { type: "valueSet", noun: "value set" },
  },
  place: { title: "Markings", noun: "place", hint: "A marking is a number, or a formula over constants." },
  transition: {
    title: "Rates",
    noun: "transition",
    hint: "Each cell is a rate, a weight, a delay, or a schedule: begin, period, end. An empty one takes the Main entry. An event's condition is its trigger.",
    sets: { type: "rateSet", noun: "rate set" },
  },
  arc: { title: "Arcs", noun: "arc", hint: "Arcs are added in the drawing." },
  function: { title: "Functions", noun: "function", hint: "A function can be called in any formula." },
  observer: {
    title: "Observers",
    noun: "observer",
    hint: "An observer is a named formula that views can plot and other formulas can use.",
  },
  constraint: {
    title: "Constraints",
    noun: "constraint",
    hint: "An equation that holds at all times, such as A + B = total. It needs a continuous place that is marked Solved.",
  },
  colourSet: {
    title: "Colour sets",
    noun: "colour set",
    hint: "For example {1..N}, {a, b, c}, PROD(A, B), the union A + B, or the subset Grid[x < y].",
    colouredOnly: true,
  },
  variable: {
    title: "Variables",
    noun: "variable",
    hint: "A variable takes each colour of its set in guards and on arcs.",
    colouredOnly: true,
  },
  colourFunction: {
    title: "Colour functions",
    noun: "colour function",
    hint: "Parameters are written as in Line x, Line y.",
    colouredOnly: true,
  },
};
