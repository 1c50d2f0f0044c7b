import { identification } from "../expr/algebra.ts";
import { type Behaviour, formulasOf } from "./behaviour.ts";
import { NO_SWITCHES, type Rows } from "./rows.ts";

/** Up to here, code of its own for each transition is the faster. */
const MOST_UNMERGED = 1500;

function joined<Cells extends Int32Array | Float64Array>(
  parts: readonly Cells[],
  create: new (length: number) => Cells,
): Cells {
  const whole = new create(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

function joinedRows(parts: readonly Rows[]): Rows {
  const { places, params } = parts[0];
  return {
    ids: joined<Int32Array>(
      parts.map(({ ids }) => ids),
      Int32Array,
    ),
    places: {
      width: places.width,
      cells: joined<Int32Array>(
        parts.map((rows) => rows.places.cells),
        Int32Array,
      ),
    },
    params: {
      width: params.width,
      cells: joined<Float64Array>(
        parts.map((rows) => rows.params.cells),
        Float64Array,
      ),
    },
    switches: NO_SWITCHES,
  };
}

/** In a large net, such as one that was saved unfolded, joins the families that differ only in their places. */
export function mergeAlike(behaviours: readonly Behaviour[], traits: Uint8Array): readonly Behaviour[] {
  if (behaviours.length <= MOST_UNMERGED) return behaviours;
  const identify = identification();
  const byShape = new Map<string, Behaviour[]>();
  for (const behaviour of behaviours) {
    const { role, reversible, mayTurn, rows, changes, event, values } = behaviour;
    const slotTraits = rows.places.cells.subarray(0, rows.places.width).map((place) => traits[place]);
    const shape = [
      role,
      reversible,
      mayTurn,
      slotTraits,
      rows.params.width,
      event && [event.cancellable, event.firesAtStart, values.length],
      changes.map(({ slot, isAssigned }) => (isAssigned ? -1 - slot : slot)),
      formulasOf(behaviour).map((formula) => identify(formula)),
    ].join(" ");
    const alike = byShape.get(shape) ?? [];
    byShape.set(shape, alike);
    alike.push(behaviour);
  }
  return [...byShape.values()].map((alike) => ({ ...alike[0], rows: joinedRows(alike.map(({ rows }) => rows)) }));
}
