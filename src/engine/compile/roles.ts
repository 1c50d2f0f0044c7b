import { reading } from "../expr/algebra.ts";
import { hasDraw } from "../expr/draws.ts";
import { type FamilyArc, type FlatNet, instanceCount, type TransitionFamily } from "../net/flat.ts";
import { InputError } from "../problem.ts";
import type { Inscriptions } from "./inscriptions.ts";
import { changesInRun } from "./rows.ts";

/** Which regime the stochastic and continuous transitions run in. */
export type Partition = "drawn" | "stochastic" | "continuous" | "dynamic";

/** How a transition runs. `EITHER` jumps or flows, as decided during the run. */
export const Role = { JUMP: 0, EITHER: 1, FLOW: 2, IMMEDIATE: 3, EVENT: 4, DETERMINISTIC: 5, SCHEDULED: 6 } as const;
export type Role = (typeof Role)[keyof typeof Role];

export const mayJump = (role: number): boolean => role <= Role.EITHER;
export const mayFlow = (role: number): boolean => role === Role.EITHER || role === Role.FLOW;

/** Bits that describe a place. A `FLOWING` one is a component of the ODEs, and a `COUNTED` one is held in molecules. */
export const Trait = { DISCRETE: 1, FIXED: 2, SIGNED: 4, FLOWING: 8, COUNTED: 16 } as const;

const KEPT = {
  immediate: Role.IMMEDIATE,
  event: Role.EVENT,
  deterministic: Role.DETERMINISTIC,
  scheduled: Role.SCHEDULED,
} as const;

export const movesTokens = ({ kind }: { kind: string }): boolean => kind === "input" || kind === "output";

/** What keeps a transition from running as anything but whole firings, if anything does. */
export function stepwisePart(arcs: readonly FamilyArc[]): string | undefined {
  if (arcs.some(({ kind }) => kind === "reset")) return "a reset arc";
  if (arcs.some(({ kind }) => kind === "assign")) return "an assign arc";
  return arcs.some(({ weight }) => hasDraw(weight)) ? "a weight that is drawn at random" : undefined;
}

export function roleOf(flat: FlatNet, family: TransitionFamily, { arcs }: Inscriptions, partition: Partition): Role {
  const { kind, name } = family;
  if (kind !== "stochastic" && kind !== "continuous") return KEPT[kind];
  const drawn = kind === "stochastic" ? Role.JUMP : Role.FLOW;
  if (partition === "drawn") return drawn;
  const stepwise = stepwisePart(arcs);
  if (partition === "continuous") {
    if (!stepwise) return Role.FLOW;
    throw new InputError(
      `transition ${name}: it has ${stepwise}, so it cannot run as continuous. Choose another algorithm.`,
      {
        subject: { type: "transition", name },
      },
    );
  }
  const moves = arcs.filter(movesTokens);
  // A signed place holds a quantity, not tokens.
  const changesQuantity = moves.some(
    ({ slot }) => flat.places[family.slots[slot]].signed && !flat.places[family.slots[slot]].fixed,
  );
  if (changesQuantity) return drawn;
  if (partition === "stochastic") return Role.JUMP;
  const varies = reading(changesInRun);
  return stepwise || moves.some(({ weight }) => varies(weight)) ? drawn : Role.EITHER;
}

/** A coloured place flows as a whole, so that the instances of a family can share code. */
export function traitsOf(flat: FlatNet, roles: readonly Role[]): Uint8Array {
  const flowing = new Set<number>();
  for (const [f, { arcs, slots, count }] of flat.transitions.entries()) {
    if (mayFlow(roles[f]) && count > 0) for (const { slot } of arcs.filter(movesTokens)) flowing.add(slots[slot]);
  }
  const traits = new Uint8Array(instanceCount(flat.places));
  for (const [g, { kind, fixed, signed, first, count }] of flat.places.entries()) {
    const motion = fixed ? Trait.FIXED : flowing.has(g) ? Trait.FLOWING : 0;
    traits.fill(
      motion | (kind === "discrete" ? Trait.DISCRETE : 0) | (signed ? Trait.SIGNED : 0),
      first,
      first + count,
    );
  }
  return traits;
}
