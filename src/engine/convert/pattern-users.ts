import { visit } from "../expr/expr.ts";
import { parseFormula } from "../expr/parse.ts";
import { ratePatterns } from "../net/kinetics.ts";
import type { Net } from "../net/net.ts";
import { InputError } from "../problem.ts";

/** The functions that call a rate pattern, themselves or through others, and so differ from transition to transition. */
export function patternUsers({ functions }: Net): Set<string> {
  const callers = new Map<string, string[]>();
  for (const { name, body } of functions) {
    try {
      visit(parseFormula(body), (part) => {
        if ("name" in part && !callers.get(part.name)?.push(name)) callers.set(part.name, [name]);
      });
    } catch (error) {
      // A body that does not parse is blamed where it is called.
      if (!(error instanceof InputError)) throw error;
    }
  }
  const declared = new Set(functions.map(({ name }) => name));
  const patterns = [...ratePatterns({ arcs: [], drawn: "stochastic", runAs: "stochastic" }).keys()];
  const users = new Set(patterns.filter((name) => !declared.has(name)).flatMap((name) => callers.get(name) ?? []));
  for (const name of users) for (const caller of callers.get(name) ?? []) users.add(caller);
  return users;
}
