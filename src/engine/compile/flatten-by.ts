import type { FlatNet } from "../net/flat.ts";
import type { Net } from "../net/net.ts";
import { structureProblems } from "../net/structure.ts";
import { InputError } from "../problem.ts";
import { withConstraints } from "./constraints.ts";

/** What flattening a coloured net and a plain one have in common. Throws the first breach of the rules. */
export function flattenBy(net: Net, flattenNodes: (net: Net) => FlatNet): FlatNet {
  for (const problem of structureProblems(net)) throw new InputError(problem.message, problem);
  return withConstraints(net, flattenNodes);
}
