import { flatten } from "../compile/flatten.ts";
import { instanceCount } from "../net/flat.ts";
import type { Net } from "../net/net.ts";
import type { Values } from "../net/values.ts";
import { InputError } from "../problem.ts";
import { capitalised, counted } from "../wording.ts";
import { findGrowth, type Growth } from "./growth.ts";
import { type Invariants, invariantsOf } from "./invariants.ts";
import { continuousPart, type StateSpace } from "./reachability.ts";

export interface Boundedness {
  /** Absent if neither could be proven. */
  readonly bounded?: boolean;
  readonly reason: string;
  readonly growth?: Growth;
}

/** What has been worked out already, and how long to look for firings that repeat. */
interface Known {
  readonly space?: StateSpace;
  readonly invariants?: Invariants;
  readonly mostWork?: number;
}

/** The most that any place can hold, if each of them is in an invariant. */
function boundFrom({ places = [] }: Invariants, placeCount: number): number | undefined {
  const bounds = new Map<string, number>();
  for (const { members, total = Infinity } of places)
    for (const { name, weight } of members)
      bounds.set(name, Math.min(bounds.get(name) ?? Infinity, Math.floor(total / Number(weight))));
  return bounds.size < placeCount ? undefined : [...bounds.values()].reduce((a, b) => Math.max(a, b), 0);
}

function growthIn(...input: Parameters<typeof findGrowth>): Growth | undefined {
  try {
    return findGrowth(...input);
  } catch (error) {
    // The search for states has said why the net cannot be fired.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A verdict comes only with a proof: all the states, invariants that cover the places, or firings that repeat. */
export function boundednessOf(net: Net, values: Values, { space, invariants, mostWork }: Known = {}): Boundedness {
  const limited = (most: number) => `no place holds more than ${counted(most, "token")}`;
  if (space?.complete)
    return {
      bounded: true,
      reason: `${capitalised(limited(space.bounds.reduce((a, b) => Math.max(a, b), 0)))} in any state.`,
    };
  if (net.places.some(({ kind }) => kind === "continuous"))
    return { reason: "A continuous place may go below 0, so invariants do not bound it." };
  const flat = flatten(net, values);
  const most = boundFrom(invariants ?? invariantsOf(net, values), instanceCount(flat.places));
  if (most !== undefined)
    return {
      bounded: true,
      reason: `Every place is in an invariant${most < Infinity ? `, so ${limited(most)}` : ""}.`,
    };
  const growth = continuousPart(net) ? undefined : growthIn(net, flat, values, mostWork);
  if (!growth) return { reason: "No invariants were found to cover the places, and no firings that must repeat." };
  const { places } = growth;
  const named = places.slice(0, 5).join(", ") + (places.length > 5 ? ` and ${places.length - 5} more` : "");
  return {
    bounded: false,
    reason: `Some firings can repeat for ever, and each round adds tokens to ${named}.`,
    growth,
  };
}
