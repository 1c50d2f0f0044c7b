import { apply, choose, reading } from "../expr/algebra.ts";
import { hasDraw } from "../expr/draws.ts";
import { type Expr, ref, ZERO } from "../expr/expr.ts";
import { type Behaviour, movingIn, type PlaceChange } from "./behaviour.ts";
import { driveOf } from "./drives.ts";
import { withKept } from "./keeper.ts";
import { excessOf, isSafe, MOST_TOKENS, mayOverflow } from "./new-marking.ts";
import { Role, Trait } from "./roles.ts";
import { cellAt } from "./rows.ts";
import type { Site, Unit } from "./unit.ts";

type Query = (transition: number) => number;

/** Generated functions of one transition. They read the marking array. */
export interface TransitionCode {
  enabled: Query;
  /** Its hazard, weight or delay; 0 while it is disabled. */
  value: Query;
  /** Leaves bounds on `value` over a box of markings and times in `result`. */
  valueBounds(transition: number, low: Float64Array, high: Float64Array): void;
  /** The same for what it brings to the ODEs. */
  rateBounds(transition: number, low: Float64Array, high: Float64Array): void;
  /** Leaves begin, period and end in `result`. */
  schedule(transition: number): void;
  /** Gives an event's delay, and leaves what it keeps in `kept`. */
  setOff: Query;
  priority: Query;
  supplied: Query;
  fire(transition: number): void;
  /** Leaves the places that it changes in `places`, in any order, and gives their number. */
  listChanged(transition: number, places: Int32Array): number;
  flow: Query;
  /** Reports the change of each place per unit of flow. */
  eachChange(transition: number, visit: (place: number, change: number) => void): void;
  /** Reports the marking that a firing would leave in each place that it changes, if it were set off now. */
  eachAfter(transition: number, visit: (place: number, after: number) => void): void;
}

function perTransition<Made>(unit: Unit, parameters: string, body: (site: Site, behaviour: Behaviour) => void): Made {
  return unit.dispatch(unit.program.behaviours, unit.program.transitionCount, parameters, body);
}

/** The value while disabled. A flow's negative rate shows even while its inputs are empty, so that the run warns of it. */
export const idleValue = ({ role, mayTurn, flow }: Behaviour): Expr =>
  mayTurn && role === Role.JUMP ? choose(apply("lt", flow, ZERO), flow, ZERO) : ZERO;

export const gatedValue = (behaviour: Behaviour): Expr =>
  choose(behaviour.enabled, behaviour.values[0], idleValue(behaviour));

export function storeResults(site: Site, values: readonly string[]): void {
  for (const [i, value] of values.entries()) site.block.add(`result[${i}] = ${value};`);
}

function emitFiring(unit: Unit, site: Site, { role, rows, changes }: Behaviour): void {
  if (role === Role.FLOW) return;
  const assignment = ({ slot, after, isAssigned }: PlaceChange): string => {
    const place = site.place(ref("slot", slot));
    const traits = unit.program.traits[cellAt(rows.places, 0, slot)];
    const value = site.value(after);
    // A place that has flowed past the limit no longer counts tokens.
    if (mayOverflow(after, traits))
      site.block.add(
        `if (${site.value(excessOf(after))} > 0 && m[${place}] <= ${MOST_TOKENS}) refuse(${value}, ${place}, id);`,
      );
    const isFree = traits & Trait.SIGNED && !hasDraw(after);
    if (isAssigned && !isFree) return `m[${place}] = checked(${value}, ${place}, id, 0);`;
    return `m[${place}] = ${isFree || isSafe(after) ? value : `checked(${value}, ${place}, id)`};`;
  };
  // Every new marking is computed before any is stored.
  for (const line of changes.map(assignment)) site.block.add(line);
  for (const total of unit.program.keptTotals) {
    const change = changes.find(({ slot }) => cellAt(rows.places, 0, slot) === total.place);
    if (!change || isSafe(change.after)) continue;
    // When most of a total goes, the round-off that it has gathered stays.
    const [before, after] = [ref("slot", change.slot), change.after].map((expr) => site.value(expr));
    site.block.add(`if (Math.abs(${after}) <= Math.abs(${before}) / 2) { let sum = 0;
      for (let p = ${total.first}; p < ${total.first + total.count}; p++) sum += m[p];
      m[${total.place}] = sum; }`);
  }
}

const perChange = <Made>(unit: Unit, part: "net" | "after"): Made =>
  perTransition(unit, "visit", (site, { changes, kept }) => {
    for (const change of changes)
      site.block.add(`visit(${site.place(ref("slot", change.slot))}, ${site.value(withKept(change[part], kept))});`);
  });

const perEvent = (unit: Unit, formula: (site: Site, behaviour: Behaviour) => Expr): Query =>
  perTransition(unit, "", (site, behaviour) => {
    if (behaviour.event) site.block.add(`return ${site.value(formula(site, behaviour))};`);
  });

export const TRANSITION_CODE: { readonly [Name in keyof TransitionCode]: (unit: Unit) => TransitionCode[Name] } = {
  enabled: (unit) => perTransition(unit, "", (site, { enabled }) => site.block.add(`return ${site.value(enabled)};`)),
  value: (unit) =>
    perTransition(unit, "", (site, behaviour) => site.block.add(`return ${site.value(gatedValue(behaviour))};`)),
  valueBounds: (unit) =>
    perTransition(unit, "low, high", (site, behaviour) => storeResults(site, site.bounds(gatedValue(behaviour)))),
  rateBounds: (unit) =>
    perTransition(unit, "low, high", (site, behaviour) =>
      storeResults(
        site,
        site.bounds(driveOf(behaviour, gatedValue(behaviour), reading(movingIn(behaviour.rows, unit.program.traits)))),
      ),
    ),
  schedule: (unit) =>
    perTransition(unit, "", (site, { role, values }) =>
      storeResults(site, role === Role.SCHEDULED ? values.map((part) => site.value(part)) : []),
    ),
  setOff: (unit) =>
    perEvent(unit, (site, { kept, values: [delay] }) => {
      for (const [i, value] of kept.entries()) site.block.add(`kept[${i}] = ${site.value(value)};`);
      return delay;
    }),
  priority: (unit) => perEvent(unit, (_, { values: [, priority = ZERO] }) => priority),
  supplied: (unit) => perEvent(unit, (_, { supplied }) => supplied),
  fire: (unit) => perTransition(unit, "", (site, behaviour) => emitFiring(unit, site, behaviour)),
  listChanged: (unit) =>
    perTransition(unit, "places", (site, { changes }) => {
      for (const [i, { slot }] of changes.entries()) site.block.add(`places[${i}] = ${site.place(ref("slot", slot))};`);
      site.block.add(`return ${changes.length};`);
    }),
  flow: (unit) =>
    perTransition(unit, "", (site, { flow }) => site.block.add(`return ${site.value(flow, site.onMarking("u"))};`)),
  eachChange: (unit) => perChange(unit, "net"),
  eachAfter: (unit) => perChange(unit, "after"),
};
