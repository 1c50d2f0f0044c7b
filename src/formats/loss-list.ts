import { listed } from "../engine/convert/losses.ts";
import { type Problem, warning } from "../engine/problem.ts";
import type { Position } from "./position.ts";

/** What a reader could not carry over. Losses with the same message are listed together, at the first one's position. */
export class LossList {
  private readonly entries = new Map<string, { names: string[] } & Position>();

  add({ line, column }: Position, message: string, name: string): void {
    const entry = this.entries.get(message) ?? { names: [], line, column };
    this.entries.set(message, entry);
    entry.names.push(name);
  }

  get problems(): Problem[] {
    return [...this.entries].map(([message, { names, ...position }]) =>
      warning(`${message}: ${listed(names)}.`, position),
    );
  }
}
