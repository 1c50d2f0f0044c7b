import { DISTRIBUTIONS } from "../expr/distributions.ts";
import { visit } from "../expr/expr.ts";
import { parseFormula } from "../expr/parse.ts";
import { NAME_PATTERN } from "../expr/spelling.ts";
import { PATTERN_NAMES } from "../net/kinetics.ts";
import type { Formula, Net } from "../net/net.ts";
import { InputError } from "../problem.ts";

/** The functions that call a rate pattern, and so differ from transition to transition. */
export const patternUsers = (net: Net): Set<string> => callersOf(net, PATTERN_NAMES);

/** A function that tells whether a formula draws a random number, itself or in a function. */
export function drawTest(net: Net): (formula: Formula) => boolean {
  const draws = Object.keys(DISTRIBUTIONS).filter((draw) => !net.functions.some(({ name }) => name === draw));
  const users = callersOf(net, draws);
  return (formula) =>
    [...formula.matchAll(CALL)].some(([, name, call]) => users.has(name) || (call && draws.includes(name)));
}

const CALL = new RegExp(`(${NAME_PATTERN})(\\s*\\()?`, "gu");

/** The functions that call one of these built-in ones, themselves or through others. */
function callersOf({ functions }: Net, builtins: readonly string[]): Set<string> {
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
  const users = new Set(builtins.filter((name) => !declared.has(name)).flatMap((name) => callers.get(name) ?? []));
  for (const name of users) for (const caller of callers.get(name) ?? []) users.add(caller);
  return users;
}
