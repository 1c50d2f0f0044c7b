import { hasDraw } from "../expr/draws.ts";
import type { Behaviour } from "./behaviour.ts";
import type { Links } from "./links.ts";
import { Role, Trait } from "./roles.ts";

/** The parts of a `Program` that show its features. */
interface Parts {
  readonly behaviours: readonly Behaviour[];
  readonly surfaceCount: number;
  readonly traits: Uint8Array;
  readonly changes: Links;
  readonly reads: Links;
  readonly implied?: object;
}

const OF_ROLE = {
  [Role.JUMP]: "jumps",
  [Role.EITHER]: "changes of regime",
  [Role.FLOW]: "flows",
  [Role.IMMEDIATE]: "immediates",
  [Role.EVENT]: "events",
  [Role.DETERMINISTIC]: "delays",
  [Role.SCHEDULED]: "schedules",
} as const satisfies Record<Role, string>;

const TESTS = {
  "implied places": ({ implied }) => !!implied,
  surfaces: ({ surfaceCount }) => surfaceCount > 0,
  "rates of time": ({ reads, traits }) => reads.targets.includes(traits.length),
  "signed places": ({ changes, traits }) => changes.targets.some((place) => traits[place] & Trait.SIGNED),
  "jumps that assign or draw": ({ behaviours }) =>
    behaviours.some(
      ({ role, changes }) =>
        role === Role.JUMP && changes.some(({ after, isAssigned }) => isAssigned || hasDraw(after)),
    ),
  "reversible transitions": ({ behaviours }) => behaviours.some(({ reversible }) => reversible),
} satisfies Record<string, (program: Parts) => boolean>;

/** Something in a net that whatever runs it must know how to treat. */
export type NetFeature = (typeof OF_ROLE)[Role] | keyof typeof TESTS;

export function netFeaturesOf(program: Parts): NetFeature[] {
  const tested = (Object.keys(TESTS) as (keyof typeof TESTS)[]).filter((feature) => TESTS[feature](program));
  return [...new Set(program.behaviours.map(({ role }) => OF_ROLE[role])), ...tested];
}
