import { unfold } from "../colour/unfold.ts";
import type { FlatNet } from "../net/flat.ts";
import type { Net } from "../net/net.ts";
import { flattenPlain } from "../net/plain.ts";
import { structureProblems } from "../net/structure.ts";
import type { Values } from "../net/values.ts";
import { InputError } from "../problem.ts";
import { DEFAULT_SETTINGS } from "../spec/settings.ts";

export type FlattenOptions = Partial<NonNullable<Parameters<typeof unfold>[2]>>;

/** Any net as a flat one, unfolding it if it is coloured. Throws the first breach of the rules. */
export function flatten(net: Net, values: Values = {}, options: FlattenOptions = {}): FlatNet {
  for (const problem of structureProblems(net)) throw new InputError(problem.message, problem);
  const unmet =
    net.constraints?.[0] ?? net.places.find(({ solved }) => solved) ?? net.transitions.find(({ fast }) => fast);
  if (unmet) throw new InputError(`${unmet.name}: constraints, solved places and fast transitions cannot be run`);
  if (!net.colours) return flattenPlain(net, values);
  return unfold(net, values, { ...options, limit: options.limit ?? DEFAULT_SETTINGS.unfoldLimit });
}
