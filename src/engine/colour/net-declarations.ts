import type { ColourSet, Place } from "../net/net.ts";
import { Declarations } from "./declarations.ts";
import { define } from "./definitions.ts";
import type { Domain } from "./domain.ts";
import { initialCounts } from "./markings.ts";
import { parseSet } from "./syntax.ts";

/** Closes the language's recursion: sets and markings hold expressions, which name sets and markings. */
export class NetDeclarations extends Declarations {
  initialCounts(place: Place): (position: number) => number {
    return initialCounts(place, this);
  }

  protected define({ name, definition, type }: ColourSet): Domain {
    return define(name, parseSet(definition, type === "index"), type, this);
  }
}
