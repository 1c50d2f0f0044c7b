import type { Rename } from "../../engine/edit/change.ts";
import { findRenames } from "../../engine/edit/find-renames.ts";
import { rename } from "../../engine/edit/rename.ts";
import { DECLARED_TYPES, listOf } from "../../engine/edit/update.ts";
import { type Net, namesOf } from "../../engine/net/net.ts";
import { InputError } from "../../engine/problem.ts";
import { overlay } from "./overlay.ts";
import { type Reading, readReactions } from "./read.ts";

export interface Typed extends Reading {
  /** What the statements that can be read make of the net. */
  readonly net: Net;
  /** Since the text that was last accepted. */
  readonly renames: readonly Rename[];
  /** The new names of what the origin has. */
  readonly newNames: ReadonlyMap<string, string>;
}

const renamesBetween = (before: Net, after: Net) => findRenames(before, after).filter(({ type }) => type === "name");

/**
 * A spell of typing. Each text is laid over the net that the spell began with, not over that of the text before. So
 * what a half-finished line drops comes back with it, whole.
 */
export class Typing {
  readonly #first: Net;
  #last: Pick<Typed, "said" | "net" | "newNames">;

  /** `text` says what `origin` holds. */
  constructor(
    private readonly origin: Net,
    text: string,
  ) {
    this.#first = readReactions(text, origin).said;
    this.#last = { said: this.#first, net: origin, newNames: new Map() };
  }

  read(text: string): Typed {
    const last = this.#last;
    const reading = readReactions(text, this.origin, last.net);
    const newNames = new Map<string, string>();
    let base = this.origin;
    for (const { from, to } of renamesBetween(this.#first, reading.said)) {
      const type = DECLARED_TYPES.find((each) => namesOf(listOf(base, each)).includes(from));
      try {
        if (type) base = rename(base, type, from, to);
        newNames.set(from, to);
      } catch (error) {
        // The name is refused for a rename, so one thing goes and another comes.
        if (!(error instanceof InputError)) throw error;
      }
    }
    const net = overlay(base, reading.said);
    const [had, has] = [last.net, net].map(
      (each) => new Set(DECLARED_TYPES.flatMap((type) => namesOf(listOf(each, type)))),
    );
    const followed = [...new Set([...last.newNames.keys(), ...newNames.keys()])]
      .map((name): Rename => ({ type: "name", from: last.newNames.get(name) ?? name, to: newNames.get(name) ?? name }))
      .filter(({ from, to }) => from !== to);
    const touched = new Set(followed.flatMap(({ from, to }) => [from, to]));
    const others = renamesBetween(last.said, reading.said).filter(
      ({ from, to }) =>
        !touched.has(from) && !touched.has(to) && !has.has(from) && !had.has(to) && !this.#had(from) && !this.#had(to),
    );
    return { ...reading, net, newNames, renames: [...followed, ...others] };
  }

  /** The text has become the net. */
  accept(typed: Typed): void {
    this.#last = typed;
  }

  #had(name: string): boolean {
    return DECLARED_TYPES.some((type) => listOf(this.origin, type).some((item) => item.name === name));
  }
}
