import { shapingConstants } from "../colour/check.ts";
import { flatten } from "../compile/flatten.ts";
import { present } from "../edit/update.ts";
import { applyTo, sum } from "../expr/algebra.ts";
import { type Expr, isNumber, named, number, rewrite } from "../expr/expr.ts";
import { parseFormula } from "../expr/parse.ts";
import { printFormula } from "../expr/print.ts";
import { underscored } from "../expr/spelling.ts";
import {
  type ColourTable,
  type FlatNet,
  instanceCount,
  labelsOf,
  placeName,
  type TransitionFamily,
  transitionName,
} from "../net/flat.ts";
import {
  type Arc,
  type Description,
  MAIN_SET,
  type Net,
  type Observer,
  type Place,
  type Transition,
} from "../net/net.ts";
import { isWeighted } from "../net/rules.ts";
import type { Values } from "../net/values.ts";
import { within } from "../problem.ts";
import { type Converted, lossOf } from "./losses.ts";
import { withMainValues } from "./main-values.ts";
import { claimName } from "./names.ts";
import { namesIn } from "./symbolic.ts";

/** The most arcs of an unfolded net that is kept as elements, each of which is an object with its own text. */
const MAX_CONVERTED_ARCS = 3_000_000;

/** An uncoloured net with a place for each colour and a transition for each binding. */
export function unfoldedNet(original: Net, values: Values = {}, { limit = MAX_CONVERTED_ARCS } = {}): Converted {
  if (!original.colours) return { net: original, losses: [] };
  const { net, losses } = withMainValues(original, values);
  const pruned: string[] = [];
  const options = { limit: Math.min(limit, MAX_CONVERTED_ARCS), onPruned: (name: string) => pruned.push(name) };
  const flat = flatten(net, { overrides: values.overrides }, options);
  const renamed: string[] = [];
  const taken = new Set([...net.constants, ...net.functions, ...net.observers].map(({ name }) => name));
  const distinct = (wanted: string) => {
    const name = claimName(taken, underscored(wanted.replace(/-/g, "m")));
    if (name !== wanted) renamed.push(`${wanted} to ${name}`);
    return name;
  };
  const placeNames = Array.from({ length: instanceCount(flat.places) }, (_, i) => distinct(placeName(flat, i)));
  const transitionNames = Array.from({ length: instanceCount(flat.transitions) }, (_, i) =>
    distinct(transitionName(flat, i)),
  );

  const written = new Map(net.constraints?.map((constraint) => [constraint.name, constraint]));
  const constraints = flat.constraints?.flatMap((family) =>
    Array.from({ length: family.count }, (_, row) => ({
      name: distinct([family.name, ...labelsOf(family.bindings, row)].join("_")),
      formula: instanceOf(family, row, placeNames).text(family.rate[0]),
      ...present({ description: descriptionOf(written.get(family.name), family.bindings, row) }),
    })),
  );

  const observers = net.observers.map((observer) => withInstanceNames(observer));
  const totals = totalsInUse(net, flat, observers, placeNames, transitionNames).filter(({ name }) => !taken.has(name));
  const shaping = shapingConstants(net);
  const { colours: _colours, subnets: _subnets, notes: _notes, ...rest } = net;
  const drawn = [...net.places, ...net.transitions].filter(({ graphics }) => graphics?.length);
  return {
    net: {
      ...rest,
      places: placesOf(net, flat, placeNames, new Map(values.overrides?.map(({ name, value }) => [name, value]))),
      ...transitionsOf(net, flat, placeNames, transitionNames),
      ...(constraints && { constraints }),
      rateSets: [MAIN_SET],
      observers: [...totals, ...observers],
    },
    losses: [
      ...losses,
      ...lossOf("These constants shaped the unfolding, and changing them no longer does", [...shaping]),
      ...lossOf("Instances that the initial marking never lets fire are left out of", pruned),
      ...lossOf("Only the selected rate set is kept, and not", net.rateSets.slice(1)),
      ...lossOf("Instance names that were taken or are not identifiers have been changed", renamed),
      ...lossOf("The layout of these nodes is not kept", drawn),
      ...lossOf(
        "The comments of these nodes are not kept",
        [...net.places, ...net.transitions].filter(({ comment }) => comment),
      ),
      ...lossOf(
        "The instances of these nodes have no notes or annotations",
        [...net.places, ...net.transitions].filter(
          ({ name, description }) => !taken.has(name) && (description?.notes || description?.annotation),
        ),
      ),
    ],
  };
}

/** `P[1,a]` becomes `P_1_a`. */
export function withInstanceNames(observer: Observer): Observer {
  const formula = within({ type: "observer", name: observer.name }, "formula", () => parseFormula(observer.formula));
  const plain = rewrite(formula, (expr) =>
    expr.kind === "colour"
      ? named([expr.place, ...expr.source.replace(/[\s()"]/g, "").split(",")].join("_"))
      : undefined,
  );
  return plain === formula ? observer : { ...observer, formula: printFormula(plain) };
}

/** An observer for each coloured node whose name something still uses for the sum of its instances. */
function totalsInUse(
  net: Net,
  flat: FlatNet,
  observers: readonly Observer[],
  places: string[],
  transitions: string[],
): Observer[] {
  const used = namesIn([
    ...observers.map(({ formula }) => parseFormula(formula)),
    ...net.functions.map(({ name, body }) => within({ type: "function", name }, "body", () => parseFormula(body))),
    ...flat.places.flatMap(({ marking }) => marking.map(({ amount }) => amount)),
    ...[...flat.transitions, ...(flat.constraints ?? [])].flatMap(({ rate, condition, event, arcs }) =>
      [...rate, condition ?? [], event?.priority ?? [], ...arcs.map(({ weight }) => weight)].flat(),
    ),
  ]);
  for (const column of net.defaultColumns ?? []) used.add(column);
  const total = (name: string, groups: FlatNet["places" | "transitions"], names: string[]) => {
    const members = groups.flatMap((group) =>
      group.name === name ? names.slice(group.first, group.first + group.count) : [],
    );
    return { name, formula: members.join(" + ") || "0" };
  };
  return [
    ...net.places.filter(({ name }) => used.has(name)).map(({ name }) => total(name, flat.places, places)),
    ...net.transitions
      .filter(({ name }) => used.has(name))
      .map(({ name }) => total(name, flat.transitions, transitions)),
  ];
}

/** An instance has its node's unit, and its display name with the colour. A node with no colours keeps all. */
function descriptionOf(node: { description?: Description } | undefined, table: ColourTable | undefined, row: number) {
  if (!node?.description) return undefined;
  const colour = labelsOf(table, row).join(", ");
  const { label, unit } = node.description;
  return colour ? present({ label: label && `${label} (${colour})`, unit }) : node.description;
}

function placesOf(net: Net, flat: FlatNet, names: readonly string[], overrides: ReadonlyMap<string, number>): Place[] {
  return flat.places.flatMap(({ kind, fixed, signed, first, count, colours, marking }, group) => {
    const terms = Array.from({ length: count }, (): Expr[] => []);
    for (const { amount, instances } of marking) for (const i of instances ?? terms.keys()) terms[i].push(amount);
    return terms.map((amounts, i) => ({
      name: names[first + i],
      kind,
      marking: String(overrides.get(names[first + i]) ?? printFormula(sum(amounts))),
      ...(fixed && { fixed }),
      ...(signed && { signed }),
      ...present({ solved: net.places[group].solved, description: descriptionOf(net.places[group], colours, i) }),
    }));
  });
}

/** The places of one instance, and its formulas as text. */
function instanceOf(
  { places, slots, params, paramCount }: TransitionFamily,
  row: number,
  placeNames: readonly string[],
) {
  const placeAt = (slot: number) => placeNames[places[row * slots.length + slot]];
  const instantiated = (expr: Expr): Expr | undefined => {
    if (expr.kind === "op") return applyTo(expr.op, expr.args);
    return expr.kind === "ref" && expr.space === "param" ? number(params[row * paramCount + expr.index]) : undefined;
  };
  const text = (expr: Expr) =>
    printFormula(paramCount > 0 ? rewrite(expr, instantiated) : expr, ({ index }) => placeAt(index));
  return { placeAt, text };
}

function transitionsOf(net: Net, flat: FlatNet, placeNames: readonly string[], names: readonly string[]) {
  const originals = new Map(net.transitions.map((transition) => [transition.name, transition]));
  const transitions: Transition[] = [];
  const arcs: Arc[] = [];
  for (const family of flat.transitions) {
    const { kind, reversible, condition, event } = family;
    const drawn = originals.get(family.name);
    for (let row = 0; row < family.count; row++) {
      const { placeAt, text } = instanceOf(family, row, placeNames);
      const name = names[family.first + row];
      const rates = [event && isNumber(family.rate[0], 0) ? "" : family.rate.map(text).join(", ")];
      const options = present({
        condition: condition && text(condition),
        reversible: reversible || undefined,
        fast: drawn?.fast,
        event: event && present({ ...event, priority: event.priority && text(event.priority) }),
        description: descriptionOf(drawn, family.bindings, row),
      });
      transitions.push({ name, kind, rates, ...options });
      for (const arc of family.arcs) {
        const weight = isWeighted(arc.kind) ? text(arc.weight) : "1";
        arcs.push({ kind: arc.kind, place: placeAt(arc.slot), transition: name, weight });
      }
    }
  }
  return { transitions, arcs };
}
