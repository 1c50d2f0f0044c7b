import { unfold } from "../colour/unfold.ts";
import type { FlatNet } from "../net/flat.ts";
import type { Net } from "../net/net.ts";
import { flattenPlain } from "../net/plain.ts";
import type { Values } from "../net/values.ts";
import { DEFAULT_SETTINGS } from "../spec/settings.ts";
import { flattenBy } from "./flatten-by.ts";

export type FlattenOptions = Partial<NonNullable<Parameters<typeof unfold>[2]>>;

/** Any net as a flat one, unfolding it if it is coloured. Throws the first breach of the rules. */
export function flatten(net: Net, values: Values = {}, options: FlattenOptions = {}): FlatNet {
  const limit = options.limit ?? DEFAULT_SETTINGS.unfoldLimit;
  return flattenBy(net, (whole) =>
    net.colours ? unfold(whole, values, { ...options, limit }) : flattenPlain(whole, values),
  );
}
