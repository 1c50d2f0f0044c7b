import { type Expr, refsOf } from "../expr/expr.ts";
import { type FlatNet, instanceCount } from "../net/flat.ts";
import type { Net } from "../net/net.ts";
import { type Behaviour, behaviourOf, formulasOf, mapBehaviour } from "./behaviour.ts";
import { type NetFeature, netFeaturesOf } from "./features.ts";
import { Hoister } from "./hoist.ts";
import { fastNames, type Implied, Implier, mayImply } from "./implied.ts";
import { Resolver } from "./inscriptions.ts";
import { buildLinks, indicesWhere, type Link, type Links, reversed } from "./links.ts";
import { mergeAlike } from "./merge.ts";
import { inMolecules, markCounted } from "./molecules.ts";
import { givenConstantCount } from "./names.ts";
import { mayFlow, type Partition, Role, roleOf, Trait, traitsOf } from "./roles.ts";
import { cellAt, isPlace, placeAt, type Rows } from "./rows.ts";
import { SurfaceCollector, type SurfaceFamily } from "./surfaces.ts";
import { type KeptTotal, keepTotals } from "./totals.ts";

/**
 * A net in the form that code is generated from. It holds no constant's value, so one program serves all value sets.
 * A *signal* is something that formulas read: each place, then time, then each surface.
 */
export interface Program {
  readonly net: Net;
  readonly flat: FlatNet;
  readonly resolver: Resolver;
  readonly features: readonly NetFeature[];
  /** Those of the flat net, and then the kept totals. */
  readonly placeCount: number;
  readonly keptTotals: readonly KeptTotal[];
  /** Present if the net has constraints, fast transitions or delays. Their hidden places follow those of the flat net. */
  readonly implied?: Implied;
  readonly transitionCount: number;
  readonly surfaceCount: number;
  /** Per transition: how many draws its formulas hold. Absent if none has any. */
  readonly variateCounts?: Int32Array;
  readonly behaviours: readonly Behaviour[];
  readonly surfaces: readonly SurfaceFamily[];
  /** The formulas of the constants that follow the given ones. */
  readonly derivedConstants: readonly Expr[];
  /** Per transition. */
  readonly roles: Uint8Array;
  /** Per place. */
  readonly traits: Uint8Array;
  /** The flowing places. They are the first components of the ODEs, in this order. */
  readonly flowing: Int32Array;
  /** Per place: its component, or −1. */
  readonly componentOf: Int32Array;
  /** From a transition to the places that it changes. */
  readonly changes: Links;
  /** From a transition to the signals that decide its enabling and its hazard, weight or delay, or else its trigger; and the reverse. */
  readonly reads: Links;
  readonly readers: Links;
  /** From a transition to the signals that its flow reads. */
  readonly flowReads: Links;
  /** From a transition to the signals that its weights read when it fires, and an event's delay and priority. */
  readonly firingReads: Links;
  /** From a surface to the signals that it reads; and the reverse. */
  readonly surfaceReads: Links;
  readonly surfaceReaders: Links;
}

function signalLinks<Family extends { rows: Rows }>(
  families: readonly Family[],
  size: number,
  placeCount: number,
  formulas: (family: Family) => readonly Expr[],
): Links {
  const leavesOf = families.map((family) => refsOf(formulas(family)));
  const list = (link: Link, rows: Rows, leaf: (typeof leavesOf)[number][number]): void => {
    for (let row = 0; row < rows.ids.length; row++) {
      if (isPlace(leaf)) link(rows.ids[row], placeAt(rows, row, leaf));
      else if (leaf.space === "time") link(rows.ids[row], placeCount);
      else if (leaf.space === "switch")
        link(rows.ids[row], placeCount + 1 + (cellAt(rows.switches, row, leaf.index) >> 1));
    }
  };
  return buildLinks(size, (link) => {
    for (const [f, { rows }] of families.entries()) for (const leaf of leavesOf[f]) list(link, rows, leaf);
  });
}

function changeLinks(behaviours: readonly Behaviour[], transitionCount: number): Links {
  return buildLinks(transitionCount, (link) => {
    for (const { rows, changes } of behaviours) {
      for (const { slot } of changes) {
        for (let row = 0; row < rows.ids.length; row++) link(rows.ids[row], cellAt(rows.places, row, slot));
      }
    }
  });
}

function variateCountsOf(behaviours: readonly Behaviour[], transitionCount: number): Int32Array | undefined {
  let counts: Int32Array | undefined;
  for (const behaviour of behaviours.filter(({ role }) => !mayFlow(role))) {
    const variates = refsOf(formulasOf(behaviour)).filter(({ space }) => space === "variate");
    if (variates.length === 0) continue;
    counts ??= new Int32Array(transitionCount);
    const count = variates.reduce((most, { index }) => Math.max(most, index + 1), 0);
    for (const id of behaviour.rows.ids) counts[id] = count;
  }
  return counts;
}

export function compile(net: Net, flat: FlatNet, partition: Partition, adaptive: boolean, counting = false): Program {
  const resolver = new Resolver(net, flat, { throughout: partition === "continuous", adaptive, counting });
  const inscriptions = flat.transitions.map((family) => resolver.inscriptions(family));
  const fast = fastNames(net, partition);
  const familyRoles = flat.transitions.map((family, f) => roleOf(flat, family, inscriptions[f], partition));
  const traits = traitsOf(flat, familyRoles);
  if (counting) markCounted(flat, familyRoles, traits);
  const implier = mayImply(net) ? new Implier({ net, flat, resolver }, traits) : undefined;
  const plain = flat.transitions.flatMap((family, f) => {
    if (family.count === 0) return [];
    const written = counting ? inMolecules(net, family, inscriptions[f], familyRoles[f], traits) : inscriptions[f];
    return [behaviourOf(family, written, familyRoles[f], traits, adaptive && !fast.has(family.name))];
  });
  const hoister = new Hoister(givenConstantCount(net));
  const extracted = implier?.extract(plain);
  const kept = extracted ?? keepTotals(flat, plain, traits);
  const collector = new SurfaceCollector(kept.traits, hoister.hoist);
  const switched = (behaviour: Behaviour) => collector.extract(mapBehaviour(behaviour, (expr) => hoister.hoist(expr)));
  const behaviours = (fast.size > 0 ? kept.behaviours : mergeAlike(kept.behaviours, kept.traits)).map(switched);
  const implied = extracted?.finish(switched);
  const surfaces = collector.families();

  const placeCount = kept.traits.length;
  const transitionCount = instanceCount(flat.transitions);
  const signalCount = placeCount + 1 + collector.count;
  const roles = new Uint8Array(transitionCount);
  for (const { rows, role } of behaviours) for (const id of rows.ids) roles[id] = role;
  const flowing = indicesWhere(placeCount, (place) => kept.traits[place] & Trait.FLOWING);
  const componentOf = new Int32Array(placeCount).fill(-1);
  for (const [component, place] of flowing.entries()) componentOf[place] = component;
  const readBy = (formulas: (behaviour: Behaviour) => readonly Expr[]): Links =>
    signalLinks(behaviours, transitionCount, placeCount, formulas);
  const reads = readBy(({ enabled, values, role, mayTurn, flow }) => [
    enabled,
    ...(role === Role.EVENT ? [] : values),
    ...(mayTurn && role === Role.JUMP ? [flow] : []),
  ]);
  const surfaceReads = signalLinks(surfaces, collector.count, placeCount, ({ left, right }) => [left, right]);
  const parts: Omit<Program, "features"> = {
    net,
    flat,
    resolver,
    placeCount,
    keptTotals: kept.totals,
    implied,
    transitionCount,
    surfaceCount: collector.count,
    variateCounts: variateCountsOf(behaviours, transitionCount),
    behaviours,
    surfaces,
    derivedConstants: hoister.derived,
    roles,
    traits: kept.traits,
    flowing,
    componentOf,
    changes: changeLinks(behaviours, transitionCount),
    reads,
    readers: reversed(reads, signalCount),
    flowReads: readBy(({ role, flow, changes }) => (mayFlow(role) ? [flow, ...changes.map(({ net }) => net)] : [])),
    firingReads: readBy(({ role, changes, event, values, kept }) => [
      ...(role === Role.FLOW ? [] : changes.map(({ after }) => after)),
      ...(event ? [...values, ...kept] : []),
    ]),
    surfaceReads,
    surfaceReaders: reversed(surfaceReads, signalCount),
  };
  return { ...parts, features: netFeaturesOf(parts) };
}

export function transitionsWith({ roles }: Program, holds: (role: number) => boolean): Int32Array {
  return indicesWhere(roles.length, (transition) => holds(roles[transition]));
}
