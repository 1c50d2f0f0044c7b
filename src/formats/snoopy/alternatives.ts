import { inSet, MAIN_SET } from "../../engine/net/net.ts";
import type { Table } from "./document.ts";

/** One element's formulas, one per set that it knows, and the one that is selected. */
export interface Alternatives {
  readonly sets: readonly string[];
  readonly formulas: readonly string[];
  readonly active: number;
}

export function single(formula: string): Alternatives {
  return { sets: [MAIN_SET], formulas: [formula], active: 0 };
}

/** From a table whose rows are a set's name and `width` cells. An empty cell falls back to the first row. */
export function rowsAsSets({ rows, active }: Table, width = 1): Alternatives {
  const formulas = rows.map((row) => {
    const cells = Array.from({ length: width }, (_, k) => row[k + 1] ?? "");
    return cells.some(Boolean) ? cells.map((cell, k) => cell || rows[0][k + 1]).join(", ") : "";
  });
  return { sets: rows.map((row) => row[0] ?? ""), formulas, active };
}

/** Snoopy names sets element by element, and a net has one list of them. */
export class SetList {
  readonly names = [MAIN_SET];
  private readonly positions = new Map<string, number>();

  /** The element's formulas by position in this list. */
  add({ sets, formulas }: Alternatives): string[] {
    const entries = [formulas[0] ?? ""];
    for (let row = 1; row < sets.length; row++) {
      const position = this.positionOf(sets, row);
      if (formulas[row]) entries[position] = formulas[row];
    }
    return Array.from(entries, (entry) => entry ?? "");
  }

  /**
   * The set that gives every element its selected formula, unless that is `Main`.
   * If they disagree, a new set is made, and written into their `entries`.
   */
  selected(elements: readonly { alternatives: Alternatives; entries: string[] }[]): string | undefined {
    const wanted = elements.map(({ alternatives }) => inSet(alternatives.formulas, alternatives.active));
    const fits = (set: number) => elements.every(({ entries }, i) => inSet(entries, set) === wanted[i]);
    const named = elements.map(({ alternatives: { sets, active } }) => (active ? this.positionOf(sets, active) : 0));
    let set = [...new Set(named)].sort((a, b) => b - a).find(fits);
    if (set === undefined) {
      set = this.positionOf([MAIN_SET, "Selected in Snoopy"], 1);
      for (const [i, { entries }] of elements.entries()) {
        while (entries.length < set) entries.push("");
        entries[set] = wanted[i];
      }
    }
    return set > 0 ? this.names[set] : undefined;
  }

  private positionOf(sets: readonly string[], row: number): number {
    const given = sets[row];
    const name = given && given !== MAIN_SET && sets.indexOf(given) === row ? given : `${given || "Set"} ${row + 1}`;
    if (!this.positions.has(name)) this.positions.set(name, this.names.push(name) - 1);
    return this.positions.get(name) as number;
  }
}
