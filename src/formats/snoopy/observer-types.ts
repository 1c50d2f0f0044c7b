import { namesIn } from "../../engine/convert/symbolic.ts";
import { withInstanceNames } from "../../engine/convert/unfolded.ts";
import { type Expr, visit } from "../../engine/expr/expr.ts";
import { parseFormula } from "../../engine/expr/parse.ts";
import type { Net, Observer } from "../../engine/net/net.ts";
import { InputError } from "../../engine/problem.ts";

/** What an observer reads, in Snoopy's words. It may read only one sort of thing, unless it is mixed. */
export type ObserverType = "Col|Place" | "Col|Transition" | "Place instance" | "Transition instance" | "Mixed";

export interface TypedObserver extends Observer {
  readonly type: ObserverType;
  /** The class of node among whose curves Snoopy lists it. */
  readonly nodeClass: "Place" | "Transition";
}

/** A half-finished net can be written too. */
function orElse<T>(work: () => T, otherwise: T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return otherwise;
    throw error;
  }
}

/** The observers with their types, and with `P[1]` spelt `P_1`. */
export function typedObservers(net: Net): TypedObserver[] {
  const drawn = new Map<string, ObserverType>([
    ...net.places.map(({ name }) => [name, "Col|Place"] as const),
    ...net.transitions.map(({ name }) => [name, "Col|Transition"] as const),
    ...net.observers.map(({ name }) => [name, "Mixed"] as const),
  ]);
  const constants = new Set(net.constants.map(({ name }) => name));
  const functions = new Map(net.functions.map((each) => [each.name, each]));
  const parsed = (formula: string) => orElse((): Expr[] => [parseFormula(formula)], []);

  function typeOfName(name: string): ObserverType | undefined {
    if (drawn.has(name) || constants.has(name) || !net.colours) return drawn.get(name);
    for (let end = name.lastIndexOf("_"); end > 0; end = name.lastIndexOf("_", end - 1)) {
      const owner = drawn.get(name.slice(0, end));
      if (owner && owner !== "Mixed") return owner === "Col|Place" ? "Place instance" : "Transition instance";
    }
    return undefined;
  }

  /** Also through the functions that it calls. */
  function namesRead(formula: string): Set<string> {
    const read = new Set<string>();
    const pending = new Set([{ body: formula, parameters: [] as readonly string[] }]);
    for (const { body, parameters } of pending) {
      const expr = parsed(body);
      for (const name of namesIn(expr)) if (!parameters.includes(name)) read.add(name);
      visit(expr, (part) => {
        const called = "name" in part && functions.get(part.name);
        if (called) pending.add(called);
      });
    }
    return read;
  }

  return net.observers.map((written) => {
    const observer = orElse(() => withInstanceNames(written), written);
    const [only = "Col|Place", other] = new Set(
      [...namesRead(observer.formula)].flatMap((name) => typeOfName(name) ?? []),
    );
    const type = other ? "Mixed" : only;
    return { ...observer, type, nodeClass: type.includes("Transition") ? "Transition" : "Place" };
  });
}
