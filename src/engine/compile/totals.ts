import { add, neg, sub, sum } from "../expr/algebra.ts";
import { type Expr, isNumber, memoised, ref } from "../expr/expr.ts";
import { type FlatNet, groupOf } from "../net/flat.ts";
import { type Behaviour, formulasOf, mapBehaviour } from "./behaviour.ts";
import { isSafe } from "./new-marking.ts";
import { cellAt, type Rows } from "./rows.ts";

/**
 * The sum of a large coloured place, held in a place of its own after the net's. Whatever changes an instance changes
 * it too. A formula then reads one place instead of all, which keeps code, links and the Jacobian linear in size.
 */
export interface KeptTotal {
  readonly place: number;
  /** The instances. */
  readonly first: number;
  readonly count: number;
}

/** Up to this many instances, and readers, a total is cheap enough to add up wherever it is read. */
const MOST_ADDED_UP = { places: 128, readers: 16 };

export function sumOf({ first, count }: KeptTotal, marking: Float64Array): number {
  let total = 0;
  for (let place = first; place < first + count; place++) total += marking[place];
  return total;
}

/** Call when markings have been set, rather than changed by transitions. */
export function recount(totals: readonly KeptTotal[], marking: Float64Array): void {
  for (let i = 0; i < totals.length; i++) marking[totals[i].place] = sumOf(totals[i], marking);
}

/** The flat net with a group for each total, named as its place is, for messages. */
export function namingTotals(flat: FlatNet, totals: readonly KeptTotal[]): FlatNet {
  const groups = totals.map(({ place, first }) => ({
    ...groupOf(flat.places, first),
    first: place,
    count: 1,
    colours: undefined,
  }));
  return { ...flat, places: [...flat.places, ...groups] };
}

/** The first instance of the large place that the formula is the total of; otherwise −1. */
function totalledBy(expr: Expr, flat: FlatNet): number {
  if (expr.kind !== "op" || expr.op !== "add" || expr.args.length <= MOST_ADDED_UP.places) return -1;
  const [head] = expr.args;
  if (head.kind !== "ref" || head.space !== "place") return -1;
  const { first, count } = groupOf(flat.places, head.index);
  const isInstance = (arg: Expr, i: number): boolean =>
    arg.kind === "ref" && arg.space === "place" && arg.index === first + i;
  return expr.args.length === count && expr.args.every(isInstance) ? first : -1;
}

function withPlace(rows: Rows, place: number): Rows {
  const width = rows.places.width + 1;
  const cells = new Int32Array(width * rows.ids.length).map((_, cell) =>
    cell % width < width - 1 ? cellAt(rows.places, Math.floor(cell / width), cell % width) : place,
  );
  return { ...rows, places: { width, cells } };
}

/** The behaviour, changing the total by as much as it changes the instances. */
function keeping(behaviour: Behaviour, { place, first, count }: KeptTotal): Behaviour {
  const { rows, changes } = behaviour;
  const own = changes.filter(({ slot }) => rows.places.cells[slot] >= first && rows.places.cells[slot] < first + count);
  if (own.length === 0) return behaviour;
  const slot = rows.places.width;
  const held = ref("slot", slot);
  const net = sum(own.map((change) => change.net));
  const isPlain =
    !behaviour.reversible && own.every(({ after, isAssigned }) => !isAssigned && after.kind === "op" && isSafe(after));
  if (isPlain && isNumber(net, 0)) return behaviour;
  const gains = own.map((change) => sub(change.after, ref("slot", change.slot)));
  const gain = isPlain ? net : sum(gains);
  const after = gain.kind === "number" && gain.value < 0 ? sub(held, neg(gain)) : add(held, gain);
  return { ...behaviour, rows: withPlace(rows, place), changes: [...changes, { slot, net, after }] };
}

/** Gives a place to each large total that many transitions read. */
export function keepTotals(
  flat: FlatNet,
  given: readonly Behaviour[],
  givenTraits: Uint8Array,
): { behaviours: readonly Behaviour[]; traits: Uint8Array; totals: KeptTotal[] } {
  const totals: KeptTotal[] = [];
  if (flat.places.every(({ count }) => count <= MOST_ADDED_UP.places))
    return { behaviours: given, traits: givenTraits, totals };
  const totalsIn = memoised<readonly number[]>((expr, recurse) => {
    const first = totalledBy(expr, flat);
    return first >= 0 ? [first] : expr.kind === "op" ? [...new Set(expr.args.flatMap((arg) => recurse(arg)))] : [];
  });
  const readers = new Map<number, number>();
  for (const behaviour of given) {
    for (const first of new Set(formulasOf(behaviour).flatMap((formula) => totalsIn(formula))))
      readers.set(first, (readers.get(first) ?? 0) + behaviour.rows.ids.length);
  }
  for (const [first, readerCount] of readers) {
    if (readerCount > MOST_ADDED_UP.readers)
      totals.push({ place: givenTraits.length + totals.length, first, count: groupOf(flat.places, first).count });
  }
  if (totals.length === 0) return { behaviours: given, traits: givenTraits, totals };
  const traits = new Uint8Array(givenTraits.length + totals.length);
  traits.set(givenTraits);
  for (const { place, first } of totals) traits[place] = traits[first];
  const readingKept = memoised<Expr>((expr, recurse) => {
    if (expr.kind !== "op" || totalsIn(expr).length === 0) return expr;
    const summed = totalledBy(expr, flat);
    const total = totals.find(({ first }) => first === summed);
    return total ? ref("place", total.place) : { ...expr, args: expr.args.map(recurse) };
  });
  const behaviours = given.map((behaviour) => totals.reduce(keeping, mapBehaviour(behaviour, readingKept)));
  return { behaviours, traits, totals };
}
